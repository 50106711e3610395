"""Tests of hmm_tagger/commands/cli.py."""

import os
import re
import subprocess
import threading

import pytest
from helpers.commands import COMMAND, ENVIRONMENT, cli, posix, refusal
from helpers.files import EXAMPLES, TEST, TRAIN, write

from hmm_tagger.commands.cli import COMMANDS

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize(
    "arguments",
    [
        "",
        "tag",
        "build train",
        "build a b c d",
        "build train new --order 9",
        "build train new --ord 2",
        "build train new --smoothing none --discount 0.5",
        "build train new --tag-column 3",
        "build train new --encoding klingon",
        "build - - new",
        "run a b c --decoder greedy --beam-size 3",
        "run a b c --jobs 0",
        "run a b c --n-best 1000000",
        "run a b c --confidence --output-format slash",
        "run a b c --n-best 2 --output-format conllu",
        "run a b c --output-format penn",
        "run a b c --keep-tags --format prose",
        "build train new --format prose",
        "build train new --k 1",
        "build train new --textbook --smoothing interpolation --weights 0.4;0.6",
        "build train new --textbook --smoothing interpolation --weights -0.4,0.6",
        "explain model",
        "cross-validate train --folds 1",
    ],
)
def test_bad_usage_exits_with_2(arguments):
    write("train", TRAIN.read_bytes())
    refusal(cli(*arguments.split()), status=2)
    assert os.listdir() == ["train"]


@posix
@pytest.mark.parametrize("quiet", [[], ["--quiet"]])
def test_progress_shows_on_a_terminal(quiet):
    screen, terminal = os.openpty()

    def build():
        subprocess.run(
            [*COMMAND, "build", TRAIN, "model", *quiet], stderr=terminal, env=ENVIRONMENT
        )
        os.write(terminal, b"end")

    threading.Thread(target=build).start()  # a terminal holds little until it is read
    shown = b""
    while not shown.endswith(b"end"):
        shown += os.read(screen, 1000)
    os.close(screen)
    os.close(terminal)
    assert shown == b"end" if quiet else len(set(re.findall(rb"\d+%", shown))) > 20
    assert b"\r" not in cli("build", TRAIN, "model").stderr


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)])
def test_help_and_version(command):
    text = cli(*command, "--help").stdout.decode()
    assert text.startswith("example: ") and text.count("\n") < 60
    assert cli(*command, "--version").stdout.startswith(b"hmm-tagger 1.")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("arguments", ["--help", "--version", "run --help", "run test model -"])
def test_a_full_disk_on_standard_output_is_one_line(model, arguments):
    write("test", "The dog\n"), write("model", model.read_bytes())
    with open("/dev/full", "wb") as full:
        command = [*COMMAND, *arguments.split()]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, env=ENVIRONMENT)
    assert "No space" in refusal(result)


def test_a_file_of_the_wrong_kind_is_named_with_its_command(model):
    message = refusal(cli("build", model, "new"))
    assert "this is a model file" in message and "`run`" in message
    message = refusal(cli("run", TEST, EXAMPLES / "janet.json", "out"))
    assert "JSON tables" in message and "`explain`" in message


def test_two_dashes_may_be_the_value_of_an_option():
    assert cli("build", write("train", "a--D dog--N\n"), "model", "--separator=--").returncode == 0
    assert cli("run", write("test", "a dog\n"), "model", "-").stdout == b"a--D dog--N\n"
    assert cli("inspect", "model", "--word=--").stdout.startswith(b"-- is looked up")
    assert "'--'" in refusal(cli("build", "train", "model", "--order=--"), status=2)
