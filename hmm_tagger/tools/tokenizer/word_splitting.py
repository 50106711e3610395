"""Split a whitespace-delimited chunk into its likeliest tokens, by a unigram model.

A chunk is first cut into atoms, such as a run of letters or a number, which are never split. Every
pattern here is matched over the bases of the grapheme clusters, so no cut falls inside a cluster.
"""

from __future__ import annotations

import re
from collections import Counter
from math import prod
from typing import Iterator, NamedTuple, Sequence
from unicodedata import category

from ...cache import Cache
from ...core.hmm import bits
from ...model.normalization import APOSTROPHES
from .frequencies import Frequencies
from .graphemes import find_bases, split_graphemes

MAX_TOKEN_ATOMS = 12
MAX_SPLIT_CHARACTERS = 500  # a longer chunk is never split
MAX_RARE_WORD_COUNT = 2  # rare words show how many new ones to expect
MAX_SHORT_WORD_LETTERS = 3
NOVEL_PART_SHARE = 0.2  # the share of a new compound's parts that are new too
# A new atom's characters are drawn from this many letters or digits.
LETTER_CHOICES, DIGIT_CHOICES, MAX_SPELLING_LENGTH = 20.0, 10.0, 15
UNSEEN_JOIN_FACTOR = 0.25  # the cost of joining two atoms as the corpus never did
UNLIKELY_BOUNDARY_FACTOR = 0.05  # the cost of a split where a writer would have put a space
TRAILING_PUNCTUATION = ",.;:!?"
MIN_CLITIC_SHARE = 1 / 5000  # a common clitic is at least this share of all tokens

# Control characters that are not white space, soft hyphens, marks of direction and the like.
# The two joiners are spelling, and stay.
INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f"
    "\xad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]"
)
# U+200B is a space before a letter or a digit. After ASCII punctuation it lets an address wrap.
ZERO_WIDTH_SPACE = re.compile(r"(?<![!-/:-@[-`{-~\u200b])\u200b+(?=[^\W_])")

# An address may hold letters of any script, but only ASCII symbols, and brackets only in pairs.
IN_ADDRESS = r"""(?: [\w!\#$%&'*+,./:;=?@\\^`{|}~-] | \([^()]*\) | \[\w*\](?==) )"""
UNSPLIT_TOKEN = re.compile(
    rf"""(
      (?: \b[a-z]{{2,12}}:// | \bwww\. | \bmailto: ) {IN_ADDRESS}+ (?<![.,;:!?'*|])
    | \w (?:[\w.+]|-(?!-))* @ \w (?:[.-]?\w)+       # x.y@z.org
    | (?<=\w) --+ (?=\w)                            # a dash between words
    | (?<![\w)]) [@\#] [^\W\d][\w.]*\w              # @name
    | (?<![\w(:]) [:;=] -? [()DPp] (?![\w(])        # :-)
    | (?<![\w.]) (?:[^\W\d]\.){{2,}} (?!\w)         # U.S.
    )""",
    re.VERBOSE,
)

# An atom is matched over the kinds of its characters, not over the characters themselves.
LETTER, DIGIT, EMOJI = "a0e"
ATOM = re.compile(
    r"""
      a+                # letters
    | 0+ (?:[.,:]0+)*   # 1,000.5
    | [.!?]+
    | e                 # an emoji
    | (.)\1*            # repeats of any other symbol
    """,
    re.VERBOSE,
)
BY_CHARACTER = {"’": "'", "‐": "-", "‑": "-"}
BY_CATEGORY = {"Nd": DIGIT, "So": EMOJI, "Cn": EMOJI}


class _AtomProbability(NamedTuple):
    """The two estimates of an atom: as a whole token, and as part of a compound."""

    alone: float  # its probability as a whole token
    as_part: float  # its probability in a compound, given its class


class _Shapes(NamedTuple):
    """The three patterns under which a compound such as `Zed's` is counted."""

    classes: tuple[str, ...]  # Aa ' a
    with_head: tuple[str, ...]  # =zed ' a
    with_tail: tuple[str, ...]  # a ' =s


class _Split(NamedTuple):
    score: float
    tokens: list[str]


