"""Follow each message that names an option or a recipe, and check the words and tags."""

import re
from functools import partial
from pathlib import Path

import pytest
from helpers.commands import cli, trained_on
from helpers.files import ROOT, block_of, write
from helpers.samples import CONLLU_ROW, laid_out, parse, slash_text

from hmm_tagger import read_tagged

pytestmark = pytest.mark.usefixtures("here")

SENTENCES = parse("The/DT dog/NN ran/VBD ./.\nA/DT café/NN closed/VBD early/RB ./.")
CORPUS = SENTENCES * 20
lay_out = partial(laid_out, corpus=CORPUS)


def as_table(row, corpus=CORPUS):
    return laid_out(row, "\n", "\n\n", corpus)


def say(*arguments):
    return cli(*arguments).stderr.decode()


QUOTED_COMMA = [[("a", "DT"), (",", "COMMA"), ("dog", "NN")]]
BUILDS = [
    (lay_out("{w}|{t}"), '--separator "|"', CORPUS),
    (lay_out("{w}/{t}") + "oops\n", "--skip-bad", CORPUS),
    (lay_out("{w}/{t}", "\n", "\n\n").replace("DT\n", "DT "), "--format penn", CORPUS),
    (as_table("{w}\t{t}") + 'a\tDT\n","\tCOMMA\ndog\tNN\n', "--format csv", CORPUS + QUOTED_COMMA),
    ("word,tag,pos\n" + as_table("{w},{t},NN"), "--tag-column tag", CORPUS),
    (as_table(CONLLU_ROW.format("{i}", "{w}", "_", "{t}").strip()), "--tag-column xpos", CORPUS),
    (lay_out("{t} {w}", "\n", "\n</s>\n"), "--word-column 2 --tag-column 1", CORPUS),
    (lay_out("{w}/{t}").encode("cp850"), "--encoding", CORPUS),
]


def split_advice(advice):
    """The arguments that a person would type. Only they can know the encoding."""
    return advice.replace('"', "").replace("--encoding", "--encoding cp850").split()


@pytest.mark.parametrize(("text", "advice", "right"), BUILDS, ids=[x[1] for x in BUILDS])
def test_an_option_advised_for_a_corpus_reads_it(text, advice, right):
    assert advice in say("build", write("train", text), "model", "--quiet")
    assert "--" not in say("build", "train", "model", "--quiet", *split_advice(advice))
    write("test", lay_out("{w}", corpus=right))
    options = "--format", "slash", "--output-format", "vertical"
    assert say("run", "test", "model", "out", *options) == ""
    assert read_tagged("out") == right


FORCED = parse("The/NN dog/NN ran/VBD ./.") * 4  # the model would not choose these tags
RUNS = [
    (as_table("{w}"), "", "--format vertical", CORPUS),
    (as_table("{w} x"), "", "--word-column 1", CORPUS),
    (lay_out("{w}").replace(" .", "."), "", "--format prose", CORPUS),
    ("The/NN dog ran .\n" * 4, "", "--keep-tags", FORCED),
    ("The_NN dog ran .\n" * 4, "--keep-tags", "--separator _", FORCED),
    ("word,fix\n" + "The,NN\ndog,\nran,\n.,\n\n" * 4, "--keep-tags", "--tag-column fix", FORCED),
]


@pytest.mark.parametrize(("text", "given", "advice", "right"), RUNS, ids=[x[2] for x in RUNS])
def test_an_option_advised_for_a_text_tags_it(text, given, advice, right):
    model = trained_on(lay_out("{w}/{t}"))
    command = "run", write("test", text), model, "out", "--output-format", "vertical"
    assert advice in say(*command, *given.split())
    assert "--" not in say(*command, *given.split(), *split_advice(advice))
    assert read_tagged("out") == right


