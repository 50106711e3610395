"""Draw the trellis as a textbook does, with a column for each word and a row for each tag.

A long sentence wraps into bands, each with its own rows of tags.
"""

from __future__ import annotations

from math import ceil, inf
from typing import Dict, Iterator, List, NamedTuple, Sequence

from ...core.hmm import EDGE
from . import svg
from .svg import LARGE, SMALL, Point
from .tables import (
    compute_source_delta,
    format_probability,
    is_guessed,
    list_competing_arcs,
    name_column,
    name_source,
    name_state,
)
from .trace import Explanation, ScoredArc, TrellisCell, TrellisColumn

# In units of the drawing, which the page stretches to its own width.
WIDTH, MARGIN = 1200, 10
HEADING, ROW, LINE = 40, 48, 19  # heights
BOX_WIDTH, BOX_HEIGHT, CORNER = 96, 40, 4
NARROWEST_COLUMN = 140
LISTED = 4  # arcs, under a column or in a panel
FOOT = (LISTED + 3) * LINE
BLUE, PALE_BLUE, GREY, PALE_GREY, ORANGE = "#1f5fbf", "#dce9ff", "#566074", "#c3c9d4", "#b84a00"
BEST = f'stroke="{BLUE}" stroke-width="4"'
COMPETING = f'stroke="{BLUE}" stroke-width="1.5" stroke-dasharray="6 4"'
BACK = f'stroke="{PALE_GREY}" stroke-width="1.5"'
FAINT = svg.style_small_text(GREY)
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

CellsByTag = Dict[
    str, List[TrellisCell]
]  # the states that end in each tag; the first stands for them all


class _Widths(NamedTuple):
    labels: float  # of the rows
    lead: float  # the first column: the start, or the word before the band
    column: float  # each of the others

    def room(self) -> float:
        return WIDTH - self.labels - self.lead


def draw_trellis(explanation: Explanation, order: Sequence[str]) -> str:
    """Return a paragraph that says how to read the drawing, and then an SVG for each band."""
    steps, exact = explanation["steps"], explanation["is_probability"]
    widths = _measure_widths(steps, exact)
    bands = _split_into_bands(steps, max(int(widths.room() / widths.column), 1), order)
    widths = widths._replace(column=widths.room() / len(bands[0].steps))
    key = KEY.format(", and under it the same as a probability" if exact else "")
    if len(steps[0]["states"][0]["state"]) > 1:
        key += MERGED
    pictures = [_BandPicture(band, widths, exact).draw() for band in bands]
    return "\n".join([f"<p>{key}</p>", *pictures, ""])


def _measure_widths(steps: list[TrellisColumn], exact: bool) -> _Widths:
    tags = {cell["tag"] for step in steps for cell in step["states"]}
    labels = max(svg.measure_width(svg.shorten(t), LARGE) for t in [*tags, "max of"])
    words = max(svg.measure_width(svg.shorten(name_column(step)), LARGE) for step in steps)
    scored_arcs = [arc for step in steps for arc in list_competing_arcs(step)[:LISTED]]
    sums = max(svg.measure_width(_format_sum(arc, exact), SMALL) for arc in scored_arcs)
    lead = max(NARROWEST_COLUMN, words + MARGIN)
    return _Widths(labels + 2 * MARGIN, lead, max(lead, sums + MARGIN))


def _format_sum(arc: ScoredArc, exact: bool) -> str:
    source = svg.shorten(" ".join(arc["source"]).strip())
    text = f"{source} {arc['score']:.1f}".strip()
    return f"{text} {format_probability(arc['score'], 2)}" if exact else text


