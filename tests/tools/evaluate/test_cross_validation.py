"""Tests of hmm_tagger/tools/evaluate/cross_validation.py."""

import json
from statistics import stdev

import pytest
from helpers.commands import cli, refusal
from helpers.files import EXAMPLES, write
from pytest import approx

from hmm_tagger import Tagger

pytestmark = pytest.mark.usefixtures("here")


def test_cross_validation(train):
    arguments = ["cross-validate", EXAMPLES / "sents.train", "--folds", "3", "--order", "2"]
    result = json.loads(cli(*arguments, "--json").stdout)
    parts = [train[:79], train[79:158], train[158:]]
    rests = [[x for other in parts if other is not part for x in other] for part in parts]
    scores = [Tagger.train(rest, order=2).evaluate(part) for rest, part in zip(rests, parts)]
    folds = [x["accuracy"] for x in scores]

    def pooled(kind):
        right = sum(x[f"{kind}_accuracy"] * x[f"{kind}_tokens"] for x in scores)
        return approx(right / sum(x[f"{kind}_tokens"] for x in scores))

    assert result == {
        "folds": folds,
        "mean": approx(sum(folds) / 3),
        "standard_deviation": stdev(folds),
        "known_accuracy": pooled("known"),
        "unknown_accuracy": pooled("unknown"),
    }
    assert result == Tagger.cross_validate(train, folds=3, order=2)
    text = cli(*arguments).stdout.decode()
    assert all(f"{result[x]:.2%}" in text for x in ("mean", "known_accuracy", "unknown_accuracy"))
    assert "lower --folds" in refusal(cli("cross-validate", write("train", "a/X\nb/X\n")))


@pytest.mark.parametrize(("text", "cause"), [("", "no sentences"), ("a/D\n", "only one sentence")])
def test_fewer_folds_are_advised_only_if_they_would_do(text, cause):
    message = refusal(cli("cross-validate", "-", stdin=text.encode()))
    assert cause in message and "--folds" not in message
