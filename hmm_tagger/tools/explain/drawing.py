"""The trellis as the textbook draws it: a column for each word, and a row for each tag."""

from __future__ import annotations

from math import ceil, inf
from typing import Dict, Iterator, List, NamedTuple, Sequence

from ...core.hmm import EDGE
from . import svg
from .svg import LARGE, SMALL, Point
from .tables import contest, is_guessed, label, probability, source_delta, source_name, state_name
from .trace import Cell, Explanation, Step, Way

# In units of the drawing, which the page stretches to its own width.
WIDTH, MARGIN = 1200, 10
HEADING, ROW, LINE = 40, 48, 19  # heights
BOX_WIDTH, BOX_HEIGHT, CORNER = 96, 40, 4
NARROWEST_COLUMN = 140
LISTED = 4  # arcs, under a column or in a panel
FOOT = (LISTED + 3) * LINE
BLUE, PALE_BLUE, GREY, PALE_GREY, ORANGE = "#1f5fbf", "#dce9ff", "#566074", "#c3c9d4", "#b84a00"
BEST = f'stroke="{BLUE}" stroke-width="4"'
RIVAL = f'stroke="{BLUE}" stroke-width="1.5" stroke-dasharray="6 4"'
BACK = f'stroke="{PALE_GREY}" stroke-width="1.5"'
FAINT = svg.small(GREY)
STYLE = f"""
svg {{ display: block; width: 100%; height: auto; margin: 1rem 0 }}
.cell {{ outline: none; cursor: default }}
.cell:hover > rect, .cell:focus > rect {{ stroke: {ORANGE}; stroke-width: 4 }}
.detail, .cell text {{ pointer-events: none }}
.cell:hover .detail, .cell:focus .detail {{ display: inline }}
svg:has(.cell:hover) .cell:not(:hover) .detail {{ display: none }}
"""
KEY = (
    "A box has δ in bits{}. The best path is solid blue, and a grey line is a back-pointer. "
    "Dashed arcs competed for a cell of the best path; their sums are under the column. "
    "Point at any box, or reach it with Tab, to see its own max."
)
MERGED = " States that end in the same tag share a box, which shows the best path's, or the best."

MOST_ROWS = 10

ByTag = Dict[str, List[Cell]]  # the states that end in each tag; the first stands for them all


class Widths(NamedTuple):
    labels: float  # of the rows
    lead: float  # the first column: the start, or the word before the band
    column: float  # each of the others

    def room(self) -> float:
        return WIDTH - self.labels - self.lead


def drawing(explanation: Explanation, order: Sequence[str]) -> str:
    """A paragraph that says how to read it, and an SVG for each band."""
    steps, exact = explanation["steps"], explanation["is_probability"]
    widths = least_widths(steps, exact)
    bands = bands_of(steps, max(int(widths.room() / widths.column), 1), order)
    widths = widths._replace(column=widths.room() / len(bands[0].steps))
    key = KEY.format(", and under it the same as a probability" if exact else "")
    if len(steps[0]["states"][0]["state"]) > 1:
        key += MERGED
    pictures = [Picture(band, widths, exact).svg() for band in bands]
    return "\n".join([f"<p>{key}</p>", *pictures, ""])


def least_widths(steps: list[Step], exact: bool) -> Widths:
    tags = {cell["tag"] for step in steps for cell in step["states"]}
    labels = max(svg.width(svg.shortened(t), LARGE) for t in [*tags, "max of"])
    words = max(svg.width(svg.shortened(label(step)), LARGE) for step in steps)
    ways = [way for step in steps for way in contest(step)[:LISTED]]
    sums = max(svg.width(summed(way, exact), SMALL) for way in ways)
    lead = max(NARROWEST_COLUMN, words + MARGIN)
    return Widths(labels + 2 * MARGIN, lead, max(lead, sums + MARGIN))


def summed(way: Way, exact: bool) -> str:
    source = svg.shortened(" ".join(way["source"]).strip())
    text = f"{source} {way['score']:.1f}".strip()
    return f"{text} {probability(way['score'], 2)}" if exact else text


