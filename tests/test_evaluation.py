"""Scores, reports and cross-validation."""

import json
import re
from html.parser import HTMLParser
from pathlib import Path
from statistics import stdev

import pytest
from helpers import ANSWER, EXAMPLES, OUT, cli, evaluate, refusal, write
from pytest import approx

from hmm_tagger import Tagger

pytestmark = pytest.mark.usefixtures("here")


def test_worked_scores(model):
    scores = json.loads(evaluate(OUT, ANSWER, "--json", "--model", model).stdout)
    assert (scores["tokens"], scores["accuracy"], scores["sentence_accuracy"]) == (5, 0.8, 0.5)
    assert (scores["known_accuracy"], scores["unknown_accuracy"], scores["unknown_tokens"]) == (
        1,
        0,
        1,
    )
    assert scores["tags"]["N"] == approx({"tokens": 2, "precision": 1, "recall": 0.5, "f": 2 / 3})
    assert scores["mean_recall"] == approx((1 + 0.5 + 1) / 3)
    example = ["The", "zorb", "barks"]
    assert scores["confusions"] == [
        {"right": "N", "given": "V", "tokens": 1, "examples": [example]}
    ]
    # F = 1 / (α/P + (1 - α)/R) = 1 / (.8/1 + .2/.5)
    weighted = json.loads(evaluate(OUT, ANSWER, "--json", "--alpha", "0.8").stdout)
    assert weighted["tags"]["N"]["f"] == approx(1 / 1.2)
    assert "80.00%" in evaluate(OUT, ANSWER).stdout.decode()


def test_sets_of_n_best_tags():
    out = "%% scores\t-1\t-2\nThe\tD\tD\nzorb\tV\tN\nbarks\tN\tJ\n\n%% scores\t-1\nThe\tD\ndog\tN\n"
    scores = json.loads(evaluate(out, ANSWER, "--json").stdout)
    # The sets hold 1 + 2 + 2 + 1 + 1 tags, and 4 of the 5 right ones.
    assert scores["sets"] == approx({"precision": 4 / 7, "recall": 4 / 5, "f": 8 / 12})
    assert scores["accuracy"] == 0.6


@pytest.mark.parametrize("options", [{}, {"n_best": 3}, {"confidence": True}])
def test_the_command_and_the_library_agree(model, gold, options):
    flags = {"n_best": ["--n-best", "3"], "confidence": ["--confidence"]}
    cli("run", EXAMPLES / "sents.test", model, "out", *(x for name in options for x in flags[name]))
    result = cli("evaluate", "out", EXAMPLES / "sents.answer", "--json", "--model", model)
    assert json.loads(result.stdout) == Tagger.load(model).evaluate(gold, **options)


@pytest.mark.parametrize(
    ("out", "message"),
    [
        (OUT.replace("dog", "cat"), "out:3: found 'cat' where answer:3 has 'dog'"),
        (OUT.replace(" barks/V", ""), "out:1: found the end of a sentence"),
        (OUT + "More/X\n", "out:4: answer ends"),
        (OUT.split("\n")[0], "answer:3: out ends"),
    ],
)
def test_files_that_do_not_line_up(out, message):
    assert message in refusal(evaluate(out, ANSWER, "--html", "page"))
    assert not Path("page").exists()


def test_nothing_to_score():
    assert "no tagged words" in refusal(evaluate("", "\n"))


def test_words_and_tags_stay_text():
    class Page(HTMLParser):
        def handle_starttag(self, tag, attributes):
            markup.update([tag, *dict(attributes)])

        def handle_data(self, data):
            texts.append(data)

    markup, texts = set(), []
    evaluate('<script>/<img> a&lt;/"onclick="x', "<script>/<b> a&lt;/<b>", "--html", "page")
    Page().feed(Path("page").read_text("utf-8"))
    assert not markup & {"script", "img", "b", "onclick", "src", "href"}
    assert {"<script>", "<img>", "<b>", "a&lt;", '"onclick="x'} <= {text.strip() for text in texts}


def test_cross_validation(train):
    arguments = ["cross-validate", EXAMPLES / "sents.train", "--folds", "3", "--order", "2"]
    result = json.loads(cli(*arguments, "--json").stdout)
    parts = [train[:79], train[79:158], train[158:]]
    rests = [[x for other in parts if other is not part for x in other] for part in parts]
    folds = [Tagger.train(rest, order=2).accuracy(part) for rest, part in zip(rests, parts)]
    assert result == {
        "folds": folds,
        "mean": approx(sum(folds) / 3),
        "standard_deviation": stdev(folds),
    }
    assert result == Tagger.cross_validate(train, folds=3, order=2)
    assert f"mean     {result['mean']:.2%}" in cli(*arguments).stdout.decode()
    assert "lower --folds" in refusal(cli("cross-validate", write("train", "a/X\n")))


