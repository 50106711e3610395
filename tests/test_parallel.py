"""Tests of hmm_tagger/parallel.py."""

import multiprocessing
import os
import subprocess
import sys

import pytest
from helpers.commands import ENVIRONMENT, cli
from helpers.files import EXAMPLE_TEXT, write

from hmm_tagger import TaggerError
from hmm_tagger.parallel import map_in_processes


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
@pytest.mark.parametrize("options", [[], ["--n-best", "2", "--beam-size", "2"]])
def test_jobs_give_the_same_bytes(here, small_model, method, options):
    arguments = ["run", str(write("text", EXAMPLE_TEXT * 70)), str(small_model), "-", *options]
    program = f"""
import multiprocessing, sys
from hmm_tagger.commands.cli import main
multiprocessing.set_start_method({method!r})
sys.exit(main({[*arguments, "--jobs", "3"]!r}))
"""
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, env=ENVIRONMENT)
    assert (result.returncode, result.stderr) == (0, b"")
    assert result.stdout == cli(*arguments).stdout


def test_jobs_in_the_library(tagger):
    texts = [line.split() for line in EXAMPLE_TEXT.split("\n")] * 40
    assert tagger.tag_sents(texts, jobs=2) == [tagger.tag(words) for words in texts]
    assert tagger.tag_sents([], jobs=2) == []


def die_on_three(n):
    if n == 3:
        os._exit(9)
    return n


def test_a_worker_that_dies_is_an_error():
    with pytest.raises(TaggerError, match="worker process died"):
        list(map_in_processes(die_on_three, range(9), 2))


def test_a_script_with_no_guard_is_told_of_it(here, model):
    program = f"""
import multiprocessing
from hmm_tagger import Tagger
multiprocessing.set_start_method("spawn", force=True)
Tagger.load({str(model)!r}).tag_sents([["The", "dog"]] * 5000, jobs=2)
"""
    command = [sys.executable, write("script.py", program)]
    result = subprocess.run(command, capture_output=True, env=ENVIRONMENT, timeout=100)
    last = result.stderr.decode().strip().split("\n")[-1]
    assert "TaggerError" in last and "__main__" in last and "memory" not in last
