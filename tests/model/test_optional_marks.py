"""Tests of OptionalMarks, in hmm_tagger/model/normalization.py."""

from itertools import product

import pytest
from helpers.files import ROOT
from helpers.samples import parse

from hmm_tagger import Tagger

FILLER = " ".join("".join(letters) + "/X" for letters in product("bcdfghj", repeat=3))


def looked_up(corpus, word, **options):
    """The form under which a model of the corpus, and of 343 other words, looks a word up."""
    tagger = Tagger.train(parse(f"{corpus}\n{FILLER}"), [], **options)
    assert tagger.tag([word])[0][0] == word
    return tagger.explain([word])["steps"][0]["recursions"]["word"]["token"]


@pytest.mark.parametrize(
    ("corpus", "typed", "form"),
    [
        ("שלום/N", "ש\u05b8\u05c1לו\u05b9ם", "שלום"),
        ("замок/N", "За\u0301мок", "замок"),
        ("замок/N", "доро\u0301га", "дорога"),  # the guesser gets the bare spelling too
        ("ещё/R", "еще", "ещё"),
        ("еще/R", "ещё", "еще"),
        ("کتابی/N", "كتابي", "کتابی"),
        ("كتابي/N", "کتابی", "كتابي"),
        ("کتاب/N", "کت\u0640\u0640اب", "کتاب"),
        ("și/C șase/N așa/R ușa/N", "Şi", "și"),
        ("❤/S", "❤\ufe0f", "❤"),
        ("a/D", "\u0301", "\u0301"),
    ],
)
def test_a_rare_mark_or_letter_does_not_make_a_word_unknown(corpus, typed, form):
    assert looked_up(corpus, typed) == form


@pytest.mark.parametrize(
    ("corpus", "typed"),
    [
        ("ma/N lá/N cá/N bá/N tá/N", "má"),  # the accent is common
        ("resume/V résumé/N", "résumé"),  # the word is known as it is
        ("कल/N", "कुल"),  # a vowel sign is never optional
        ("مثلا\u064b/R", "فعلا\u064b"),  # this mark is an ending
        ("على/P إلى/P حتى/P متى/P في/P بي/P لي/P هي/P علي/N", "فى"),  # both twins are common
    ],
)
def test_a_common_combining_mark_is_part_of_the_spelling(corpus, typed):
    assert looked_up(corpus, typed) == typed


def test_a_turkish_capital_keeps_its_dot():
    assert looked_up("ısı/N", "İsı") == "isı"


def test_the_textbook_model_keeps_every_mark():
    assert looked_up("замок/N", "за\u0301мок", textbook=True) == "за\u0301мок"


def test_a_word_keeps_its_capital_when_it_gains_a_mark():
    tagger = Tagger.train(parse(f"a/D café/N\na/D Café/P\n{FILLER}"), [])
    assert [tagger.tag(["a", word, "Bo"])[1][1] for word in ("cafe", "Cafe")] == ["N", "P"]


def test_a_released_model_needs_no_rebuild():
    tagger = Tagger.load(ROOT / "tests/data/format-2/examples.model")
    assert tagger.emission("the\u0301", "DT") == tagger.emission("the", "DT")
