"""Ways to run the commands, and to read what they say."""

import os
import subprocess
import sys

import pytest

from .files import ROOT, write

COMMAND = [sys.executable, "-m", "hmm_tagger"]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT)}
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")


def cli(*arguments, stdin=b"", env=None, **more):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        env={**ENVIRONMENT, **(env or {})},
        timeout=120,
        **more,
    )


def refusal(result, status=1):
    """The one line with which a command failed."""
    message = result.stderr.decode()
    assert (result.returncode, message.count("\n")) == (status, 1), message
    assert message.startswith("error: ")
    return message


def tag(model, text, *options):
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
