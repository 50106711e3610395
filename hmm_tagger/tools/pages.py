"""Tables as plain text, or as one self-contained web page. A user's words stay text."""

from __future__ import annotations

import html
import re
from typing import Iterable, List, NamedTuple, Sequence, Union
from unicodedata import bidirectional

from ..errors import make_printable

# A cell is text, or a list of three: the words before, the word to mark, and the words after.
TableCell = Union[str, List[str]]

RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff"
# The word stops at its /TAG, if it has one.
RIGHT_TO_LEFT_WORD = re.compile(rf"((?<!\S)\S*[{RIGHT_TO_LEFT}][^\s/]*)")
STYLE = """
body { font: max(15px, 1.05vw)/1.45 system-ui, sans-serif; margin: 2rem;
  color: #1c2330; background: #fff }
h1, h2, p { overflow-wrap: anywhere }
h1 { font-size: 1.6em }
h2 { font-size: 1.15em; margin: 1.8em 0 .4em }
p { max-width: 70em; margin: .6em 0; white-space: pre-wrap }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .15rem .6rem; text-align: right; vertical-align: top; white-space: nowrap }
th { border-bottom: 1px solid #99a }
.text { text-align: left }
mark { background: #ffd9a8; padding: 0 .15em }
.scroll { overflow-x: auto; max-width: 100% }
"""


class Section(NamedTuple):
    """One part of a report: a title, a note and a table."""

    title: str
    rows: Sequence[Sequence[TableCell]] = ()  # the headings, then the data
    texts: Sequence[int] = (0,)  # the columns that are not numbers
    note: str = ""


def format_text(sections: Iterable[Section]) -> str:
    """Return the sections as plain text, with their columns aligned."""
    parts = []
    for title, rows, texts, note in sections:
        table = [[_format_plain_cell(cell) for cell in row] for row in rows]
        widths = [max(map(len, column)) for column in zip(*table)]
        lines = [make_printable(line) for line in (title, *note.split("\n")) if line]
        for row in table:
            cells = []
            for i, (cell, width) in enumerate(zip(row, widths)):
                cells.append(cell.ljust(width) if i in texts else cell.rjust(width))
            lines.append("  ".join(cells))
        parts.append("".join(line.rstrip() + "\n" for line in lines))
    return "\n".join(parts)


def format_html(sections: Iterable[Section]) -> str:
    """Return the sections as HTML."""
    parts = []
    for title, rows, texts, note in sections:
        if title:
            parts.append(f"<h2>{_isolate_words(title)}</h2>\n")
        if note:
            parts.append(format_paragraph(note))
        parts.append('<div class="scroll"><table>')
        for n, row in enumerate(rows):
            parts.append("\n<tr>")
            for i, cell in enumerate(row):
                start = ("td" if n else "th") + ' class="text"' * (i in texts)
                content = _isolate_words(cell) if isinstance(cell, str) else _highlight_word(*cell)
                parts.append(f"<{start}>{content}")
        parts.append("</table></div>\n")
    return "".join(parts)


def _format_plain_cell(cell: TableCell) -> str:
    return make_printable(cell if isinstance(cell, str) else "{} [{}] {}".format(*cell).strip())


def format_paragraph(text: str) -> str:
    """Return some text as an HTML paragraph."""
    return "<p>" + "\n".join(map(_isolate_words, text.split("\n"))) + "</p>\n"


def _highlight_word(before: str, word: str, after: str) -> str:
    """Return a word in its context as HTML, running in the direction of most of its letters."""
    direction = "rtl" if is_right_to_left(before + word + after) else "ltr"
    text = f"{escape(before)} <mark>{_isolate_words(word)}</mark> {escape(after)}".strip()
    return f'<bdi dir="{direction}">{text}</bdi>'


def is_right_to_left(text: str) -> bool:
    """Return whether most of the text's letters are written from right to left."""
    kinds = list(map(bidirectional, text))
    return kinds.count("R") + kinds.count("AL") > kinds.count("L")


def _isolate_words(text: str) -> str:
    """Escape the text, and keep each right-to-left word in its place with its punctuation.

    >>> _isolate_words("אב!/X <")
    '<bdi>אב!</bdi>/X &lt;'
    """
    parts = [escape(part) for part in RIGHT_TO_LEFT_WORD.split(text)]
    parts[1::2] = [f"<bdi>{word}</bdi>" for word in parts[1::2]]
    return "".join(parts)


def escape(text: str) -> str:
    """Return the text with nothing in it that a browser would take for markup."""
    return html.escape(make_printable(text))


def format_page(title: str, body: str, style: str = "") -> str:
    """Return a whole web page, which has no script and no link."""
    return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{escape(title)}</title>
<style>{STYLE}{style}</style>
<h1>{_isolate_words(title)}</h1>
{body}</html>
"""
