"""What the user has said about a file, and how that settles its layout."""

from __future__ import annotations

from typing import NamedTuple

from ..arguments import one_of
from ..errors import UsageError, quote
from .formats import FORMATS, Layout
from .lines import checked

NAMED_COLUMNS = {"upos": 4, "xpos": 5}


class Hints(NamedTuple):
    format: str = "auto"
    separator: str | None = None
    column: int | None = None
    encoding: str | None = None

    def layout(self, found: Layout) -> Layout:
        """The layout that was recognised, with the user's separator and column."""
        layout = Layout(
            found.format, self.separator or found.separator, self.column or found.column
        )
        if layout.format == "slash" and layout.separator == "\t":
            raise UsageError(
                "a tab parts tokens, so it cannot be --separator; try --format vertical"
            )
        if layout.format == "conllu" and layout.separator != "\t":
            raise UsageError("CoNLL-U has columns, not a separator; drop --separator")
        if layout.separator != "\t" and self.column:
            raise UsageError(f"word{layout.separator}TAG text has no columns; drop --tag-column")
        if layout.format == "conllu" and not 3 <= layout.column <= 10:
            raise UsageError(
                "in CoNLL-U, give --tag-column as upos, xpos, or a number from 3 to 10"
            )
        return layout


def file_hints(
    format: str | None = None,
    separator: str | None = None,
    tag_column: int | str | None = None,
    encoding: str | None = None,
) -> Hints:
    format = one_of("format", format, ["auto", *FORMATS], "auto")
    separator = "\t" if separator == "\\t" else separator
    if separator not in (None, "\t") and not (
        isinstance(separator, str) and separator.isprintable() and separator.split() == [separator]
    ):
        raise UsageError(f"--separator is {quote(separator)}; give a visible sign, such as / or _")
    column, text = None, str(tag_column).lower()
    if tag_column is not None:
        column = int(text) if text.isdecimal() and len(text) < 5 else NAMED_COLUMNS.get(text, 0)
        if column < 2:
            raise UsageError(f"--tag-column is {quote(tag_column)}; give upos, xpos, or 2 or more")
    return Hints(format, separator, column, checked(encoding))
