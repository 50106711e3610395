"""One line of a table: whether it is data, and what its cells are."""

from __future__ import annotations

import re
from typing import Sequence

from .layout import Layout
from .sentences import is_markup, tokens
from .spreadsheet import raw_cells, value_of

HASHES = "###"  # between sentences, when each line is one word/TAG
COMMENT = r"# *(\S+ *=|newdoc|newpar)[^\t]*"
BLOCK = r"(?i)\s*</?(s|sent|sentence|seg|u|p|head|div|text|doc)[ >]"  # XML that parts sentences
RANGE = r"\d+[-.]\d+"  # such as 1-2, or the empty node 2.1


def cells(line: str, layout: Layout) -> list[str]:
    """The columns of a line. Where tabs part them, a word may hold spaces."""
    if layout.format == "csv":
        return list(map(value_of, raw_cells(line.rstrip(" \t"), layout.separator)))
    text = line.strip(" \t")
    if layout.joined:
        return [text]
    if "\t" not in text and layout.format != "conllu" and (layout.tags or layout.word > 1):
        return tokens(line)
    row = [cell.strip(" ") for cell in line.rstrip(" \t").split("\t")]
    # Without names to place them by, doubled tabs are just padding.
    return row if layout.names else [cell for cell in row if cell]


def is_remark(line: str) -> bool:
    """A comment or a document mark. A tab right after `%%` makes it a word, and `#` is one."""
    first = "".join(tokens(line[:100])[:1])
    if first.startswith("%%"):
        return not line.startswith(first + "\t")
    return first == "-DOCSTART-" or (first[:1] == "#" and bool(re.fullmatch(COMMENT, line.strip())))


def is_data(number: int, line: str, layout: Layout) -> bool:
    if number == layout.header or (layout.markup and is_markup(line)):
        return False
    if layout.counter == 1:
        first = "".join(tokens(line[:100])[:1])
        if first.startswith("#") or (not first.isdecimal() and re.fullmatch(RANGE, first)):
            return False
    return layout.format != "vertical" or layout.joined or not is_remark(line)


def is_break(line: str, layout: Layout) -> bool:
    text = line.strip(" \t")
    if layout.joined and text in (HASHES, HASHES + layout.separator + HASHES):
        return True
    if layout.format == "csv":
        return not text.strip(layout.separator + " ") or text == '""'
    return not text or (layout.markup and is_markup(line) and bool(re.match(BLOCK, line)))


def cell(row: Sequence[str], column: int) -> str:
    return row[column - 1] if 0 < column <= len(row) else ""


def joined_tag(parts: Sequence[str]) -> str:
    """One tag from several columns, as NOUN+NN+Number=Sing."""
    if len(parts) == 1:
        return parts[0]
    return "+".join(part.replace("%", "%25").replace("+", "%2B") for part in parts)


def parts_of(tag: str, columns: int) -> list[str]:
    if columns == 1:
        return [tag]
    return [part.replace("%2B", "+").replace("%25", "%") for part in tag.split("+")]
