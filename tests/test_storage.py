"""The model file."""

import pickle
import zlib
from contextlib import suppress

import pytest
from helpers import ROOT, corpora, option_sets, sentences, write
from hypothesis import given, settings
from hypothesis import strategies as st

from hmm_tagger import Tagger, TaggerError, storage

pytestmark = pytest.mark.filterwarnings("ignore:no held-out")


@settings(max_examples=120)
@given(corpora, option_sets(), sentences)
def test_saving_loading_and_tagging_change_nothing(here, corpus, options, words):
    tagger = Tagger.train(corpus, **options)
    tagger.save("before")
    ranked = tagger.tag(words, n_best=3)
    tagger.save("after")
    loaded = Tagger.load("before")
    assert loaded.tag(words, n_best=3) == ranked
    assert loaded._model.options == tagger._model.options
    loaded.save("again")
    assert len({(here / name).read_bytes() for name in ("before", "after", "again")}) == 1


@given(st.lists(st.text(st.characters(), min_size=1), min_size=1, max_size=5))
def test_any_word_survives(here, words):
    Tagger.train([[(word, "X") for word in words]]).save("model")
    assert Tagger.load("model").evaluate([[(w, "X") for w in words]])["unknown_tokens"] == 0


def test_more_words_than_codes_below_the_surrogates(here):
    corpus = [[(f"w{i}", f"T{i % 3}")] for i in range(56_000)]
    Tagger.train(corpus, [], textbook=True, discount=0.1).save("model")
    assert Tagger.load("model").accuracy(corpus[::500] + corpus[9990:10_000]) == 1


def test_format_1_still_opens():
    """The file was built from the examples, and must never be rebuilt."""
    tagger = Tagger.load(ROOT / "tests" / "format-1.model")
    tagged = tagger.tag("The zorblats painted a Lisbon fence .".split())
    assert [tag for _, tag in tagged] == "DT NNS VBD DT NNP NN .".split()


@given(st.data())
def test_any_damage_is_found_at_load(here, model, data):
    good = model.read_bytes()
    i = data.draw(st.integers(0, 50) | st.integers(0, len(good) - 1))
    flipped = good[:i] + bytes([good[i] ^ data.draw(st.integers(1, 255))]) + good[i + 1 :]
    for bad in (good[:i], flipped, good + b"\n", good[:i] + good[i + 1 :]):
        with pytest.raises(TaggerError, match=r"^bad: "):
            Tagger.load(write("bad", bad))


def test_every_byte_of_the_first_line_counts(here, model):
    good = model.read_bytes()
    for i in range(good.index(b"\n") + 1):
        for other in (b"", bytes([good[i] ^ 1])):
            with pytest.raises(TaggerError):
                Tagger.load(write("bad", good[:i] + other + good[i + 1 :]))


@given(st.binary())
def test_any_bytes_are_refused(here, junk):
    body = zlib.compress(junk)
    for bad in (junk, storage.MAGIC + junk, storage.header(len(junk), body) + body):
        with pytest.raises(TaggerError):
            Tagger.load(write("bad", bad))


@settings(max_examples=150)
@given(st.data())
def test_a_wrong_file_with_the_right_checksum_gives_tags_or_an_error(here, model, data):
    text = bytearray(zlib.decompress(model.read_bytes().split(b"\n", 1)[1]))
    for _ in range(3):
        i = data.draw(st.integers(0, 3000) | st.integers(0, len(text) - 1))
        text[i] = data.draw(st.sampled_from(b"09a\xff\0"))
    body = zlib.compress(text)
    with suppress(TaggerError):
        tagger = Tagger.load(write("odd", storage.header(len(text), body) + body))
        assert len(tagger.tag(["The", "zorblat", "barks"])) == 3


def test_scoring_blames_a_wrong_file_as_tagging_does(here, model, gold):
    text = zlib.decompress(model.read_bytes().split(b"\n", 1)[1]).replace(
        b'"tag":42', b'"tag":0', 1
    )
    body = zlib.compress(text)
    tagger = Tagger.load(write("odd", storage.header(len(text), body) + body))
    for call in (lambda: tagger.tag(["dog", "runs"]), lambda: tagger.accuracy(gold)):
        with pytest.raises(TaggerError, match=r"^odd: .*do not fit"):
            call()


def test_a_pickle_is_not_executed(here):
    with pytest.raises(TaggerError, match="not a model"):
        Tagger.load(write("model", b"cos\nmkdir\n(S'executed'\ntR."))
    assert not (here / "executed").exists()


@pytest.mark.parametrize(
    ("first", "cause"), [(b" 2 any\n", "newer release"), (b" 1 9999999999 00000000\n", "limit")]
)
def test_the_first_line_is_enough_to_refuse(here, first, cause):
    with pytest.raises(TaggerError, match=cause):
        Tagger.load(write("model", storage.MAGIC + first))


def test_a_tagger_can_be_sent_to_a_worker(tagger, gold):
    assert pickle.loads(pickle.dumps(tagger)).evaluate(gold) == tagger.evaluate(gold)