class Picture:
    """Of one band. Column 0 is the start, or the word before the band."""

    def __init__(self, band: Band, widths: Widths, exact: bool) -> None:
        self.band, self.widths, self.exact = band, widths, exact
        self.rows = {t: HEADING + ROW * (i + 0.5) for i, t in enumerate(band.tags)}
        self.foot = HEADING + ROW * max(len(self.rows), 1) + LINE
        self.rows[EDGE] = (HEADING + self.foot - LINE) / 2

    def svg(self) -> str:
        parts = [*self.row_labels(), *self.lead()]
        for i, step in enumerate(self.band.steps, 1):
            parts += [*self.lines(i, step), *self.captions(i, step)]
        for i, step in enumerate(self.band.steps, 1):  # last, so that a panel covers the captions
            cells = by_tag(step)
            parts += [self.cell(i, step, cells[t]) for t in self.rows if t in cells]
        return svg.picture(WIDTH, self.foot + FOOT, parts)

    def centre(self, i: int, t: str = EDGE) -> Point:
        labels, lead, column = self.widths
        x = lead + column * (i - 0.5) if i else lead / 2
        return Point(labels + x, self.rows[t])

    def row_labels(self) -> Iterator[str]:
        left = self.widths.labels
        for t in self.band.tags:
            y = self.rows[t]
            yield svg.line(Point(left, y), Point(WIDTH - MARGIN, y), 'stroke="#eef0f5"')
            yield svg.text(Point(left / 2, y), svg.shortened(t), svg.BOLD)
        yield svg.text(Point(left / 2, self.foot + LINE), "max of", FAINT)

    def lead(self) -> Iterator[str]:
        before = self.band.before
        if before is None:
            yield self.box(0, EDGE, ["start"], chosen=True)
            return
        heading = Point(self.centre(0).x, HEADING / 2)
        yield svg.text(heading, svg.shortened(label(before)), f'fill="{GREY}"')
        for t, (cell, *_) in by_tag(before).items():
            if t in self.rows:
                box = self.box(0, t, self.numbers(cell), cell["chosen"])
                yield f'<g opacity=".6">{box}</g>'

    def lines(self, i: int, step: Step) -> Iterator[str]:
        for t, (cell, *_) in by_tag(step).items():
            if not cell["chosen"]:
                yield self.arc(i, cell["arcs"][0], t, BACK)
        for rank, way in enumerate(contest(step)[:LISTED]):
            yield self.arc(i, way, step["tag"], RIVAL if rank else BEST)

    def arc(self, i: int, way: Way, t: str, style: str) -> str:
        t1 = way["source"][-1]
        if t not in self.rows or t1 not in self.rows:
            return ""
        source, target = self.centre(i - 1, t1), self.centre(i, t)
        return svg.line(source.moved(BOX_WIDTH / 2, 0), target.moved(-BOX_WIDTH / 2, 0), style)

    def captions(self, i: int, step: Step) -> Iterator[str]:
        """The word above a column, and the sums that competed below it."""
        foot = Point(self.centre(i).x, self.foot)
        yield svg.text(Point(foot.x, HEADING / 2), svg.shortened(label(step)), svg.BOLD)
        if hidden := len(by_tag(step).keys() - self.rows.keys()):
            yield svg.text(foot.moved(0, -LINE / 2), f"+{hidden} not drawn", FAINT)
        ways = contest(step)
        lines = [summed(way, self.exact) for way in ways[:LISTED]] + others(len(ways))
        for n, line in enumerate(lines, 1):
            style = FAINT if n > 1 else f"{svg.small(BLUE)} {svg.BOLD}"
            yield svg.text(foot.moved(0, n * LINE), line, style)

    def numbers(self, cell: Cell) -> list[str]:
        delta = f"{cell['delta']:.2f}"
        return [delta, probability(cell["delta"], 3)] if self.exact else [delta]

    def box(self, i: int, t: str, lines: list[str], chosen: bool) -> str:
        """The start and the end are round, since they are in no row."""
        centre, radius = self.centre(i, t), CORNER if t else BOX_HEIGHT / 2
        stroke, fill = (BLUE, PALE_BLUE) if chosen else (PALE_GREY, "#fff")
        style = f'rx="{radius:g}" fill="{fill}" stroke="{stroke}"'
        box = svg.rect(centre.moved(-BOX_WIDTH / 2, -BOX_HEIGHT / 2), BOX_WIDTH, BOX_HEIGHT, style)
        if len(lines) == 1:
            return box + svg.text(centre, lines[0])
        above, below = centre.moved(0, -LINE / 2), centre.moved(0, LINE / 2)
        delta, p = lines
        return box + svg.text(above, delta) + svg.text(below, p, FAINT)

    def cell(self, i: int, step: Step, cells: list[Cell]) -> str:
        """Its box, and the detail that shows while it is pointed at."""
        first, t = cells[0], cells[0]["tag"]
        ways = [(cell, way) for cell in cells for way in cell["arcs"]]
        lit = f'stroke="{ORANGE}" stroke-width="2.5"'
        detail = [self.arc(i, way, t, lit) for _, way in ways[:LISTED]]
        corner = Point(MARGIN, self.foot)
        frame = f'fill="#fff8f0" stroke="{ORANGE}"'
        detail.append(svg.rect(corner, WIDTH - 2 * MARGIN, FOOT - LINE / 2, frame))
        rows = [["source", "state", "δ(source)", "+ transition", "+ emission", "= sum", ""]]
        rows += [self.arithmetic(step, cell, way) for cell, way in ways[:LISTED]]
        rows += [[line] for line in others(len(ways))]
        detail += svg.table(corner.moved(0, LINE * 0.75), WIDTH - 2 * MARGIN, LINE, rows)
        box = self.box(i, t, self.numbers(first), first["chosen"])
        state, delta = state_name(first["state"]), first["delta"]
        name = f"{label(step)}, {state}: δ {delta:.3f}"
        return svg.focusable(name, box, "".join(detail))

    def arithmetic(self, step: Step, cell: Cell, way: Way) -> list[str]:
        return [
            svg.shortened(source_name(way["source"])),
            svg.shortened(state_name(cell["state"])),
            both(source_delta(way), self.exact),
            both(way["transition"], True),
            both(way["emission"], not is_guessed(step)),
            both(way["score"], self.exact),
            "max" if way is cell["arcs"][0] else "",
        ]