class _BandPicture:
    """This draws one band. Column 0 is the start, or the word before the band."""

    def __init__(self, band: _Band, widths: _Widths, exact: bool) -> None:
        self.band, self.widths, self.exact = band, widths, exact
        self.rows = {t: HEADING + ROW * (i + 0.5) for i, t in enumerate(band.tags)}
        self.foot = HEADING + ROW * max(len(self.rows), 1) + LINE
        self.rows[EDGE] = (HEADING + self.foot - LINE) / 2

    def draw(self) -> str:
        parts = [*self._draw_row_labels(), *self._draw_lead()]
        for i, step in enumerate(self.band.steps, 1):
            parts += [*self._draw_lines(i, step), *self._draw_captions(i, step)]
        for i, step in enumerate(self.band.steps, 1):  # last, so that a panel covers the captions
            cells = _group_cells_by_tag(step)
            parts += [self._draw_cell(i, step, cells[t]) for t in self.rows if t in cells]
        return svg.draw_picture(WIDTH, self.foot + FOOT, parts)

    def _centre(self, i: int, t: str = EDGE) -> Point:
        labels, lead, column = self.widths
        x = lead + column * (i - 0.5) if i else lead / 2
        return Point(labels + x, self.rows[t])

    def _draw_row_labels(self) -> Iterator[str]:
        left = self.widths.labels
        for t in self.band.tags:
            y = self.rows[t]
            yield svg.draw_line(Point(left, y), Point(WIDTH - MARGIN, y), 'stroke="#eef0f5"')
            yield svg.draw_text(Point(left / 2, y), svg.shorten(t), svg.BOLD)
        yield svg.draw_text(Point(left / 2, self.foot + LINE), "max of", FAINT)

    def _draw_lead(self) -> Iterator[str]:
        before = self.band.before
        if before is None:
            yield self._draw_box(0, EDGE, ["start"], chosen=True)
            return
        heading = Point(self._centre(0).x, HEADING / 2)
        yield svg.draw_text(heading, svg.shorten(name_column(before)), f'fill="{GREY}"')
        for t, (cell, *_) in _group_cells_by_tag(before).items():
            if t in self.rows:
                box = self._draw_box(0, t, self._numbers(cell), cell["chosen"])
                yield f'<g opacity=".6">{box}</g>'

    def _draw_lines(self, i: int, step: TrellisColumn) -> Iterator[str]:
        for t, (cell, *_) in _group_cells_by_tag(step).items():
            if not cell["chosen"]:
                yield self._draw_arc(i, cell["arcs"][0], t, BACK)
        for rank, arc in enumerate(list_competing_arcs(step)[:LISTED]):
            yield self._draw_arc(i, arc, step["tag"], COMPETING if rank else BEST)

    def _draw_arc(self, i: int, arc: ScoredArc, t: str, style: str) -> str:
        t1 = arc["source"][-1]
        if t not in self.rows or t1 not in self.rows:
            return ""
        source, target = self._centre(i - 1, t1), self._centre(i, t)
        return svg.draw_line(source.moved(BOX_WIDTH / 2, 0), target.moved(-BOX_WIDTH / 2, 0), style)

    def _draw_captions(self, i: int, step: TrellisColumn) -> Iterator[str]:
        """Yield the word above a column, and the competing sums below it."""
        foot = Point(self._centre(i).x, self.foot)
        yield svg.draw_text(Point(foot.x, HEADING / 2), svg.shorten(name_column(step)), svg.BOLD)
        if hidden := len(_group_cells_by_tag(step).keys() - self.rows.keys()):
            yield svg.draw_text(foot.moved(0, -LINE / 2), f"+{hidden} not drawn", FAINT)
        scored_arcs = list_competing_arcs(step)
        lines = [_format_sum(arc, self.exact) for arc in scored_arcs[:LISTED]] + _count_hidden_arcs(
            len(scored_arcs)
        )
        for n, line in enumerate(lines, 1):
            style = FAINT if n > 1 else f"{svg.style_small_text(BLUE)} {svg.BOLD}"
            yield svg.draw_text(foot.moved(0, n * LINE), line, style)

    def _numbers(self, cell: TrellisCell) -> list[str]:
        delta = f"{cell['delta']:.2f}"
        return [delta, format_probability(cell["delta"], 3)] if self.exact else [delta]

    def _draw_box(self, i: int, t: str, lines: list[str], chosen: bool) -> str:
        """Return a cell's box. The start and the end are round, since they are in no row."""
        centre, radius = self._centre(i, t), CORNER if t else BOX_HEIGHT / 2
        stroke, fill = (BLUE, PALE_BLUE) if chosen else (PALE_GREY, "#fff")
        style = f'rx="{radius:g}" fill="{fill}" stroke="{stroke}"'
        box = svg.draw_rect(
            centre.moved(-BOX_WIDTH / 2, -BOX_HEIGHT / 2), BOX_WIDTH, BOX_HEIGHT, style
        )
        if len(lines) == 1:
            return box + svg.draw_text(centre, lines[0])
        above, below = centre.moved(0, -LINE / 2), centre.moved(0, LINE / 2)
        delta, p = lines
        return box + svg.draw_text(above, delta) + svg.draw_text(below, p, FAINT)

    def _draw_cell(self, i: int, step: TrellisColumn, cells: list[TrellisCell]) -> str:
        """Return a cell's box, with the detail that shows while it is pointed at."""
        first, t = cells[0], cells[0]["tag"]
        scored_arcs = [(cell, arc) for cell in cells for arc in cell["arcs"]]
        lit = f'stroke="{ORANGE}" stroke-width="2.5"'
        detail = [self._draw_arc(i, arc, t, lit) for _, arc in scored_arcs[:LISTED]]
        corner = Point(MARGIN, self.foot)
        frame = f'fill="#fff8f0" stroke="{ORANGE}"'
        detail.append(svg.draw_rect(corner, WIDTH - 2 * MARGIN, FOOT - LINE / 2, frame))
        rows = [["source", "state", "δ(source)", "+ transition", "+ emission", "= sum", ""]]
        rows += [self._arithmetic(step, cell, arc) for cell, arc in scored_arcs[:LISTED]]
        rows += [[line] for line in _count_hidden_arcs(len(scored_arcs))]
        detail += svg.draw_table(corner.moved(0, LINE * 0.75), WIDTH - 2 * MARGIN, LINE, rows)
        box = self._draw_box(i, t, self._numbers(first), first["chosen"])
        state, delta = name_state(first["state"]), first["delta"]
        name = f"{name_column(step)}, {state}: δ {delta:.3f}"
        return svg.make_focusable(name, box, "".join(detail))

    def _arithmetic(self, step: TrellisColumn, cell: TrellisCell, arc: ScoredArc) -> list[str]:
        return [
            svg.shorten(name_source(arc["source"])),
            svg.shorten(name_state(cell["state"])),
            _format_score(compute_source_delta(arc), self.exact),
            _format_score(arc["transition"], True),
            _format_score(arc["emission"], not is_guessed(step)),
            _format_score(arc["score"], self.exact),
            "max" if arc is cell["arcs"][0] else "",
        ]


