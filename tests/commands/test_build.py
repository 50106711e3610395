"""Tests of hmm_tagger/commands/build.py."""

import os
import subprocess

import pytest
from helpers import COMMAND, ENVIRONMENT, TEXTS, TRAIN, cli, posix, refusal, tag, trained_on, write

from hmm_tagger import Tagger

pytestmark = pytest.mark.usefixtures("here")


def test_odd_dev_files():
    assert b"defaults" in cli("build", TRAIN, write("dev", ""), "model").stderr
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


def test_the_build_says_which_columns_it_read():
    summary = cli("build", write("train", TEXTS["counter"]), "model").stderr.decode()
    assert "words in column 2 and tags in column 3: Le/D café/N #/SYM" in summary


def test_train_can_be_its_own_dictionary():
    model = trained_on(
        TEXTS["conllu"], "--tag-column", "xpos", "--dictionary", "train", "--textbook"
    )
    assert len(Tagger.load(model).tag(["café", "Le"], n_best=9)) == 1
    assert tag(model, "café Le\n")[0] == "café/n Le/d\n"
