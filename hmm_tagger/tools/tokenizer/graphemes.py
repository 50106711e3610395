"""Grapheme clusters, which are the smallest units that the tokenizer sees.

A grapheme cluster is what a reader takes for one character, such as a letter with its accents. The
rules are those of UAX #29 in Unicode 15.1. Python lacks that standard's character properties, so
they are derived from the general category. Every mark stays with whatever precedes it.
"""

from __future__ import annotations

import re
from unicodedata import category

from ...cache import Cache

PREPENDED = "\u0600\u0601\u0602\u0603\u0604\u0605\u06dd\u070f\u0890\u0891\u08e2\U000110bd\U000110cd"
# The viramas that join two consonants into a conjunct.
VIRAMAS = "\u094d\u09cd\u0acd\u0b4d\u0c4d\u0d4d"
SPACING_MARKS = "\u0e33\u0eb3\uff9e\uff9f"  # marks whose category says that they are letters
SYLLABLES = range(0xAC00, 0xD7A4)  # the precomposed syllables of Hangul
SYLLABLES_PER_VOWEL = 28  # the first of each 28 has no trailing consonant

# A cluster is matched over the classes of its characters. Each class is one letter.
CLASS_OF_CHARACTER = {
    **dict.fromkeys(PREPENDED, "p"),
    **dict.fromkeys(VIRAMAS, "k"),
    **dict.fromkeys(SPACING_MARKS, "m"),
    **dict.fromkeys("‼⁉ℹ〰〽", "e"),  # the emoji that are not symbols
    "\u200d": "z",
}
CLASS_OF_RANGE = {
    range(0x0900, 0x0D80): "c",  # a letter of an Indic script
    range(0x1100, 0x1160): "L",  # a leading consonant of Hangul
    range(0xA960, 0xA97D): "L",
    range(0x1160, 0x11A8): "V",  # a vowel
    range(0xD7B0, 0xD7C7): "V",
    range(0x11A8, 0x1200): "T",  # a trailing consonant
    range(0xD7CB, 0xD7FC): "T",
    range(0x1F1E6, 0x1F200): "f",  # half of a flag
    range(0x1F3FB, 0x1F400): "m",  # a skin tone
}
CLUSTER = re.compile(
    r"""
    p*                                  # GB9b: a sign that is written before its number
    (?: L* (?:V+|sV*|S) T* | L+ | T+    # GB6 to GB8: a Hangul syllable
      | c (?: [mz]* k [mzk]* c )*       # GB9c: an Indic conjunct
      | e (?: [mzk]* z e )*             # GB11: an emoji, or several that are joined into one
      | ff                              # GB12 and GB13: a flag
      | .
    )
    [mzk]*                              # GB9 and GB9a: marks and joiners
    """,
    re.VERBOSE,
)


def _classify_character(code: int) -> str:
    character = chr(code)
    group = category(character)
    if character in CLASS_OF_CHARACTER:
        return CLASS_OF_CHARACTER[character]
    if group.startswith("M") or group == "Cf":
        return "m"
    if code in SYLLABLES:
        return "S" if SYLLABLES.index(code) % SYLLABLES_PER_VOWEL else "s"
    for codes, name in CLASS_OF_RANGE.items():
        if code in codes and (name != "c" or group == "Lo"):
            return name
    # An emoji that is newer than this Python is unassigned, which is the category Cn.
    return "e" if group in ("So", "Sm", "Cn") and not character.isascii() else "x"


CLASSES = Cache(_classify_character)


def _is_plain(text: str) -> bool:
    """Return whether each character is plainly a cluster of its own, as in most text."""
    return text.isascii() or not text.translate(CLASSES).strip("x")


def split_graphemes(text: str) -> list[str]:
    r"""Return the grapheme clusters of a text that has no line break.

    >>> split_graphemes("ne\u0301e") == ["n", "e\u0301", "e"]
    True
    """
    if _is_plain(text):
        return list(text)
    return [text[x.start() : x.end()] for x in CLUSTER.finditer(text.translate(CLASSES))]


def find_bases(text: str) -> str:
    r"""Return the base character of each cluster, so that a pattern can match one for each.

    >>> find_bases("ne\u0301e")
    'nee'
    """
    if _is_plain(text):
        return text
    return "".join((x.lstrip(PREPENDED) or x)[0] for x in split_graphemes(text))


def starts_with_mark(word: str) -> bool:
    """Return whether a word's first character would join the cluster before it."""
    return word[:1].translate(CLASSES) in ("m", "z", "k")
