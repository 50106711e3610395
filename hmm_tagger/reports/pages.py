"""Tables as plain text, and as one self-contained web page. A user's words stay text in both."""

from __future__ import annotations

import html
from typing import Callable, Iterable, List, NamedTuple, Sequence, Union

from ..errors import visible

Cell = Union[str, List[str]]  # or a word to mark, between what is before it and after it

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; margin: 2rem; color: #1c2330; background: #fff }
h1, h2, p { overflow-wrap: anywhere }
h2 { font-size: 1.1rem; margin: 1.8rem 0 .4rem }
p { max-width: 50rem; margin: .4rem 0 }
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
        table = [[shown(cell, visible, "{} [{}] {}") for cell in row] for row in rows]
        widths = [max(map(len, column)) for column in zip(*table)]
        lines = [visible(line) for line in (title, note) if line]
        for row in table:
            cells = enumerate(zip(row, widths))
            lines.append("  ".join(x.ljust(n) if i in texts else x.rjust(n) for i, (x, n) in cells))
        parts.append("".join(line.rstrip() + "\n" for line in lines))
    return "\n".join(parts)


def as_html(sections: Iterable[Section]) -> str:
    parts = []
    for title, rows, texts, note in sections:
        parts += [
            f"<{x}>{escape(text)}</{x}>\n" for x, text in [("h2", title), ("p", note)] if text
        ]
        parts.append('<div class="scroll"><table>')
        for n, row in enumerate(rows):
            parts.append("\n<tr>")
            for i, cell in enumerate(row):
                start = ("td" if n else "th") + ' class="text"' * (i in texts)
                parts.append(f"<{start}>{shown(cell, escape, '{} <mark>{}</mark> {}')}")
        parts.append("</table></div>\n")
    return "".join(parts)


def shown(cell: Cell, safe: Callable[[str], str], marked: str) -> str:
    return safe(cell) if isinstance(cell, str) else marked.format(*map(safe, cell)).strip()


def escape(text: str) -> str:
    return html.escape(visible(text))


def page(title: str, body: str, style: str = "") -> str:
    """No script and no link."""
    return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{escape(title)}</title>
<style>{STYLE}{style}</style>
<h1>{escape(title)}</h1>
{body}</html>
"""
