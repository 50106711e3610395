"""Check CSV that a person has corrected, for rows and columns that would be misread."""

from __future__ import annotations

import re
from typing import Callable, Iterable, Iterator, NamedTuple, Sequence

from ...errors import format_option, make_warner, quote, warn
from ...text.faults import MAX_NAMED_PLACES
from ...text.layout import Column, Layout
from ...text.sample import Sample
from ...text.sentences import Sentence, ends_sentence
from ..registry import get_table, split_rows
from ..rows import ROW_NUMBER, SCORED_SHEET_COLUMNS, TAG_NAMES, get_cell


class _Row(NamedTuple):
    """A row of a sheet that has row numbers."""

    number: int  # 0 if a person added it
    mark: int  # the number of its sentence, or 0
    word: str
    line: int
    starts_sentence: bool


class _Gap(NamedTuple):
    """A run of row numbers that a sheet lacks."""

    first: int
    last: int
    line: int  # of the row after the gap

    def __str__(self) -> str:
        return f"{self.first} to {self.last}" if self.first < self.last else str(self.first)


def warn_if_sorted(sentences: Iterable[Sentence], layout: Layout, name: str) -> Iterable[Sentence]:
    """Return the sentences of a table, with a warning if its rows turn out to have been sorted."""
    if ROW_NUMBER in layout.names:
        return _check_row_numbers(sentences, layout, name)
    if layout.sentence and layout.header:
        return _check_sentence_numbers(sentences, layout, name)
    return sentences


def _check_row_numbers(
    sentences: Iterable[Sentence], layout: Layout, name: str
) -> Iterator[Sentence]:
    table, order = get_table(layout), _RowOrder(name)
    columns = layout.column(ROW_NUMBER), layout.sentence
    for sentence in sentences:
        for i, place in enumerate(table.list_row_places(sentence)):
            cells = table.split_cells(sentence.lines[place])
            number, mark = (_parse_number(get_cell(cells, column)) for column in columns)
            word, line = get_cell(cells, layout.word), sentence.start + place
            order.add(_Row(number, mark, word, line, starts_sentence=i == 0))
        yield sentence
    order.finish()


class _RowOrder:
    """Warns once if a sheet's row numbers go down, repeat, or skip a part of a sentence."""

    def __init__(self, name: str) -> None:
        self.warn = make_warner(name, only_first=True)
        self.first_number = self.last_repeat = 0
        self.last = _Row(0, 0, "", 0, starts_sentence=True)  # the last one that had a number
        self.added: list[_Row] = []  # the rows since then, which a person added
        self.gaps: list[_Gap] = []

    def add(self, row: _Row) -> None:
        """Check a row against those above it."""
        if not row.number:
            self.added.append(row)
            return
        number, last = row.number, self.last
        if number < last.number and number != self.first_number:  # joined files each start there
            cause = f"{ROW_NUMBER} goes back from {last.number} to {number}"
            self._warn_of_order(cause, f"sort the rows by {ROW_NUMBER} again", row)
        if number == last.number:
            # One repeat may be a row that was copied, to split its word in two.
            if number in (self.first_number, self.last_repeat + 1):
                remedy = "keep each output in a sheet of its own"
                self._warn_of_order(f"{ROW_NUMBER} {number} comes twice", remedy, row)
            self.last_repeat = number
        # Whole sentences may have been removed, and an added row may have replaced another.
        should_follow = last.number and (not row.starts_sentence or row.mark == last.mark + 1)
        if should_follow and number > last.number + len(self.added) + 1:
            self.gaps.append(_Gap(last.number + 1, number - 1, row.line))
        self.first_number = self.first_number or number
        self.last, self.added = row._replace(mark=row.mark or last.mark), []

    def finish(self) -> None:
        """Check the added rows at the end, where sorting puts them, and then report any gaps."""
        last = self.last
        for row in (row for row in self.added if row.word and last.number):
            if row.mark > last.mark:  # new sentences were typed at the end
                break
            if 0 < row.mark < last.mark or ends_sentence([last.word], row.word):
                cause = f"{quote(row.word)} has no {ROW_NUMBER}, and comes after its sentence"
                self._warn_of_order(cause, "move its row to its place", row)
        if self.gaps:  # this waits for the end, since sorted rows have gaps too
            self.warn(_describe_gaps(self.gaps), self.gaps[0].line)

    def _warn_of_order(self, cause: str, remedy: str, row: _Row) -> None:
        self.warn(f"{cause}, so words are out of order; {remedy}", row.line)


def _describe_gaps(gaps: Sequence[_Gap]) -> str:
    named = gaps[:MAX_NAMED_PLACES]
    numbers = ", ".join(map(str, named))
    if len(gaps) > len(named):
        numbers += " and more"
    remedy = "that is fine if they were deleted on purpose; otherwise save all of the rows"
    return f"rows are missing, with {ROW_NUMBER} {numbers}; {remedy}"


def _parse_number(cell: str) -> int:
    return int(cell) if re.fullmatch(r"\d{1,12}", cell) else 0


def _check_sentence_numbers(
    sentences: Iterable[Sentence], layout: Layout, name: str
) -> Iterator[Sentence]:
    warn_once, last = make_warner(name, only_first=True), ""
    table = get_table(layout)
    seen: set[str] = set()
    for sentence in sentences:
        if sentence.places:
            row = table.split_cells(sentence.lines[sentence.places[0]])
            mark = get_cell(row, layout.sentence) or last
            if mark in ("0", "1"):  # each document may number its sentences from the start
                seen.clear()
            if mark != last and mark in seen and mark.isdecimal():
                cause = f"sentence {mark} starts again here, so words are out of order"
                warn_once(f"{cause}; keep each sentence's rows together", sentence.line_of(0))
            seen.add(mark)
            last = mark
        yield sentence


def warn_of_two_tag_columns(sample: Sample, layout: Layout, warn_at: Callable[..., None]) -> None:
    """Warn if the tags are read from `pos`, which `run` adds, and an earlier column has some."""
    if layout.name(layout.tags) != "pos" or not layout.header:
        return
    (used,) = layout.tags
    rows = split_rows(sample, layout)
    tags = {get_cell(row, used) for row in rows}
    for column, other in enumerate(layout.names[: used - 1], 1):
        values = {get_cell(row, column) for row in rows}
        filled = values - {"", "_"}
        if other in TAG_NAMES and filled and (filled != values or filled & tags):
            cause = f"the tags are read from the column pos, so those in {other} are ignored"
            remedy = f"give {format_option('tag_column', other)}"
            if filled != values:
                remedy = f"remove pos and fill the gaps in {other} with `run --keep-tags`"
            return warn_at(f"{cause}; to use them, {remedy}", layout.header)


def warn_of_unread_corrections(sheet: Layout, wanted: Sequence[Column], name: str) -> None:
    """Warn if a sheet that lacks the `wanted` columns of tags has another that a person added."""
    if added := [column for column in sheet.names if column and column not in SCORED_SHEET_COLUMNS]:
        missing = ",".join(map(str, wanted))
        cause = f"the tags are read from the column tag, as there is no column {missing}"
        remedy = f"if they are in {' or '.join(added)}, copy them into tag"
        warn(f"{cause}; {remedy}", name, sheet.header)