def both(score: float, is_probability: bool) -> str:
    text = f"{round(score, 9) + 0.0:.3f}"  # never -0
    return f"{text} ({probability(score)})" if is_probability else text


def others(arcs: int) -> list[str]:
    return [f"and {arcs - LISTED} more"] if arcs > LISTED else []


class Band(NamedTuple):
    before: Step | None  # the last word of the band above, which is drawn again. None: the start
    steps: list[Step]
    tags: list[str]  # of its rows


def by_tag(step: Step) -> ByTag:
    """The best path's state comes first, and then the others by their δ."""
    found: ByTag = {}
    for cell in sorted(step["states"], key=lambda cell: not cell["chosen"]):
        found.setdefault(cell["tag"], []).append(cell)
    return found


def bands_of(steps: list[Step], most_steps: int, order: Sequence[str]) -> list[Band]:
    """Of nearly equal length. Rows are in the same `order` in all of them."""
    size = ceil(len(steps) / ceil(len(steps) / most_steps))
    bands = []
    for start in range(0, len(steps), size):
        before, own = steps[start - 1] if start else None, steps[start : start + size]
        wanted = likeliest_tags([before, *own] if before else own)
        bands.append(Band(before, own, [t for t in order if t in wanted]))
    return bands


def likeliest_tags(steps: list[Step]) -> list[str]:
    """Those of the best path, and those that came nearest to it, as a state or as a source."""
    gaps = [(step["tag"], -inf) for step in steps]
    for step in steps:
        best = step["states"][0]["delta"]
        gaps += [(cell["tag"], best - cell["delta"]) for cell in step["states"]]
    for step in steps[1:]:
        winner, *losers = contest(step)
        gaps += [(way["source"][-1], winner["score"] - way["score"]) for way in losers]
    nearest = dict.fromkeys(t for t, _ in sorted(gaps, key=lambda gap: gap[1]) if t != EDGE)
    return list(nearest)[:MOST_ROWS]
