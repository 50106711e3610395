"""What every reader gives, and the tokens that it is made of."""

from __future__ import annotations

import re
from itertools import accumulate
from sys import intern
from typing import Iterable, Iterator, List, NamedTuple, Sequence, Tuple

from ..errors import TaggerError, quote
from .lines import MOST_CHARACTERS, PADDING

MOST_TOKENS = 1_000_000  # in a sentence
LONGEST_TOKEN = 100_000
LOOKED_BACK = 4  # tokens: a stop, and the signs that close after it
FINAL = ".!?。！？؟।॥۔։።"
CLOSING = frozenset(["''", "'", "”", "’", "»", ")", "]", "-RRB-"])
MARKUP = r"\s*<[/?!]?[^\W\d][\w:.-]*( [^<>\t]*)?/?>\s*|\s*<!--.*-->\s*"


class Range(NamedTuple):
    """A contraction: words[start:end] were written as one form."""

    start: int
    end: int
    form: str


class Contracted(List[Tuple[str, str]]):
    """A sentence of (word, tag) pairs that remembers its range lines."""

    def __init__(self, pairs: Iterable[tuple[str, str]] = (), ranges: Sequence[Range] = ()) -> None:
        super().__init__(pairs)
        self.ranges = [x for x in ranges if x.end <= len(self)]


def ranges_of(sentence: object) -> Sequence[Range]:
    return sentence.ranges if isinstance(sentence, Contracted) else ()


class Sentence(NamedTuple):
    """Some lines of a file. Blank lines and comments give sentences with no words."""

    start: int  # the number of its first line
    lines: list[str]
    places: list[int]  # for each word, the index of its line
    words: list[str]
    tags: list[str]  # empty if the text is untagged
    faults: list[tuple[int, str]]  # the line, and the cause and remedy
    ranges: Sequence[Range] = ()
    opens_paragraph: bool = False  # of prose

    @classmethod
    def at(cls, number: int) -> Sentence:
        return cls(number, [], [], [], [], [])

    def add(self, place: int, word: str, *tag: str) -> None:
        self.places.append(place)
        self.words.append(word)
        self.tags.extend(tag)

    def line_numbers(self) -> list[int]:
        """Return the line of the file that each word is on. A row of CSV may span several."""
        breaks = [0, *accumulate(line.count("\n") for line in self.lines)]
        return [self.start + place + breaks[min(place, len(self.lines))] for place in self.places]

    def line_of(self, word: int) -> int:
        """Return the line of the word at this index, or of the last word if there are fewer."""
        return self.line_numbers()[min(word, len(self.places) - 1)]


def tokens(line: str) -> list[str]:
    """`split()` alone would also split at U+00A0 and others."""
    if line.isprintable():  # then it has no white space but the space
        return line.split()
    return re.findall(f"[^{PADDING}]+", line)


def is_blank(line: str) -> bool:
    return not line.strip(PADDING)


def is_markup(line: str) -> bool:
    """A line that is one XML tag.

    >>> is_markup('<text id="a">'), is_markup("<s>/X"), is_markup("<s>\\tX")
    (True, False, False)
    """
    return "<" in line and bool(re.fullmatch(MARKUP, line))


def split_token(separator: str, token: str) -> tuple[str, str]:
    word, _, tag = token.rpartition(separator)
    if not word or not tag:
        raise TaggerError(f"{quote(token)} is not word{separator}TAG; tag or remove it")
    return intern(word), intern(tag)  # one object each saves memory, and time in counting


def is_joined_line(line: str, separator: str) -> bool:
    """Return whether every token of a line is a word, the separator and a tag.

    >>> is_joined_line("=====/SYM 3/4/CD", "/"), is_joined_line("[ a/DT ]", "/")
    (True, False)
    """
    parts = (token.rpartition(separator) for token in tokens(line))
    return all(word and tag for word, _, tag in parts)


def is_stop(word: str) -> bool:
    """Final punctuation, but no ellipsis.

    >>> is_stop("?!"), is_stop("...")
    (True, False)
    """
    return not word.strip(FINAL) and ".." not in word


def has_stopped(words: Sequence[str], following: str) -> bool:
    """Whether final punctuation, and any quotes that close after it, have ended a sentence.

    >>> has_stopped(["Go", "!"], "''"), has_stopped(["Go", "!", "''"], "We")
    (False, True)
    """
    last = [word for word in words[-LOOKED_BACK:] if word not in CLOSING and word != '"']
    if not last or not is_stop(last[-1]) or is_stop(following) or following in CLOSING:
        return False
    return following != '"' or words.count('"') % 2 == 0


def limited(sentences: Iterable[Sentence], name: str) -> Iterator[Sentence]:
    for sentence in sentences:
        size = sum(map(len, sentence.lines or sentence.words)) + len(sentence.lines)
        if len(sentence.words) > MOST_TOKENS or size > MOST_CHARACTERS + 1:
            limits = f"{MOST_TOKENS:,} tokens or {MOST_CHARACTERS:,} characters"
            cause = f"the sentence has over {limits}; mark where sentences end"
            raise TaggerError(cause, name, sentence.start)
        for i, word in enumerate(sentence.words) if size > LONGEST_TOKEN else ():
            if len(word) > LONGEST_TOKEN:
                cause = f"a token has over {LONGEST_TOKEN:,} characters; tokenise the text"
                raise TaggerError(cause, name, sentence.line_of(i))
        yield sentence
