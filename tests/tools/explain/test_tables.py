"""Tests of hmm_tagger/tools/explain/tables.py: the text says only what is so."""

import json
import re

import pytest
from helpers.commands import explained, trained_on
from helpers.files import write
from helpers.strategies import corpora, sentences
from hypothesis import given

from hmm_tagger import Tagger
from hmm_tagger.tools.explain import trace
from hmm_tagger.tools.explain.report import report_on_model

pytestmark = pytest.mark.usefixtures("here")

UNSMOOTHED = ["--textbook", "--no-sparse", "--smoothing", "none"]
LECTURE = "ann/N can/M run/V\ncan/M ann/N run/V\nann/N run/V can/N\n"


@given(corpora, sentences)
def test_the_stand_in_for_zero_is_never_printed(corpus, words):
    model = Tagger.train(corpus, [], textbook=True, sparse=False, smoothing="none")._model
    for decoder in ("viterbi", "exact"):
        report = report_on_model(model, words, decoder)
        for text in (report.text(), report.page()):
            assert not re.search(r"\de-(\d{3}|[89]\d)|\b[3-9]\d\d\.\d{3}\b|nan\b", text)


def test_a_tag_that_a_zero_removed_names_that_term():
    text = explained(trained_on(LECTURE, *UNSMOOTHED), "ann run can")
    assert re.search(r"ann +M V +0 +a zero: its emission is 0", text)
    assert re.search(r"can +M +2 +a zero: its transition", text) and "too far" not in text


def test_an_impossible_sentence_has_probability_0_but_a_long_one_does_not():
    model = trained_on(LECTURE, *UNSMOOTHED)
    text = explained(model, "ann zorb", "--decoder", "exact")
    assert "P(words, tags) = 0\n" in text and "P(words) = 0\n" in text and "fewest zeros" in text
    text = explained(model, "ann " + "run can " * 200)
    assert re.search(r"P\(words, tags\) = \S+e-\d{3}\n", text) and "fewest zeros" not in text


def test_a_tie_is_called_a_tie():
    row = {"H": 0.5, "C": 0.5}
    emission = {"H": {"a": 0.7, "b": 0.3}, "C": {"a": 0.1, "b": 0.3}}
    tables = {"transition": dict.fromkeys(["", "H", "C"], row), "emission": emission}
    text = explained(write("tables", json.dumps(tables)), "a b")
    assert text.startswith("a/H b/H\n") and "one has b/H, and one b/C" in text
    assert re.search(r"b +H +C +0 +none: the two paths tie, and H is taken", text)
    assert "paths tie" not in explained("tables", "a a")


GARDEN_PATH = "x/A y/C\n" * 400 + "x/B z/D\n" * 8  # B is too far behind after one word


def test_a_pruned_path_is_not_called_the_best(monkeypatch):
    model = trained_on(GARDEN_PATH, "--order", "2")
    pruned, exact = explained(model, "x z"), explained(model, "x z", "--decoder", "exact")
    best = re.search(r"The best path has (\S+) bits", exact)[1]
    assert pruned.startswith("x/A ") and f"lost a better path, which has {best} bits" in pruned
    assert not re.search("best path(?! that was found)", pruned)
    assert "The best path has" in explained(model, "x y")
    monkeypatch.setattr(trace, "MAX_ARCS_PER_WORD", 4)
    unchecked = explained(trained_on(GARDEN_PATH, "--textbook"), "x z")
    assert "may have lost" in unchecked and "The best path has" not in unchecked
