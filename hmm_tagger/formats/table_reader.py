"""Take the words, the tags and the sentence boundaries from a table's rows."""

from __future__ import annotations

import re

from ..errors import ReadError, quote
from ..text.layout import Layout
from ..text.sentences import (
    MISSING_TAG_ADVICE,
    MultiwordToken,
    Sentence,
    ends_sentence,
    split_tokens,
    split_word_and_tag,
)
from .rows import get_cell, is_label, join_tag

MULTIWORD_ID = r" *([1-9]\d{0,6})-(\d{1,7}) *"


class RowReader:
    """Takes the word and the tag from each row, and checks them."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.mark = ""  # the last value in the sentence column
        self.first_line = 0  # the line of the sentence's first row
        self.first_row: list[str] = []
        self.labelled = 0  # the start of the last sentence that had a label
        self.tags: set[str] = set()  # the tags of rows as wide as their sentence's first

    def starts_sentence(self, row: list[str], sentence: Sentence) -> bool:
        """Return whether this row starts a new sentence, although no blank line came before it."""
        layout, before = self.layout, self.mark
        self.mark = get_cell(row, layout.sentence) or before
        if not sentence.words:
            return False
        if layout.splits_at_punctuation:
            word = get_cell(row, layout.word)
            if layout.has_inline_tags and layout.tagged:
                word = word.rpartition(layout.separator)[0] or word
            return ends_sentence(sentence.words, word)
        restarts = get_cell(row, layout.id_column) == get_cell(self.first_row, layout.id_column)
        return self.mark != before or (restarts and layout.id_column > 0)

    def find_missing_break(self, number: int, row: list[str]) -> list[tuple[int, ReadError]]:
        """Return a fault if the format needs a blank line before a row that starts a sentence."""
        return []

    def is_heading(self, row: list[str], sentence: Sentence) -> bool:
        """Return whether a row is a sentence's label, or a header that `cat` has repeated."""
        layout = self.layout
        if layout.has_sentence_labels and not sentence.words and self.labelled != sentence.start:
            self.labelled = sentence.start
            return is_label(row)
        if not layout.header or len(row) == 1:
            return False
        return [name.lower() for name in row] == list(layout.names)

    def add(self, number: int, row: list[str], sentence: Sentence, is_spaced: bool) -> None:
        """Add a row's word and tag to the sentence, or raise an error that says what is wrong."""
        layout = self.layout
        if not sentence.words:
            self.first_line, self.first_row = number, row
        word, place = get_cell(row, layout.word), len(sentence.lines)
        if not word or "\t" in word:
            raise ReadError(f"column {layout.word} has {quote(word)}, not a word", "put one there")
        if "\n" in word:
            cause = f"column {layout.name([layout.word])} holds running text, not a word"
            raise ReadError(cause, "put a word in each row, or tag it as plain text")
        if not layout.tagged:
            sentence.add(place, word)
        elif layout.has_inline_tags:
            if len(split_tokens(word)) > 1:
                raise ReadError("more than one token on the line", "give each its own")
            sentence.add(place, *split_word_and_tag(layout.separator, word))
        else:
            parts = [get_cell(row, column) for column in layout.tags]
            sentence.add(place, word, join_tag(parts))
            self._check_tag(word, parts)
            self._check_width(row, parts[0], is_spaced)

    def _check_tag(self, word: str, parts: list[str]) -> None:
        if all(parts) and (parts.count("_") < len(parts) or not self.layout.id_column):
            return
        column = self.layout.name(self.layout.tags)
        if column != "feats":  # in FEATS, _ is a value
            raise ReadError(f"{quote(word)} has no tag in column {column}", MISSING_TAG_ADVICE)

    def _check_width(self, row: list[str], tag: str, is_spaced: bool) -> None:
        """Refuse a row whose columns have shifted. Between tabs, a last column may be optional."""
        if len(row) == len(self.first_row):
            self.tags.add(tag)
            return
        is_shifted = tag not in self.tags and not self.tags.isdisjoint(row[self.layout.word :])
        if is_shifted or (is_spaced and not self.layout.names):
            cause = f"{len(row)} columns, unlike line {self.first_line}"
            raise ReadError(cause, "use the same separator between all columns")


def find_multiword_tokens(sentence: Sentence, layout: Layout) -> list[MultiwordToken]:
    """Return the multiword tokens that a sentence's range lines, such as `3-4 au`, define."""
    found: list[MultiwordToken] = []
    if layout.name([layout.word]) == "lemma":
        return found
    for line in sentence.lines:
        row = line.split("\t") if "-" in line else []
        numbers = re.fullmatch(MULTIWORD_ID, get_cell(row, layout.id_column))
        form = get_cell(row, layout.word).strip(" ")
        if numbers and form:
            first, last = map(int, numbers.groups())
            if first < last <= len(sentence.words):
                found.append(MultiwordToken(first - 1, last, form))
    return found
