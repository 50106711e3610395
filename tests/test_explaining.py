"""Seeing inside the model: the library's numbers, `inspect` and `explain`."""

import os
import re
import subprocess
import sys

import pytest
from helpers import (
    ROOT,
    write,
)

from hmm_tagger import KneserNey, Tagger, TaggerError

pytestmark = pytest.mark.filterwarnings("ignore:no held-out")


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