def treebank(upos, xpos):
    rows = enumerate(zip("abcd", upos, xpos), 1)
    return "".join(f"{i}\t{w}\t_\t{u}\t{x}\t_\t_\t_\t_\t_\n" for i, (w, u, x) in rows)


@pytest.mark.parametrize(
    ("out", "options", "column", "accuracy"),
    [
        (treebank("DNVP", "dnvv"), [], "xpos", 0.75),
        (treebank("DNNN", "dnvp"), [], "upos", 0.5),
        (treebank("DNVP", "____"), [], "upos", 1),
        (treebank("____", "dnvv"), [], "xpos", 0.75),
        (treebank("DNVP", "dnvv"), ["--tag-column", "upos"], "upos", 1),
        (treebank("DNVV", "nnvp"), ["--tag-column", "upos,xpos"], "upos,xpos", 0.5),
        ("a/d b/n c/v d/v", [], "xpos", 0.75),
    ],
)
def test_conllu_is_scored_on_the_column_that_was_tagged(out, options, column, accuracy):
    answer = treebank("DNVP", "dnvp")
    scores = json.loads(evaluate(out, answer, *options, "--json").stdout)
    assert (scores["column"], scores["accuracy"]) == (column, accuracy)
    assert f"column {column.upper()}" in evaluate(out, answer, *options).stdout.decode()


def test_a_bad_sentence_is_left_out_of_both_files():
    answer = ANSWER.replace("zorb/N", "zorb/")
    assert "answer:1: " in refusal(evaluate(OUT, answer))
    assert json.loads(evaluate(OUT, answer, "--skip-bad", "--json").stdout)["tokens"] == 2


def test_the_report_leads_with_errors_from_different_places():
    answer = "a/N a/N\n" * 20 + "".join(f"w/T{i}\n" for i in range(300))
    result = evaluate(answer.replace("a/N", "a/V"), answer, "--html", "page")
    lines = result.stdout.decode().split("\n")
    assert lines[0] == "out against answer" and lines.index("Commonest errors") < 10
    assert [line.split()[-3:] for line in lines if "[a]" in line] == [
        [n, "a", "[a]"] for n in ("8", "16")
    ]
    page = Path("page").read_text("utf-8")
    assert page.index("Commonest errors") < page.index("heat map") < page.index("T299")
    assert page.split("heat map")[1].split("</table>")[0].count("<tr>") == 25


def test_the_heat_map_has_right_tags_in_rows():
    evaluate("a/V a/V a/V a/N a/N a/V", "a/N a/N a/N a/N a/N a/V", "--html", "page")
    rows = Path("page").read_text("utf-8").split('class="map">')[1].split("</table>")[0]
    cells = [re.findall(r"<t[hd][^>]*>(?:<span>)?(\w*)", row) for row in rows.split("<tr>")[1:]]
    assert cells == [["", "N", "V"], ["N", "2", "3"], ["V", "", "1"]]


def test_the_heat_map_has_the_tags_that_are_confused_most():
    """The 30 common tags are never wrong. Of the others, E0 is wrong once, and E29 30 times."""
    answer = "".join(f"w/C{i}\n" * 40 + f"w/E{i}\n" * (i + 1) for i in range(30))
    evaluate(re.sub(r"E\d+", "X", answer), answer, "--html", "page")
    rows = Path("page").read_text("utf-8").split('class="map">')[1].split("</table>")[0]
    assert set(re.findall(r"<span>(\w+)", rows)) == {"X", *(f"E{i}" for i in range(7, 30))}


def test_the_separator_comes_from_the_model():
    answer = write("answer", "a=D 3/4=N\n")
    assert cli("build", answer, "model", "--separator", "=").returncode == 0
    assert cli("run", write("test", "a 3/4\n"), "model", "out").returncode == 0
    result = cli("evaluate", "out", answer, "--model", "model", "--json")
    assert json.loads(result.stdout)["accuracy"] == 1


def test_the_users_columns_serve_for_both_files():
    answer = "D The\nN dog\nV ran\n\nD A\nN cat\n"
    options = ["--word-column", "2", "--tag-column", "1", "--json"]
    for out in (answer.replace("V", "N"), "The\tD\ndog\tN\nran\tN\n\nA\tD\ncat\tN\n"):
        assert json.loads(evaluate(out, answer, *options).stdout)["accuracy"] == 0.8
