"""Tests of hmm_tagger/tools/evaluate/perplexity.py."""

import json

import pytest
import reference
from helpers.commands import evaluate
from helpers.samples import SMALL, WORKED_CORPUS, parse
from helpers.strategies import corpora, option_sets, sentences
from helpers.taggers import ignore_held_out_warnings
from hypothesis import given
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.tools.evaluate import metrics

pytestmark = [ignore_held_out_warnings, pytest.mark.usefixtures("here")]


def report(tagger, out, *options):
    tagger.save("model")
    answer = " ".join(token.rpartition("/")[0] + "/X" for token in out.split())
    return evaluate(out, answer, "--model", "model", *options).stdout.decode()


def test_a_worked_value():
    """P = P(N | D) · P(cat | N) = 3/4 · 1/4, over two words and an end."""
    tagger, expected = Tagger.train(WORKED_CORPUS, [], textbook=True, smoothing="none"), 16 / 3
    assert tagger.evaluate(parse("a/X cat/X"))["perplexity"] == approx(expected ** (1 / 3))
    assert "perplexity 1.747" in " ".join(report(tagger, "a/D cat/N").split())
    assert "perplexity" not in json.loads(evaluate("a/D", "a/D", "--json").stdout)


def test_it_is_that_of_the_tags_in_out_whoever_chose_them():
    tagger = Tagger.train(SMALL, [], textbook=True, discount=0.6)
    log_p = reference.Textbook(SMALL, 0.6).score(["the", "zorb"], ["IN", "DT"])
    found = json.loads(report(tagger, "the/IN zorb/DT", "--json"))["perplexity"]
    assert found == approx(2 ** (-log_p / 3))


@given(corpora, option_sets(), sentences.filter(len))
def test_it_agrees_with_explain(corpus, options, words):
    tagger = Tagger.train(corpus, **options)
    found = tagger.evaluate([[(word, "N") for word in words]])["perplexity"]
    explanation = tagger.explain(words)
    if not explanation["is_probability"]:
        assert found is None
    elif explanation["score"] > -300:
        assert found == approx(2 ** (-explanation["score"] / (len(words) + 1)), rel=1e-5)


@pytest.mark.parametrize(
    ("options", "out"),
    [
        ({"textbook": False}, "a/D cat/N"),
        ({"unknown": "single"}, "a/D zorb/N"),
        ({"smoothing": "none"}, "a/D zorb/N"),
        ({"smoothing": "none"}, "cat/N"),
        ({"smoothing": "none", "unknown": "single"}, "a/D big/N"),
        ({"textbook": False, "smoothing": "none", "unknown": "smoothed"}, "a/D big/N"),
        ({"dictionary": {"cat": ["J"]}}, "a/D cat/N"),
        ({}, "a/D cat/NEW"),
    ],
)
def test_perplexity_is_none_if_a_word_is_guessed_or_a_term_is_zero(options, out):
    tagger = Tagger.train(WORKED_CORPUS, [], **{"textbook": True, **options})
    assert json.loads(report(tagger, out, "--json"))["perplexity"] is None
    assert "perplexity" not in report(tagger, out)


def test_perplexity_is_no_longer_computed_after_a_guessed_word(tagger, gold, monkeypatch):
    calls, real = [], metrics.compute_log_probability
    monkeypatch.setattr(metrics, "compute_log_probability", lambda *x: calls.append(x) or real(*x))
    assert tagger.evaluate(gold)["perplexity"] is None and len(calls) == 1
