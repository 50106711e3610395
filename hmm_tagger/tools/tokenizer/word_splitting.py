"""The likeliest way to cut a run of characters into tokens, going by the corpus's own tokens."""

from __future__ import annotations

import re
from collections import Counter
from math import prod
from typing import Iterator, NamedTuple, Sequence
from unicodedata import category

from ...cache import Cache
from ...core.hmm import bits
from .frequencies import Frequencies

MOST_ATOMS = 12  # in a token
LONGEST_RUN = 500  # characters; a longer one is not cut
RARE = 2  # words seen this often, or less, show how many new ones to expect
SHORT_WORD = 3  # letters
NOVEL = 0.2  # the share of a new compound's parts that are new too
LETTERS, DIGITS, LONGEST_SPELLING = 20.0, 10.0, 15  # a new atom is so many choices among these
JOIN = 0.25  # for joining two atoms in a way that the corpus never did
ODD_CUT = 0.05  # for a cut where a writer would have put a space
PAUSES = ",.;:!?"
COMMON_CLITIC = 1 / 5000  # of all tokens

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


class Odds(NamedTuple):
    """The probability of an atom."""

    alone: float  # as a token
    as_part: float  # in a compound, given its class


class Shapes(NamedTuple):
    """Three sketches of a compound, such as `Zed's`."""

    classes: tuple[str, ...]  # Aa ' a
    with_head: tuple[str, ...]  # =zed ' a
    with_tail: tuple[str, ...]  # a ' =s


class Cut(NamedTuple):
    score: float
    tokens: list[str]


def class_of(atom: str) -> str:
    """Letters go by their first one's case, and by being one, a few or many.

    >>> [class_of(atom) for atom in ("I", "the", "Janet", "1984", "----")]
    ['A', 'aa', 'Aaa', '0', '--']
    """
    if atom[0].isdigit():
        return "0"
    if not atom[0].isalpha():
        return atom[:2].translate(KINDS)
    initial = "A" if atom[0].isupper() else "a"
    if len(atom) == 1:
        return initial
    return initial + ("a" if len(atom) <= SHORT_WORD else "aa")


def shapes_of(atoms: Sequence[str]) -> Shapes:
    classes = tuple(map(class_of, atoms))
    rough = [name[0].lower() for name in classes]
    head, tail = "=" + atoms[0].lower(), "=" + atoms[-1].lower()
    return Shapes(classes, (head, *rough[1:]), (*rough[:-1], tail))


def is_odd_cut(before: str, after: str) -> bool:
    """Between letters and digits, or at a full stop inside a word.

    >>> is_odd_cut("B", "52"), is_odd_cut("file.", "txt"), is_odd_cut("late.", "We")
    (True, True, False)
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


class Cutter:
    def __init__(self, frequencies: Frequencies) -> None:
        self.count, self.total = frequencies.count, frequencies.total
        self.infixes = frequencies.infixes
        self.by_class: Counter[str] = Counter()  # the tokens that are one atom
        self.rare: Counter[str] = Counter()  # the rare ones among them
        self.shapes: Counter[tuple[str, ...]] = Counter()  # the different compounds
        for token, n in frequencies.tokens.items():
            atoms = [token] if token.isalpha() else atoms_of(token)
            if len(atoms) == 1:
                name = class_of(token)
                self.by_class[name] += int(n)
                self.rare[name] += n <= RARE
            else:
                self.shapes.update(shapes_of(atoms))

    def tokens(self, run: str) -> list[str]:
        """Addresses, handles, faces and initials are whole in any language."""
        if run.isalpha() or len(run) > LONGEST_RUN:
            return [run]
        word, sign = run[:-1], run[-1]
        if sign in PAUSES and word.isalpha() and not self.count(run):
            return [word, sign]  # much the commonest case
        parts = WHOLE.split(run)  # the rest, a whole token, the rest, and so on
        tokens = self.grouped(parts[0])
        for whole, rest in zip(parts[1::2], parts[2::2]):
            tokens += [whole, *self.grouped(rest)]
        return tokens

    def grouped(self, text: str) -> list[str]:
        """The atoms, in the tokens with the highest product of probabilities."""
        atoms = self.with_clitics(self.with_infixes(atoms_of(text)))
        odds = list(map(self.odds, atoms))
        best = [Cut(0.0, [])]  # of the first so many atoms
        for end in range(1, len(atoms) + 1):
            before, after = atoms[:end][-2:], atoms[end:][:2]
            weight = ODD_CUT if is_odd_cut("".join(before), "".join(after)) else 1.0
            cuts = []
            for start in range(max(end - MOST_ATOMS, 0), end):
                token = slice(start, end)
                p = weight * self.probability(atoms[token], odds[token])
                score, tokens = best[start]
                cuts.append(Cut(score + bits(p), [*tokens, "".join(atoms[token])]))
            best.append(max(cuts))
        return best[-1].tokens

    def with_infixes(self, atoms: list[str]) -> list[str]:
        """A sign that the corpus writes inside words parts no letters."""
        for i in reversed(range(1, len(atoms) - 1)):
            three = slice(i - 1, i + 2)
            before, sign, after = atoms[three]
            if sign in self.infixes and (before + after[0]).isalpha():
                atoms[three] = [before + sign + after, "", ""]
        return list(filter(None, atoms))

    def with_clitics(self, atoms: list[str]) -> list[str]:
        """A common clitic may begin one letter before its apostrophe, as `n't` does."""
        for i in reversed(range(len(atoms) - 2)):
            word, sign, ending = atoms[i : i + 3]
            stem, letter = word[:-1], word[-1]
            is_clitic = stem and sign in "'’"
            if is_clitic and self.count(letter + sign + ending) > COMMON_CLITIC * self.total:
                atoms[i : i + 1] = stem, letter
        return atoms

    def odds(self, atom: str) -> Odds:
        n, name = self.count(atom), class_of(atom)
        if not atom[0].isalnum():
            return Odds((n + 1) / self.total, 1.0)
        choices = DIGITS if atom[0].isdigit() else LETTERS
        spelling = choices ** -min(len(atom), LONGEST_SPELLING)
        alone = (n + (self.rare[name] + 1) * spelling) / self.total
        share = spelling if len(atom) == 1 else min(n / (self.by_class[name] + 1), 1)
        return Odds(alone, (1 - NOVEL) * share + NOVEL * spelling)

    def probability(self, atoms: Sequence[str], odds: Sequence[Odds]) -> float:
        """Of one token: from its own count, and from those of the compounds with its shape."""
        if len(atoms) == 1:
            return odds[0].alone
        shapes = shapes_of(atoms)
        alike: float = self.shapes[shapes.classes]
        # Where the shape spells an atom out, that atom costs nothing more.
        if atoms[0].isalpha():
            alike += self.shapes[shapes.with_head] / odds[0].as_part
        if atoms[-1].isalpha():
            alike += self.shapes[shapes.with_tail] / odds[-1].as_part
        expected = alike * prod(x.as_part for x in odds)
        seen = (self.count("".join(atoms)) + expected) / self.total
        return seen + prod(x.alone for x in odds) * JOIN ** (len(atoms) - 1)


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
