"""What the model sees of a word, its form and its case; and of a tag, its family."""

from __future__ import annotations

from typing import Container
from unicodedata import normalize

FIRST = "first"  # the value of the variable `first` at the start; elsewhere it is ""
CASES = ("lower", "title", "upper", "mixed", "none")
NO_CASE = ""  # for a word whose capitals say nothing
STRAY_DOT = "İ".lower()  # i and a combining dot, which only the forms of older models have
LEAST_LOWER_CASE = 0.15  # of a sentence's cased words; with less it is a heading, or a shout


def form(word: str) -> str:
    """The word in NFC, so that accents match however they were typed.

    A tab or a line break, which would split a line of the model file, becomes its picture.
    """
    return normalize("NFC", word.replace("\t", "␉").replace("\n", "␊"))


def folded(word: str, known: Container[str] = ()) -> str:
    """In lower case. Turkish pairs İ with i, and I with ı, so a `known` form may have to decide.

    >>> folded("İçin"), folded("Işık"), folded("It"), folded("ILIK", known={"ılık"})
    ('için', 'ışık', 'it', 'ılık')
    """
    usual = form(word.lower())
    if usual in known or ("I" not in word and STRAY_DOT not in usual):
        return usual
    dotted = usual.replace(STRAY_DOT, "i")
    dotless = form(form(word).replace("I", "ı").lower()).replace(STRAY_DOT, "i")
    is_turkish = "ı" in word or dotted != usual
    if dotted not in known and (is_turkish or dotless in known):
        return dotless
    return dotted


def case(word: str) -> str:
    """One of CASES, by Unicode's rules. A script with no capitals has only "none"."""
    if word.islower():
        return "lower"
    if word[:1].isupper():
        return "upper" if word.isupper() and len(form(word)) > 1 else "title"
    return "none" if word == word.lower() else "mixed"


def family(t: str) -> str:
    """Related tags begin alike in most large tag sets: NN, NNS and NNP."""
    return t[:2]


def capitals_speak(cases: list[str]) -> bool:
    """Not in a sentence that is all lower case, all capitals or all capitalised."""
    cased, lower = len(cases) - cases.count("none"), cases.count("lower")
    return cased < 2 or LEAST_LOWER_CASE * cased < lower < cased
