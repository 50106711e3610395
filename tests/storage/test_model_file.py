"""Tests of hmm_tagger/storage/model_file.py."""

import gzip
import json
import pickle
import zlib

import pytest
from helpers.files import write
from helpers.samples import parse
from helpers.strategies import corpora, option_sets, sentences
from helpers.taggers import ignore_held_out_warnings
from hypothesis import given, settings
from hypothesis import strategies as st

from hmm_tagger import Tagger, TaggerError
from hmm_tagger.paths import MODEL_MAGIC
from hmm_tagger.storage import model_file

pytestmark = ignore_held_out_warnings


@settings(max_examples=120)
@given(corpora, option_sets(), sentences)
def test_saving_loading_and_tagging_change_nothing(here, corpus, options, words):
    tagger = Tagger.train(corpus, **options)
    tagger.save("before")
    ranked = tagger.tag(words, n_best=3)
    tagger.save("after")
    loaded = Tagger.load("before")
    assert loaded.tag(words, n_best=3) == ranked
    assert loaded._model.settings == tagger._model.settings
    loaded.save("again")
    assert len({(here / name).read_bytes() for name in ("before", "after", "again")}) == 1


@given(
    st.lists(
        st.text(st.characters() | st.sampled_from("\t\n\r{}#\ud800"), min_size=1),
        min_size=1,
        max_size=5,
    )
)
def test_any_word_survives(here, words):
    corpus = [[(word, f"T{i}") for i, word in enumerate(words)]] * 2
    tagger = Tagger.train(corpus)
    tagger.save("model")
    loaded = Tagger.load("model")
    assert loaded.evaluate(corpus)["unknown_tokens"] == 0
    assert loaded.tag(words, n_best=2) == tagger.tag(words, n_best=2)


def test_a_person_can_read_the_counts(here):
    Tagger.train(parse("Été/N a/D\nÉté/N"), [], textbook=True).save("model")
    first, body = (here / "model").read_bytes().split(b"\n", 1)
    text = gzip.decompress(body).decode()
    assert first.startswith(b"hmm_tagger model 2 ")
    assert json.loads(text.split("\n")[0])["options"]["textbook"] is True
    assert '\n\n# w|t\t2\nD\n\t{"a":1}\nN\n\t{"Été":2}\n' in text


@pytest.mark.parametrize("piece", [1, 7, 1 << 30])
def test_a_decompressed_chunk_may_end_inside_a_line_or_a_character(here, monkeypatch, piece):
    Tagger.train(parse("Été/N 日本語/D\nÉté/N"), []).save("model")
    monkeypatch.setattr(model_file, "CHUNK_BYTES", piece)
    loaded = Tagger.load("model")
    assert loaded._model.word_counts() == {"Été": 2, "日本語": 1}
    loaded.save("again")
    assert (here / "again").read_bytes() == (here / "model").read_bytes()


@given(st.data())
def test_any_damage_is_found_at_load(here, model, data):
    good = model.read_bytes()
    i = data.draw(st.integers(0, 50) | st.integers(0, len(good) - 1))
    flipped = good[:i] + bytes([good[i] ^ data.draw(st.integers(1, 255))]) + good[i + 1 :]
    for bad in (good[:i], flipped, good + b"\n", good[:i] + good[i + 1 :]):
        with pytest.raises(TaggerError, match=r"^bad: "):
            Tagger.load(write("bad", bad))


def test_a_change_to_any_byte_of_the_header_is_refused(here, model):
    good = model.read_bytes()
    for i in range(good.index(b"\n") + 1):
        for other in (b"", bytes([good[i] ^ 1])):
            with pytest.raises(TaggerError):
                Tagger.load(write("bad", good[:i] + other + good[i + 1 :]))


@pytest.mark.parametrize("error", [-1000, -1, 1])
def test_the_size_must_be_that_of_the_text(here, model, error):
    body = model.read_bytes().split(b"\n", 1)[1]
    size = len(gzip.decompress(body)) + error
    with pytest.raises(TaggerError, match="size is wrong"):
        Tagger.load(write("bad", model_file._make_header(2, size, body) + body))


@given(st.binary())
def test_any_bytes_are_refused(here, junk):
    body = zlib.compress(junk)
    for bad in (junk, MODEL_MAGIC + junk, model_file._make_header(2, len(junk), body) + body):
        with pytest.raises(TaggerError):
            Tagger.load(write("bad", bad))


def test_a_pickle_is_not_executed(here):
    with pytest.raises(TaggerError, match="not a model"):
        Tagger.load(write("model", b"cos\nmkdir\n(S'executed'\ntR."))
    assert not (here / "executed").exists()


@pytest.mark.parametrize(
    ("first", "cause"), [(b" 4 any\n", "newer release"), (b" 1 9999999999 00000000\n", "limit")]
)
def test_a_bad_header_is_refused_before_the_body_is_read(here, first, cause):
    with pytest.raises(TaggerError, match=cause):
        Tagger.load(write("model", MODEL_MAGIC + first))


def test_a_tagger_can_be_sent_to_a_worker(tagger, gold):
    assert pickle.loads(pickle.dumps(tagger)).evaluate(gold) == tagger.evaluate(gold)
