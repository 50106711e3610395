"""Ways to run the commands, and to read what they say."""

import gc
import locale
import os
import subprocess
import sys
from contextlib import contextmanager, redirect_stderr, suppress
from functools import lru_cache
from io import BytesIO, StringIO
from pathlib import Path
from tempfile import TemporaryFile
from threading import Thread
from unittest import mock

import pytest

from hmm_tagger.commands.cli import main
from hmm_tagger.trained import read_model

from .files import ROOT, write

COMMAND = [sys.executable, "-m", "hmm_tagger"]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT)}
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
# For signals, terminals, symbolic links, file modes and limits on resources.
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")
windows = pytest.mark.skipif(os.name != "nt", reason="needs Windows")


def cli_process(*arguments, stdin=b"", env=None, **more):
    """Run a command in a process of its own. Its messages come back in UTF-8 with LF."""
    result = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        env={**ENVIRONMENT, **(env or {})},
        timeout=120,
        **more,
    )
    said = result.stderr.decode(locale.getpreferredencoding(False))
    result.stderr = said.replace(os.linesep, "\n").encode()
    return result


def cli(*arguments, stdin=b""):
    """Run a command in this process, which is much quicker, with a pipe as its standard input."""
    if "--jobs" in arguments:  # forked workers would keep that pipe open
        return cli_process(*arguments, stdin=stdin)
    reader, writer = os.pipe()
    feeder = Thread(target=_feed, args=(writer, stdin))
    feeder.start()
    said = StringIO()
    with TemporaryFile() as out:
        with open(reader, "rb") as pipe, _redirect(0, pipe), _redirect(1, out):
            status = _call_main(list(map(str, arguments)), said)
        feeder.join()
        out.seek(0)
        return subprocess.CompletedProcess(arguments, status, out.read(), said.getvalue().encode())


def _call_main(arguments, stderr):
    """The command traps signals and stops the garbage collector, which must not outlast it."""
    no_terminal = mock.patch("os.isatty", return_value=False)
    try:
        with redirect_stderr(stderr), no_terminal, mock.patch("signal.signal"):
            return main(arguments)
    except SystemExit as stop:  # after --help
        return stop.code
    finally:
        gc.unfreeze()
        gc.enable()


def _feed(descriptor, data):
    with suppress(OSError), open(descriptor, "wb") as pipe:  # the command need not read it all
        pipe.write(data)


@contextmanager
def _redirect(descriptor, file):
    saved = os.dup(descriptor)
    os.dup2(file.fileno(), descriptor)
    try:
        yield
    finally:
        os.dup2(saved, descriptor)
        os.close(saved)


def refusal(result, status=1):
    """The one line with which a command failed."""
    message = result.stderr.decode()
    assert (result.returncode, message.count("\n")) == (status, 1), message
    assert message.startswith("error: ")
    return message


@lru_cache(4)
def _load_once(content):
    return read_model(BytesIO(content), "model")


def tag(model, text, *options):
    """Tag a text with `run`. Hundreds of tests use one model, so they share it and its caches."""
    trained = _load_once(Path(model).read_bytes())
    with mock.patch("hmm_tagger.commands.run.load_model", return_value=trained):
        result = cli("run", "-", model, "-", *options, stdin=text.encode())
    assert result.returncode == 0, result.stderr
    return result.stdout.decode(), result.stderr.decode()


def trained_on(text, *options):
    assert cli("build", write("train", text), "model", *options).returncode == 0
    return "model"


def start(*arguments):
    return subprocess.Popen([*COMMAND, *map(str, arguments)], env=ENVIRONMENT, **PIPES)


def evaluate(out, answer, *options):
    return cli("evaluate", write("out", out), write("answer", answer), *options)


def explained(model, words, *options):
    result = cli("explain", model, words, *options)
    assert result.returncode == 0, result.stderr
    return result.stdout.decode()


def confident(model, text, format, *options):
    out, _ = tag(model, text, "--confidence", "--output-format", format, *options)
    return out.lstrip("\ufeff")
