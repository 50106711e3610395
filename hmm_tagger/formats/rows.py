"""The cells of a table's row, and the names of its columns."""

from __future__ import annotations

from collections import Counter
from typing import Sequence

from ..text.layout import Layout
from ..text.sample import MAJORITY

Rows = Sequence[Sequence[str]]

WORD_NAMES = ("form", "word", "token", "wordform", "words", "tokens", "text")
TAG_NAMES = ("upos", "pos", "postag", "pos_tag", "cpostag", "xpos", "tag", "tags", "label")
SENTENCE_NAMES = r"sent(ence)?[\W_]*(id|idx|index|no|num|number|#)?|sid"
ROW_ID = r"\d+([-._:]\d+)*"
RANGE_ID = r"\d+[-.]\d+"  # matches 1-2, and the empty node 2.1

SHEET_COLUMNS = ("sentence", "word", "tag")  # those of the CSV that `run` creates
# With confidences, it also gets these columns. The second can restore the order of sorted rows.
CONFIDENCE, ROW_NUMBER = "confidence", "row_number"
SCORED_SHEET_COLUMNS = (*SHEET_COLUMNS, CONFIDENCE, ROW_NUMBER)


def is_label(row: Sequence[str]) -> bool:
    """Return whether a row is a sentence's ID, alone on its line.

    >>> is_label(["s-1"]), is_label(["dog"])
    (True, False)
    """
    return len(row) == 1 and any(map(str.isdigit, row[0]))


def get_cell(row: Sequence[str], column: int) -> str:
    """Return the cell in a column that counts from 1, or "" if the row has no such column."""
    return row[column - 1] if 0 < column <= len(row) else ""


def join_tag(parts: Sequence[str]) -> str:
    """Join the cells of several columns into one tag, such as NOUN+NN+Number=Sing."""
    if len(parts) == 1:
        return parts[0]
    return "+".join(part.replace("%", "%25").replace("+", "%2B") for part in parts)


def split_tag(tag: str, columns: int) -> list[str]:
    """Split a joined tag back into the cells of its columns. A person's tag may not fit them.

    >>> split_tag("VERB+", 2), split_tag("ADV", 2), split_tag("A+B+C", 2)
    (['VERB', '_'], ['ADV', '_'], ['A', 'B+C'])
    """
    if columns == 1:
        return [tag]
    parts = tag.split("+", columns - 1)
    parts += [""] * (columns - len(parts))
    return [part.replace("%2B", "+").replace("%25", "%") or "_" for part in parts]


def find_usual_width(rows: Rows) -> int:
    """Return the number of cells that most of the rows have, or 0 if they do not agree."""
    for width, n in Counter(map(len, rows)).most_common(1):
        if n > MAJORITY * len(rows):
            return width
    return 0


def find_named_column(layout: Layout, names: Sequence[str]) -> int:
    """Return the column that has the earliest of these names, or 0."""
    return next((layout.names.index(name) + 1 for name in names if name in layout.names), 0)
