"""Tables as plain text, and as one self-contained web page. A user's words stay text in both."""

from __future__ import annotations

import html
import re
from typing import Iterable, List, NamedTuple, Sequence, Union
from unicodedata import bidirectional

from ..errors import make_printable

Cell = Union[str, List[str]]  # or a word to mark, between what is before it and after it

LEFTWARD = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff"
LEFTWARD_WORD = re.compile(rf"((?<!\S)\S*[{LEFTWARD}][^\s/]*)")  # up to its /TAG, if it has one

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
    title: str
    rows: Sequence[Sequence[Cell]] = ()  # the headings, then the data
    texts: Sequence[int] = (0,)  # the columns that are not numbers
    note: str = ""


def as_text(sections: Iterable[Section]) -> str:
    parts = []
    for title, rows, texts, note in sections:
        table = [[plain(cell) for cell in row] for row in rows]
        widths = [max(map(len, column)) for column in zip(*table)]
        lines = [make_printable(line) for line in (title, *note.split("\n")) if line]
        for row in table:
            cells = []
            for i, (cell, width) in enumerate(zip(row, widths)):
                cells.append(cell.ljust(width) if i in texts else cell.rjust(width))
            lines.append("  ".join(cells))
        parts.append("".join(line.rstrip() + "\n" for line in lines))
    return "\n".join(parts)


def as_html(sections: Iterable[Section]) -> str:
    parts = []
    for title, rows, texts, note in sections:
        if title:
            parts.append(f"<h2>{isolated(title)}</h2>\n")
        if note:
            parts.append(paragraph(note))
        parts.append('<div class="scroll"><table>')
        for n, row in enumerate(rows):
            parts.append("\n<tr>")
            for i, cell in enumerate(row):
                start = ("td" if n else "th") + ' class="text"' * (i in texts)
                content = isolated(cell) if isinstance(cell, str) else marked(*cell)
                parts.append(f"<{start}>{content}")
        parts.append("</table></div>\n")
    return "".join(parts)


def plain(cell: Cell) -> str:
    return make_printable(cell if isinstance(cell, str) else "{} [{}] {}".format(*cell).strip())


def paragraph(text: str) -> str:
    return "<p>" + "\n".join(map(isolated, text.split("\n"))) + "</p>\n"


def marked(before: str, word: str, after: str) -> str:
    """A stretch of text, which runs in the direction of most of its letters."""
    direction = "rtl" if reads_leftwards(before + word + after) else "ltr"
    text = f"{escape(before)} <mark>{isolated(word)}</mark> {escape(after)}".strip()
    return f'<bdi dir="{direction}">{text}</bdi>'


def reads_leftwards(text: str) -> bool:
    kinds = list(map(bidirectional, text))
    return kinds.count("R") + kinds.count("AL") > kinds.count("L")


def isolated(text: str) -> str:
    """Escaped. A right-to-left word keeps its punctuation, and its place among its neighbours.

    >>> isolated("אב!/X <")
    '<bdi>אב!</bdi>/X &lt;'
    """
    parts = [escape(part) for part in LEFTWARD_WORD.split(text)]
    parts[1::2] = [f"<bdi>{word}</bdi>" for word in parts[1::2]]
    return "".join(parts)


def escape(text: str) -> str:
    return html.escape(make_printable(text))


def page(title: str, body: str, style: str = "") -> str:
    """No script and no link."""
    return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{escape(title)}</title>
<style>{STYLE}{style}</style>
<h1>{isolated(title)}</h1>
{body}</html>
"""
