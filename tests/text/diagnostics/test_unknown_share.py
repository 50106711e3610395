"""Tests of hmm_tagger/text/diagnostics/unknown_share.py."""

from pathlib import Path

import pytest
from helpers.commands import cli, tag, trained_on
from helpers.files import EXAMPLE_TEXT, write

pytestmark = pytest.mark.usefixtures("here")

FOREIGN = "Mae 'r ci yn cyfarth , 12 .\n"  # five words with a letter


@pytest.mark.parametrize("lines", [40, 450])
@pytest.mark.parametrize("options", [[], ["--format", "sentences"], ["--jobs", "2"]])
def test_another_language_gets_one_warning_and_is_still_tagged(small_model, lines, options):
    out, said = tag(small_model, FOREIGN * lines, *options)
    assert out.count("\n") == lines and said.count("\n") == 1
    assert "words are unknown" in said and "'Mae', " in said and "docs/formats.md" in said


def test_a_folder_gets_one_warning_too(model):
    Path("texts").mkdir()
    for name in "ab":
        write(f"texts/{name}", FOREIGN * 50)
    assert cli("run", "texts", model, "out").stderr.count(b"unknown") == 1


def test_a_short_text_and_the_models_own_language_get_none(model):
    assert tag(model, FOREIGN * 39)[1] == ""
    assert tag(model, EXAMPLE_TEXT * 3)[1] == ""
    assert tag(model, (EXAMPLE_TEXT * 3).replace("e", "e\u0301"))[1] == ""


@pytest.mark.parametrize(("seen_once", "is_warned"), [(0, True), (60, False)])
def test_a_language_with_many_rare_words_may_have_many_unknown_ones(seen_once, is_warned):
    model = trained_on("a/D b/N\n" * 60 + "".join(f"w{i}/N\n" for i in range(seen_once)))
    assert ("50% of the words" in tag(model, "a new b word\n" * 60)[1]) == is_warned


@pytest.mark.parametrize("options", [[], ["--format", "prose"]])
def test_text_without_spaces_must_be_segmented(model, options):
    out, said = tag(model, "我们看见狗" * 200 + "\n", *options)
    assert said.count("\n") == 1 and "must be segmented first" in said
    assert out.startswith("我们看见狗" * 200)
