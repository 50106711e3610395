"""Tests of hmm_tagger/commands/summary.py."""

import os
import re
from pathlib import Path

import pytest
from helpers.commands import cli, refusal
from helpers.files import TRAIN, write
from helpers.samples import TEXTS

from hmm_tagger import Tagger

pytestmark = pytest.mark.usefixtures("here")


def summary_of(train, stdin=b""):
    return cli("build", train, write("empty", ""), "model", stdin=stdin).stderr.decode()


def test_it_shows_the_columns_and_where_each_token_was_split():
    summary = summary_of(write("train", TEXTS["counter"]))
    assert "words in column 2 and tags in column 3" in summary and "files" not in summary
    summary = summary_of("-", stdin="små/JJ|UTR/NEU hund/NN\n".encode())
    assert "'små/JJ|UTR' NEU  'hund' NN" in summary and "NEU (1, standard input:1)" in summary


def test_it_lists_the_eight_rarest_tags_with_their_first_places(here):
    Path("corpus").mkdir()
    common = "".join(f"w/T{i} " * (3 + i) + "\n" for i in range(9))
    write("corpus/a", common), write("corpus/new", "w/T8\nw/PROP\n\nw/T8 w/T7 w/NON w/PROP\n")
    summary, new = summary_of(here / "corpus"), os.path.join("corpus", "new")
    assert f"NON (1, {new}:4)  PROP (2, {new}:2)  T0 (3, " in summary
    assert "T5 (8, " in summary and "T6 (" not in summary and "warning" not in summary


def test_it_lists_a_folders_files_and_shortens_a_long_list():
    Path("corpus").mkdir()
    for i in range(1, 10):
        write(f"corpus/{i}", "a/D " * i)
    summary = summary_of("corpus")
    assert "2 (2 tokens), " in summary and "6 (6 tokens), and 3 more (24 tokens)" in summary


def test_with_an_empty_dev_it_says_that_nothing_was_tuned():
    options = "--textbook", "--discount", "0.3"
    said = cli("build", TRAIN, write("empty", ""), "model", *options).stderr.decode()
    assert "tag 0.3" in said and "nothing was tuned" in said and "default" not in said


def test_the_learnt_weights_can_be_given_back_and_make_the_same_model():
    options = "--textbook --order 3 --smoothing interpolation --unknown classes --rare 5".split()
    said = cli("build", TRAIN, "learnt", *options).stderr.decode()
    weights = re.search(r"learnt tag weights.*: (\S+)", said)[1]
    shown = cli("inspect", "learnt").stdout.decode()
    assert weights in shown and "rare 5" in said and "rare 5" in shown
    assert cli("build", TRAIN, "given", *options, "--weights", weights).returncode == 0
    learnt, given = Tagger.load("learnt"), Tagger.load("given")
    for tag, context in [("NN", ["IN", "DT"]), ("VB", ["IN", "DT"]), ("NN", ["VB", "JJ"])]:
        expected = learnt.transition(tag, context)
        assert given.transition(tag, context) == pytest.approx(expected, abs=1e-4)


def test_rare_is_shown_only_where_it_is_used():
    assert "rare " not in cli("build", TRAIN, "model", "--textbook").stderr.decode()


@pytest.mark.parametrize("typed", ["0.6", ".60,1e0", "1,2,3"])
def test_wrong_weights_are_quoted_as_they_were_typed(typed):
    options = "--textbook", "--smoothing", "interpolation", "--weights", typed
    assert f"--weights is {typed};" in refusal(cli("build", TRAIN, "model", *options), 2)