def _format_score(score: float, is_probability: bool) -> str:
    text = f"{round(score, 9) + 0.0:.3f}"  # never -0
    return f"{text} ({format_probability(score)})" if is_probability else text


def _count_hidden_arcs(arcs: int) -> list[str]:
    return [f"and {arcs - LISTED} more"] if arcs > LISTED else []


class _Band(NamedTuple):
    before: (
        TrellisColumn | None
    )  # the last word of the band above, which is drawn again. None: the start
    steps: list[TrellisColumn]
    tags: list[str]  # of its rows


def _group_cells_by_tag(step: TrellisColumn) -> CellsByTag:
    """Return a column's states by their tag: the best path's first, and then the others by δ."""
    found: CellsByTag = {}
    for cell in sorted(step["states"], key=lambda cell: not cell["chosen"]):
        found.setdefault(cell["tag"], []).append(cell)
    return found


def _split_into_bands(
    steps: list[TrellisColumn], most_steps: int, order: Sequence[str]
) -> list[_Band]:
    """Split the columns into bands of nearly equal length, with their rows in the same `order`."""
    size = ceil(len(steps) / ceil(len(steps) / most_steps))
    bands = []
    for start in range(0, len(steps), size):
        before, own = steps[start - 1] if start else None, steps[start : start + size]
        wanted = _select_row_tags([before, *own] if before else own)
        bands.append(_Band(before, own, [t for t in order if t in wanted]))
    return bands


def _select_row_tags(steps: list[TrellisColumn]) -> list[str]:
    """Return the best path's tags, and those that came nearest to it as a state or as a source."""
    gaps = [(step["tag"], -inf) for step in steps]
    for step in steps:
        best = step["states"][0]["delta"]
        gaps += [(cell["tag"], best - cell["delta"]) for cell in step["states"]]
    for step in steps[1:]:
        winner, *losers = list_competing_arcs(step)
        gaps += [(arc["source"][-1], winner["score"] - arc["score"]) for arc in losers]
    nearest = dict.fromkeys(t for t, _ in sorted(gaps, key=lambda gap: gap[1]) if t != EDGE)
    return list(nearest)[:MOST_ROWS]
