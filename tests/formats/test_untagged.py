"""Tests of hmm_tagger/formats/untagged.py."""

import re

import pytest
from helpers.commands import cli, refusal, tag
from helpers.files import write

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# Made: today\nsentence,word\n1,The\n", "# Made: today\nsentence,word,pos\n1,The,DT\n"),
        ("sep=;\r\nsentence;word\r\n1;The\r\n", "sep=;\nsentence;word;pos\n1;The;DT\n"),
        ("word,note\nThe,x\n", "word,note,pos\nThe,x,DT\n"),
        ("1,The\n2,dog\n3,.\n", "1,The,DT\n2,dog,NN\n3,.,.\n"),
        ("id,word\n1,The,kept\n2,dog\n", "id,word,,pos\n1,The,kept,DT\n2,dog,,NN\n"),
        ("# global.columns = FORM\nThe\n\n", "# global.columns = FORM XPOS\nThe\tDT\n\n"),
    ],
)
def test_tables_as_test(model, text, expected):
    assert tag(model, text)[0] == expected


def test_a_title_above_a_header_is_refused_as_test_too(model):
    test = write("test", "My class notes\nsentence,word\n1,The\n")
    assert "test:1: 'My class notes' is unlike the rows" in refusal(cli("run", test, model, "-"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1\tThe\n2\tdog\n\n1\tThe\n", "1\tThe\tDT\n2\tdog\tNN\n\n1\tThe\tDT\n"),
        ("# n = 1\n1 The\n2 dog\n3 .\n\n", "# n = 1\n1\tThe\tDT\n2\tdog\tNN\n3\t.\t.\n\n"),
        ('<p n="1">\n <s>\nThe\ndog\n</s>\n', '<p n="1">\n <s>\nThe\tDT\ndog\tNN\n</s>\n'),
        ("<s>\nThe dog\n</s>\n", "<s>\nThe/DT dog/NN\n</s>\n"),
        ('sentence,word\n1,The\n1,","\n', 'sentence,word,pos\n1,The,DT\n1,",",","\n'),
        ("word;pos;note\nThe;;x\n", "word;pos;note\nThe;DT;x\n"),
        ("word,tag\nThe,O\n", "word,tag,pos\nThe,O,DT\n"),
        ("id\tword\n1\tThe\n", "id\tword\tpos\n1\tThe\tDT\n"),
        ("1\tThe" + "\t_" * 11 + "\n2\tdog" + "\t_" * 11, None),
        ("1 dog\n2 dogs\n", "1/CD dog/NN\n2/CD dogs/NNS\n"),
    ],
)
def test_tables_and_markup_as_test(model, text, expected):
    conll_2009 = "".join(
        f"{x}\t_\t_\t{t}" + "\t_" * 8 + "\n" for x, t in [("1\tThe", "DT"), ("2\tdog", "NN")]
    )
    out, messages = tag(model, text)
    assert (re.sub(r"(?<=\d)/\w+", "/CD", out), messages) == (expected or conll_2009, "")


@pytest.mark.parametrize(
    "text",
    ["<s>\n</s>\n<UNK>\n", "1 .\n2 .\n3 .\n\n", "1 dog\n\n2 dogs\n\n3 dogs\n", "word , tag\n"],
)
def test_sentences_that_resemble_a_table_stay_sentences(model, text):
    out, messages = tag(model, text)
    assert (re.sub(r"/[^/\s]+(?=\s)", "", out), messages) == (text, "")
    assert out.count("/") - text.count("/") == len(text.split())


def test_short_sentences_are_not_taken_for_columns(model):
    assert tag(model, "The .\n\nThe .\n") == ("The/DT ./.\n\nThe/DT ./.\n", "")


def test_format_can_be_forced(model):
    assert tag(model, "The\ndog\n", "--format", "vertical") == ("The\tDT\ndog\tNN\n", "")
    assert tag(model, "The dog\n", "--separator", "_") == ("The_DT dog_NN\n", "")


@pytest.mark.parametrize("line", [1, 2, 3])
def test_conllu_with_a_short_row_is_refused_at_that_row(model, line):
    rows = [f"{i}\tdog" + "\t_" * (7 if i == line else 8) + "\n" for i in (1, 2, 3)]
    message = refusal(cli("run", write("test", "".join(rows)), model, "-", "--tag-column", "xpos"))
    assert f"test:{line}: " in message and "has 9" in message
