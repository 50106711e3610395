"""Tests of hmm_tagger/text_files.py: any text can be written in any format."""

import re

import pytest
from helpers.commands import tag, trained_on
from helpers.files import write
from helpers.samples import TEXTS, conllu
from helpers.strategies import awkward_corpora
from hypothesis import given
from hypothesis import strategies as st

from hmm_tagger import Tagger, read_tagged
from hmm_tagger.formats.penn import Penn
from hmm_tagger.text.format import OutputOptions, UntaggedText
from hmm_tagger.text.layout import OUTPUT_FORMATS, Layout, TrainingConventions
from hmm_tagger.text.sentences import Sentence
from hmm_tagger.text_files import lay_out

pytestmark = pytest.mark.usefixtures("here")

NO_CONVENTIONS = TrainingConventions(Layout(), set(), lambda word: False)


@pytest.mark.parametrize(
    ("format", "text", "expected"),
    [
        ("underscore", "Le café\n", "Le_D café_N\n"),
        ("tabs", "%% note\nLe\ncafé \n#\n\n3/4\n", "%% note\nLe\tD\ncafé\tN\n#\tSYM\n\n3/4\tCD\n"),
        ("conll-2003", "-DOCSTART-\n\nLe\ncafé\n", "-DOCSTART-\n\nLe\tD\ncafé\tN\n"),
        ("tabs", "Le café\n", "Le/D café/N\n"),
        ("hashes", "###\nLe\ncafé\n###\n", "###/###\nLe/D\ncafé/N\n###/###\n"),
        ("slash", "Le\n3/4\n", "Le/D\n3/4/CD\n"),
        ("conllu", "Le café\n", "Le/D café/N\n"),
    ],
)
def test_output_follows_the_training_text(format, text, expected):
    assert tag(trained_on(TEXTS[format]), text) == (expected, "")


@pytest.mark.parametrize(
    "text", ["The dog\n\n", "1\tThe\n2\tdog\n", conllu((1, "The", "_"), (2, "dog", "_"))]
)
def test_any_input_can_be_written_in_any_format(model, text):
    rows = "1\tThe\t_\t_\tDT\t_\t_\t_\t_\t_\n2\tdog\t_\t_\tNN\t_\t_\t_\t_\t_\n\n"
    out = {name: tag(model, text, "--output-format", name)[0] for name in OUTPUT_FORMATS}
    assert out["slash"].strip() == "The/DT dog/NN"
    assert re.sub(r"\d\t", "", out["vertical"]).strip() == "The\tDT\ndog\tNN"
    assert out["conllu"] == ("" if "_" in text else "# sent_id = 1\n# text = The dog\n") + rows


def test_a_space_in_a_word_cannot_be_slash_text(model):
    out, messages = tag(model, "old dog\n", "--format", "vertical", "--output-format", "slash")
    assert out.startswith("old_dog/") and "space" in messages


def test_scored_output(model):
    ranked = Tagger.load(model).tag(["The", "zorbs"], n_best=2)
    rows = [line.split("\t") for line in tag(model, "The zorbs\n", "--n-best", "2")[0].split("\n")]
    assert rows[0] == ["%% scores", *(f"{score:.3f}" for _, score in ranked)]
    assert rows[2] == ["zorbs", *(tagged[1][1] for tagged, _ in ranked)]
    assert tag(model, "The\n", "--confidence")[0].startswith(("The\tDT\t1.0", "The\tDT\t0.99"))


@given(awkward_corpora, st.sampled_from(["slash", "vertical", "conllu"]))
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_what_we_write_we_read_back(here, corpus, format):
    if format == "conllu":  # where white space cannot end a form
        corpus = [[("a".join(w.split()) or "a", t) for w, t in x] for x in corpus]
    given = [Sentence(1, [], [], [w for w, _ in x], [], []) for x in corpus]
    text = UntaggedText("", Penn(Layout("penn")), iter(given))
    output, _, sentences = lay_out(text, OutputOptions(format), NO_CONVENTIONS)
    tags = [[t for _, t in x] for x in corpus]
    written = [line for lines in map(output.write, sentences, tags) for line in lines]
    path = write("file", "\n".join(written))
    assert read_tagged(path, format=format, separator=output.layout.separator) == corpus
