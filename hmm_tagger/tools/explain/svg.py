"""A few shapes in SVG. The type is monospaced, so its width is known without a font."""

from __future__ import annotations

from itertools import zip_longest
from typing import Iterable, Iterator, NamedTuple, Sequence
from unicodedata import east_asian_width

from ..pages import escape, is_right_to_left

LARGE_FONT, SMALL_FONT = 17, 14
CHARACTER_ASPECT = 0.61  # a character's width, over the size of its font
BASELINE_OFFSET = 5  # how far the baseline is below the middle of a line
MAX_LABEL_CHARACTERS = 32
BOLD = 'font-weight="bold"'
FONT = f'font-family="monospace" font-size="{LARGE_FONT}" text-anchor="middle" fill="#1c2330"'


class Point(NamedTuple):
    """A position in the drawing."""

    x: float
    y: float

    def moved(self, right: float, down: float) -> Point:
        """Return the point that is this far to the right and down."""
        return Point(self.x + right, self.y + down)

    def __str__(self) -> str:
        return f"{self.x:.0f} {self.y:.0f}"


def shorten(label: str) -> str:
    """Return a label, cut short with an ellipsis if it is too long."""
    return label if len(label) <= MAX_LABEL_CHARACTERS else label[: MAX_LABEL_CHARACTERS - 1] + "…"


def measure_width(label: str, size: int) -> float:
    """Return the width of a label in type of this size."""
    wide = sum(east_asian_width(c) in "WF" for c in label)
    return CHARACTER_ASPECT * size * (len(label) + wide)


def style_small_text(colour: str) -> str:
    """Return the attributes of small text in this colour."""
    return f'font-size="{SMALL_FONT}" fill="{colour}"'


def draw_text(centre: Point, label: str, style: str = "") -> str:
    """Return a label that is centred on a point."""
    if is_right_to_left(label):
        style += ' direction="rtl" unicode-bidi="isolate"'
    place = f'x="{centre.x:.0f}" y="{centre.y + BASELINE_OFFSET:.0f}"'
    return f"<text {place} {style}>{escape(label)}</text>"


def draw_line(start: Point, end: Point, style: str) -> str:
    """Return a straight line."""
    return f'<path d="M{start}L{end}" {style}/>'


def draw_rect(corner: Point, across: float, down: float, style: str) -> str:
    """Return a rectangle, given its top left corner."""
    place = f'x="{corner.x:.0f}" y="{corner.y:.0f}"'
    return f'<rect {place} width="{across:.0f}" height="{down:.0f}" {style}/>'


def draw_table(
    corner: Point, across: float, down: float, rows: Sequence[Sequence[str]]
) -> Iterator[str]:
    """Yield the labels of a table whose columns share its width. `down` is the height of a row."""
    columns = list(zip_longest(*rows, fillvalue=""))
    widths = [max(measure_width(label + " ", SMALL_FONT) for label in column) for column in columns]
    stretch = across / sum(widths)
    size = f'font-size="{SMALL_FONT * min(stretch, 1):.3g}"'
    for column, own in zip(columns, widths):
        for i, label in enumerate(column):
            if label:
                centre = corner.moved(own * stretch / 2, i * down)
                yield draw_text(centre, label, size if i else f"{size} {BOLD}")
        corner = corner.moved(own * stretch, 0)


def make_focusable(name: str, shape: str, detail: str) -> str:
    """Return a shape with a hidden detail, which the page shows while the shape is pointed at."""
    hidden = f'<g class="detail" display="none">{detail}</g>'
    return f'<g class="cell" tabindex="0" aria-label="{escape(name)}">{shape}{hidden}</g>'


def draw_picture(across: float, down: float, parts: Iterable[str]) -> str:
    """Return a whole SVG, which can also stand alone as a file."""
    ground = draw_rect(Point(0, 0), across, down, 'fill="#fff"')
    body = "\n".join(filter(None, [ground, *parts]))
    start = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {across:.0f} {down:.0f}"'
    return f"{start} {FONT}>\n{body}\n</svg>"
