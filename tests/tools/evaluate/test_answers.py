"""Tests of hmm_tagger/tools/evaluate/answers.py, through `evaluate ANSWER --model MODEL`."""

import json

import pytest
from helpers.commands import cli, refusal, trained_on
from helpers.files import EXAMPLES, TEST, write
from helpers.samples import CONLLU_ROW, TEXTS, laid_out

from hmm_tagger import Tagger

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
