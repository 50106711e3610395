"""Tests of hmm_tagger/commands/explain.py."""

import json

import pytest
from helpers.commands import cli

from hmm_tagger import Tagger

pytestmark = pytest.mark.usefixtures("here")


def test_the_command_prints_the_explanation(model):
    words = ["The", "dog", "--", "barks"]
    expected = Tagger.load(model).explain(words)
    assert json.loads(cli("explain", "--json", model, " ".join(words)).stdout) == expected
    text = cli("explain", model, "The", "dog").stdout.decode()
    assert text.startswith("The/DT dog/NN\n") and "a score, not a probability" in text
    assert all(name in text for name in ("δ", "back", "runner-up", "S(c)", "α", "γ", "1/(|T|+1)"))


def test_two_dashes_are_a_word_after_the_first_two(model):
    result = cli("explain", model, "--json", "--", "We", "--", "left", "--")
    assert json.loads(result.stdout)["words"] == ["We", "--", "left", "--"]


def test_attached_punctuation_gets_a_warning_with_a_remedy_that_works(model):
    assert b"give --format prose" in cli("explain", model, "The", "dog.").stderr
    result = cli("explain", model, "The", "dog.", "--format", "prose")
    assert result.stdout.startswith(b"The/DT dog/NN ./.\n") and result.stderr == b""


def test_tagged_words_get_a_warning(model):
    assert b"already tagged, as 'dog/NN'" in cli("explain", model, "The", "dog/NN").stderr
    assert cli("explain", model, "cats", "and/or", "dogs").stderr == b""
