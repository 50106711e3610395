"""Tests of hmm_tagger/training/multiword_tokens.py."""

import pytest
from helpers.commands import cli
from helpers.samples import ITALIAN, write_treebank
from helpers.taggers import ignore_held_out_warnings, trained_on_treebank

from hmm_tagger import Tagger, read_tagged
from hmm_tagger.trained import load_model

pytestmark = pytest.mark.usefixtures("here")


def test_the_counts_are_of_contracted_and_of_adjacent_words():
    trained_on_treebank(ITALIAN + "In/ADP il/DET mare/NOUN\n").save("model")
    tables = load_model("model").model.tables
    assert tables["contractions"]["nel", "in", "il"] == {"contracted": 10, "adjacent": 20}
    assert tables["endings"]["lo", "", "lo"] == {"contracted": 20, "adjacent": 20}


@ignore_held_out_warnings
def test_the_library_and_the_command_save_the_same_model():
    Tagger.train(read_tagged(write_treebank(ITALIAN))).save("saved")
    assert cli("build", "train.conllu", "built").returncode == 0
    assert load_model("saved").model.tables == load_model("built").model.tables
    assert Tagger.load("built").tokenize("al mare") == [["a", "il", "mare"]]
    assert cli("inspect", "built").returncode == 0


def test_a_sentence_that_was_read_is_still_a_list_of_pairs():
    sentence = read_tagged(write_treebank("al=a/ADP+il/DET mare/NOUN"))[0]
    assert sentence == [("a", "ADP"), ("il", "DET"), ("mare", "NOUN")]
