"""The first lines of a file, and the summaries of them that format detection needs."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from itertools import filterfalse, islice
from typing import Iterable, Sequence

from ..errors import TaggerError
from ..formats.rows import is_annotation_line, is_break, is_comment, is_data, split_cells
from ..formats.table_reader import read_records
from .layout import VERTICAL, Layout
from .lines import Line
from .sentences import is_blank, is_markup

Sample = Sequence[Line]
Rows = Sequence[Sequence[str]]

MAX_SAMPLE_LINES = 2000
MAX_SHAPE_LINES = 200  # enough to show a table's shape
MAX_SAMPLED_CHARACTERS = 2000  # only the start of a long line is looked at
# A file this short may well be one sentence, or all one-word sentences.
MAX_SHORT_FILE_LINES = 20
MIN_EXAMPLES = 3  # fewer lines or words than this show no pattern
MAJORITY, NEARLY_ALL = 0.5, 0.9


def is_mostly(facts: Iterable[object], share: float = MAJORITY) -> bool:
    """Return whether more than this share of the facts are true."""
    counts = Counter(map(bool, facts))
    return counts[True] > share * (counts[True] + counts[False])


def is_nearly_all(facts: Iterable[object]) -> bool:
    """Return whether at least nine in ten of the facts are true."""
    counts = Counter(map(bool, facts))
    return counts[True] >= NEARLY_ALL * (counts[True] + counts[False])


def is_non_data(line: str) -> bool:
    """Return whether a line is not data in any table, and so says nothing about the format."""
    return (
        is_blank(line) or is_markup(line) or is_annotation_line(line) or is_comment(line, VERTICAL)
    )


def select_data_lines(sample: Sample) -> list[str]:
    """Return the first lines that may be data, each cut to a bounded length."""
    lines = (line[:MAX_SAMPLED_CHARACTERS] for _, line in sample)
    return list(islice(filterfalse(is_non_data, lines), MAX_SHAPE_LINES))


def split_row_groups(sample: Sample, layout: Layout) -> list[Rows]:
    """Return the cells of the first data rows, in the groups that blank lines separate."""
    groups: list[list[list[str]]] = [[]]
    size = 0
    for number, line in read_records(sample, layout):
        if size == MAX_SHAPE_LINES:
            break
        if is_break(line, layout):
            groups.append([])
        elif is_data(number, line, layout):
            with suppress(TaggerError):
                groups[-1].append(split_cells(line, layout))
                size += 1
    return [group for group in groups if group]


def split_rows(sample: Sample, layout: Layout) -> Rows:
    """Return the cells of the first data rows."""
    return [row for group in split_row_groups(sample, layout) for row in group]


def find_usual_width(rows: Rows) -> int:
    """Return the number of cells that most of the rows have, or 0 if they do not agree."""
    for width, n in Counter(map(len, rows)).most_common(1):
        if n > MAJORITY * len(rows):
            return width
    return 0
