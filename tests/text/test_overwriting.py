"""Tests of hmm_tagger/text/overwriting.py."""

import os
from pathlib import Path

import pytest
from helpers.commands import cli, refusal
from helpers.files import DEV, ROOT, TEST, TRAIN, write
from helpers.samples import TEXTS

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("build train dev", "would be overwritten"),
        ("build train vertical", "would be overwritten"),
        ("build train treebank", "would be overwritten"),
        ("build train dev test", "a text to be tagged"),
        ("build train dev table", "would be overwritten"),
        ("build train dev train", "overwrite TRAIN"),
        ("build train dev link", "overwrite DEV"),
        ("build train test --raw test", "overwrite --raw"),
        ("build empty model", "empty: no tagged sentences"),
        ("build test model", "test:1: "),
        ("build train test model", "test:1: "),
        ("build missing model", "missing: cannot read"),
        ("build model dev new", "model:"),
        ("build missing nowhere/model", "nowhere/model: cannot write"),
        ("run test model test", "overwrite TEST"),
        ("run test model ./model", "overwrite MODEL"),
        ("run test model other", "other: this is a model"),
        ("explain model dog --html other", "other: this is a model"),
        ("run model test out", "test: not a model"),
        ("run test model nowhere/out", "cannot write"),
        ("run test model .", "the name of a folder"),
        ("run test model results/", "results/: cannot write"),
        ("build train results/", "the name of a folder"),
        ("evaluate dev dev --html results/", "the name of a folder"),
        ("build train .", "the name of a folder"),
        ("run test . new", ".: cannot read"),
        ("build *.txt model", "*.txt: cannot read it: the wildcard was not expanded"),
        ("run t?st model out", "or a folder for all"),
        ("run binary model out", "binary:3001: "),
        ("run binary model out --jobs 2", "binary:3001: "),
        ("evaluate dev dev --html link", "overwrite"),
    ],
)
def test_arguments_in_the_wrong_order_overwrite_no_file(here, model, arguments, cause):
    for name, source in {"train": TRAIN, "dev": DEV, "test": TEST, "model": model}.items():
        write(name, source.read_bytes())
    write("other", (ROOT / "tests/data/format-1/textbook.model").read_bytes())
    texts = {
        "vertical": TEXTS["tabs"],
        "treebank": TEXTS["conllu"],
        "table": TEXTS["csv"],
        "empty": "",
        "out": "old",
    }
    for name, text in {**texts, "binary": "The dog barks .\n" * 3000 + "\0"}.items():
        write(name, text)
    (os.symlink if os.name == "posix" else os.link)("dev", "link")
    before = {path: path.read_bytes() for path in here.iterdir()}
    assert cause in refusal(cli(*arguments.split()))
    assert {path: path.read_bytes() for path in here.iterdir()} == before


@pytest.mark.parametrize(
    "text", ["some notes\nof mine\n", '{\n "the": "DT",\n "a": "DT"\n}', "1,2\n" * 9]
)
def test_any_other_old_file_is_replaced(model, text):
    assert cli("build", TRAIN, DEV, write("old", text)).returncode == 0
    assert Path("old").read_bytes() == model.read_bytes()


def test_another_programs_model_that_looks_tagged_can_be_deleted():
    write("train", "a/D b/N\n"), write("dev", ""), write("old", "DT NN 0.5\nNN VB 0.25\n")
    message = refusal(cli("build", "train", "dev", "old"))
    assert "looks like tagged text" in message and "delete it" in message
    assert "after it" not in message and "after it" in refusal(cli("build", "train", "old"))
