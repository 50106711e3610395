"""The model file."""

import gzip
import json
import pickle
import re
import struct
import zlib
from contextlib import suppress

import pytest
from helpers import ROOT, cli, corpora, option_sets, parse, sentences, write
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import Tagger, TaggerError
from hmm_tagger.core.kneser_ney import KneserNey
from hmm_tagger.paths import MODEL_MAGIC
from hmm_tagger.storage import format1, model_file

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
def test_a_piece_may_end_inside_a_line_or_a_letter(here, monkeypatch, piece):
    Tagger.train(parse("Été/N 日本語/D\nÉté/N"), []).save("model")
    monkeypatch.setattr(model_file, "PIECE", piece)
    loaded = Tagger.load("model")
    assert loaded._model.written() == {"Été": 2, "日本語": 1}
    loaded.save("again")
    assert (here / "again").read_bytes() == (here / "model").read_bytes()


RELEASED = sorted((ROOT / "tests/data").glob("format-*/*.model"))


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_released_model_tags_as_it_did(here, path, dev):
    record = json.loads((path.parent / "released.json").read_text("utf-8"))
    texts, expected = [text.split() for text in record["sentences"]], record[path.stem]
    Tagger.load(path).save("again")
    for tagger in map(Tagger.load, [path, "again"]):
        assert [" ".join(t for _, t in x) for x in tagger.tag_sents(texts)] == expected["tags"]
        scores = [x[0][1] for x in tagger.tag_sents(texts, n_best=1, decoder="exact")]
        assert scores == approx(expected["scores"], abs=1e-3)
        assert tagger.evaluate(dev)["unknown_tokens"] == expected["unknown"]


@pytest.mark.parametrize("format", [1, 2])
def test_a_released_model_remembers_its_column(format):
    model = ROOT / f"tests/data/format-{format}/xpos.model"
    out = cli("run", "-", model, "-", stdin=b"1\tThe" + b"\t_" * 8).stdout
    assert out.startswith(b"1\tThe\t_\t_\tDT\t_")


def test_format_1_codes_skip_the_surrogates():
    symbols = [f"w{i}" for i in range(0xD802)]
    numbers = [struct.pack("<2I", 0, 1), struct.pack("<2I", 0, 1), struct.pack("<f", 3)]
    table = format1.unpacked("w|", symbols, [""], [b"\0", "\ue001".encode(), *numbers])
    assert table == {(): {symbols[0xD801]: 3}}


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


@pytest.mark.parametrize("error", [-1000, -1, 1])
def test_the_size_must_be_that_of_the_text(here, model, error):
    body = model.read_bytes().split(b"\n", 1)[1]
    size = len(gzip.decompress(body)) + error
    with pytest.raises(TaggerError, match="size is wrong"):
        Tagger.load(write("bad", model_file.header(2, size, body) + body))


@given(st.binary())
def test_any_bytes_are_refused(here, junk):
    body = zlib.compress(junk)
    for bad in (junk, MODEL_MAGIC + junk, model_file.header(2, len(junk), body) + body):
        with pytest.raises(TaggerError):
            Tagger.load(write("bad", bad))


@settings(max_examples=150)
@given(st.data())
def test_a_wrong_file_with_the_right_checksum_gives_tags_or_an_error(here, model, data):
    text = bytearray(gzip.decompress(model.read_bytes().split(b"\n", 1)[1]))
    for _ in range(3):
        i = data.draw(st.integers(0, 3000) | st.integers(0, len(text) - 1))
        text[i] = data.draw(st.sampled_from(b"09a\xff\0"))
    body = zlib.compress(text)
    with suppress(TaggerError):
        tagger = Tagger.load(write("odd", model_file.header(2, len(text), body) + body))
        assert len(tagger.tag(["The", "zorblat", "barks"])) == 3


def edited(model, pattern, replacement):
    """A copy of a model file with one change, and the right checksum."""
    text = gzip.decompress(model.read_bytes().split(b"\n", 1)[1]).decode()
    text, changes = re.subn(pattern, replacement, text, count=1)
    assert changes
    body = zlib.compress(text.encode())
    return write("odd", model_file.header(2, len(text.encode()), body) + body)


