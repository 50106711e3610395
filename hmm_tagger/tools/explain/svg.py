"""A few shapes in SVG. Type is monospaced, so that its width is known without a font."""

from __future__ import annotations

from itertools import zip_longest
from typing import Iterable, Iterator, NamedTuple, Sequence
from unicodedata import east_asian_width

from ..pages import escape, is_right_to_left

LARGE, SMALL = 17, 14  # sizes of type
CHARACTER = 0.61  # its width, over the size of its type
BASELINE = 5  # below the middle of a line
LONGEST = 32  # characters of a label
BOLD = 'font-weight="bold"'
FONT = f'font-family="monospace" font-size="{LARGE}" text-anchor="middle" fill="#1c2330"'


class Point(NamedTuple):
    x: float
    y: float

    def moved(self, right: float, down: float) -> Point:
        return Point(self.x + right, self.y + down)

    def __str__(self) -> str:
        return f"{self.x:.0f} {self.y:.0f}"


def shortened(label: str) -> str:
    return label if len(label) <= LONGEST else label[: LONGEST - 1] + "…"


def width(label: str, size: int) -> float:
    wide = sum(east_asian_width(c) in "WF" for c in label)
    return CHARACTER * size * (len(label) + wide)


def small(colour: str) -> str:
    return f'font-size="{SMALL}" fill="{colour}"'


def text(centre: Point, label: str, style: str = "") -> str:
    if is_right_to_left(label):
        style += ' direction="rtl" unicode-bidi="isolate"'
    place = f'x="{centre.x:.0f}" y="{centre.y + BASELINE:.0f}"'
    return f"<text {place} {style}>{escape(label)}</text>"


def line(start: Point, end: Point, style: str) -> str:
    return f'<path d="M{start}L{end}" {style}/>'


def rect(corner: Point, across: float, down: float, style: str) -> str:
    size = f'width="{across:.0f}" height="{down:.0f}"'
    place = f'x="{corner.x:.0f}" y="{corner.y:.0f}"'
    return f"<rect {place} {size} {style}/>"


def table(
    corner: Point, across: float, down: float, rows: Sequence[Sequence[str]]
) -> Iterator[str]:
    """Its columns share the width by their contents. `down` is the height of a row."""
    columns = list(zip_longest(*rows, fillvalue=""))
    widths = [max(width(label + " ", SMALL) for label in column) for column in columns]
    stretch = across / sum(widths)
    size = f'font-size="{SMALL * min(stretch, 1):.3g}"'
    for column, own in zip(columns, widths):
        for i, label in enumerate(column):
            if label:
                centre = corner.moved(own * stretch / 2, i * down)
                yield text(centre, label, size if i else f"{size} {BOLD}")
        corner = corner.moved(own * stretch, 0)


def focusable(name: str, shape: str, detail: str) -> str:
    """The page's style shows the detail while the shape is pointed at."""
    hidden = f'<g class="detail" display="none">{detail}</g>'
    return f'<g class="cell" tabindex="0" aria-label="{escape(name)}">{shape}{hidden}</g>'


def picture(across: float, down: float, parts: Iterable[str]) -> str:
    """It can also stand alone, as a file."""
    ground = rect(Point(0, 0), across, down, 'fill="#fff"')
    body = "\n".join(filter(None, [ground, *parts]))
    start = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {across:.0f} {down:.0f}"'
    return f"{start} {FONT}>\n{body}\n</svg>"
