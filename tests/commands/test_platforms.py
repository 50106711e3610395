"""Mocks of what neither Linux nor Wine shows: odd file systems, a real console, PyPy."""

import errno
import gc
import os
import signal
import stat
import sys
from pathlib import Path

import pytest
from helpers.files import write

from hmm_tagger import Tagger, TaggerError, read_tagged
from hmm_tagger.commands import cli

pytestmark = pytest.mark.usefixtures("here")


@pytest.fixture
def run(model, monkeypatch):
    """The command, in this process, which it must leave as it was."""
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    monkeypatch.setattr(gc, "disable", lambda: None)
    monkeypatch.delattr(gc, "freeze", raising=False)  # which PyPy lacks
    write("test", "The dog\n")
    return lambda test, out, *options: cli.main(["run", test, str(model), out, *options])


def fail(error):
    def failing(*_, **__):
        raise error

    return failing


def test_files_with_inode_0_are_not_taken_for_the_same_file(run, monkeypatch):
    def without_inode(*arguments, real=os.stat, **options):
        fields = list(real(*arguments, **options))
        fields[stat.ST_INO] = 0
        return os.stat_result(fields)

    monkeypatch.setattr(os, "stat", without_inode)
    assert (run("test", "out"), run("test", "out"), run("test", "./test")) == (0, 0, 1)
    assert (Path("out").read_text(), Path("test").read_text()) == ("The/DT dog/NN\n", "The dog\n")


def test_einval_from_a_file_is_not_taken_for_a_closed_pipe(run, monkeypatch):
    monkeypatch.setattr(os, "fsync", fail(OSError(errno.EINVAL, "Invalid argument")))
    assert run("test", "out") == 1


def test_chmod_may_fail(run, monkeypatch):
    monkeypatch.setattr(os, "chmod", fail(PermissionError(errno.EPERM, "not permitted")))
    assert run("test", str(write("out", "old"))) == 0
    assert Path("out").read_text() == "The/DT dog/NN\n"


def test_input_goes_through_the_file_object(monkeypatch):
    """On Windows it decodes the console, which `os.read` would go round."""
    path = write("file", "é/N\n")
    monkeypatch.setattr(os, "read", fail(AssertionError()))
    assert read_tagged(path) == [[("é", "N")]]


def test_pypy_keeps_its_garbage_collector(run, monkeypatch):
    monkeypatch.setattr(sys.implementation, "name", "pypy")
    monkeypatch.setattr(gc, "disable", fail(AssertionError()))  # PyPy would never free memory
    assert run("test", "out") == 0


@pytest.mark.parametrize("options", [["--n-best", "900"], ["--confidence"], ["--decoder", "exact"]])
def test_running_out_of_memory_names_the_option(run, monkeypatch, capsys, options):
    monkeypatch.setattr("hmm_tagger.commands.tagging.decode", fail(MemoryError()))
    assert run("test", "out", *options) == 1
    assert f"out of memory; try without {' '.join(options)}," in capsys.readouterr().err
    with pytest.raises(TaggerError, match=r"^n_best is"):  # and the library has its own spelling
        Tagger.train([[("a", "A")]]).tag(["a"], n_best=0)
