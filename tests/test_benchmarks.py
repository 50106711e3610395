"""The benchmarks run on the example corpus."""

import subprocess
import sys
from importlib import import_module

import pytest
from helpers.commands import posix
from helpers.files import ROOT, write
from helpers.samples import conllu

from hmm_tagger import Tagger


def run_script(name, *arguments):
    command = [sys.executable, ROOT / f"benchmarks/{name}.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True)


@posix
@pytest.mark.parametrize(
    ("script", "options"),
    [
        ("compare", ["--repeats", "1", "--peers"]),
        ("exact", ["--repeats", "1", "--peers"]),
        ("scale", ["--tokens", "9000"]),
        ("confidence", ["--tokens", "900"]),
        ("minimal", []),
        ("prose", []),
        ("untagged", []),
        ("planted", ["--seeds", "1"]),
        ("methods", ["--only", "strengths", "sparse", "decoders"]),
    ],
)
def test_the_benchmarks_run(small_corpus, script, options):
    result = run_script(script, small_corpus, *options)
    assert result.returncode == 0, result.stderr
    assert result.stdout.count("\n") > 3 and "OTHER" not in result.stdout


@pytest.mark.parametrize("script", ["compare", "scale", "methods", "prose", "untagged"])
def test_a_missing_corpus_names_the_script_that_makes_it(here, script):
    result = run_script(script, "ewt")
    assert result.returncode == 2 and "Traceback" not in result.stderr
    assert "sents.train is missing" in result.stderr and "make_corpus.py" in result.stderr


def test_a_treebank_becomes_a_corpus_folder(here):
    text = conllu(("1-2", "al", "_"), (1, "New York", "N/P"), (2, "3/4", "CD"))
    arguments = [write("treebank", text)] * 3 + ["folder", "--tag-column", "xpos"]
    assert run_script("make_corpus", *arguments).returncode == 0
    for name in ("train", "devt", "answer"):
        assert (here / f"folder/sents.{name}").read_bytes() == b"New_York/n_p 3/4/cd\n"
    assert (here / "folder/sents.test").read_bytes() == b"New_York 3/4\n"
    assert "a new name" in run_script("make_corpus", *arguments).stderr


def test_a_path_that_ties_with_the_best_counts_as_finding_it(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    are_tied = import_module("methods").are_tied
    tagger = Tagger.train([[("a", "X")], [("a", "Y")], [("b", "Z")]], [], textbook=True)
    assert are_tied(tagger, [("a", "X")], [("a", "Y")])
    assert not are_tied(tagger, [("a", "X")], [("a", "Z")])
