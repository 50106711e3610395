"""Tests of the two scripts in examples/minimal."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers.commands import ENVIRONMENT, cli, refusal
from helpers.files import DEV, EXAMPLES, JANET, ROOT, TEST, TRAIN, write

from hmm_tagger.core.hmm import train as train_core

pytestmark = pytest.mark.usefixtures("here")

MINIMAL = EXAMPLES / "minimal"


def call(script, *arguments, folder=MINIMAL, flags=("-I", "-S", "-B")):
    command = [sys.executable, *flags, f"{folder}/{script}_tagger.py", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=ENVIRONMENT)


def build_and_run(train, test, **options):
    for result in (
        call("build", train, write("empty", ""), "counts", **options),
        call("run", test, "counts", "out", **options),
    ):
        assert (result.returncode, result.stdout, result.stderr) == (0, b"", b"")
    return Path("out").read_bytes()


def copy_scripts():
    shutil.copytree(MINIMAL, "mine")
    shutil.copytree(ROOT / "hmm_tagger/core", "mine/core")
    return "mine"


@pytest.mark.parametrize("place", ["checkout", "with a copy of the core", "package on the path"])
def test_they_give_the_tags_of_the_textbook_model(place):
    options = {} if place == "checkout" else {"folder": copy_scripts()}
    if place == "package on the path":
        shutil.rmtree("mine/core")
        options["flags"] = ["-S", "-B"]
    cli("build", TRAIN, write("empty", ""), "model", "--textbook", "--discount", "0.75")
    out = build_and_run(TRAIN, TEST, **options)
    assert out == cli("run", TEST, "model", "-").stdout and out.startswith(b"The/DT ")


def test_a_copy_of_the_core_is_the_one_that_runs():
    folder = copy_scripts()
    with open("mine/core/hmm.py", "a") as file:
        file.write("HMM.tag = lambda self, words: ['MINE'] * len(words)\n")
    out = build_and_run(TRAIN, write("test", "a"), folder=folder, flags=["-B"])
    assert out == b"a/MINE\n"


@pytest.mark.parametrize("script", ["build", "run"])
def test_they_import_nothing_of_ours_but_the_core(script):
    imports = call(script, flags=["-B", "-X", "importtime"]).stderr
    assert b"core.viterbi" in imports and b"hmm_tagger" not in imports


def test_the_model_is_the_counts_in_readable_json():
    build_and_run(write("train", "é/D 3/4/N\n\né/D\n"), TEST)
    assert '"é": 2' in Path("counts").read_text("utf-8")
    assert json.loads(Path("counts").read_bytes()) == {
        "discount": 0.75,
        "transition_counts": {"": {"D": 2}, "D": {"N": 1, "": 1}, "N": {"": 1}},
        "emission_counts": {"D": {"é": 2}, "N": {"3/4": 1}},
    }


def test_no_other_discount_tags_dev_better(train, dev):
    def count_right(d):
        hmm = train_core(train, d)
        guesses = [t for sentence in dev for t in hmm.tag([word for word, _ in sentence])]
        return sum(map(str.__eq__, guesses, (t for sentence in dev for _, t in sentence)))

    assert call("build", TRAIN, DEV, "counts").returncode == 0
    chosen = json.loads(Path("counts").read_bytes())["discount"]
    assert count_right(chosen) == max(map(count_right, [0.1, 0.25, 0.5, 0.9])) > count_right(0.75)


def test_out_has_the_lines_and_the_words_of_test():
    train = write("train", "\ufeffa/X  b/X\r\n")
    test = write("test", "\ufeffa\tb \r\n\r\n \rc\xa0d\u2028e")
    assert build_and_run(train, test).decode() == "a/X b/X\n\n\nc\xa0d\u2028e/X\n"
    assert build_and_run(train, "empty") == b""


@pytest.mark.parametrize("script", ["build", "run"])
@pytest.mark.parametrize("arguments", ["", "a b", "a b c d", "a b c --order 2"])
def test_wrong_arguments_get_the_usage(script, arguments):
    result = call(script, *arguments.split())
    assert result.returncode == 2 and result.stderr.startswith(b"usage: ") and not os.listdir()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("build bad train new", "bad:2: 'dog' is not word/TAG"),
        ("build train bad new", "bad:2: 'dog' is not word/TAG"),
        ("build latin train new", "latin:1: this is not UTF-8"),
        ("build empty train new", "empty: there are no sentences"),
        ("build missing train new", "missing"),
        ("build . train new", "'.'"),
        ("build train empty ./train", "would replace an input"),
        ("build train empty empty", "would replace an input"),
        ("run bad counts bad", "would replace an input"),
        ("run bad counts link", "would replace an input"),
        ("run latin counts new", "latin:1: this is not UTF-8"),
        ("run counts bad new", "bad: this is not a model"),
        ("run bad model new", "model: this is not a model"),
        ("run bad janet new", "janet: this is not a model"),
    ],
)
def test_bad_input_gets_one_line_and_changes_no_file(model, arguments, message):
    call("build", write("train", "a/D"), write("empty", ""), "counts")
    write("bad", "a/D\na/D dog\n"), write("latin", b"caf\xe9/N"), os.link("counts", "link")
    shutil.copy(model, "model"), shutil.copy(JANET, "janet")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert message in refusal(call(*arguments.split()))
    assert before == {path: path.read_bytes() for path in Path().iterdir()}


@pytest.mark.parametrize("command", ["run train counts out", "explain counts a", "inspect counts"])
def test_the_other_commands_say_whose_model_it_is(command):
    call("build", write("train", "a/transition b/emission"), write("empty", ""), "counts")
    assert "examples/minimal/run_tagger.py" in refusal(cli(*command.split()))
