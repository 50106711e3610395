"""One line of a table: whether it is data, and what its cells are.

CSV cells are also kept as they were written, so that those we do not fill pass through unchanged.
"""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import zip_longest
from typing import Pattern, Sequence

from ..errors import ReadError
from ..text.layout import ROW_NUMBER, Layout
from ..text.lines import PADDING
from ..text.sentences import is_markup, split_tokens

HASHES = "###"  # separates sentences when each line is one word/TAG
SETTING_COMMENT = r"# *(\S+ *=|new(doc|par)(?!\S))[^\t]*"  # matches # sent_id = 1
CAPTION_COMMENT = r"#+ +\w[\w ]*[^\W\dA-Z]:(\s|$)"  # matches # Exported: 3 May
# The XML elements that separate sentences.
BLOCK_ELEMENT = r"(?i)\s*</?(s|sent|sentence|seg|u|p|head|div|text|doc)[ >]"
RANGE_ID = r"\d+[-.]\d+"  # matches 1-2, and the empty node 2.1
GROUP_ROW = r"\s*\d[\d.]*\s+\(\(\s|\s*\)\)\s*$"  # matches 1 (( NP, and ))
FIRST_TOKEN = re.compile(f"[{PADDING}]*([^{PADDING}]*)")

FORMULA_STARTS = ("=", "+", "-", "@")  # a spreadsheet runs a cell that starts with one


def split_cells(line: str, layout: Layout) -> list[str]:
    r"""Return the values of a line's cells. Where tabs separate them, a word may hold spaces.

    >>> from ..text.layout import VERTICAL
    >>> split_cells("New York\tNNP", VERTICAL), split_cells("York  NNP", VERTICAL)
    (['New York', 'NNP'], ['York', 'NNP'])
    """
    if layout.format == "csv":
        return list(map(_unquote_cell, split_raw_cells(line.rstrip(PADDING), layout.separator)))
    text = line.strip(PADDING)
    if layout.has_inline_tags:
        return [text]
    if "\t" not in text and splits_at_spaces(layout):
        return split_tokens(line)
    row = [cell.strip(PADDING) for cell in line.rstrip(PADDING).split("\t")]
    # Without names to place them by, doubled tabs are just padding.
    return row if layout.names else [cell for cell in row if cell]


def splits_at_spaces(layout: Layout) -> bool:
    """Return whether a row with no tab is split at spaces. It is not if it may be just one word."""
    if layout.format == "conllu":
        return False
    has_tags = layout.tags and (layout.tagged or not layout.names)
    return bool(has_tags or layout.space_separated_width or layout.word > 1)


def get_first_token(line: str) -> str:
    """Return the first token of a line, or "" if it is blank."""
    found = FIRST_TOKEN.match(line)
    return found[1] if found else ""


def is_annotation_line(line: str) -> bool:
    r"""Return whether a line is a comment or a document mark of TnT or CoNLL.

    A tab right after `%%` makes it a word.

    >>> [is_annotation_line(x) for x in ("%% a note", "-DOCSTART- O", "# sent_id = 1", "%%\tSYM")]
    [True, True, True, False]
    """
    first = get_first_token(line)
    if first.startswith("%%"):
        return not line.startswith(first + "\t")
    if first.startswith("#"):
        return bool(re.fullmatch(SETTING_COMMENT, line.strip()))
    return first == "-DOCSTART-"


def is_comment(line: str, layout: Layout) -> bool:
    r"""Return whether a line is a `#` and then text, and could not be a row whose word is `#`.

    >>> from ..text.layout import VERTICAL
    >>> [is_comment(x, VERTICAL) for x in ("# Exported: 3 May", "# notes", "#\tSYM", "# SYM")]
    [True, True, False, False]
    >>> is_comment("# sym b-np", VERTICAL._replace(space_separated_width=3))
    False
    """
    if "#" not in line:
        return False
    if layout.format == "csv":
        line = line.lstrip('"').replace(layout.separator, "\t")
    text = line.strip(PADDING)
    if re.match(CAPTION_COMMENT, text):
        return True
    mark, *rest = split_tokens(text)
    if "\t" in text or not rest or not re.fullmatch(r"#+|#\w+:", mark):
        return False
    if layout.space_separated_width:
        return 1 + len(rest) != layout.space_separated_width
    return len(rest) > 1 or not _is_tag_like(rest[0])


def _is_tag_like(text: str) -> bool:
    """Return whether a cell could be a tag: it has no lower case, and is not a number.

    >>> [_is_tag_like(x) for x in ("NN", "$", "dog", "12")]
    [True, True, False, False]
    """
    return text == text.upper() and not text.isdecimal()


