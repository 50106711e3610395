"""What is known of characters before any corpus: which belong together, and which are unseen."""

from __future__ import annotations

import re
from typing import Iterator
from unicodedata import category

from ..cache import Cache

# Soft hyphens, marks of direction and the like. The two joiners are spelling, and stay.
INVISIBLE = re.compile("[\xad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
ZERO_WIDTH_SPACE = re.compile(r"(?<=[^\W\d])\u200b+(?=[^\W\d])")  # between letters

IN_ADDRESS = r"""(?: [^<>"“”()\[\]] | \([^()]*\) | \[\w*\](?==) )"""  # brackets only in pairs
WHOLE = re.compile(
    rf"""(
      (?: \b[a-z]{{2,12}}:// | \bwww\. | \bmailto: ) {IN_ADDRESS}+ (?<![.,;:!?'’»*])
    | \w[\w.+-]* @ \w[\w.-]*\w                      # x.y@z.org
    | (?<![\w)]) [@\#] [^\W\d][\w.]*\w              # @name
    | (?<![\w(:]) [:;=] -? [()DPp] (?![\w(])        # :-)
    | (?<![\w.]) (?:[^\W\d]\.){{2,}} (?!\w)         # U.S.
    )""",
    re.VERBOSE,
)

# An atom is matched over the kinds of its characters, not over the characters themselves.
LETTER, MARK, JOINER, DIGIT, EMOJI, HALF_FLAG = "amz0ef"
ATOM = re.compile(
    r"""
      a[amz]*               # letters
    | 0+ (?:[.,:]0+)* m*    # 1,000.5
    | [.!?]+
    | ff                    # a flag
    | em* (?:ze?m*)*        # an emoji, or several that are joined into one
    | (.)\1* [mz]*          # repeats of any other sign
    """,
    re.VERBOSE,
)
HALF_FLAGS, SKIN_TONES = range(0x1F1E6, 0x1F200), range(0x1F3FB, 0x1F400)
BY_CHARACTER = {"’": "'", "‐": "-", "‑": "-", "\u200d": JOINER}
BY_CATEGORY = {"Cf": MARK, "Nd": DIGIT, "So": EMOJI, "Cn": EMOJI}


def kind(code: int) -> str:
    """Of the character with this code. A sign is its own kind."""
    character = chr(code)
    group = category(character)
    if code in HALF_FLAGS:
        return HALF_FLAG
    if group.startswith("M") or code in SKIN_TONES:
        return MARK
    if group.startswith("L"):
        return LETTER
    return BY_CHARACTER.get(character) or BY_CATEGORY.get(group, character)


KINDS = Cache(kind)


def atoms_of(text: str) -> list[str]:
    """The pieces that are never cut.

    >>> atoms_of("(£1,000.5--isn't?!")
    ['(', '£', '1,000.5', '--', 'isn', "'", 't', '?!']
    """
    return [text[x.start() : x.end()] for x in ATOM.finditer(text.translate(KINDS))]


def runs_of(line: str) -> Iterator[str]:
    r"""What lies between spaces, without the characters that cannot be seen.

    >>> list(runs_of("be\xadcause.\u200e one\u200btwo"))
    ['because.', 'one', 'two']
    """
    if not line.isprintable():
        line = INVISIBLE.sub("", ZERO_WIDTH_SPACE.sub(" ", line))
    return map(re.Match.group, re.finditer(r"\S+", line))
