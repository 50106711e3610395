"""Ask the training vocabulary which marks and letters a writer may use or leave out.

Hebrew vowel points and Russian stress marks are rare in a corpus, so they are optional. Vietnamese
tone marks are common, so they are part of the spelling. There is no setting for the language.
"""

from __future__ import annotations

from typing import Sequence
from unicodedata import combining, normalize

from ..cache import Cache

RARE_SHARE = 0.01  # a rare character occurs less than once in 100 word types
# Different keyboards give different letters of each group for the same letter.
TWINS = ("یيى", "کك", "șş", "ȘŞ", "țţ", "ȚŢ")
DECORATIONS = "\u0640\ufe0e\ufe0f"  # the Arabic stretching stroke, and the two styles of an emoji
DOT_ABOVE = "\u0307"  # folding the case hides how common it is in Turkish İ


def _is_mark(character: str) -> bool:
    """Return whether a character may be optional. Indic vowel signs have no combining class."""
    return (combining(character) > 0 and character != DOT_ABOVE) or character in DECORATIONS


class OptionalMarks:
    """OptionalMarks remove what is rare in the vocabulary from the spelling of a word."""

    def __init__(self, words: Sequence[str]) -> None:
        composed = "\n".join([*words, ""])
        self.decomposed = normalize("NFD", composed)
        self.least = RARE_SHARE * len(words)
        self.twins = {}
        for group in TWINS:
            counts = {letter: composed.count(letter.lower()) for letter in group}
            usual = max(group, key=counts.__getitem__)
            if counts[usual]:
                self.twins.update({ord(x): usual for x in group if counts[x] < self.least})
        # These are tables for `str.translate`, filled as each character is met.
        self.without_optional: Cache[int, str] = Cache(self._keep_if_essential)
        self.without_noise: Cache[int, str] = Cache(self._keep_if_informative)
        # Most words have only these characters, and need no work.
        self.untouched: set[str] = set()
        self.untouched = {x for x in set(composed) if self.remove(x) == x and not _is_mark(x)}

    def remove(self, text: str, keep_endings: bool = False) -> str:
        """Return the text in NFC, with the usual twin of each letter and no optional marks.

        With `keep_endings`, a mark stays if it usually ends a word. Such a mark is a clue to the
        tag, as the tanwin is to a Persian adverb.
        """
        if self.untouched.issuperset(text):
            return text
        table = self.without_noise if keep_endings else self.without_optional
        letters = normalize("NFD", normalize("NFC", text).translate(self.twins))
        return normalize("NFC", letters.translate(table) or letters)

    def _keep_if_essential(self, code: int) -> str:
        character = chr(code)
        is_optional = _is_mark(character) and self.decomposed.count(character) < self.least
        return "" if is_optional else character

    def _keep_if_informative(self, code: int) -> str:
        if self.without_optional[code]:
            return chr(code)
        at_end, anywhere = (self.decomposed.count(chr(code) + end) for end in ("\n", ""))
        return chr(code) if 2 * at_end > anywhere else ""
