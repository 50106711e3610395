"""Tests of hmm_tagger/formats/conllu.py."""

import re

import pytest
from helpers.commands import cli, confident, refusal, tag, trained_on
from helpers.samples import TEXTS, conllu

pytestmark = pytest.mark.usefixtures("here")


def test_conllu_that_we_create_is_in_nfc_with_no_stray_white_space(model):
    out, _ = tag(model, "cafe\u0301 dog\xa0\n", "--output-format", "conllu")
    assert "# text = café dog\n1\tcafé\t" in out and "\n2\tdog\t" in out
    assert tag(model, "cafe\u0301 dog\xa0\n")[0].startswith("cafe\u0301/")


@pytest.mark.parametrize(("options", "column"), [([], 3), (["--tag-column", "xpos"], 4)])
def test_conllu_changes_only_its_column(options, column):
    rows = [line.split("\t") for line in TEXTS["conllu"].split("\n")]
    blanked = [
        [*row[:column], "_", *row[column + 1 :]] if row[0].isdigit() else row for row in rows
    ]
    text = "\n".join(map("\t".join, blanked))
    assert tag(trained_on(TEXTS["conllu"], *options), text) == (TEXTS["conllu"], "")


def test_tags_that_are_not_universal_go_in_xpos(model):
    text = conllu((1, "The", "DET"), (2, "old dog", "_"))
    out, messages = tag(model, text)
    assert out.startswith("1\tThe\t_\tDET\tDT\t") and "\n2\told dog\t_\t_\tNN" in out
    assert "XPOS" in messages and messages.count("\n") == 1
    assert tag(model, text, "--tag-column", "upos")[0].startswith("1\tThe\t_\tDT\tdet\t")
    out, messages = tag(trained_on("The/NOUN\n"), text)
    assert out.startswith("1\tThe\t_\tNOUN\tdet\t") and not messages


MORPHOLOGY = """# text = Les chats
1\tLes\tle\tDET\tD+é\tDefinite=Def|Number=Plur\t2\tdet\t_\t_
2\tchats\tchat\tNOUN\tN\t_\t0\troot\t_\tSpaceAfter=No

"""


@pytest.mark.parametrize(("names", "columns"), [("feats", [5]), ("upos,xpos,feats", [3, 4, 5])])
def test_joined_tags_go_back_to_their_columns(names, columns):
    rows = [line.split("\t") for line in MORPHOLOGY.split("\n")]
    text = "\n".join(
        "\t".join("_" if i in columns else x for i, x in enumerate(row)) for row in rows
    )
    assert tag(trained_on(MORPHOLOGY * 3, "--tag-column", names), text) == (MORPHOLOGY, "")


def test_a_plain_tag_cannot_fill_two_columns(model):
    result = cli("run", "-", model, "-", "--tag-column", "upos,feats", stdin=MORPHOLOGY.encode())
    assert "does not fill 2 columns" in refusal(result, status=2)


def test_a_space_in_a_tag_cannot_be_conllu():
    model = trained_on("The\tD def\ndog\tN sg\n\n")
    out, messages = tag(model, "The dog\n", "--output-format", "conllu")
    assert "\n2\tdog\t_\t_\tN_sg\t" in out and "'D_def'" in messages and messages.count("\n") == 1


def test_prose_as_conllu(model):
    options = ["--format", "prose", "--output-format", "conllu"]
    out = cli("run", "-", model, "-", *options, stdin=b"We  didn't\ngo. Go").stdout.decode()
    rows = [line.split("\t") for line in out.split("\n")]
    assert [row if len(row) == 1 else [*row[:2], row[9]] for row in rows] == [
        ["# newpar"],
        ["# sent_id = 1"],
        ["# text = We didn't go."],
        ["1", "We", "_"],
        ["2", "did", "SpaceAfter=No"],
        ["3", "n't", "_"],
        ["4", "go", "SpaceAfter=No"],
        ["5", ".", "_"],
        [""],
        ["# sent_id = 2"],
        ["# text = Go"],
        ["1", "Go", "_"],
        [""],
        [""],
    ]
    assert rows[3] == ["1", "We", "_", "_", "PRP", *"_____"]


def test_confidences_go_in_the_misc_field_of_conllu(model):
    out = confident(model, "We left.", "conllu", "--format", "prose")
    miscs = [line.split("\t")[-1] for line in out.split("\n") if "\t" in line]
    assert len(miscs) == 3 and re.fullmatch(r"SpaceAfter=No\|Confidence=[01]\.\d{4}", miscs[1])
    assert confident(model, out, "conllu") == out
    plus = confident(model, "# global.columns = FORM XPOS\nThe\t_\n", "conllu")
    assert re.fullmatch(r"# global.columns = FORM XPOS MISC\nThe\tDT\tConfidence=\S+\n", plus)


@pytest.mark.parametrize("options", [[], ["--keep-tags"]])
def test_an_old_confidence_is_removed_when_conllu_is_tagged_again(model, options):
    text = confident(model, "We left.", "conllu", "--format", "prose")
    plain, _ = tag(model, "We left.", "--output-format", "conllu", "--format", "prose")
    assert tag(model, text, *options)[0] == plain and "SpaceAfter" in plain
    for value in ("low", "3", "0.5", ""):
        noted = plain.replace("SpaceAfter=No", f"Confidence={value}")
        assert tag(model, noted, *options)[0] == noted


@pytest.mark.parametrize(("given", "cells"), [("VERB+", "VERB\t_\t_"), ("A+B+C", "A\t_\tB+C")])
def test_a_given_tag_that_does_not_fit_the_columns_makes_valid_conllu(given, cells):
    model = trained_on(MORPHOLOGY * 3, "--tag-column", "upos,feats")
    out, _ = tag(model, f"word,tag\nLes,{given}\n", "--keep-tags", "--output-format", "conllu")
    assert f"1\tLes\t_\t{cells}\t_\t_\t_\t_\n" in out
