"""Tables that say what they are, with or without their tags: by a header, quotes or numbers."""

from __future__ import annotations

import re
from typing import Sequence

from ..layout import VERTICAL, Habits, Hints, Layout
from ..rows import GROUP
from ..sentences import tokens
from .headers import PLUS, csv_layouts, declared_delimiter, headed_table
from .sample import Sample, data_of, mostly, nearly_all, rows_of, usual_width

FIELDS = 10  # of CoNLL-U
FEWEST_BLANK_FIELDS = 3  # where its tabs have become spaces
WIDEST_ROW = 5000  # characters
FEWEST_ROWS = 3  # of CSV with no header
QUOTED = r'"([^"]|"")*"'
NUMBERED = r'\s*"?\d+"?[,;]"?[^\d\s]'  # 1,The
SHAKTI = Layout("vertical", "\t", word=2, tags=(3,), groups=True)


def is_conllu(line: str) -> bool:
    """Ten fields that start with an ID, even if tabs have become spaces; or CoNLL-U Plus.

    >>> is_conllu("1 The the DET DT _ 2 det _ _"), is_conllu("# global.columns = FORM UPOS")
    (True, True)
    """
    row = tokens(line[:WIDEST_ROW])
    if len(row) < FIELDS - 1 or not re.fullmatch(r"[-.]*\d[\d.-]*", row[0]):
        return bool(re.match(PLUS, line))
    is_spaced = len(row) == FIELDS and row.count("_") >= FEWEST_BLANK_FIELDS
    return is_spaced or line.rstrip().count("\t") == FIELDS - 1


def evident_table(sample: Sample, hints: Hints, habits: Habits | None) -> Layout | None:
    for number, line in sample:
        if (sign := declared_delimiter(line)) and hints.format in ("auto", "csv"):
            hints = hints._replace(format="csv", separator=hints.separator or sign)
            layout = headed_table(sample, hints, habits) or csv_layout(sample, hints)
            return layout._replace(preamble=max(layout.preamble, number))
        if tokens(line):
            break
    if headed := headed_table(sample, hints, habits):
        return headed
    data = data_of(sample)
    if hints.format == "csv" or (hints.format == "auto" and is_csv(data, hints, habits)):
        return csv_layout(sample, hints)
    if has_groups(data):
        return SHAKTI
    has_rows = any("\t" in line for line in data) or (habits and habits.by_row)
    if hints.format == "auto" and has_rows and is_quoted(data):
        return Layout("csv", "\t")
    return None


def csv_layout(sample: Sample, hints: Hints) -> Layout:
    """With no header, the delimiter is the one that makes the most columns."""
    layouts = csv_layouts(hints) or [VERTICAL]
    return max(layouts, key=lambda layout: usual_width(rows_of(sample, layout)))


def is_csv(lines: Sequence[str], hints: Hints, habits: Habits | None) -> bool:
    """With no header, every line must have the delimiter, and hardly any a space.

    >>> is_csv(["The,DT", "dog,NN", "ran,VBD"], Hints(), None)
    True
    """
    signs = [x.separator for x in csv_layouts(hints) if x.separator != "\t"]
    packed = [len(tokens(line)) == 1 for line in lines]
    if hints.word or hints.tags:
        return mostly(packed) and any(mostly(x in line for line in lines) for x in signs)
    if hints.separator or len(lines) < FEWEST_ROWS or not nearly_all(packed):
        return False
    if habits and not habits.by_row and not mostly(re.match(NUMBERED, line) for line in lines):
        return False
    return any(all(sign in line for line in lines) for sign in signs)


def is_quoted(lines: Sequence[str]) -> bool:
    r"""Tabs between cells that a spreadsheet has quoted. A word such as "so" is no proof.

    >>> is_quoted(['"The"\t"DT"']), is_quoted(["a\tDT", '"so"\tRB', "b\tNN"])
    (True, False)
    """
    rows = [[cell.strip() for cell in line.strip().split("\t")] for line in lines]
    opened = [cell for row in rows for cell in row if cell.startswith('"')]
    if not all(re.fullmatch(QUOTED, cell) for cell in opened):
        return False
    quotes = [[cell.startswith('"') for cell in row] for row in rows]
    has_whole_row = any(len(row) > 1 and all(row) for row in quotes)
    return has_whole_row or mostly(map(any, quotes))


def has_groups(lines: Sequence[str]) -> bool:
    r"""The Shakti Standard Format, whose rows are grouped into chunks.

    >>> has_groups(["1\t((\tNP", "1.1\tdogs\tNN", "\t))"])
    True
    """
    marks = [line for line in lines if re.match(GROUP, line)]
    return any("\t((\t" in line for line in marks) and any("))" in line for line in marks)
