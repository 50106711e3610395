"""The keeping of the tags that a person gave, with one warning if any cannot be used."""

from __future__ import annotations

from collections import Counter
from itertools import zip_longest
from typing import Any, Collection, Iterable, Iterator

from ..checks import check_words, iterate_collection
from ..errors import TaggerError, format_option, make_warner, quote
from .given_tags import UNTAGGED, GivenTags, PartlyTagged
from .rows import split_cells
from .sentences import Sentence, TagSet, has_letter


class TagKeeper:
    """The keeper of one file's given tags, which watches for any that are not read."""

    def __init__(self, given: GivenTags, is_column_chosen: bool) -> None:
        self.given, self.layout, self.conventions = given, given.layout, given.conventions
        self.is_column_chosen = is_column_chosen
        self.warn = make_warner(given.name, only_first=True)
        self.tags = TagSet()  # the tags that have been given so far
        self.lettered_tags = set(filter(has_letter, self.conventions.tags))
        self.votes: Counter[int] = Counter()  # by column: the model's tags, less other values

    def keep(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Yield the sentences with their given tags."""
        has_words = False
        for sentence in map(self.given.split, sentences):
            if not self.layout.joined:
                self._count_votes(sentence)
            for message, line in self._diagnose_sentence(sentence):
                self._warn_of_unread_column()  # an unread column would be the real cause
                self.warn(message, line)
            has_words = has_words or bool(sentence.words)
            yield sentence
        self._warn_of_unread_column()
        if has_words and not self.tags:
            place = f"as word{self.layout.separator}TAG"
            if not self.layout.joined:
                place = f"in a column, and name it with {format_option('tag_column')}"
            self.warn(f"no tag was found to keep; write the model's tags {place}")

    def _count_votes(self, sentence: Sentence) -> None:
        """Count, in each column, the model's tags that differ from those that were read."""
        rows = [split_cells(sentence.lines[place], self.layout) for place in sentence.places]
        for column, cells in enumerate(zip_longest(*rows, fillvalue=""), 1):
            unread = {cell for cell, tag in zip(cells, sentence.given) if cell != tag}
            others = unread.difference(self.conventions.tags, UNTAGGED)
            self.votes[column] += len(unread & self.lettered_tags) - len(others)

    def _warn_of_unread_column(self) -> None:
        if self.is_column_chosen and not self.lettered_tags.isdisjoint(self.tags):
            return
        for column, votes in self.votes.most_common():
            if votes > 0 and column != self.layout.word:
                name = self.layout.name([column])
                cause = f"the column {name} has the model's tags, but is not read"
                remedy = f"to keep them, give {format_option('tag_column', name)}"
                self.warn(f"{cause}; {remedy}", self.layout.header)

    def _diagnose_sentence(self, sentence: Sentence) -> Iterator[tuple[str, int]]:
        """Yield a warning, with its line, for each tag that will not help or is not read."""
        if self.given.is_stray_row(sentence):
            remedy = f"if this is a table, give {format_option('format', 'vertical')}"
            yield f"a tag after a tab is read as a word; {remedy}", sentence.start
        for word, tag, line in zip(sentence.words, sentence.given, sentence.line_numbers()):
            try:
                message = _diagnose_tag(word, tag, self.tags, self.conventions.tags)
            except TaggerError as error:
                raise TaggerError(str(error), self.given.name, line) from None
            if message or (not tag and (message := self._diagnose_token(word))):
                yield message, line

    def _diagnose_token(self, token: str) -> str:
        """Return a warning if a word seems to end in a tag, or else ""."""
        conventions = self.conventions
        if token.isalnum() or not self.layout.joined or conventions.knows(token):
            return ""
        cause = f"{quote(token)} is read as one word"
        for separator in "/_":
            if conventions.split_token(token, separator)[1] in self.lettered_tags:
                return f"{cause}; to keep its tag, give {format_option('separator', separator)}"
        word, _, tag = token.rpartition(self.layout.separator)
        if word and self._looks_like_tag(word, tag):
            return f"the model has no tag {quote(tag)}, so {cause}; correct the tag"
        return ""

    def _looks_like_tag(self, word: str, tag: str) -> bool:
        """Return whether `tag` is written as tags are. In `and/or`, it is just another word."""
        if tag.isupper() or tag.lower() in map(str.lower, self.lettered_tags):
            return True
        knows, are_capitals = self.conventions.knows, all(map(str.isupper, self.lettered_tags))
        return not are_capitals and has_letter(tag) and knows(word) and not knows(tag)


def _diagnose_tag(word: str, tag: str, tags: TagSet, known: Collection[str]) -> str:
    """Return a warning if a given tag is not `known`, or else "". Refuse one that is no text."""
    if not tag or tags[tag] in known:
        return ""
    cause = f"the model has no tag {quote(tag)}, which {quote(word)} has"
    return f"{cause}; such tags are kept as written, but do not help to tag the words around them"


def check_partly_tagged(sentences: Iterable[Any], known: Collection[str]) -> Iterator[PartlyTagged]:
    """Yield a caller's sentences of words and pairs. Warn once of a tag that is not `known`."""
    warn, tags = make_warner(only_first=True), TagSet()
    for sentence in sentences:
        words, given = [], []
        for item in iterate_collection(sentence, "the sentence", "a list of words and pairs"):
            is_pair = isinstance(item, (tuple, list)) and len(item) == 2
            word, tag = item if is_pair else (item, None)
            if not isinstance(tag, (str, type(None))):
                raise TaggerError(f"{quote(item)} is not a word and a tag; give two strings")
            if not tag or (tag in UNTAGGED and tag not in known):
                tag = ""
            if message := _diagnose_tag(word, tag, tags, known):
                warn(message)
            words.append(word)
            given.append(tag)
        yield PartlyTagged(check_words(words), given)