def test_sentences_that_were_taken_for_rows_are_read_with_format_slash():
    model = trained_on(as_table("{w}\t{t}"))
    command = "run", write("test", "A\n\nThe dog ran .\n\nA\n"), model, "out"
    assert "--format slash" in say(*command)
    assert say(*command, "--format", "slash") == ""
    assert read_tagged("out") == [[("A", "DT")], SENTENCES[0], [("A", "DT")]]


def test_a_tag_with_a_slash_reads_back_with_output_format_vertical():
    model = trained_on(as_table("{w}\t{t}").replace("NN", "NN/X"))
    command = "run", write("test", lay_out("{w}")), model, "out"
    assert "--output-format vertical" in say(*command)
    assert say(*command, "--output-format", "vertical") == ""
    assert read_tagged("out") == [[(w, t.replace("NN", "NN/X")) for w, t in x] for x in CORPUS]


def test_every_option_that_a_message_names_is_followed_here():
    sources = "".join(
        x.read_text("utf-8")
        for x in [
            x for part in ("text", "formats") for x in (ROOT / "hmm_tagger" / part).rglob("*.py")
        ]
    )
    named = re.findall(r"format_option\('(\w+)'(?:, '(\w+)')?", sources)
    tests = Path(__file__).read_text("utf-8")
    assert len(set(named)) > 10
    assert all(f"--{name.replace('_', '-')} {value}".strip() in tests for name, value in named)


@pytest.mark.parametrize("token", ["{w}\t{t}", "{w}/{t}"])
def test_keep_tags_fills_the_gaps_in_a_corpus(token):
    model = trained_on(lay_out("{w}/{t}"))
    write_out = as_table if "\t" in token else lay_out
    write("gaps", write_out(token, corpus=FORCED) + write_out("{w}"))
    assert "`run --keep-tags`" in say("build", "gaps", "new")
    assert say("run", "gaps", model, "filled", "--keep-tags") == ""
    assert read_tagged("filled") == FORCED + CORPUS


def test_a_tagged_text_is_scored_by_evaluate_with_a_model():
    model = trained_on(lay_out("{w}/{t}"))
    assert "`evaluate TEST --model MODEL`" in say(
        "run", write("test", slash_text(FORCED)), model, "o"
    )
    assert b"75.00%" in cli("evaluate", "test", "--model", model).stdout


RECIPES = [
    (lay_out("({w}, {t})"), "read_pairs"),
    (as_table("({w!r}, {t!r})"), "read_pairs"),
    (lay_out("{w}<{t}>"), "[<[({]"),
    (lay_out("{w}/{t}/lemma"), 'split("/")[:2]'),
    (
        "".join(
            " ".join(w for w, _ in x) + "\t" + " ".join(t for _, t in x) + "\n" for x in CORPUS
        ),
        "two lists",
    ),
]


@pytest.mark.parametrize(("text", "recipe"), RECIPES, ids=[x[1] for x in RECIPES])
def test_a_page_that_a_message_names_has_a_recipe_for_the_corpus(text, recipe):
    assert "see docs/" in say("build", write("corpus", text), "model")
    found = {}
    exec(block_of("other-forms.md", recipe), found)
    assert list(filter(None, found["sentences"])) == CORPUS


@pytest.mark.parametrize("row", ["The\tthe\tNN\n", "The the NN\n", "The\tNN the\n"])
def test_a_dictionary_with_lemmas_works_after_its_recipe_or_with_a_header(row):
    Path(trained_on(lay_out("{w}/{t}"))).rename("model_file")
    command = "run", write("test", lay_out("{w}", corpus=FORCED)), "model_file", "out"
    assert "docs/other-forms.md" in say(*command, "--dictionary", write("lexicon", row))
    exec(block_of("other-forms.md", '"lexicon"'), {})
    headed = [write("headed", "form lemma upos\n" + row)] if row.endswith("NN\n") else []
    for dictionary in ["dictionary", *headed]:
        assert say(*command, "--dictionary", dictionary) == ""
        assert read_tagged("out") == FORCED
