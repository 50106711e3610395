"""The sentences that every reader yields, and the checks on their tokens and tags."""

from __future__ import annotations

import re
from itertools import accumulate
from sys import intern
from typing import Dict, Iterable, Iterator, List, NamedTuple, Sequence, Tuple
from unicodedata import normalize

from ..checks import make_plain
from ..core.hmm import Corpus
from ..errors import MISREAD_PAGE, ReadError, TaggerError, quote
from .lines import MAX_LINE_CHARACTERS, PADDING

MAX_SENTENCE_TOKENS = 1_000_000
MAX_TOKEN_CHARACTERS = 100_000
LOOK_BACK_TOKENS = 4  # enough for final punctuation, and the quotes and brackets after it
FINAL_PUNCTUATION = ".!?。！？؟।॥۔։።"
CLOSING_SYMBOLS = frozenset(["''", "'", "”", "’", "»", ")", "]", "-RRB-"])
MARKUP = r"\s*<[/?!]?[^\W\d][\w:.-]*( [^<>\t]*)?/?>\s*|\s*<!--.*-->\s*"

MAX_TAGS = 2000
MISSING_TAG_ADVICE = (
    "every word needs a tag, and in a training text `run --keep-tags` can fill the gaps"
)


class MultiwordToken(NamedTuple):
    """One written form that stands for words[start:end]."""

    start: int
    end: int
    form: str


class MultiwordSentence(List[Tuple[str, str]]):
    """A list of (word, tag) pairs that remembers its multiword tokens."""

    def __init__(
        self, pairs: Iterable[tuple[str, str]] = (), ranges: Sequence[MultiwordToken] = ()
    ) -> None:
        super().__init__(pairs)
        self.ranges = [x for x in ranges if x.end <= len(self)]


# Pickles of a corpus that earlier releases wrote use these names.
Range, Contracted = MultiwordToken, MultiwordSentence


def collect_tags(corpus: Corpus) -> set[str]:
    """Return the tag set of a corpus."""
    return {tag for sentence in corpus for _, tag in sentence}


class Sentence(NamedTuple):
    """Some lines of a file, with the words and tags that were read from them.

    Blank lines and comments give sentences with no words.
    """

    start: int  # the number of its first line
    lines: list[str]
    places: list[int]  # for each word, the index of its line
    words: list[str]
    tags: list[str]  # empty if the text is untagged
    faults: list[tuple[int, ReadError]]  # each with its line
    ranges: Sequence[MultiwordToken] = ()
    opens_paragraph: bool = False  # it is the first sentence of a paragraph of prose
    given: Sequence[str] = ()  # the tag that each word must get, or ""; empty if none must

    @classmethod
    def at(cls, number: int) -> Sentence:
        """Return an empty sentence that starts at this line."""
        return cls(number, [], [], [], [], [])

    def add(self, place: int, word: str, *tag: str) -> None:
        """Append a word, with its tag if it has one. `place` is the index of its line."""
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


class PartlyTagged(NamedTuple):
    """A caller's words, with the tags that they must get."""

    words: list[str]
    given: Sequence[str] = ()  # "" for a word with no tag; empty if no word has one


def split_tokens(line: str) -> list[str]:
    """Split a line at spaces and tabs, but not at U+00A0 and the like, as `str.split` would."""
    if line.isprintable():  # a printable line has no white space but the space
        return line.split()
    return re.findall(f"[^{PADDING}]+", line)


def is_blank(line: str) -> bool:
    """Return whether a line has no tokens."""
    return not line.strip(PADDING)


def has_letter(text: str) -> bool:
    """Return whether a word or a tag has a letter. A tag such as `.` may be there by chance."""
    return any(map(str.isalpha, text))


def is_markup(line: str) -> bool:
    """Return whether a line is one XML tag.

    >>> is_markup('<text id="a">'), is_markup("<s>/X"), is_markup("<s>\\tX")
    (True, False, False)
    """
    return "<" in line and bool(re.fullmatch(MARKUP, line))


def split_word_and_tag(separator: str, token: str) -> tuple[str, str]:
    """Split a token at its last separator, and refuse it if the word or the tag is empty."""
    word, _, tag = token.rpartition(separator)
    if not word or not tag:
        raise ReadError(f"{quote(token)} is not word{separator}TAG", "tag or remove it")
    return intern(word), intern(tag)  # one object each saves memory, and time in counting


def is_joined_line(line: str, separator: str) -> bool:
    """Return whether every token of a line is a word, the separator and a tag.

    >>> is_joined_line("=====/SYM 3/4/CD", "/"), is_joined_line("[ a/DT ]", "/")
    (True, False)
    """
    return all(all(token.rpartition(separator)) for token in split_tokens(line))


def is_final_punctuation(word: str) -> bool:
    """Return whether a word is sentence-final punctuation. An ellipsis is not.

    >>> is_final_punctuation("?!"), is_final_punctuation("...")
    (True, False)
    """
    return not word.strip(FINAL_PUNCTUATION) and ".." not in word


def ends_sentence(words: Sequence[str], following: str) -> bool:
    """Return whether the words end in final punctuation, with the quotes that close after it.

    >>> ends_sentence(["Go", "!"], "''"), ends_sentence(["Go", "!", "''"], "We")
    (False, True)
    """
    last = [
        word for word in words[-LOOK_BACK_TOKENS:] if word not in CLOSING_SYMBOLS and word != '"'
    ]
    if (
        not last
        or not is_final_punctuation(last[-1])
        or is_final_punctuation(following)
        or following in CLOSING_SYMBOLS
    ):
        return False
    return following != '"' or words.count('"') % 2 == 0


def enforce_limits(sentences: Iterable[Sentence], name: str) -> Iterator[Sentence]:
    """Yield the sentences, but refuse one that is too long or that has too long a token."""
    for sentence in sentences:
        size = sum(map(len, sentence.lines or sentence.words)) + len(sentence.lines)
        if len(sentence.words) > MAX_SENTENCE_TOKENS or size > MAX_LINE_CHARACTERS + 1:
            limits = f"{MAX_SENTENCE_TOKENS:,} tokens or {MAX_LINE_CHARACTERS:,} characters"
            cause = f"the sentence has over {limits}; mark where sentences end"
            raise TaggerError(cause, name, sentence.start)
        for i, word in enumerate(sentence.words) if size > MAX_TOKEN_CHARACTERS else ():
            if len(word) > MAX_TOKEN_CHARACTERS:
                cause = f"a token has over {MAX_TOKEN_CHARACTERS:,} characters; tokenise the text"
                raise TaggerError(cause, name, sentence.line_of(i))
        yield sentence


class TooManyTagsError(TaggerError):
    """A tag set past its limit, which leaving out a sentence would not fix."""


class TagSet(Dict[str, str]):
    """A map from each tag as written to the tag in NFC. It checks a tag when it first meets it."""

    def __missing__(self, tag: str) -> str:
        if not isinstance(tag, str) or not tag.isprintable() or not tag or tag != tag.strip():
            raise ReadError(f"the tag {quote(tag)} is not visible text", "retype it")
        if tag.strip('"') and tag[0] == tag[-1] == '"':
            raise ReadError(f"the tag {tag} is in a spreadsheet's quotes", "export without them")
        if len(self) >= MAX_TAGS:
            cause = f"there are over {MAX_TAGS:,} distinct tags, such as {quote(tag)}"
            raise TooManyTagsError(f"{cause}; that is the limit; see {MISREAD_PAGE}")
        self[tag] = normalize("NFC", make_plain(tag))
        return self[tag]
