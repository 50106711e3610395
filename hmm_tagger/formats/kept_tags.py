"""Checks and warnings for --keep-tags."""

from __future__ import annotations

from itertools import zip_longest
from typing import Any, Collection, Iterable, Iterator, NamedTuple, Sequence

from ..checks import check_words, iterate_collection
from ..errors import TaggerError, format_option, make_warner, quote
from ..text.diagnostics.already_tagged import is_stray_row
from ..text.format import Format
from ..text.layout import Column, Layout, TrainingConventions
from ..text.sample import Sample, is_mostly
from ..text.sentences import PartlyTagged, Sentence, TagSet, has_letter
from .diagnostics.sheets import warn_of_two_tag_columns
from .registry import get_table, split_rows
from .table import UNTAGGED


class _UnreadTag(NamedTuple):
    tag: str
    column: str
    line: int


class TagKeeper:
    """Reads one file's given tags, and warns once if any is not read or is not the model's."""

    def __init__(
        self,
        format: Format,
        wanted: Sequence[Column],
        conventions: TrainingConventions,
        sample: Sample,
        name: str,
    ) -> None:
        self.format, self.layout = format, format.layout
        self.conventions, self.name = conventions, name
        self.columns = format.choose_given_columns(wanted, conventions)
        self.is_column_chosen = bool(wanted)
        self.warn = make_warner(name, only_first=True)
        if not wanted:
            warn_of_two_tag_columns(sample, self.layout, self.warn)
        self.tags = TagSet()  # the tags that have been given so far
        self.lettered_tags = set(filter(has_letter, self.conventions.tags))
        self.text_columns = _find_text_columns(sample, self.layout, self.conventions.tags)
        self.unread: _UnreadTag | None = None

    def keep(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Yield the sentences with their given tags."""
        has_words = False
        for read in sentences:
            sentence = self.format.split_given_tags(read, self.columns, self.conventions)
            if not (self.layout.has_inline_tags or self.unread):
                self.unread = self._find_unread_tag(sentence)
            tags = list(map(self._check_tag, sentence.given, sentence.line_numbers()))
            for message, line in self._diagnose_sentence(sentence, tags):
                self._warn_of_unread_tag()  # an unread column would be the real cause
                self.warn(message, line)
            has_words = has_words or bool(sentence.words)
            yield sentence
        self._warn_of_unread_tag()
        if has_words and not self.tags:
            place = f"as word{self.layout.separator}TAG"
            if not self.layout.has_inline_tags:
                place = f"in a column, and name it with {format_option('tag_column')}"
            self.warn(f"no tag was found to keep; write the model's tags {place}")

    def _check_tag(self, tag: str, line: int) -> str:
        """Return a given tag in NFC, and refuse it if it is not visible text."""
        try:
            return self.tags[tag] if tag else ""
        except TaggerError as error:
            raise TaggerError(str(error), self.name, line) from None

    def _find_unread_tag(self, sentence: Sentence) -> _UnreadTag | None:
        """Return the first cell that has one of the model's tags, and differs from the kept tag."""
        table = get_table(self.layout)
        for i, place in enumerate(sentence.places):
            read = sentence.words[i], sentence.given[i]
            cells = table.split_cells(sentence.lines[place])
            for column, cell in enumerate(cells, 1):
                if (
                    cell in self.lettered_tags
                    and cell not in read
                    and column not in self.text_columns
                ):
                    return _UnreadTag(cell, self.layout.name([column]), sentence.line_of(i))
        return None

    def _warn_of_unread_tag(self) -> None:
        is_choice_right = self.is_column_chosen and not self.lettered_tags.isdisjoint(self.tags)
        if self.unread and not is_choice_right:
            tag, column, line = self.unread
            cause = f"the column {column} has the model's tag {quote(tag)}, but is not read"
            remedy = f"to keep its tags, give {format_option('tag_column', column)}"
            self.warn(f"{cause}; {remedy}", line)

    def _diagnose_sentence(self, sentence: Sentence, tags: list[str]) -> Iterator[tuple[str, int]]:
        """Yield a warning, with its line, for each tag that will not help or is not read."""
        if is_stray_row(sentence, self.format, self.conventions):
            remedy = f"if this is a table, give {format_option('format', 'vertical')}"
            yield f"a tag after a tab is read as a word; {remedy}", sentence.start
        for word, tag, line in zip(sentence.words, tags, sentence.line_numbers()):
            if tag and tag not in self.conventions.tags:
                yield _describe_new_tag(word, tag), line
            elif not tag and (message := self._diagnose_token(word)):
                yield message, line

    def _diagnose_token(self, token: str) -> str:
        """Return a warning if a word seems to end in a tag, or else ""."""
        conventions = self.conventions
        if token.isalnum() or not self.layout.has_inline_tags or conventions.knows(token):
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


def _find_text_columns(sample: Sample, layout: Layout, tags: Collection[str]) -> set[int]:
    """Return the columns, such as lemmas or notes, whose filled cells are mostly not `tags`."""
    found = set()
    for column, cells in enumerate(zip_longest(*split_rows(sample, layout), fillvalue=""), 1):
        values = set(filter(has_letter, cells))
        if values and not is_mostly(value in tags for value in values):
            found.add(column)
    return found


def _describe_new_tag(word: str, tag: str) -> str:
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
            if tag and tags[tag] not in known:
                warn(_describe_new_tag(word, tag))
            words.append(word)
            given.append(tag)
        yield PartlyTagged(check_words(words), given)
