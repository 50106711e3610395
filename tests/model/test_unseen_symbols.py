"""Tests of hmm_tagger/model/unseen_symbols.py."""

import pytest
from helpers.commands import cli, explained
from helpers.samples import parse
from pytest import approx

from hmm_tagger import Tagger

CORPUS = parse(
    "1/NUM 2/NUM 30/NUM 41/NUM 5/NUM $/MONEY £/MONEY ☺/EMOJI ☀/EMOJI ,/PUNCT !/PUNCT ?/PUNCT a/X"
)


@pytest.mark.parametrize(
    ("word", "tag"),
    [
        ("🔥", "EMOJI"),
        ("👩\u200d🔬", "EMOJI"),
        ("\U0001faff", "EMOJI"),
        ("€", "MONEY"),
        ("、", "PUNCT"),
        ("⟨", "PUNCT"),
    ],
)
def test_a_new_symbol_is_tagged_as_others_of_its_category_were(word, tag):
    assert Tagger.train(CORPUS, [], order=1).tag([word]) == [(word, tag)]


def test_a_worked_value():
    # So and S each saw E once, so each λ is 0.5. Among all symbols, E and P are level.
    symbols = Tagger.train(parse("☺/E a/X !/P"), [])._model.emission_model.symbols
    assert symbols.guess("🔥") == approx({"E": 0.5 + 0.5 * (0.5 + 0.5 * 0.5), "P": 0.5**3})
    assert symbols.guess("☺☺") == symbols.guess("🔥b") == {}


def test_a_new_symbol_does_not_get_the_tag_of_a_common_symbol():
    symbols = Tagger.train(parse("☺/E a/X" + " ©/C" * 51), [])._model.emission_model.symbols
    assert symbols.guess("🔥") == {"E": 1.0}


def test_other_models_and_a_corpus_with_no_symbols_guess_as_they_do_at_any_word():
    for options in ({"textbook": True}, {"unknown": "single"}):
        tagger = Tagger.train(CORPUS, [], **options)
        assert tagger.emission("🔥", "EMOJI") == tagger.emission("€", "EMOJI")
    assert Tagger.train(parse("a/X b/X"), []).tag(["🔥"]) == [("🔥", "X")]


def test_the_reports_say_how_it_was_guessed(model):
    assert "P(t | its Unicode categories)" in explained(model, "We like 🔥")
    assert b"its Unicode category" in cli("inspect", model, "--word", "🔥").stdout
