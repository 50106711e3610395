"""Tests of hmm_tagger/formats/diagnostics/suggested_options.py."""

import re
import subprocess
import sys

import pytest
from helpers.commands import ENVIRONMENT, cli, refusal
from helpers.files import ROOT, block_of, write
from helpers.samples import CONLLU_ROW, TWO_SENTENCES, laid_out, parse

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


WRAPPED = "The/DT dog/NN\nran/VBD home/NN\n./. ''/''\n\n"
XPOS = CONLLU_ROW.format(1, "at", "ADP", "_") + CONLLU_ROW.format(2, "home", "NOUN", "SG") + "\n"
BACKSLASH = laid_out("{w}\\{t}")


@pytest.mark.parametrize(
    ("text", "given", "advice", "sentences"),
    [
        (WRAPPED * 600 + "======\n" + WRAPPED, "", "--format penn", 601),
        (WRAPPED * 9 + "a/DT oops ./.\n", "", "--format penn --skip-bad", 9),
        (BACKSLASH * 3 + "oops\n", "", "--skip-bad", 6),
        (BACKSLASH * 2000 + "oops\n", "", "--skip-bad", 4000),
        (XPOS * 3, "--tag-column xpos", "--tag-column upos,xpos", 3),
        (XPOS.replace("SG", "_") * 3, "--tag-column xpos", "--tag-column upos", 3),
    ],
    ids=["a late rule", "wrapped", "a bad line", "a late bad line", "some xpos", "no xpos"],
)
def test_a_remedy_is_tried_on_the_whole_file(text, given, advice, sentences):
    message = refusal(cli("build", write("train", text), "model", *given.split()))
    assert message.endswith(f"{advice}\n")
    assert (
        f"trained on {sentences:,} sentences"
        in follow_advice("build train model", message).decode()
    )


def test_a_remedy_that_suits_only_the_first_lines_is_not_offered():
    text = BACKSLASH * 1000 + "no tags at all here\n" * 3000
    assert "--" not in refusal(cli("build", write("train", text), "model"))
    text = laid_out("{w}/{t}") * 1100 + "======\n"  # Penn text would have other sentences
    assert refusal(cli("build", write("train", text), "model")).endswith("with --skip-bad\n")


def test_sentences_that_span_lines_get_a_warning_but_paragraphs_do_not():
    with pytest.warns(UserWarning, match="^train: .*span lines.*format='penn'"):
        assert len(read_tagged(write("train", WRAPPED * 5))) == 15
    assert len(read_tagged("train", format="penn")) == 5
    assert len(read_tagged("train", format="slash")) == 15
    assert len(read_tagged(write("train", ("Hi/UH\n" + "Go/VB ./.\n" * 3 + "\n") * 5))) == 20
    assert len(read_tagged(write("train", "no/DT stop/NN\nat/IN all/DT\n\n" * 5))) == 10


def test_a_folder_of_wrapped_files_gets_one_warning_for_the_first(here):
    (here / "corpus").mkdir()
    write("corpus/a", laid_out("{w}/{t}"))
    for name in "bc":
        write(f"corpus/{name}", WRAPPED * 5)
    with pytest.warns(UserWarning, match="^corpus.b: .*format='penn'") as caught:
        read_tagged("corpus")
    assert len(caught) == 1


def test_a_list_of_words_and_a_list_of_tags_on_each_line_has_a_recipe():
    write("corpus", "The dog ran .\tDT NN VBD .\nWe left at noon\tPRP VBD IN NN\n\n")
    assert b"see docs/other-forms.md" in cli("build", "corpus", "model").stderr
    found = {}
    exec(block_of("other-forms.md", "two lists"), found)
    assert found["sentences"] == parse("The/DT dog/NN ran/VBD ./.\nWe/PRP left/VBD at/IN noon/NN")


RECIPES = re.findall(
    r"## (.*?)\n\n(.*?)\n\n```python\n(.*?)```", (ROOT / "docs/other-forms.md").read_text(), re.S
)
FORMS = ["XML", "JSON", "lists", "lemmas", "brackets", "alternate"]


@pytest.mark.parametrize(("recipe", "form"), list(zip(RECIPES, FORMS)), ids=FORMS)
def test_a_form_that_no_option_reads_is_refused_and_has_a_recipe(recipe, form):
    _, example, code = recipe
    *header, line = (x.strip() for x in example.split("\n"))
    lines = [*header, line, line]
    if form == "XML":
        lines = ['<?xml version="1.0"?><TEI xmlns="x">', line, line[:-4], "</s></TEI>"]
    elif form == "alternate":
        lines.append(f"{line} {line} {line} {line} {line}")
    message = refusal(cli("build", write("corpus", "\n".join(lines)), "model", "--skip-bad"))
    assert "docs/other-forms.md" in message and "--" not in message
    assert form in message or lines[0][:20] in message
    names = {}
    exec(code + block_of("other-forms.md", "Tagger.train"), names)
    assert names["sentences"][:2] == parse("The/DET dog/NOUN\nThe/DET dog/NOUN")
    assert Tagger.load("model_file").tags == ("DET", "NOUN")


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


@pytest.mark.parametrize(
    ("pair", "between", "sentence"),
    [
        ("({}, {})", " ", "{}\n"),
        ("({!r}, {!r})", " ", "{}\n"),
        ("({!r}, {!r})", ", ", "[{}]\n"),
        ("({!r}, {!r})", "\n", "{}\n\n"),
        ("({}, {})", "\n", "{}\n\n"),
    ],
)
def test_one_recipe_reads_pairs_with_or_without_quotes(pair, between, sentence):
    corpus = parse("We/PRP paid/VBD 1,000/CD ,/, (/( did/VBD n't/RB )/)\nGo/VB home/NN now/RB")
    lines = [sentence.format(between.join(pair.format(*x) for x in pairs)) for pairs in corpus]
    said = cli("build", write("corpus", "".join(lines)), "model", "--quiet").stderr
    assert b"docs/other-forms.md" in said and said.count(b"\n") == 1
    found = {}
    exec(block_of("other-forms.md", "read_pairs"), found)
    assert list(filter(None, found["sentences"])) == corpus
