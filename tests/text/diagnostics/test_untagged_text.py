"""Tests of hmm_tagger/text/diagnostics/untagged_text.py."""

import pytest
from helpers.commands import tag

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ('id,text\n1,"The dog barks, loudly."\n2,A cat sleeps.\n', "holds whole sentences"),
        ("The\ndog\n\nA\ncat\n", "--format vertical"),
        ("Wort,Notiz\nThe,x\ndog,y\n", "--word-column 1"),
        ('{"tokens": ["The"]}\n', "JSON"),
        ("id\tword\n" + "x\tdog\n" * 150, "put a blank line"),
    ],
)
def test_doubtful_test_files(model, text, warning):
    assert warning in tag(model, text)[1]


@pytest.mark.parametrize(
    ("text", "warning", "first"),
    [
        ("The/DT dog/NN\n" * 3, "already tagged", "The/DT/"),
        ("The\tDT\ndog\tNN\n\n", "already tagged", "The\tDT\ndog\tNN\n\n"),
        ("dog\n" * 30, "--format vertical", "dog/NN\n"),
        ("The\tok\ndog\tcheck\nbarks\tok\n\n", "like a table", "The/DT ok/"),
        ("1\tThe\tok\n2\tdog\tok\n", "only column 2", "1\tThe\tDT\n"),
        ("The dog, the children. We left.\n", "--format prose", "The/DT dog,/"),
    ],
)
def test_doubtful_text_gets_one_warning(model, text, warning, first):
    out, messages = tag(model, text)
    assert warning in messages and messages.count("\n") == 1 and out.startswith(first)