def _classify_atom(atom: str) -> str:
    """Return an atom's class. For letters, that is their number and the first one's case.

    >>> [_classify_atom(atom) for atom in ("I", "the", "Janet", "1984", "----")]
    ['A', 'aa', 'Aaa', '0', '--']
    """
    if atom[0].isdigit():
        return "0"
    if not atom[0].isalpha():
        return find_bases(atom)[:2].translate(KINDS)
    initial = "A" if atom[0].isupper() else "a"
    if len(atom) == 1:
        return initial
    return initial + ("a" if len(atom) <= MAX_SHORT_WORD_LETTERS else "aa")


def _list_shapes(atoms: Sequence[str]) -> _Shapes:
    classes = tuple(map(_classify_atom, atoms))
    rough = [name[0].lower() for name in classes]
    head, tail = "=" + atoms[0].lower(), "=" + atoms[-1].lower()
    return _Shapes(classes, (head, *rough[1:]), (*rough[:-1], tail))


def _is_unlikely_boundary(before: str, after: str) -> bool:
    """Return whether a boundary is between letters and digits, or at a full stop inside a word.

    >>> _is_unlikely_boundary("file.", "txt"), _is_unlikely_boundary("late.", "We")
    (True, False)
    >>> _is_unlikely_boundary("B", "52")
    True
    """
    if not before or not after:
        return False
    left, right = before[-1], after[0]
    if left.isalnum() and right.isalnum():
        return left.isdigit() != right.isdigit()
    if left == "." and right.isalnum():
        word = before[:-1]
        lost_space = word.islower() and right.isupper() and after[1:2].islower()
        return word[-1:].isalnum() and not lost_space
    return right == "." and after[1:2].islower()


