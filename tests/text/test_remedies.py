"""Tests of hmm_tagger/text/remedies.py."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from helpers.commands import ENVIRONMENT, cli, refusal
from helpers.files import ROOT, block_of, write
from helpers.samples import TWO_SENTENCES, laid_out, parse

from hmm_tagger import Tagger, read_tagged

pytestmark = pytest.mark.usefixtures("here")


def follow_advice(command, message):
    """Type the options that a message offers into this system's shell, and return what is said."""
    options = re.search(r"; give (--[^(\n]*)", message)[1]
    line = f'"{sys.executable}" -m hmm_tagger {command} {options}'
    result = subprocess.run(line, shell=True, capture_output=True, env=ENVIRONMENT)
    assert result.returncode == 0, result.stderr
    return result.stderr


@pytest.mark.parametrize(
    "text",
    [
        *(laid_out("{w}" + symbol + "{t}") for symbol in "|\\#$%^&*`"),
        laid_out("{t} {w}", "\n", "\n</s>\n"),
        "word,pos,xpos\n" + laid_out("{w},,{t}", "\n", "\n\n"),
    ],
)
def test_an_offered_remedy_reads_the_file(text):
    message = refusal(cli("build", write("train", text), "model"))
    assert follow_advice("build train model --quiet", message) == b""
    assert Tagger.load("model").tag_sents([w for w, _ in x] for x in TWO_SENTENCES) == TWO_SENTENCES


@pytest.mark.parametrize(
    "text",
    [
        laid_out("{w}<{t}>"),
        laid_out("{w}|{w}|{t}"),
        laid_out("{w}|{t}") + "dog\n" * 3,
        "the dog barks\nthe cat sleeps\n",
        "well-known\nhalf-way there\n",
    ],
)
def test_no_option_is_offered_that_would_misread_it(text):
    message = refusal(cli("build", write("train", text), "model"))
    assert "--" not in message and "docs/other-forms.md" in message


RECIPES = re.findall(
    r"## (.*?)\n\n(.*?)\n\n```python\n(.*?)```", (ROOT / "docs/other-forms.md").read_text(), re.S
)
FORMS = ["XML", "JSON", "as a list", "trees with lemmas", "in brackets", "alternate"]


@pytest.mark.parametrize(("recipe", "form"), list(zip(RECIPES, FORMS)), ids=FORMS)
def test_a_form_that_no_option_reads_is_named_and_has_a_recipe(recipe, form):
    _, example, code = recipe
    *header, line = (x.strip() for x in example.split("\n"))
    lines = [*header, line, line]
    if form == "XML":
        lines = ['<?xml version="1.0"?><TEI xmlns="x">', line, line[:-4], "</s></TEI>"]
    elif form == "alternate":
        lines.append(f"{line} {line} {line} {line} {line}")
    message = refusal(cli("build", write("corpus", "\n".join(lines)), "model", "--skip-bad"))
    assert form in message and "docs/other-forms.md" in message and "--" not in message
    names = {}
    exec(code + block_of("other-forms.md", "Tagger.train"), names)
    assert names["sentences"][:2] == parse("The/DET dog/NOUN\nThe/DET dog/NOUN")
    assert Tagger.load("model_file").tags == ("DET", "NOUN")


def test_a_stray_file_in_a_folder_can_be_left_out():
    Path("corpus").mkdir()
    write("corpus/a", laid_out("{w}/{t}")), write("corpus/b", '{"title": "x"}')
    with pytest.warns(UserWarning, match="left out 1 sentence"):
        assert read_tagged("corpus", skip_bad=True) == TWO_SENTENCES


@pytest.mark.parametrize(
    ("names", "words", "tags", "word"),
    [
        ("words tags", "We left .\nGo !\n", "PRP VBD .\nVB .\n", "do not line up"),
        (
            "words.csv tags.csv",
            "id,word\n0,We\n1,left\n2,.\n3,Go\n4,!\n",
            "id,tag\n0,PRP\n1,VBD\n2,.\n3,VB\n4,.\n",
            "tags.csv",
        ),
    ],
)
def test_words_and_tags_in_separate_files_have_a_recipe(names, words, tags, word):
    files = list(map(write, names.split(), [words, tags]))
    message = refusal(cli("build", *files, "model"))
    assert message.startswith(f"error: {files[0]}: ") and "separate files" in message
    assert "separate files" not in refusal(cli("build", files[0], files[0], "model"))
    assert refusal(cli("build", files[0], "model")).startswith(f"error: {files[0]}:")
    found = {}
    exec(block_of("other-forms.md", word) + block_of("other-forms.md", "Tagger.train"), found)
    assert found["sentences"][:2] == parse("We/PRP left/VBD ./.\nGo/VB !/.")
