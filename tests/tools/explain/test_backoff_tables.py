"""Tests of hmm_tagger/tools/explain/backoff_tables.py."""

import re

import pytest
from helpers.commands import explained, trained_on
from helpers.samples import WORKED_CORPUS, parse, slash_text
from helpers.strategies import corpora, option_sets, sentences
from helpers.taggers import ignore_held_out_warnings
from hypothesis import example, given
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.tools.explain.report import report_on_model

pytestmark = [ignore_held_out_warnings, pytest.mark.usefixtures("here")]


def evaluated(formula, numbers):
    for sign, python in {
        "−": "-",
        "·": "*",
        "^": "**",
        "S(c)": "S",
        "(the P below)": "lower",
    }.items():
        formula = formula.replace(sign, python)
    return eval(re.sub(r"\[\w+\]", "", formula), {}, numbers)


@given(corpora, option_sets(), sentences)
@example(
    parse("a/N"),
    {"smoothing": "witten-bell", "raw": [["a", "dog", "sat"], ["Zed", "ran"]], "iterations": 1},
    ["a"],
)
def test_each_printed_line_follows_from_the_formula_above_it(corpus, options, words):
    sections = report_on_model(Tagger.train(corpus, **options)._model, words, "viterbi").sections
    recursions = [x for x in sections if x.rows and x.rows[0][0] == "token | c"]
    assert len(recursions) > 2 * len(words)
    for _, (names, *levels, floor), _, note in recursions:
        formulas = re.findall(r"(?m)^(?:On the last line, )?P = (.*)", note)
        p = float(floor[-1])
        if guess := re.search(r"guess = .* = (0.6 · (\S+) / .*)\n.*\n += (.*)", note):
            assert p == approx(evaluated(guess[1], {}), rel=2e-3, abs=1e-6)
            assert float(guess[2]) == approx(evaluated(guess[3], {}), rel=5e-3)
        for row in reversed(levels):
            x = {k.replace("(c)", ""): float(n) for k, n in zip(names[1:], row[1:]) if n}
            formula, *definitions = formulas[-1 if row is levels[-1] else 0].split("     ")
            for name, value in (text.split(" = ") for text in definitions if x["S"]):
                assert x[name] == approx(evaluated(value, x), rel=1e-3, abs=1e-6)
            if row is levels[-1] and floor[0] == "the guess":
                expected = max(x["α"] + p, 0)
            else:
                expected = evaluated(formula, {**x, "lower": p}) if x["S"] else p
            assert x["P"] == approx(expected, rel=2e-3, abs=1e-3 * max(p, 1e-3))
            assert "-0" not in row
            p = x["P"]


def test_laplace_is_shown_as_it_is_done_by_hand():
    model = trained_on(slash_text(WORKED_CORPUS), "--textbook", "--smoothing", "laplace")
    text = " ".join(explained(model, "a dog").split())
    assert "P = (count + 1) / (S + V) token | c count S V P N | t1 = D 3 4 5 0.4444" in text


def test_the_case_factor_is_named_and_the_start_is_told_from_not_first(model):
    text = explained(model, "The dog barks")
    assert "emission = P(w | w1, t1, t) · P(case | w, first, t)" in text
    assert "title | first , t = DT" in text and "lower | not first , t = NN" in text
    assert "DT | t1 = (start)" in text and "is left out" in explained(model, "the dog barks")
