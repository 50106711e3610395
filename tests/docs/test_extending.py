"""The examples in "Extending the tagger" apply to the package, and run."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers.files import ROOT, block_of, write
from helpers.samples import parse
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.model.smoothing import SMOOTHERS, SmoothedLevel, Smoother


def apply(diff):
    """To the package in the working directory. Each run of added lines follows its context."""
    for name, change in re.findall(r"^--- (\S+)\n((?:[ +].*\n)+)", diff, re.M):
        path = Path("hmm_tagger", name)
        text = path.read_text("utf-8")
        for context, added in re.findall(r"^ (.*\n)((?:\+.*\n)+)", change, re.M):
            assert text.count(context) == 1, context
            text = text.replace(context, context + re.sub(r"(?m)^\+", "", added))
        path.write_text(text, "utf-8")


USE = """
import math
from hmm_tagger import Tagger, read_tagged
corpus = read_tagged("corpus")
Tagger.train(corpus).save("model")
tagger = Tagger.load("model")
assert tagger.tokenize("One x")
for step in tagger.explain([word for word, _ in corpus[0]])["steps"]:
    p = math.prod(x["probability"] for x in step["recursions"].values())
    assert math.isclose(2 ** (step["transition"] + step["emission"]), p, rel_tol=1e-5)
print(tagger.accuracy(corpus), *tagger._model.levels, sep=",")
"""


@pytest.mark.parametrize(
    ("word", "table", "text"),
    [
        ("w_next", "t|w_next t1", "One/D x/X a/A\nOne/D x/Y b/A\n"),
        ("initial", "w|w1 initial", "One/D x/XA\nOne/D y/XB\n"),
    ],
)
def test_the_model_pages_new_contexts_work(here, word, table, text):
    shutil.copytree(ROOT / "hmm_tagger", "hmm_tagger")
    apply(block_of("model.md", word))
    write("corpus", text * 19)
    output = subprocess.check_output([sys.executable, "-c", USE], text=True)
    accuracy, *tables = output.strip().split(",")
    assert float(accuracy) == 1 and table in tables


def test_a_new_smoother_is_one_entry(here, monkeypatch):
    names = {"SMOOTHERS": {}, "Smoother": Smoother, "SmoothedLevel": SmoothedLevel}
    exec(block_of("model.md", "SMOOTHERS"), names)
    monkeypatch.setitem(SMOOTHERS, "halves", names["SMOOTHERS"]["halves"])
    Tagger.train(parse("a/A b/B\na/A"), [], textbook=True, smoothing="halves").save("model")
    # Half of P(B | A) = 1/2, a quarter of P(B) = 1/5, and a quarter of the uniform 1/4.
    assert Tagger.load("model").transition("B", ["A"]) == approx(1 / 4 + 1 / 20 + 1 / 16)
