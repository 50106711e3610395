"""Tests of hmm_tagger/formats/kept_tags.py: --keep-tags never ignores a tag in silence."""

import re

import pytest
from helpers.commands import tag, trained_on
from helpers.samples import CONLLU_ROW

pytestmark = pytest.mark.usefixtures("here")


def one_warning(model, text, *options):
    _, said = tag(model, text, "--keep-tags", *options)
    assert said.count("\n") == 1, said
    return said


@pytest.mark.parametrize("token", ["can/vbp", "peaches/NSS", "dog/NOUN", "./PUNCT", "dog/Nn"])
def test_a_token_with_a_tag_that_the_model_lacks_is_named(model, token):
    said = one_warning(model, f"The/DT dog\nWe {token} {token}\n")
    assert f":2: the model has no tag '{token.split('/')[1]}'" in said and f"'{token}'" in said


def test_in_a_tag_set_in_lower_case_a_known_word_after_the_slash_is_no_tag():
    model = trained_on("cats/n and/conj dogs/n or/conj rats/n run/verb\n")
    assert "'run/vrb'" in one_warning(model, "cats/n run/vrb\n")
    assert tag(model, "cats/n and/or dogs\n", "--keep-tags")[1] == ""


def test_a_word_with_a_slash_gets_no_warning(model):
    out, said = tag(model, "He/she and/or 3/4 km/h http://a.org/b can/VBP\n", "--keep-tags")
    assert " and/or/" in out and said == ""


@pytest.mark.parametrize(
    "text",
    [
        "The_DT can_VBP\n",
        "The can_VBP\n",
        "word,gold\nThe,DT\ncan,VBP\nfish,\n",
        "word,upos,xpos\nThe,,\ncan,,VBP\n",
        "word,upos,xpos\nThe,DET,\ncan,VERB,VBP\n",
        "word,tag,my fix\nThe,DT,\ncan,MD,VBP\n",
        "The\tx\t_\ncan\tx\tVBP\n",
        CONLLU_ROW.format(1, "The", "_", "_") + CONLLU_ROW.format(2, "can", "VBP", "_"),
    ],
)
@pytest.mark.parametrize("output", [[], ["--output-format", "conllu"]])
def test_the_remedy_for_tags_that_are_not_read_keeps_them(model, text, output):
    _, said = tag(model, text, "--keep-tags", *output)
    (remedy,) = re.findall(r'to keep \w+ ?\w*, give (--[\w-]+) "?(.*?)"?\n', said)
    out, _ = tag(model, text, "--keep-tags", *output, *remedy)
    assert re.search(r"can\S*[\t,_]VBP|can\t(_|x)\t(_\t)?VBP", out) and "NNS" not in out
    assert "not read" not in tag(model, text, "--keep-tags", *output, *remedy)[1]


@pytest.mark.parametrize("text", ["The dog\n", "word,note\nThe,x\n", "word,tag\nThe,\n"])
def test_a_text_in_which_nothing_is_kept_gets_a_warning(model, text):
    assert "no tag" in one_warning(model, text)
    assert tag(model, "\n", "--keep-tags") == ("\n", "")


def test_a_single_late_correction_in_an_unread_column_is_named(model):
    text = "word,tag,fix\n" + "The,DT,\ndog,NN,\n\n" * 100 + "can,MD,VBP\n"
    assert ":302: the column fix has the model's tag 'VBP'" in one_warning(model, text)


def test_other_columns_that_hold_a_tag_by_chance_get_none(model):
    text = "word,lemma,tag,copy\nThe,the,,\ndog,dog,NN,NN\nIN,IN,,\nin,IN,,\n.,.,,\n"
    assert tag(model, text, "--keep-tags")[1] == ""


@pytest.mark.parametrize(
    ("text", "column", "cells"),
    [
        ("can\tx\tVBP\n", "3", "_\t_\tVBP"),
        ("word,tag\ncan,VBP\n", "upos", "_\tVBP\t_"),
        ("word,upos,xpos\ncan,VBP,\n", "upos", "_\tVBP\t_"),
        ("can\tVBP\n", "4", "_\tVBP\t_"),
        ("can/VBP\n", "4", "_\tVBP\t_"),
    ],
)
def test_the_column_to_read_is_not_the_column_of_new_conllu(model, text, column, cells):
    options = ["--keep-tags", "--tag-column", column, "--output-format", "conllu"]
    out, said = tag(model, text, *options)
    assert f"1\tcan\t{cells}\t" in out and said == ""
