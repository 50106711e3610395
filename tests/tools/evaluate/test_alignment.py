"""Tests of hmm_tagger/tools/evaluate/alignment.py."""

import json
from pathlib import Path

import pytest
from helpers.commands import cli, evaluate, refusal
from helpers.files import write
from helpers.samples import ANSWER, OUT

pytestmark = pytest.mark.usefixtures("here")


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


def test_a_bad_sentence_is_left_out_of_both_files():
    answer = ANSWER.replace("zorb/N", "zorb/")
    assert "answer:1: " in refusal(evaluate(OUT, answer))
    assert json.loads(evaluate(OUT, answer, "--skip-bad", "--json").stdout)["tokens"] == 2


def test_the_separator_comes_from_the_model():
    answer = write("answer", "a=D 3/4=N\n")
    assert cli("build", answer, "model", "--separator", "=").returncode == 0
    assert cli("run", write("test", "a 3/4\n"), "model", "out").returncode == 0
    result = cli("evaluate", "out", answer, "--model", "model", "--json")
    assert json.loads(result.stdout)["accuracy"] == 1


def test_the_column_options_apply_to_both_files():
    answer = "D The\nN dog\nV ran\n\nD A\nN cat\n"
    options = ["--word-column", "2", "--tag-column", "1", "--json"]
    for out in (answer.replace("V", "N"), "The\tD\ndog\tN\nran\tN\n\nA\tD\ncat\tN\n"):
        assert json.loads(evaluate(out, answer, *options).stdout)["accuracy"] == 0.8
