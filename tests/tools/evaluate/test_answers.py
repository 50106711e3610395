"""Tests of hmm_tagger/tools/evaluate/answers.py, through `evaluate ANSWER --model MODEL`."""

import json
import re

import pytest
from helpers.commands import cli, refusal, trained_on
from helpers.files import EXAMPLES, TEST, write
from helpers.samples import CONLLU_ROW, TEXTS, laid_out, parse

from hmm_tagger import Tagger, read_tagged

pytestmark = pytest.mark.usefixtures("here")

ANSWER = EXAMPLES / "sents.answer"


def scores_of(answer, model, *options, stdin=b""):
    result = cli("evaluate", answer, "--model", model, "--json", *options, stdin=stdin)
    assert (result.returncode, result.stderr) == (0, b"")
    return json.loads(result.stdout)


@pytest.mark.parametrize("search", [[], ["--decoder", "greedy"], ["--beam-size", "2"]])
@pytest.mark.parametrize("dictionary", [[], ["--dictionary", "words"]])
def test_the_report_is_that_of_run_and_then_evaluate(model, search, dictionary):
    write("words", "the NN\n")
    cli("run", TEST, model, "out", *search, *dictionary)
    _, two_files = cli("evaluate", "out", ANSWER, "--model", model).stdout.split(b"\n", 1)
    report = cli("evaluate", ANSWER, "--model", model, *search, *dictionary).stdout
    assert report.split(b"\n", 1)[1] == two_files != b""


def test_a_pipe_gets_the_scores_of_the_library(model, gold):
    assert scores_of("-", model, stdin=ANSWER.read_bytes()) == Tagger.load(model).evaluate(gold)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (laid_out("{w}|{t}"), ["--separator", "|"]),
        (laid_out("{t}\t{w}", "\n", "\n\n"), ["--word-column", "2", "--tag-column", "1"]),
        (laid_out("{w}\tX\t{t}", "\n", "\n\n"), ["--tag-column", "3"]),
        ("Art,Wort\n" + laid_out("{t},{w}", "\n", "\n\n"), ["--word-column", "wort"]),
        (TEXTS["conllu"], ["--tag-column", "xpos"]),
        (TEXTS["conllu"], ["--tag-column", "xpos,upos"]),
    ],
)
def test_the_answer_is_read_by_the_models_layout(text, options):
    assert scores_of("train", trained_on(text, *options))["accuracy"] == 1


def test_an_answer_in_another_layout_is_scored_on_the_models_tags(model):
    answer = CONLLU_ROW.format(1, "The", "DET", "DT") + CONLLU_ROW.format(2, "dog", "NOUN", "VB")
    scores = scores_of(write("answer", answer), model)
    assert (scores["column"], scores["accuracy"]) == ("xpos", 0.5)
    model = trained_on(laid_out("{t}\t{w}", "\n", "\n\n"), "--word-column", "2")
    for text in (laid_out("{w}/{t}"), laid_out("{w}\t{t}", "\n", "\n\n")):
        assert scores_of(write("answer", text), model)["accuracy"] == 1


def test_bad_sentences_are_refused_or_left_out(model):
    arguments = ["evaluate", write("answer", "A/DT dog/NN\nA/DT cat\nGo/VB\n"), "--model", model]
    assert "answer:2: " in refusal(cli(*arguments))
    assert json.loads(cli(*arguments, "--skip-bad", "--json").stdout)["tokens"] == 3


@pytest.mark.parametrize(
    ("arguments", "status", "fact"),
    [
        (["empty"], 2, "--model"),
        (["empty", "empty", "--decoder", "exact"], 2, "--decoder"),
        (["empty", "--model", "model"], 1, "no tagged words"),
        ([".", "--model", "model"], 1, "folder"),
        ([TEST, "--model", "model"], 1, "sents.test:1: "),
    ],
)
def test_what_cannot_be_scored_is_refused(model, arguments, status, fact):
    write("empty", ""), write("model", model.read_bytes())
    assert fact in refusal(cli("evaluate", *arguments), status)


