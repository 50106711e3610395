"""Other spellings of one sign: a token that training never saw stands in for one that it did."""

from __future__ import annotations

from functools import cached_property
from typing import Callable, Sequence
from unicodedata import normalize

from ..cache import Cache
from .unknown_words import Vocabulary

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
