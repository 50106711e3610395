"""Tests of hmm_tagger/commands/build.py."""

import os
import subprocess

import pytest
from helpers.commands import COMMAND, ENVIRONMENT, cli, posix, refusal, tag, trained_on
from helpers.files import DEV, TRAIN, write
from helpers.samples import TEXTS

from hmm_tagger import Tagger

pytestmark = pytest.mark.usefixtures("here")


def test_odd_dev_files():
    assert b"nothing was tuned" in cli("build", TRAIN, write("dev", ""), "model").stderr
    assert b"accuracy 0.00%" in cli("build", TRAIN, write("dev", "dog/NEW\n"), "model").stderr


def test_a_dictionary_and_raw_text_alone():
    write("dictionary", "the D\ndog N V\nNew York\tN\nruns V\n")
    options = ["--dictionary", "dictionary", "--raw", write("raw", "the dog runs\n")]
    built = cli("build", write("empty", ""), write("dev", "the/D dog/N\n"), "model", *options)
    assert b"Baum-Welch" in built.stderr
    assert tag("model", "the runs\n")[0] == "the/D runs/V\n"
    write("dictionary", "the D\ndog\n")
    assert "dictionary:2: " in refusal(cli("build", TRAIN, "model", *options))


@posix
def test_a_model_is_not_written_to_a_terminal():
    screen, terminal = os.openpty()
    command = [*COMMAND, "build", TRAIN, "-"]
    result = subprocess.run(command, stdout=terminal, stderr=subprocess.PIPE, env=ENVIRONMENT)
    os.close(screen)
    os.close(terminal)
    assert "terminal" in refusal(result)


def test_train_can_be_its_own_dictionary():
    model = trained_on(
        TEXTS["conllu"], "--tag-column", "xpos", "--dictionary", "train", "--textbook"
    )
    assert len(Tagger.load(model).tag(["café", "Le"], n_best=9)) == 1
    assert tag(model, "café Le\n")[0] == "café/n Le/d\n"


PROSE = "The dog barks. We didn't see it, and\nthe children left.\n"
TOKENS = "The dog barks .\nWe did n't see it , and the children left .\n"


def test_raw_prose_trains_the_same_model_as_its_tokens(here):
    options = [TRAIN, DEV, "--quiet", "--iterations", "1", "--raw"]
    prose = cli("build", *options, write("prose", PROSE), "-", "--format", "prose")
    tokens = cli("build", *options, write("tokens", TOKENS), "-")
    assert prose.stdout == tokens.stdout != b"" and prose.stderr == tokens.stderr == b""
    said = cli("build", *options, "prose", "model").stderr.decode()
    assert said.count("\n") == 1 and "prose: punctuation" in said and "--format prose" in said


def test_raw_prose_needs_both_texts(here):
    options = ["model", "--format", "prose", "--raw"]
    assert "raw: the untagged" in refusal(cli("build", TRAIN, *options, write("raw", "\n")))
    assert "needs tagged text" in refusal(
        cli("build", write("train", ""), *options, write("raw", PROSE))
    )


@pytest.mark.parametrize("command", ["build", "evaluate", "cross-validate"])
def test_only_the_formats_of_tagged_text_are_offered(command):
    assert "csv, penn\n" in cli(command, "--help").stdout.decode()
    files = ["a"] if command == "cross-validate" else ["a", "b"]
    assert refusal(cli(command, *files, "--format", "x"), 2).endswith("csv, penn\n")
