"""The model files and pickles that earlier releases wrote still load."""

import json
import pickle
import struct

import pytest
from helpers.commands import cli
from helpers.files import RELEASED, ROOT
from helpers.samples import parse
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.core.hmm import bits
from hmm_tagger.storage import format1


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_released_model_tags_as_it_did(here, path, dev):
    record = json.loads((path.parent / "released.json").read_text("utf-8"))
    texts, expected = [text.split() for text in record["sentences"]], record[path.stem]
    tagger = Tagger.load(path)
    for words, tags, released in zip(texts, expected["tags"], expected["scores"]):
        ((best, score),) = tagger.tag(words, n_best=1)
        tagged = tagger.tag(words)
        # Where a path has a zero, those releases could miss the best one.
        is_corrected = released < bits(0) and tagged == best
        assert " ".join(t for _, t in tagged) == tags or is_corrected
        # A symbol that training never saw is guessed at by its Unicode category instead.
        if not any(map(tagger._model.emission_model.guess_symbol, words)):
            assert score == approx(released, abs=1e-3)
    assert tagger.evaluate(dev, decoder="greedy")["unknown_tokens"] == expected["unknown"]

    tagger.save("again")
    again = Tagger.load("again")._model
    assert (again.settings, again.tables) == (tagger._model.settings, tagger._model.tables)


@pytest.mark.parametrize("format", [1, 2])
def test_a_released_model_remembers_its_column(format):
    model = ROOT / f"tests/data/format-{format}/xpos.model"
    out = cli("run", "-", model, "-", stdin=b"1\tThe" + b"\t_" * 8).stdout
    assert out.startswith(b"1\tThe\t_\t_\tDT\t_")


def test_format_1_codes_skip_the_surrogates():
    symbols = [f"w{i}" for i in range(0xD802)]
    numbers = [struct.pack("<2I", 0, 1), struct.pack("<2I", 0, 1), struct.pack("<f", 3)]
    table = format1._unpack_table("w|", symbols, [""], [b"\0", "\ue001".encode(), *numbers])
    assert table == {(): {symbols[0xD801]: 3}}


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
