"""The first lines of a file, and what most of them are like."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from itertools import filterfalse, islice
from typing import Iterable, Sequence

from ..errors import TaggerError
from .layout import VERTICAL, Layout
from .lines import Line
from .rows import is_annotation_line, is_break, is_comment, is_data, split_cells
from .sentences import is_blank, is_markup
from .table_reader import read_records

Sample = Sequence[Line]
Rows = Sequence[Sequence[str]]

SAMPLE = 2000  # lines
SHAPE = 200  # rows that show a table's shape
WIDEST = 2000  # characters of a line that are looked at
LONG_FILE = 20  # lines: with no more than this, one sentence, or many of one word, is no surprise
MOST, NEARLY_ALL = 0.5, 0.9


def mostly(facts: Iterable[object], share: float = MOST) -> bool:
    """Whether more than that share of them are true."""
    counts = Counter(map(bool, facts))
    return counts[True] > share * (counts[True] + counts[False])


def nearly_all(facts: Iterable[object]) -> bool:
    counts = Counter(map(bool, facts))
    return counts[True] >= NEARLY_ALL * (counts[True] + counts[False])


def is_aside(line: str) -> bool:
    """What is no data in any table, and so says nothing of the format."""
    return (
        is_blank(line) or is_markup(line) or is_annotation_line(line) or is_comment(line, VERTICAL)
    )


def data_of(sample: Sample) -> list[str]:
    lines = (line[:WIDEST] for _, line in sample)
    return list(islice(filterfalse(is_aside, lines), SHAPE))


def runs_of(sample: Sample, layout: Layout) -> list[Rows]:
    """The first rows that are data and can be split, in the runs that blank lines part."""
    runs: list[list[list[str]]] = [[]]
    size = 0
    for number, line in read_records(sample, layout):
        if size == SHAPE:
            break
        if is_break(line, layout):
            runs.append([])
        elif is_data(number, line, layout):
            with suppress(TaggerError):
                runs[-1].append(split_cells(line, layout))
                size += 1
    return [run for run in runs if run]


def rows_of(sample: Sample, layout: Layout) -> Rows:
    return [row for run in runs_of(sample, layout) for row in run]


def usual_width(rows: Rows) -> int:
    """That of most of the rows, or 0."""
    for width, n in Counter(map(len, rows)).most_common(1):
        if n > MOST * len(rows):
            return width
    return 0
