"""Check a guess that the text to be tagged is a table, against the lines after its opening."""

from __future__ import annotations

import re
from typing import Iterable, Iterator

from ..errors import TaggerError, option
from .detect_columns import NUMBER, TITLE_LINES, holds_tags
from .detect_tables import header_in, is_conllu, is_quoted
from .layout import Habits, Hints, Layout
from .lines import PADDING, Line
from .rows import cell, cells, is_break, is_data, is_label
from .sample import LONG_FILE, Sample, mostly, nearly_all, rows_of
from .sentences import Sentence, tokens
from .table_reader import records


def is_plainly_table(lines: Sample, layout: Layout, habits: Habits) -> bool:
    """Return whether the lines fit a guessed table so well that they cannot be sentences.

    Tabs and commas are good evidence, so such a table may have a few faulty rows. Where spaces
    separate the columns, every row is also a sentence, so all of them must fit.
    """
    rows = list(_find_rows(lines, layout))
    fits = [_fits(row, layout) for row in rows]
    if not layout.spaced:
        return nearly_all(fits)
    if not all(fits):
        return False
    if layout.tags and not layout.names:  # tagging would replace that column, which may be words
        (column,) = layout.tags
        return len(rows) > LONG_FILE and holds_tags(rows_of(lines, layout), column, habits.tags)
    return True


def has_table_below_title(lines: Sample) -> bool:
    """Return whether one of the first few lines is a header, with only its rows below it."""
    for i, (number, line) in enumerate(lines[: 2 * TITLE_LINES], 1):
        if header := header_in(line, Hints(), None):
            rows = list(_find_rows(lines[i:], header._replace(preamble=number)))
            widths = {len(row.split(header.separator)) for row in rows}
            return widths == {len(header.names)} and not mostly(" " in row for row in rows)
    return False


def refuse_misfits(sentences: Iterable[Sentence], layout: Layout, name: str) -> Iterator[Sentence]:
    """Yield the sentences of a guessed table, but stop at a row where tagging would lose text."""
    for sentence in sentences:
        for i, place in enumerate(sentence.places):
            if _would_lose_text(sentence.lines[place], layout):
                cause = "the first lines look like a table, but this one does not fit it"
                remedy = f"mend it, or give {option('format', 'slash')} for a sentence a line"
                raise TaggerError(f"{cause}; {remedy}", name, sentence.line_of(i))
        yield sentence


def _find_rows(lines: Iterable[Line], layout: Layout) -> Iterator[str]:
    for number, line in records(lines, layout):
        is_row = not is_break(line, layout) and is_data(number, line, layout)
        if is_row and not (layout.labels and is_label(tokens(line))):
            yield line


def _fits(line: str, layout: Layout) -> bool:
    """Return whether a line is written as a row of the table would be."""
    if layout.format == "csv":
        return _fits_csv(line.strip(PADDING), layout)
    row = cells(line, layout)
    if layout.format == "conllu":
        return len(row) == len(layout.names) or is_conllu(line)
    numbers = [] if layout.names or layout.groups else row[: layout.word - 1]
    if not all(re.fullmatch(NUMBER, x) for x in numbers):
        return False
    if "\t" in line.strip(PADDING):
        return True
    return len(tokens(line)) == (layout.spaced or 1)


def _fits_csv(line: str, layout: Layout) -> bool:
    """Return whether a line is meant as a row of CSV. The reader reports any fault in it."""
    if layout.separator in tokens(line) and '"' not in line:
        return False  # a comma between spaces is a word
    is_lone_word = layout.word == 1 and (" " not in line or is_quoted([line]))
    return layout.separator in line or (is_lone_word and line.count('"') % 2 == 0)


def _would_lose_text(line: str, layout: Layout) -> bool:
    """Return whether the tag would be written over a cell that the guess did not foresee."""
    row = cells(line, layout)
    if layout.added:
        return any(cell(row, column) for column in layout.tags)
    if layout.format != "vertical" or len(row) <= layout.word:
        return False
    is_narrow = "\t" not in line and len(row) <= max(layout.spaced, len(layout.names))
    return not (is_narrow or _fits(line, layout))
