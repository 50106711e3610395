"""The formats that only their tags give away: word/TAG, trees, and a table with no header."""

from __future__ import annotations

import re
from typing import Sequence

from ..layout import TREES, VERTICAL, Hints, Layout
from ..reading.chunks import BRACKETS, NOTICE, RULE
from ..reading.trees import LEAF, ROOT
from ..rows import HASHES, cell
from ..sentences import is_blank, is_joined_line, is_markup, tokens
from .marks import inner_stops
from .sample import (
    LONG_FILE,
    MOST,
    SHAPE,
    WIDEST,
    Sample,
    data_of,
    mostly,
    nearly_all,
    rows_of,
    usual_width,
)

MOST_WIDTHS = 3  # different ones, in a table with optional columns
LAST_TAG_COLUMN = 5


def is_slash_text(sample: Sample, hints: Hints) -> bool:
    """Return whether every token is word/TAG. Such text is never taken for another format."""
    if hints.format != "auto" or hints.imply_table or hints.separator not in (None, "/"):
        return False
    lines = [line for _, line in sample if not (is_blank(line) or is_markup(line))]
    return bool(lines) and all(is_joined_line(line, "/") for line in lines)


def joined_layout(sample: Sample, wanted: str, separator: str) -> Layout:
    """Return the layout of word/TAG text, which has a sentence or a token on each line."""
    lines = [line[:WIDEST] for _, line in sample if not is_markup(line)]
    by_row = wanted == "vertical" or (wanted == "auto" and is_token_a_line(lines, separator))
    return Layout("vertical" if by_row else "slash", separator)


def tagged_layout(sample: Sample, hints: Hints) -> Layout | None:
    """None if it does not look tagged."""
    data, wanted = data_of(sample), hints.format
    if wanted in ("auto", "penn") and has_trees(data):
        return TREES
    separator = hints.separator or usual_separator(data)
    is_joined = separator != "\t" and share_joined(data, separator) > MOST
    if wanted == "penn" or (wanted == "auto" and is_joined and has_chunks(data, separator)):
        return Layout("penn", separator)
    has_tabs = mostly("\t" in line.strip() for line in data)
    if wanted == "auto" and hints.imply_table and (has_tabs or not is_joined):
        return VERTICAL
    if wanted == "slash" or is_joined:
        return joined_layout(sample, wanted, separator)
    return VERTICAL if wanted == "vertical" or has_columns(sample, has_tabs) else None


def has_trees(lines: Sequence[str]) -> bool:
    """
    >>> has_trees(["( (S (NP (DT The)"])
    True
    """
    text = " ".join(line for line in lines if not line.lstrip().startswith((NOTICE, "#"))).lstrip()
    return bool(re.match(ROOT, text) and re.search(LEAF, text))


def has_chunks(lines: Sequence[str], separator: str) -> bool:
    """Return whether some line has the brackets or the rules of Penn tagged text.

    >>> has_chunks(["[ The/DT dog/NN ]"], "/"), has_chunks(["=====/SYM"], "/")
    (True, False)
    """
    odd = [line for line in lines if not is_joined_line(line, separator)]
    return any(line.lstrip().startswith(RULE) or BRACKETS.issubset(tokens(line)) for line in odd)


def usual_separator(lines: Sequence[str]) -> str:
    """
    >>> usual_separator(["The_DT 3/4_CD"]), usual_separator(["dogs/N_NN"])
    ('_', '/')
    """
    slashes = share_joined(lines, "/")
    return "_" if slashes <= MOST and share_joined(lines, "_") > slashes else "/"


def share_joined(lines: Sequence[str], separator: str) -> float:
    """The share of tokens that could be a word and a tag with the separator between them."""
    found = [token for line in lines for token in tokens(line[:WIDEST])]
    found = [token for token in found if token not in BRACKETS and token.strip("=")]
    joined = sum(separator in token[1:-1] for token in found)
    return joined / max(len(found), 1)


def is_token_a_line(lines: Sequence[str], separator: str) -> bool:
    """One word/TAG a line, with ###/###, blank lines or final punctuation between sentences.

    >>> is_token_a_line(["###/###", "The/DT", "dog/NN"], "/")
    True
    """
    longer = [line for line in lines if len(tokens(line)) > 1]
    lines = lines[:SHAPE]
    sizes = [len(tokens(line)) for line in lines]
    if not nearly_all(size == 1 for size in sizes if size):
        return False
    if any(line.strip() == HASHES + separator + HASHES for line in lines):
        return True
    if any(is_joined_line(line, separator) for line in longer):
        return False  # that line is a sentence, so the others are too
    singles, blanks = sizes.count(1), sizes.count(0)
    words = [line.strip().rpartition(separator)[0] for line in lines]
    return singles > max(LONG_FILE, 2 * blanks) and (blanks > 0 or inner_stops(words) > 1)


def has_columns(sample: Sample, has_tabs: bool) -> bool:
    """Whether most lines have the same columns, and it is not just prose of even length.

    >>> has_columns([(1, "The DT"), (2, "dog NN")], has_tabs=False)
    True
    >>> has_columns([(1, "The dog"), (2, "A cat")], has_tabs=False)
    False
    """
    rows = rows_of(sample, VERTICAL._replace(markup=True))
    width, widths, all_rows = usual_width(rows), set(map(len, rows)), len(rows)
    has_optional_columns = has_tabs and min(widths, default=0) > 1 and len(widths) <= MOST_WIDTHS
    if width < 2 and not has_optional_columns:
        return False
    rows = [row for row in rows if len(row) == width or has_tabs]
    if mostly("/" in cell(row, len(row) if has_tabs else 2)[1:-1] for row in rows):
        return False  # slash text that has lost some tags
    is_even = len(rows) == all_rows or len(rows) > LONG_FILE
    columns = range(2, min(width, LAST_TAG_COLUMN) + 1)
    has_capitals = any(are_capitals([cell(row, column) for row in rows]) for column in columns)
    return has_tabs or has_capitals or (is_even and has_runs(sample))


def are_capitals(values: Sequence[str]) -> bool:
    return mostly(x == x.upper() for x in values) and any(map(str.isupper, values))


def has_runs(sample: Sample) -> bool:
    """Whether a blank line ends a run of two or more, as it would a sentence of rows."""
    return "xx " in "".join(" " if is_blank(line) else "x" for _, line in sample[:SHAPE])
