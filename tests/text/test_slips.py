"""Tests of hmm_tagger/text/slips.py."""

from pathlib import Path

import pytest
from helpers.commands import cli, tag
from helpers.files import write

from hmm_tagger import read_tagged

pytestmark = pytest.mark.usefixtures("here")

CORPUS = "The/DET dog/NOUN of/IN Rex/NP A/A1-2\n" * 10


@pytest.mark.parametrize(
    ("token", "meant"),
    [("cat/noun", "NOUN"), ("cat/NUON", "NOUN"), ("a/DTE", "DET"), ("of/NI", "IN"), ("x/in", "IN")],
)
def test_a_misspelt_tag_gets_a_warning_with_its_file_and_line(token, meant):
    Path("train").mkdir()
    write("train/a", CORPUS)
    write("train/b", f"A/DET dog/NOUN\n\nA/DET {token}\nA/DET {token}\n")
    with pytest.warns(UserWarning, match=f"b:3: the rare tag .* slip for '{meant}'") as caught:
        read_tagged("train")
    assert len(caught) == 1


@pytest.mark.parametrize("line", ["one/PN", "b/A2-1", "cat/NOUNS", "cat/noun " * 3])
def test_a_tag_that_may_well_be_meant_gets_none(line):
    assert len(read_tagged(write("train", CORPUS + line))) == 11


def test_where_the_tag_set_uses_both_cases_case_is_no_slip():
    corpus = "she/PP3S- sings/Vr-3S well/Adv\n" * 10
    assert len(read_tagged(write("train", corpus + "is/VR-3S sings/VR-3s"))) == 11
    with pytest.warns(UserWarning, match="'Avd' looks like a slip for 'Adv'"):
        read_tagged(write("train", corpus + "badly/Avd"))
    with pytest.warns(UserWarning, match="slip") as caught:
        read_tagged(write("train", CORPUS + "a/det cat/Noun"))
    assert len(caught) == 2


def test_the_column_that_run_added_does_not_silently_replace_a_persons_tags(model):
    out, _ = tag(model, "sentence,word,tag\n1,We,\n1,can,VBP\n1,fish,\n")
    with pytest.warns(UserWarning, match=":1: .* those in tag are ignored.*--keep-tags"):
        read_tagged(write("train.csv", out))
    without_pos = "".join(line.rpartition(",")[0] + "\n" for line in out.splitlines())
    filled, _ = tag(model, without_pos, "--keep-tags")
    assert ("can", "VBP") in read_tagged(write("train.csv", filled))[0]


def test_a_full_column_can_be_chosen_and_other_labels_are_no_slip():
    path = write("train.csv", "word,tag,pos\nWe,PRP,PRP\ncan,VBP,MD\n")
    assert b"give --tag-column tag" in cli("build", path, "model").stderr
    assert [read_tagged(path, tag_column=x)[0][1][1] for x in ("tag", "pos")] == ["VBP", "MD"]
    assert read_tagged(write("train.csv", "word,tag,pos\nAnn,B-PER,NNP\ncan,O,MD\n"))
