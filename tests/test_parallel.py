"""Tests of hmm_tagger/parallel.py."""

import multiprocessing
import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from helpers.commands import ENVIRONMENT, cli
from helpers.files import EXAMPLE_TEXT, write
from helpers.samples import coarsen

from hmm_tagger import Tagger, TaggerError
from hmm_tagger.cache import Cache
from hmm_tagger.model import lookup
from hmm_tagger.parallel import map_in_processes


@pytest.fixture(scope="module", params=[[], ["--n-best", "2", "--beam-size", "2"]], ids=str)
def one_job(request, small_model, tmp_path_factory):
    """The arguments that tag more batches than there are workers, and what one process writes."""
    text = write(tmp_path_factory.mktemp("jobs") / "text", EXAMPLE_TEXT * 50)
    arguments = ["run", str(text), str(small_model), "-", *request.param]
    return arguments, cli(*arguments).stdout


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_jobs_give_the_same_bytes(one_job, method):
    arguments, expected = one_job
    program = f"""
import multiprocessing, sys
from hmm_tagger.commands.cli import main
multiprocessing.set_start_method({method!r})
sys.exit(main({[*arguments, "--jobs", "3"]!r}))
"""
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, env=ENVIRONMENT)
    assert (result.returncode, result.stderr) == (0, b"")
    assert result.stdout == expected


def test_jobs_in_the_library(tagger):
    texts = [line.split() for line in EXAMPLE_TEXT.split("\n")]
    assert tagger.tag_sents(texts * 40, jobs=2) == [tagger.tag(words) for words in texts] * 40
    assert tagger.tag_sents([], jobs=2) == []


@pytest.mark.parametrize("textbook", [False, True])
def test_threads_may_share_a_tagger(train, textbook, monkeypatch):
    """The caches start empty and hold a few entries, so threads clear them under each other."""
    corpus = coarsen(train)
    texts = [" ".join(word for word, _ in sentence) for sentence in corpus[1::4]]
    saved = pickle.dumps(Tagger.train(corpus[::4], [], textbook=textbook))

    def answer(tagger, text):
        words = text.split()
        return tagger.tag(words), tagger.tag(words, confidence=True), tagger.tokenize(text)

    expected = list(map(partial(answer, pickle.loads(saved)), texts))
    monkeypatch.setattr(lookup, "MAX_CACHED_CANDIDATES", 8 * lookup.MAX_SHORTLIST_TAGS)
    monkeypatch.setattr(Cache.__init__, "__defaults__", (4,))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            assert list(pool.map(partial(answer, pickle.loads(saved)), texts)) == expected
    finally:
        sys.setswitchinterval(interval)


def die_on_three(n):
    if n == 3:
        os._exit(9)
    return n


def test_a_worker_that_dies_is_an_error():
    with pytest.raises(TaggerError, match="worker process died"):
        list(map_in_processes(die_on_three, range(9), 2))


def test_a_script_with_no_main_guard_gets_an_error_that_names_it(here, model):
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


def test_jobs_is_ignored_inside_a_pool_worker(small_model):
    tagger, texts = Tagger.load(small_model), [["The", "dog"]] * 3000
    with multiprocessing.Pool(1) as pool:
        assert pool.apply(tagger.tag_sents, [texts], {"jobs": 2}) == [tagger.tag(texts[0])] * 3000