class WordSplitter:
    """A unigram model of the corpus, which groups the atoms of a chunk into tokens."""

    def __init__(self, frequencies: Frequencies) -> None:
        self.count, self.total = frequencies.count, frequencies.total
        self.infixes = frequencies.infixes
        self.by_class: Counter[str] = Counter()  # the tokens that are one atom
        self.rare: Counter[str] = Counter()  # the rare tokens that are one atom
        self.shapes: Counter[tuple[str, ...]] = Counter()  # the distinct compounds
        for token, n in frequencies.tokens.items():
            atoms = [token] if token.isalpha() else _split_atoms(token)
            if len(atoms) == 1:
                name = _classify_atom(token)
                self.by_class[name] += int(n)
                self.rare[name] += n <= MAX_RARE_WORD_COUNT
            else:
                self.shapes.update(_list_shapes(atoms))

    def split(self, chunk: str) -> list[str]:
        """Return a chunk's tokens. Addresses, handles, emoticons and initials are never split."""
        if chunk.isalpha() or len(chunk) > MAX_SPLIT_CHARACTERS:
            return [chunk]
        word, symbol = chunk[:-1], chunk[-1]
        if symbol in TRAILING_PUNCTUATION and word.isalpha() and not self.count(chunk):
            return [word, symbol]  # much the commonest case
        clusters, tokens, done = split_graphemes(chunk), [], 0
        for match in UNSPLIT_TOKEN.finditer(find_bases(chunk)):
            start, end = match.span()
            tokens += self._group_atoms("".join(clusters[done:start]))
            tokens.append("".join(clusters[start:end]))
            done = end
        return tokens + self._group_atoms("".join(clusters[done:]))

    def _group_atoms(self, text: str) -> list[str]:
        """Group the atoms into the tokens that have the highest product of probabilities."""
        atoms = self._detach_clitics(self._join_infixes(_split_atoms(text)))
        estimates = list(map(self._estimate_atom, atoms))
        bases = list(map(find_bases, atoms))
        best = [_Split(0.0, [])]  # best[i] is the best split of the first i atoms
        for end in range(1, len(atoms) + 1):
            before = "".join(bases[:end][-2:])
            after = "".join(bases[end:][:2])
            weight = UNLIKELY_BOUNDARY_FACTOR if _is_unlikely_boundary(before, after) else 1.0
            cuts = []
            for start in range(max(end - MAX_TOKEN_ATOMS, 0), end):
                token = slice(start, end)
                p = weight * self._estimate_token(atoms[token], estimates[token])
                score, tokens = best[start]
                cuts.append(_Split(score + bits(p), [*tokens, "".join(atoms[token])]))
            best.append(max(cuts))
        return best[-1].tokens

    def _join_infixes(self, atoms: list[str]) -> list[str]:
        """Join the letters on each side of a symbol that the corpus writes inside words."""
        for i in reversed(range(1, len(atoms) - 1)):
            three = slice(i - 1, i + 2)
            before, symbol, after = atoms[three]
            if symbol in self.infixes and (before[0] + after[0]).isalpha():
                atoms[three] = [before + symbol + after, "", ""]
        return list(filter(None, atoms))

    def _detach_clitics(self, atoms: list[str]) -> list[str]:
        """Allow a common clitic to begin one letter before its apostrophe, as `n't` does."""
        for i in reversed(range(len(atoms) - 2)):
            word, symbol, ending = atoms[i : i + 3]
            if symbol not in APOSTROPHES:
                continue
            *stem, letter = split_graphemes(word)
            if stem and self.count(letter + symbol + ending) > MIN_CLITIC_SHARE * self.total:
                atoms[i : i + 1] = "".join(stem), letter
        return atoms

    def _estimate_atom(self, atom: str) -> _AtomProbability:
        n, name = self.count(atom), _classify_atom(atom)
        if not atom[0].isalnum():
            return _AtomProbability((n + 1) / self.total, 1.0)
        choices = DIGIT_CHOICES if atom[0].isdigit() else LETTER_CHOICES
        spelling = choices ** -min(len(atom), MAX_SPELLING_LENGTH)
        alone = (n + (self.rare[name] + 1) * spelling) / self.total
        share = spelling if len(atom) == 1 else min(n / (self.by_class[name] + 1), 1)
        return _AtomProbability(alone, (1 - NOVEL_PART_SHARE) * share + NOVEL_PART_SHARE * spelling)

    def _estimate_token(self, atoms: Sequence[str], estimates: Sequence[_AtomProbability]) -> float:
        """Return a token's probability, from its count and those of compounds of the same shape."""
        if len(atoms) == 1:
            return estimates[0].alone
        shapes = _list_shapes(atoms)
        alike: float = self.shapes[shapes.classes]
        # Where the shape spells an atom out, that atom costs nothing more.
        if atoms[0].isalpha():
            alike += self.shapes[shapes.with_head] / estimates[0].as_part
        if atoms[-1].isalpha():
            alike += self.shapes[shapes.with_tail] / estimates[-1].as_part
        expected = alike * prod(x.as_part for x in estimates)
        seen = (self.count("".join(atoms)) + expected) / self.total
        return seen + prod(x.alone for x in estimates) * UNSEEN_JOIN_FACTOR ** (len(atoms) - 1)


def _classify_character(code: int) -> str:
    """Return the kind of the character with this code. Each symbol is a kind of its own."""
    character = chr(code)
    group = category(character)
    if group.startswith("L"):
        return LETTER
    return BY_CHARACTER.get(character) or BY_CATEGORY.get(group, character)


KINDS = Cache(_classify_character)


def _split_atoms(text: str) -> list[str]:
    """Return the pieces of a text that are never split.

    >>> _split_atoms("(£1,000.5--isn't?!")
    ['(', '£', '1,000.5', '--', 'isn', "'", 't', '?!']
    """
    clusters, kinds = split_graphemes(text), find_bases(text).translate(KINDS)
    return ["".join(clusters[x.start() : x.end()]) for x in ATOM.finditer(kinds)]


def split_chunks(line: str) -> Iterator[str]:
    r"""Return the whitespace-delimited chunks of a line, without its invisible characters.

    >>> list(split_chunks("be\xadcause.\u200e one\u200btwo"))
    ['because.', 'one', 'two']
    """
    if not line.isprintable():
        line = INVISIBLE.sub("", ZERO_WIDTH_SPACE.sub(" ", line))
    return map(re.Match.group, re.finditer(r"\S+", line))
