"""Tests of hmm_tagger/tools/evaluate/metrics.py."""

import json

import pytest
from helpers.commands import cli, evaluate
from helpers.samples import ANSWER, OUT
from pytest import approx

from hmm_tagger import Tagger, read_tagged

pytestmark = pytest.mark.usefixtures("here")


def test_worked_scores(model):
    scores = json.loads(evaluate(OUT, ANSWER, "--json", "--model", model).stdout)
    assert (scores["tokens"], scores["accuracy"], scores["sentence_accuracy"]) == (5, 0.8, 0.5)
    assert (scores["known_accuracy"], scores["unknown_accuracy"], scores["unknown_tokens"]) == (
        1,
        0,
        1,
    )
    assert scores["tags"]["N"] == approx({"tokens": 2, "precision": 1, "recall": 0.5, "f": 2 / 3})
    assert scores["mean_recall"] == approx((1 + 0.5 + 1) / 3)
    example = ["The", "zorb", "barks"]
    assert scores["confusions"] == [
        {"right": "N", "given": "V", "tokens": 1, "examples": [example]}
    ]
    # F = 1 / (α/P + (1 - α)/R) = 1 / (.8/1 + .2/.5)
    weighted = json.loads(evaluate(OUT, ANSWER, "--json", "--alpha", "0.8").stdout)
    assert weighted["tags"]["N"]["f"] == approx(1 / 1.2)
    assert "80.00%" in evaluate(OUT, ANSWER).stdout.decode()


def test_sets_of_n_best_tags():
    out = "%% scores\t-1\t-2\nThe\tD\tD\nzorb\tV\tN\nbarks\tN\tJ\n\n%% scores\t-1\nThe\tD\ndog\tN\n"
    scores = json.loads(evaluate(out, ANSWER, "--json").stdout)
    # The sets hold 1 + 2 + 2 + 1 + 1 tags, and 4 of the 5 right ones.
    assert scores["sets"] == approx({"precision": 4 / 7, "recall": 4 / 5, "f": 8 / 12})
    assert scores["accuracy"] == 0.6


@pytest.mark.parametrize("options", [{}, {"n_best": 3}, {"confidence": True}])
def test_the_command_and_the_library_agree(small_corpus, small_model, options):
    model, test, answer = small_model, small_corpus / "sents.test", small_corpus / "sents.answer"
    gold = read_tagged(answer)
    flags = {"n_best": ["--n-best", "3"], "confidence": ["--confidence"]}
    cli("run", test, model, "out", *(x for name in options for x in flags[name]))
    result = cli("evaluate", "out", answer, "--json", "--model", model)
    assert json.loads(result.stdout) == Tagger.load(model).evaluate(gold, **options)
