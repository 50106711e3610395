"""Tests of hmm_tagger/parallel.py."""

import errno
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from unittest import mock

import pytest
from helpers.commands import ENVIRONMENT, PIPES, cli, cli_process, posix, refusal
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


@pytest.mark.parametrize("error", [FileNotFoundError, EOFError, BrokenPipeError])
def test_an_error_in_the_callers_sentences_is_the_callers_own(small_model, error):
    def sentences():
        yield from [["The", "dog"]] * 6000
        raise error("mine")

    with pytest.raises(error, match="mine"):
        Tagger.load(small_model).tag_sents(sentences(), jobs=2)
    assert not multiprocessing.active_children()


@posix
def test_too_few_file_descriptors_are_named(here, small_model):
    import resource

    limit = partial(resource.setrlimit, resource.RLIMIT_NOFILE, (12, 12))
    arguments = "run", write("test", EXAMPLE_TEXT * 100), small_model, "out", "--jobs", "6"
    message = refusal(cli_process(*arguments, preexec_fn=limit))
    assert os.strerror(errno.EMFILE) in message and "__main__" not in message


@pytest.mark.parametrize(("platform", "workers"), [("win32", 61), ("linux", 64)])
def test_windows_gets_no_more_workers_than_it_can_wait_for(platform, workers):
    with mock.patch("sys.platform", platform), mock.patch(
        "hmm_tagger.parallel._start_workers"
    ) as start:
        start.side_effect = TaggerError("enough")
        with pytest.raises(TaggerError, match="enough"):
            next(map_in_processes(abs, range(100), 64))
    assert start.call_args.args[1] == workers


WAITING_PARENT = """
import multiprocessing, sys
from hmm_tagger.parallel import map_in_processes
multiprocessing.set_start_method(sys.argv[1])
answers = map_in_processes(abs, range(100), 2)
next(answers)
print(*(worker.pid for worker in multiprocessing.active_children()), flush=True)
input()
"""


@posix
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_workers_end_when_their_parent_is_killed(method):
    """They share the parent's standard output, which therefore ends only when all of them have."""
    command = [sys.executable, "-c", WAITING_PARENT, method]
    with subprocess.Popen(command, env=ENVIRONMENT, **PIPES) as parent:
        workers = list(map(int, parent.stdout.readline().split()))
        parent.kill()
        try:
            parent.communicate(timeout=20)
        except subprocess.TimeoutExpired:
            for worker in workers:
                with suppress(ProcessLookupError):
                    os.kill(worker, signal.SIGKILL)
            raise
    assert len(workers) == 2