def is_data(number: int, line: str, layout: Layout) -> bool:
    """Return whether a line of a table holds a word, rather than a comment, markup or a range."""
    if number <= layout.preamble or (layout.markup and is_markup(line)):
        return False
    if layout.format == "conllu" and layout.id_column != 1:
        return _is_conllu_plus_row(line, layout)
    if layout.id_column == 1:
        first = get_first_token(line)
        if first.startswith("#") or (not first.isdecimal() and re.fullmatch(RANGE_ID, first)):
            return False
    if layout.has_chunk_rows and re.match(GROUP_ROW, line):
        return False
    if layout.format == "vertical" and not layout.has_inline_tags and is_annotation_line(line):
        return False
    return not is_comment(line, layout)


def _is_conllu_plus_row(line: str, layout: Layout) -> bool:
    """Return whether a line of CoNLL-U Plus holds a word.

    The ID may be in any column or in none, so `#` may be a word.
    """
    row = split_cells(line, layout)
    if row[0].startswith("#"):
        return len(row) == len(layout.names) and not re.match(SETTING_COMMENT + "|# ", row[0])
    return not re.fullmatch(RANGE_ID, get_cell(row, layout.id_column))


def is_label(row: Sequence[str]) -> bool:
    """Return whether a row is a sentence's ID, alone on its line.

    >>> is_label(["s-1"]), is_label(["dog"])
    (True, False)
    """
    return len(row) == 1 and any(map(str.isdigit, row[0]))


def is_break(line: str, layout: Layout) -> bool:
    """Return whether a line of a table ends a sentence. A blank row of CSV may have a number.

    >>> is_break(",,", Layout("csv", ",")), is_break("###/###", Layout("vertical", "/"))
    (True, True)
    """
    text = line.strip(PADDING)
    if layout.has_inline_tags and text in (HASHES, HASHES + layout.separator + HASHES):
        return True
    if layout.format == "csv":
        cells = zip_longest(text.split(layout.separator), layout.names, fillvalue="")
        return all(x.strip(PADDING) in ("", '""') or name == ROW_NUMBER for x, name in cells)
    return not text or (layout.markup and is_markup(line) and bool(re.match(BLOCK_ELEMENT, line)))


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


class OpenQuoteError(ReadError):
    """A row that ends inside a quoted cell, which may go on in the next line."""


@lru_cache(None)
def _compile_cell_pattern(delimiter: str) -> Pattern[str]:
    other = f"[^{re.escape(delimiter)}]"
    padding = PADDING.replace(delimiter, "")
    return re.compile(f' *"[^"]*(?:""[^"]*)*(?P<closed>"[{padding}]*)?|{other}*')


def split_raw_cells(row: str, delimiter: str) -> list[str]:
    """Return the cells of a CSV row as they were written, with their quotes and spaces.

    >>> split_raw_cells('1, dog," a,b"', ",")
    ['1', ' dog', '" a,b"']
    """
    if '"' not in row:
        return row.split(delimiter)
    found, start = [], 0
    while start <= len(row):
        cell = _compile_cell_pattern(delimiter).match(row, start)
        assert cell, "even an empty cell matches"
        end = cell.end()
        if cell[0].lstrip(" ").startswith('"') and not cell["closed"]:
            raise OpenQuoteError("a quoted cell is never closed", "fix its quotes")
        if end < len(row) and row[end] != delimiter:
            raise ReadError("a cell goes on after its closing quote", "fix its quotes")
        found.append(cell[0])
        start = end + 1
    return found


def _unquote_cell(cell: str) -> str:
    """Return a CSV cell's value, without its quotes or the space that guards it.

    >>> _unquote_cell('" =)"'), _unquote_cell('"6"" nail"')
    ('=)', '6" nail')
    """
    text = cell.strip(PADDING)
    if text.startswith('"'):
        return text[1:-1].replace('""', '"').strip(PADDING)
    return text


def quote_cell(value: str, delimiter: str) -> str:
    """Return a value as a CSV cell. A leading space stops a spreadsheet running it as a formula.

    >>> quote_cell("dog", ","), quote_cell(",", ","), quote_cell("-LRB-", ",")
    ('dog', '","', '" -LRB-"')
    """
    if value.startswith(FORMULA_STARTS):
        value = " " + value
    # A spreadsheet may separate cells at a semicolon too.
    if value.startswith(" ") or any(delimiter in value for delimiter in (delimiter, '"', ";")):
        return '"' + value.replace('"', '""') + '"'
    return value
