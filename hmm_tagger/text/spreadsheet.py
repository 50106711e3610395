"""The cells of CSV. Each is kept as it was written, so that what is not ours can pass through."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Pattern

from ..errors import TaggerError
from .lines import PADDING

FORMULA_SIGNS = ("=", "+", "-", "@")  # a spreadsheet runs a cell that starts with one


class OpenQuote(TaggerError):
    """The row ends inside a quoted cell, which may go on in the next line."""


@lru_cache(None)
def cell_pattern(delimiter: str) -> Pattern[str]:
    other = f"[^{re.escape(delimiter)}]"
    padding = PADDING.replace(delimiter, "")
    return re.compile(f' *"[^"]*(?:""[^"]*)*(?P<closed>"[{padding}]*)?|{other}*')


def raw_cells(row: str, delimiter: str) -> list[str]:
    """With their quotes and spaces.

    >>> raw_cells('1, dog," a,b"', ",")
    ['1', ' dog', '" a,b"']
    """
    if '"' not in row:
        return row.split(delimiter)
    found, start = [], 0
    while start <= len(row):
        cell = cell_pattern(delimiter).match(row, start)
        assert cell, "even an empty cell matches"
        end = cell.end()
        if cell[0].lstrip(" ").startswith('"') and not cell["closed"]:
            raise OpenQuote("a quoted cell is never closed; mend its quotes")
        if end < len(row) and row[end] != delimiter:
            raise TaggerError("a cell goes on after its closing quote; mend its quotes")
        found.append(cell[0])
        start = end + 1
    return found


def value_of(cell: str) -> str:
    """Without its quotes, or the space that guards it.

    >>> value_of('" =)"'), value_of('"6"" nail"')
    ('=)', '6" nail')
    """
    text = cell.strip(PADDING)
    if text.startswith('"'):
        return text[1:-1].replace('""', '"').strip(PADDING)
    return text


def cell_for(value: str, delimiter: str) -> str:
    """A space in front keeps a spreadsheet from taking it for a formula.

    >>> cell_for("dog", ","), cell_for(",", ","), cell_for("-LRB-", ",")
    ('dog', '","', '" -LRB-"')
    """
    if value.startswith(FORMULA_SIGNS):
        value = " " + value
    # A spreadsheet may part cells at a semicolon too.
    if value.startswith(" ") or any(sign in value for sign in (delimiter, '"', ";")):
        return '"' + value.replace('"', '""') + '"'
    return value