# Each has the lines above the data, a row, what ends a sentence, and the options that read it.
LAYOUTS = {
    "slash": ("", "{w}/{t} ", "\n", {}),
    "two columns": ("", "{w}\t{t}\n", "\n", {}),
    "lemmas": ("", "{w}\t{lemma}\t{t}\n", "\n", {}),
    "counter": ("", "{i}\t{w}\t{t}\n", "\n", {}),
    "counter and lemmas": ("", "{i} {w} {lemma} {t}\n", "\n", {}),
    "sentence numbers": ("", "{n}\t{w}\t{t}\n", "", {}),
    "both numbers": ("", "{n}\t{i}\t{w}\t{t}\n", "", {}),
    "two-part IDs": ("", "{n}_{i}\t{w}\t{t}\n", "\n", {}),
    "two-part IDs in chunks": ("", "{n}\t((\tNP\n{n}.{i}\t{w}\t{t}\n\t))\n", "\n", {}),
    "our csv": ("sentence,word,tag\n", "{n},{w},{t}\n", "", {}),
    "lemma first": ("lemma\tword\tpos\n", "{lemma}\t{w}\t{t}\n", "\n", {}),
    "text": ("text,tag\n", "{w},{t}\n", "\n", {}),
    "text and word": ("text,word,tag\n", "{lemma},{w},{t}\n", "\n", {}),
    "conllu": ("", "{i}\t{w}\t{lemma}\t{t}" + "\t_" * 6 + "\n", "\n", {}),
    "tag first": ("", "{t}\t{w}\n", "\n", {"word_column": 2, "tag_column": 1}),
    "word last": ("", "{i}\t{lemma}\t{t}\t{w}\n", "\n", {"word_column": 4, "tag_column": 3}),
}
TRAIN = parse("dogs/N chase/V cats/N\nold/J cats/N sleep/V\ndogs/N bark/V loudly/R\nbirds/N sing/V")
GOLD = parse("cats/N chase/V old/J dogs/N\ndogs/N sleep/N loudly/R\nbirds/N bark/V")


def write_in_layout(name, corpus, layout):
    text, row, end, _options = LAYOUTS[layout]
    for n, sentence in enumerate(corpus, 1):
        for i, (w, t) in enumerate(sentence, 1):
            text += row.format(n=n, i=i, w=w, t=t, lemma=w[:-1])
        text += end
    return write(name, text)


@pytest.mark.parametrize("trained", LAYOUTS)
def test_the_score_does_not_depend_on_the_layouts(trained):
    corpus = read_tagged(write_in_layout("train", TRAIN, trained), **LAYOUTS[trained][-1])
    assert corpus == TRAIN
    tagger = Tagger.train(corpus, [])
    tagger.save("model")
    expected = tagger.evaluate(GOLD)
    assert expected["unknown_tokens"] == 0
    for layout, (*_, options) in LAYOUTS.items():
        if not options or layout == trained:  # or else nothing says where the words are
            scores = scores_of(write_in_layout("answer", GOLD, layout), "model")
            scores.pop("column", None)
            assert scores == expected, layout


@pytest.mark.parametrize(
    ("layout", "column"), [("counter", "2"), ("conllu", "FORM"), ("slash", "")]
)
def test_the_report_names_a_tables_column_of_words(model, layout, column):
    report = cli("evaluate", write_in_layout("answer", GOLD, layout), "--model", model).stdout
    assert "".join(re.findall(r"words in column (\w+)", report.decode())) == column


def test_the_report_says_whose_tags_the_perplexity_is_for():
    model = trained_on("a/D b/N\n", "--textbook")
    assert b"tags that the model chose" in cli("evaluate", "train", "--model", model).stdout
    assert b"model chose" not in cli("evaluate", "train", "train", "--model", model).stdout


def test_too_many_unknown_words_get_a_warning(model):
    answer = write("answer", "zorb/NN blick/NN wug/VB\n" * 100)
    assert (
        b"answer: 100% of the words are unknown" in cli("evaluate", answer, "--model", model).stderr
    )


def test_the_trained_column_is_scored_although_another_has_more_of_the_models_tags():
    model = trained_on("a\tD\tD\nb\tN\tN\nc\tV\tV\n", "--tag-column", "3")
    answer = write("answer", "a\tD\tD\nb\tN\tN\nc\tV\tNEW\n")
    assert scores_of(answer, model)["accuracy"] == pytest.approx(2 / 3)
