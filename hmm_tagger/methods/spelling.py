"""Five views of a word's spelling, none tied to a language or a script."""

from __future__ import annotations

from bisect import bisect_left
from itertools import groupby
from typing import NamedTuple, Tuple
from unicodedata import category

from ..core.counts import Counts, Table

Contexts = Tuple[str, ...]  # what a view sees: the most specific context first

LONG_WORD, LONG_ENDING = 6, 4  # letters; longer ones count as this long
SHORTEST_STEM = 3  # letters that a word shares with a relative


class Vocabulary:
    """The training words in alphabetical order, with their tags."""

    def __init__(self, lexicon: Table) -> None:
        self.words, self.lexicon = sorted([w for (w,) in lexicon]), lexicon
        self.known = set(self.words)

    def tags(self, w: str) -> Counts:
        return self.lexicon.get((w,), {})

    def nearest(self, w: str) -> tuple[int, str]:
        """The other word that shares the longest beginning with w, after that length."""
        i = bisect_left(self.words, w)
        j = i + 1 if self.words[i : i + 1] == [w] else i
        before = self.words[i - 1] if i else ""
        after = self.words[j] if j < len(self.words) else ""
        m, n = shared_length(w, before), shared_length(w, after)
        return (m, before) if (m, len(after)) > (n, len(before)) else (n, after)


class Word(NamedTuple):
    """All that a view may look at."""

    form: str
    first: bool  # it starts its sentence
    tags: Counts  # those it was seen with
    vocabulary: Vocabulary


def suffix(word: Word) -> Contexts:
    w = word.form
    return w[-4:], w[-3:], w[-2:], w[-1:]


def prefix(word: Word) -> Contexts:
    w = word.form
    return w[:4], w[:3], w[:2], w[:1]


def shape(word: Word) -> Contexts:
    """Runs of letters and digits, and the length: "b-52s" is "a-0a 5"."""
    w = word.form
    length = min(len(w), LONG_WORD)
    if w.isalpha() and w.islower():  # nearly every word, so it skips the loop
        return (f"a {length}",)
    runs = "".join(kind for kind, _ in groupby(map(kind_of, w)))
    return (f"{runs} {length}",)


def kind_of(character: str) -> str:
    if character.isupper():
        return "A"
    if character.isdigit():
        return "0"
    return "a" if is_letter(character) else character


def relative(word: Word) -> Contexts:
    """How the word differs from the nearest known one: "blogs" is the noun "blog" and "s"."""
    stem, other = word.vocabulary.nearest(word.form)
    if stem < SHORTEST_STEM:
        return "", "", ""
    tag = main_tag(word.vocabulary.tags(other))
    mine, theirs = word.form[stem:], other[stem:]
    lost, gained = min(len(theirs), LONG_ENDING), min(len(mine), LONG_ENDING)
    by_letters = f"{tag} {theirs} {mine}"
    by_lengths = f"{tag} {lost} {gained}"
    return by_letters, by_lengths, tag


def usual_tag(word: Word) -> Contexts:
    """Which tags a word goes on to take, given the one that it has mostly had so far."""
    return (main_tag(word.tags),)


def main_tag(tags: Counts) -> str:
    tag: str = max(tags, key=tags.__getitem__) if tags else ""
    return tag


def is_letter(character: str) -> bool:
    # The vowel signs of Indic scripts, and the like, are marks, which isalpha() leaves out.
    return category(character)[0] in "LM"


def shared_length(a: str, b: str) -> int:
    n = 0
    for x, y in zip(a, b):
        if x != y:
            break
        n += 1
    return n
