"""Seeing inside the model: the library's numbers, `inspect` and `explain`."""

import os
import re
import subprocess
import sys

import pytest
import reference
from helpers import (
    ROOT,
    SMALL,
    write,
)
from pytest import approx

from hmm_tagger import KneserNey, Tagger, TaggerError

pytestmark = pytest.mark.filterwarnings("ignore:no held-out")


def test_transitions_and_emissions_are_those_of_the_formula():
    textbook, oracle = Tagger.train(SMALL, [], textbook=True), reference.Textbook(SMALL, 0.75)
    for w, t, t1 in [("dog", "NN", "DT"), ("The", "DT", ""), ("zorb", "VBZ", "IN")]:
        expected = list(oracle.factors({"w": w, "t": t, "t1": t1}))
        assert [textbook.transition(t, ("X", t1)), textbook.emission(w, t)] == approx(expected)

    default, oracle = Tagger.train(SMALL, [], discount=0.6), reference.Default(SMALL, 0.6)
    here = {"w": "cat", "t": "NN", "t1": "DT", "t2": "IN", "family": "DT", "first": False}
    for context, levels in [(["IN", "DT"], 2), (["DT"], 3), ([], 5)]:
        floor = 1 / (len(default.tags) + 2)
        expected = reference.kneser_ney(oracle.steps, "t", reference.TAG[levels:], 0.6, here, floor)
        assert default.transition("NN", context) == approx(expected)
    start = reference.positions(["a"], ["DT"], str)[0]
    assert default.transition("DT", ["", ""]) == approx(next(oracle.factors(start, True)))
    for t in ("NN", "NNP", "CD"):  # the last is no candidate
        here.update(t=t, case="title")
        case = reference.kneser_ney(oracle.tokens, "case", reference.CASE, 0.6, here, 1 / 6)
        assert default.emission("Cat", t) == approx(oracle.emission(here) * case, rel=1e-2)


def test_a_dictionary_forbids_an_emission():
    tagger = Tagger.train(SMALL, [], dictionary={"dog": ["VBZ"]})
    assert tagger.emission("dog", "NN") == 0 < tagger.emission("dog", "VBZ")


def test_help_and_repr(tagger):
    assert repr(tagger) == "<Tagger: default model, order 3, kneser-ney, 40 tags, 803 words>"
    assert repr(KneserNey({("a", "b"): 1})) == "<KneserNey: 2-grams, 1 tokens, discount 0.75>"
    public = [getattr(Tagger, name) for name in vars(Tagger) if not name.startswith("_")]
    assert len(public) > 10 and all(member.__doc__ for member in public)
    with pytest.raises(TaggerError, match="tuple"):
        tagger.transition("NN", "DT")


def test_a_type_checker_sees_options_and_results(here):
    pytest.importorskip("mypy")
    lines = [
        "from hmm_tagger import Tagger, read_tagged",
        "tagger = Tagger.train(read_tagged('x', skip_bad=True), order=2, dictionary={'a': ['B']})",
        "p: float = tagger.tag(['a'], confidence=True)[0][2] + tagger.evaluate([])['accuracy']",
        "Tagger.train([], smoothign='none')",
        "Tagger.train([], order='three')",
        "tagger.tag(['a'], beam=2)",
        "tagger.evaluate([])['acuracy']",
        "n: int = tagger.explain(['a'])['tags'][0]",
        "t: str = tagger.tag_sents([['a']], n_best=2)[0][0][1]",
    ]
    command = [sys.executable, "-m", "mypy", "--strict", write("use.py", "\n".join(lines))]
    result = subprocess.run(command, capture_output=True, env={**os.environ, "MYPYPATH": str(ROOT)})
    assert set(re.findall(rb"use.py:(\d+): error", result.stdout)) == {
        b"%d" % n for n in range(4, 10)
    }
