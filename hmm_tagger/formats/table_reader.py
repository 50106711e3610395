"""Read any table with one word in each row: vertical text, the CoNLL family, CSV and VRT."""

from __future__ import annotations

import re
from collections import deque
from typing import Iterable, Iterator

from ..errors import ReadError, TaggerError, quote
from ..text.layout import Layout
from ..text.lines import MAX_LINE_CHARACTERS, Line
from ..text.sentences import (
    MAX_SENTENCE_TOKENS,
    MISSING_TAG_ADVICE,
    MultiwordToken,
    Sentence,
    ends_sentence,
    split_tokens,
    split_word_and_tag,
)
from .rows import (
    OpenQuoteError,
    get_cell,
    is_break,
    is_data,
    is_label,
    join_tag,
    split_cells,
    split_raw_cells,
)

MULTIWORD_ID = r" *([1-9]\d{0,6})-(\d{1,7}) *"

MAX_ROW_LINES = 1000  # a quoted cell may span lines


def read_table(lines: Iterable[Line], layout: Layout) -> Iterator[Sentence]:
    """Yield the sentences of a table. Every line is kept in one of them, for the output."""
    sentence, size = None, 0
    rows = _RowReader(layout)
    for number, line in read_records(lines, layout):
        if sentence is None:
            sentence, size = Sentence.at(number), 0
        ends = is_break(line, layout)
        try:
            if not ends and is_data(number, line, layout):
                row = split_cells(line, layout)
                if rows.starts_sentence(row, sentence):
                    faults = rows.find_missing_break(number, row)
                    yield sentence._replace(faults=sentence.faults + faults)
                    sentence, size = Sentence.at(number)._replace(faults=faults), 0
                if not rows.is_heading(row, sentence):
                    rows.add(number, row, sentence, is_spaced="\t" not in line)
        except ReadError as error:
            sentence.faults.append((number, error))
        sentence.lines.append(line)
        size += len(line) + 1
        if ends or size > MAX_LINE_CHARACTERS + 1 or len(sentence.words) > MAX_SENTENCE_TOKENS:
            yield sentence
            sentence = None
    if sentence:
        yield sentence


class _RowReader:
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
        """Return a fault if CoNLL-U lacks a blank line here. Both sentences are then in doubt."""
        if self.layout.format != "conllu":
            return []
        cause = f"the ID is {quote(get_cell(row, self.layout.id_column))} again"
        return [(number, ReadError(cause, "put a blank line between sentences"))]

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
        if layout.format == "conllu":
            self._check_conllu(row, sentence)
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

    def _check_conllu(self, row: list[str], sentence: Sentence) -> None:
        width, expected = len(self.layout.names), str(len(sentence.words) + 1)
        if len(row) != width or not all(row):
            filled = sum(map(bool, row))
            cause = f"CoNLL-U needs {width} fields between single tabs, and this row has {filled}"
            raise ReadError(cause, "write _ for an empty one")
        found = get_cell(row, self.layout.id_column)
        if found and found != expected and not sentence.faults:
            cause = f"the ID is {quote(found)}, not {expected}"
            raise ReadError(cause, "number the words of each sentence from 1, with no gap")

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


def list_row_places(sentence: Sentence, layout: Layout) -> list[int]:
    """Return the index of each of a sentence's rows: those of its words, and a blank one after."""
    last = len(sentence.lines) - 1
    is_closed = is_break(sentence.lines[last], layout) and sentence.start + last > layout.preamble
    return [*sentence.places, last] if is_closed else sentence.places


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


def read_records(lines: Iterable[Line], layout: Layout) -> Iterable[Line]:
    r"""Return each row as one line, although a quoted CSV cell may span several.

    After a stray quote, the next line is a row again.

    >>> list(read_records(enumerate(['a,"two', 'lines"', 'b,"stray', "c,"], 1), Layout("csv", ",")))
    [(1, 'a,"two\nlines"'), (3, 'b,"stray'), (4, 'c,')]
    """
    return _join_csv_lines(iter(lines), layout) if layout.format == "csv" else lines


def _join_csv_lines(lines: Iterator[Line], layout: Layout) -> Iterator[Line]:
    again: deque[Line] = deque()  # lines that turned out to be no part of the row above

    def take() -> Line | None:
        return again.popleft() if again else next(lines, None)

    for number, line in iter(take, None):
        row, taken = line, []
        if number > layout.preamble or number == layout.header:
            for later in iter(take, None) if _ends_inside_quotes(row, layout) else ():
                taken.append(later)
                _, text = later
                row += "\n" + text
                is_too_long = len(taken) >= MAX_ROW_LINES or len(row) > MAX_LINE_CHARACTERS
                if is_too_long or ('"' in text and not _ends_inside_quotes(row, layout)):
                    break
        if taken and not _is_valid_record(row, layout):
            again.extendleft(reversed(taken))
            row = line
        yield number, row


def _ends_inside_quotes(row: str, layout: Layout) -> bool:
    try:
        split_raw_cells(row, layout.separator)
    except TaggerError as error:
        return isinstance(error, OpenQuoteError)
    return False


def _is_valid_record(row: str, layout: Layout) -> bool:
    """Return whether joined lines make a row. A word or a tag that spans lines has stray quotes."""
    try:
        found = split_cells(row, layout)
    except TaggerError:
        return False
    columns = [layout.word, *layout.tags] if layout.tagged else []
    return not any("\n" in get_cell(found, column) for column in columns)
