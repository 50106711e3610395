"""What the model sees of a word, its form and its case; and of a tag, its family."""

from __future__ import annotations

from functools import cached_property
from typing import Callable, Container, Sequence
from unicodedata import normalize

from ..cache import Cache
from .unknown_words import Vocabulary

FIRST = "first"  # the value of the variable `first` at the start; elsewhere it is ""
CASES = ("lower", "title", "upper", "mixed", "none")
NO_CASE = ""  # for a word whose capitals say nothing
STRAY_DOT = "İ".lower()  # i and a combining dot, which only the forms of older models have
LEAST_LOWER_CASE = 0.15  # of a sentence's cased words; with less it is a heading, or a shout

# A sign looks in the first group that has it, and takes the first known one there.
OPENING, CLOSING = ("``", "“", '"', "„", "«"), ("''", "”", '"', "»")
SIGNS = [
    OPENING,
    CLOSING,
    ("'", "’"),
    ("`", "‘", "'", "‚", "‹"),
    ("-", "‐", "‑", "−"),
    ("--", "—", "–", "―", "‒", "---", "-"),
    ("...", "…"),
    ("(", "-LRB-"),
    (")", "-RRB-"),
    ("[", "-LSB-", "(", "-LRB-"),
    ("]", "-RSB-", ")", "-RRB-"),
    ("{", "-LCB-", "(", "-LRB-"),
    ("}", "-RCB-", ")", "-RRB-"),
]
GROUPS = {sign: group for group in reversed(SIGNS) for sign in group}
APOSTROPHES, HYPHENS = "'’‘ʼ´", "‐‑–"  # inside a word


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


class Variants:
    def __init__(self, vocabulary: Vocabulary, form: Callable[[str], str]) -> None:
        self.vocabulary, self.form, self.of = vocabulary, form, Cache(self._variant)
        self.closing = self._first_known(CLOSING, '"')

    def knows(self, word: str) -> bool:
        return self.form(word) in self.vocabulary.known

    def familiar(self, words: Sequence[str]) -> list[str]:
        """The sentence as the training text would have spelt it."""
        found = list(map(self.of.__getitem__, words))
        if '"' in words and not self.knows('"'):
            # A straight quote closes an open one, or the sentence.
            last, is_open = (
                max((i for i, w in enumerate(words) if w[0].isalnum()), default=0),
                False,
            )
            for i in (i for i, word in enumerate(words) if word == '"'):
                is_open = not is_open and i <= last
                found[i] = found[i] if is_open else self.closing
        return found

    def _variant(self, word: str) -> str:
        if self.knows(word):
            return word
        plain = self.plain(word)
        signs = GROUPS.get(word) or GROUPS.get(plain, ())
        return self._first_known([*signs, plain, self.fancy.get(self.form(plain), plain)], plain)

    def _first_known(self, words: Sequence[str], otherwise: str) -> str:
        return next(filter(self.knows, words), otherwise)

    def plain(self, word: str) -> str:
        """In Unicode's compatibility form, with the corpus's usual apostrophe."""
        return normalize("NFKC", word.translate(self.inner))

    @cached_property
    def inner(self) -> dict[int, int]:
        text = "".join(self.vocabulary.words)
        usual = max(APOSTROPHES[:2], key=text.count)
        return str.maketrans(APOSTROPHES + HYPHENS, usual * len(APOSTROPHES) + "-" * len(HYPHENS))

    @cached_property
    def fancy(self) -> dict[str, str]:
        """The known words that are not plain, by their plain spellings."""
        words = [w for w in self.vocabulary.words if not (w.isascii() and w.isalnum())]
        return {plain: w for w in words if (plain := self.plain(w)) != w}
