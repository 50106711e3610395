"""Check CSV that a person has corrected, for rows and columns that would be misread."""

from __future__ import annotations

import re
from typing import Callable, Iterable, Iterator, NamedTuple, Sequence

from ...errors import format_option, make_warner, warn
from ...text.faults import MAX_NAMED_PLACES
from ...text.layout import Column, Layout
from ...text.sample import Sample
from ...text.sentences import Sentence
from ..registry import get_table, split_rows
from ..rows import ROW_NUMBER, SCORED_SHEET_COLUMNS, TAG_NAMES, get_cell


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
    """Yield the sentences, and warn if their row numbers go down, or skip a part of a sentence."""
    warn_once = make_warner(name, only_first=True)
    columns = layout.column(ROW_NUMBER), layout.sentence
    first = last = last_mark = unnumbered = 0
    gaps: list[_Gap] = []
    for sentence in sentences:
        for i, place in enumerate(get_table(layout).list_row_places(sentence)):
            row, line = get_table(layout).split_cells(sentence.lines[place]), sentence.start + place
            number, mark = (_parse_number(get_cell(row, column)) for column in columns)
            if not number:  # a person added this row, perhaps in place of another
                unnumbered += 1
                continue
            if number < last and number != first:  # joined files each start at the first
                cause = f"{ROW_NUMBER} goes back from {last} to {number}, so words are out of order"
                warn_once(f"{cause}; sort the rows by {ROW_NUMBER} again", line)
            should_follow = last and (i > 0 or mark == last_mark + 1)  # whole sentences may go
            if should_follow and number > last + unnumbered + 1:
                gaps.append(_Gap(last + 1, number - 1, line))
            first, last, last_mark, unnumbered = first or number, number, mark or last_mark, 0
        yield sentence
    if gaps:  # this waits for the end, since sorted rows have gaps too
        warn_once(_describe_gaps(gaps), gaps[0].line)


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
    seen: set[str] = set()
    for sentence in sentences:
        if sentence.places:
            row = get_table(layout).split_cells(sentence.lines[sentence.places[0]])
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