@pytest.mark.parametrize(
    ("pattern", "replacement", "fault"),
    [
        ('"tag": 42', '"tag": 0', "size 'tag'"),
        ('"tag": 42', '"tag": 9', "do not fit"),
        ('"separator": "/"', '"separator": ""', "'separator'"),
        ('"separator": "/"', '"separator": " "', "separator"),
        ('"format": "slash"', '"format": ["slash"]', "'format'"),
        (r'"tags": \[\]', '"tags": [0]', "'tags'"),
        ('"header": 0', '"header": "x"', "'header'"),
        (r'"margin": [\d.]+', '"margin": NaN', "'margin'"),
        (r'"margin": [\d.]+', '"margin": -1', "'margin'"),
        (r'"temperature": [\d.]+', '"temperature": 0', "'temperature'"),
        (r'"exponents": \[', '"exponents": [1, ', "'exponents'"),
        (r'"slack": \[[\d.]+, ', '"slack": [', "'slack'"),
        ('"order": 3', '"order": 2', "chain 'tag'"),
        ('"kneser-ney"', '"add-k"', "chain 'tag'"),
        ('"spelling"', '"katz"', "'unknown'"),
        (r", 5.0\]", ", 5.0, 1]", "parameter list 'tag'"),
        (r"\[0[.\d]*, 5.0", "[7, 5.0", "parameter list 'tag'"),
        ("# followers", "# leaders", "followers is missing"),
        (r"(# t\|t1\t\d+\n)", r"\1a\t", "wrong context"),
        (r'(# lexicon.*\n.*\n\t{")', r"\1NEW", "a tag that the model lacks"),
        (r'(# t\|suffix-0.*\n.*\n\t{")', r"\1NEW", "a tag that the model lacks"),
        (r'(# P\(case.*\n.*\n\t{")', r"\1NEW", "do not fit"),
        *(
            (r'"NN":\d+', f'"NN":{x}', "not counts")
            for x in ["0", "-1", "NaN", "1e999", '"1"', "[]"]
        ),
        *((r"\t{.*", "\t" + x, "not counts") for x in ["{}", "7", "[1]"]),
        (r"\t{.*", "\t{", "cannot be read"),
    ],
)
def test_an_edited_file_is_refused_at_load(here, model, pattern, replacement, fault):
    with pytest.raises(TaggerError, match=f"^odd: the model is damaged: .*{fault}"):
        Tagger.load(edited(model, pattern, replacement))


VALUES = ["null", "true", "0", "-1", "2", "0.5", "1e-320", "1e300", "NaN", '""', '"x"', "[]", "{}"]


@settings(max_examples=300)
@given(st.sampled_from([path for path in RELEASED if "format-2" in str(path)]), st.data())
def test_whatever_setting_loads_can_be_used(here, path, data):
    first = gzip.decompress(path.read_bytes().split(b"\n", 1)[1]).decode().split("\n")[0]
    values = list(re.finditer(r'(?<=[ \[])([\w.-]+|"[^"]*")(?=[,\]}])', first))
    start, end = data.draw(st.sampled_from(values)).span()
    value = data.draw(st.sampled_from(VALUES))
    with suppress(TaggerError):
        tagger = Tagger.load(edited(path, f"^(.{{{start}}}).{{{end - start}}}", rf"\g<1>{value}"))
        assert len(tagger.tag(["The", "zorblat", "left"], confidence=True)) == 3
        json.dumps(tagger.explain(["The", "zorblat"]), allow_nan=False)


def test_a_bug_of_ours_is_not_blamed_on_the_model(model, monkeypatch):
    tagger = Tagger.load(model)
    monkeypatch.setattr(KneserNey, "interpolate", lambda *_: {}["bug"])
    with pytest.raises(KeyError):
        tagger.tag(["The", "zorblat"])


def test_a_pickle_is_not_executed(here):
    with pytest.raises(TaggerError, match="not a model"):
        Tagger.load(write("model", b"cos\nmkdir\n(S'executed'\ntR."))
    assert not (here / "executed").exists()


@pytest.mark.parametrize(
    ("first", "cause"), [(b" 3 any\n", "newer release"), (b" 1 9999999999 00000000\n", "limit")]
)
def test_the_first_line_is_enough_to_refuse(here, first, cause):
    with pytest.raises(TaggerError, match=cause):
        Tagger.load(write("model", MODEL_MAGIC + first))


def test_a_tagger_can_be_sent_to_a_worker(tagger, gold):
    assert pickle.loads(pickle.dumps(tagger)).evaluate(gold) == tagger.evaluate(gold)


@pytest.mark.parametrize("name", ["italian", "italian-textbook", "armenian"])
def test_a_released_model_splits_multiword_tokens_as_it_did(name):
    folder = ROOT / "tests/data/multiword-tokens"
    record = json.loads((folder / "released.json").read_text("utf-8"))[name]
    tagger = Tagger.load(folder / f"{name}.model")
    assert tagger.tag_sents(tagger.tokenize(record["prose"])) == parse("\n".join(record["tagged"]))


def test_released_pickles_load():
    tagger, corpus, kneser_ney = (
        pickle.loads((ROOT / f"tests/data/pickles/{name}.pickle").read_bytes())
        for name in ("tagger", "corpus", "kneser-ney")
    )
    assert kneser_ney.probability("NN", ("DT",)) == 0.953125
    assert corpus == parse("Va/VERB a/ADP il/DET mare/NOUN") * 10
    for each in (tagger, Tagger.train(corpus, [])):  # the corpus still has its multiword tokens
        assert each.tag_sents(each.tokenize("Va al mare")) == corpus[:1]
