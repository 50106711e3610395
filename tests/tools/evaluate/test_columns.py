"""Tests of hmm_tagger/tools/evaluate/columns.py."""

import json

import pytest
from helpers.commands import cli, evaluate, refusal, tag, trained_on
from helpers.files import write

from hmm_tagger import Tagger, read_tagged

pytestmark = pytest.mark.usefixtures("here")


def treebank(upos, xpos, feats="____"):
    rows = enumerate(zip("abcd", upos, xpos, feats), 1)
    return "".join(f"{i}\t{w}\t_\t{u}\t{x}\t{f}\t_\t_\t_\t_\n" for i, (w, u, x, f) in rows)


@pytest.mark.parametrize(
    ("out", "options", "column", "accuracy"),
    [
        (treebank("DNVP", "dnvv"), [], "xpos", 0.75),
        (treebank("DNNN", "dnvp"), [], "upos", 0.5),
        (treebank("DNVP", "____"), [], "upos", 1),
        (treebank("____", "dnvv"), [], "xpos", 0.75),
        (treebank("DNVP", "dnvv"), ["--tag-column", "upos"], "upos", 1),
        (treebank("DNVV", "nnvp"), ["--tag-column", "upos,xpos"], "upos,xpos", 0.5),
        (treebank("DNVP", "DNNN"), [], "upos", 0.5),
        (treebank("DNVP", "DNNN"), ["--tag-column", "upos"], "upos", 0.5),
        ("sentence,word,tag\n1,a,d\n1,b,n\n1,c,v\n1,d,v\n", ["--tag-column", "xpos"], "xpos", 0.75),
        ("a/D+d b/N+n c/V+v d/V+v", [], "upos,xpos", 0.75),
        ("a/d b/n c/v d/v", [], "xpos", 0.75),
    ],
)
def test_conllu_is_scored_on_the_column_that_was_tagged(out, options, column, accuracy):
    answer = treebank("DNVP", "dnvp")
    scores = json.loads(evaluate(out, answer, *options, "--json").stdout)
    assert (scores["column"], scores["accuracy"]) == (column, accuracy)
    assert f"column {column.upper()}" in evaluate(out, answer, *options).stdout.decode()


def accuracy_of(result):
    assert (result.returncode, result.stderr) == (0, b"")
    return json.loads(result.stdout)["accuracy"]


@pytest.mark.parametrize("xpos", ["____", "dnvp"])
@pytest.mark.parametrize("options", [[], ["--model", "model"]])
def test_a_model_with_no_saved_columns_is_scored_on_the_column_that_it_filled(xpos, options):
    corpus = read_tagged(write("train", treebank("DNVP", xpos, "wxyz")), tag_column="upos,feats")
    Tagger.train(corpus[:1], []).save("model")
    answer = treebank("DNVV", xpos, "wxyz")
    assert accuracy_of(evaluate(tag("model", answer)[0], answer, *options, "--json")) == 0.75


def test_a_column_that_run_was_told_to_fill_outranks_the_models_own():
    model, answer = trained_on(treebank("DNVP", "____")), treebank("DNVV", "____")
    out, _ = tag(model, answer, "--tag-column", "xpos")
    assert accuracy_of(evaluate(out, answer, "--model", model, "--json")) == 0.75


@pytest.mark.parametrize(("name", "options"), [("upos", []), ("gold", ["--tag-column", "gold"])])
def test_csv_is_scored_on_the_column_that_run_added(name, options):
    answer = f"word,{name}\na,D\nb,N\nc,V\nd,P\n"
    out = f"word,{name},pos\na,D,D\nb,N,N\nc,V,V\nd,P,V\n"
    assert accuracy_of(evaluate(out, answer, *options, "--json")) == 0.75


def test_a_copy_is_not_scored_silently_when_the_new_tags_match_no_column():
    out, answer = treebank("DNVP", "dnvv"), treebank("DNVP", "____")
    message = refusal(evaluate(out, answer))
    assert all(fact in message for fact in ("upos", "xpos", "--model", "--tag-column"))
    chosen = cli("evaluate", "out", "answer", "--tag-column", "upos")
    assert chosen.returncode == 0 and b"may be a copy" in chosen.stderr


def test_the_report_names_both_columns_if_they_differ():
    report = evaluate(treebank("DNVP", "DNNN"), treebank("DNVP", "____")).stdout
    assert report.startswith(b"out, column XPOS, against answer, column UPOS\n")
