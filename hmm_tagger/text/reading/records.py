"""The rows of CSV, where a quoted cell may span lines."""

from __future__ import annotations

from collections import deque
from typing import Iterable, Iterator

from ...errors import TaggerError
from ..layout import Layout
from ..lines import MOST_CHARACTERS, Line
from ..rows import cell, cells
from ..spreadsheet import OpenQuote, raw_cells

MOST_LINES = 1000  # of a row


def records(lines: Iterable[Line], layout: Layout) -> Iterable[Line]:
    r"""Each row as one line. After a stray quote, the next line is a row again.

    >>> list(records(enumerate(['a,"two', 'lines"', 'b,"stray', "c,"], 1), Layout("csv", ",")))
    [(1, 'a,"two\nlines"'), (3, 'b,"stray'), (4, 'c,')]
    """
    return joined(iter(lines), layout) if layout.format == "csv" else lines


def joined(lines: Iterator[Line], layout: Layout) -> Iterator[Line]:
    again: deque[Line] = deque()  # lines that turned out to be no part of the row above

    def take() -> Line | None:
        return again.popleft() if again else next(lines, None)

    for number, line in iter(take, None):
        row, taken = line, []
        if number > layout.preamble or number == layout.header:
            for later in iter(take, None) if is_open(row, layout) else ():
                taken.append(later)
                _, text = later
                row += "\n" + text
                is_too_long = len(taken) >= MOST_LINES or len(row) > MOST_CHARACTERS
                if is_too_long or ('"' in text and not is_open(row, layout)):
                    break
        if taken and not is_sound(row, layout):
            again.extendleft(reversed(taken))
            row = line
        yield number, row


def is_open(row: str, layout: Layout) -> bool:
    try:
        raw_cells(row, layout.separator)
    except TaggerError as error:
        return isinstance(error, OpenQuote)
    return False


def is_sound(row: str, layout: Layout) -> bool:
    """In tagged text, a word or a tag that spans lines has two stray quotes round it."""
    try:
        found = cells(row, layout)
    except TaggerError:
        return False
    ours = [layout.word, *layout.tags] if layout.tagged else []
    return not any("\n" in cell(found, column) for column in ours)
