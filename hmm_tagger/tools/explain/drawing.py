"""The trellis as a textbook draws it, with a column for each word and a row for each tag.

A long sentence wraps into bands, each with its own rows of tags.
"""

from __future__ import annotations

from math import ceil, inf
from typing import Dict, Iterator, List, NamedTuple, Sequence

from ...core.hmm import EDGE
from ...model.tables import group_by_key
from . import svg
from .explanation import DetourStep, Explanation, ScoredArc, TrellisCell, TrellisColumn
from .svg import LARGE_FONT, SMALL_FONT, Point
from .tables import (
    compute_source_delta,
    format_probability,
    get_true_score,
    get_true_terms,
    is_guessed,
    list_competing_arcs,
    name_column,
    name_source,
    name_state,
)

# Sizes are in units of the drawing, which the page stretches to its own width.
WIDTH, MARGIN = 1200, 10
HEADING_HEIGHT, ROW_HEIGHT, LINE_HEIGHT = 40, 48, 19
BOX_WIDTH, BOX_HEIGHT, CORNER_RADIUS = 96, 40, 4
MIN_COLUMN_WIDTH = 124
MAX_UNWRAPPED_WORDS = 8  # a sentence this short gets one band, however wide that must be
MAX_LISTED_ARCS = 4
FOOT_HEIGHT = (MAX_LISTED_ARCS + 4) * LINE_HEIGHT
BLUE, GREY, ORANGE, GREEN = "#1f5fbf", "#566074", "#b84a00", "#1d7a46"
PALE_BLUE, PALE_GREY = "#dce9ff", "#c3c9d4"
RUNNER_UP_LINE = f'stroke="{GREEN}" stroke-width="1.5" stroke-dasharray="2 3"'
BEST_LINE = f'stroke="{BLUE}" stroke-width="4"'
COMPETING_LINE = f'stroke="{BLUE}" stroke-width="1.5" stroke-dasharray="6 4"'
BACK_POINTER_LINE = f'stroke="{PALE_GREY}" stroke-width="1.5"'
CHOSEN_BOX = f'fill="{PALE_BLUE}" stroke="{BLUE}"'
OTHER_BOX = f'fill="#fff" stroke="{PALE_GREY}"'
FAINT_TEXT = svg.style_small_text(GREY)
STYLE = f"""
svg {{ display: block; width: 100%; height: auto; margin: 1rem 0 }}
.cell {{ outline: none; cursor: default }}
.cell:hover > rect, .cell:focus > rect {{ stroke: {ORANGE}; stroke-width: 4 }}
.detail, .cell text {{ pointer-events: none }}
.cell:hover .detail, .cell:focus .detail {{ display: inline }}
svg:has(.cell:hover) .cell:not(:hover) .detail {{ display: none }}
"""
DRAWING_KEY = (
    "Each box shows δ in bits{}. The chosen path is solid blue, and each grey line is a "
    "back-pointer. The dashed arcs competed for a cell of the chosen path, and their sums are "
    "under its column. Point at a solid box, or reach it with Tab, to see the arcs into it."
)
PRUNED_KEY = (
    " A dotted green box belongs to a runner-up, which is the best path with another tag at some"
    " word. The decoder pruned it, and it is drawn for comparison."
)
SUMS_HEADING = (
    "Arcs into the chosen path's cell: (source state) and δ(source) + transition + emission"
)
MERGED_KEY = (
    " States that end in the same tag share a box. It shows the state on the chosen path, or else"
    " the state with the highest δ."
)

MAX_BAND_ROWS = 10  # the chosen path and the runners-up may still need more

# The states that end in each tag. The first of them stands for them all.
CellsByTag = Dict[str, List[TrellisCell]]


class _Widths(NamedTuple):
    labels: float  # the width of the rows' labels
    lead: float  # the first column: the start, or the word before the band
    column: float  # the width of each later column
    whole: float = WIDTH

    def room(self) -> float:
        return self.whole - self.labels - self.lead


def draw_trellis(explanation: Explanation, order: Sequence[str]) -> str:
    """Return a paragraph that says how to read the drawing, and then an SVG for each band."""
    steps, exact = explanation["steps"], explanation["is_probability"]
    pruned = _find_pruned_steps(steps)
    widths = _measure_widths(steps, pruned, exact)
    most_steps = max(int(widths.room() / widths.column), 1)
    if most_steps < len(steps) <= MAX_UNWRAPPED_WORDS + 1:
        most_steps = len(steps)
        widths = widths._replace(whole=widths.labels + widths.lead + most_steps * widths.column)
    bands = _split_into_bands(steps, most_steps, order, pruned)
    widths = widths._replace(column=widths.room() / len(bands[0].steps))
    key = DRAWING_KEY.format(", and under it the same as a probability" if exact else "")
    if len(steps[0]["states"][0]["state"]) > 1:
        key += MERGED_KEY
    if pruned:
        key += PRUNED_KEY
    pictures = [_BandPicture(band, widths, exact).draw() for band in bands]
    return "\n".join([f"<p>{key}</p>", *pictures, ""])


def _find_pruned_steps(steps: list[TrellisColumn]) -> list[DetourStep]:
    """Return the steps of each runner-up that has a tag which the decoder's trellis lacks."""
    tags = [_group_cells_by_tag(step) for step in steps]
    found = []
    for step in steps:
        detour = step["runner_up"]["detour"] if step["runner_up"] else []
        if any(x["state"][-1] not in tags[x["step"]] for x in detour):
            found += detour
    return sorted(found, key=lambda x: x["arc"]["score"], reverse=True)


def _measure_widths(steps: list[TrellisColumn], pruned: list[DetourStep], exact: bool) -> _Widths:
    tags = {cell["tag"] for step in steps for cell in step["states"]}
    tags.update(x["state"][-1] for x in pruned)
    labels = max(svg.measure_width(svg.shorten(t), LARGE_FONT) for t in tags)
    words = max(svg.measure_width(svg.shorten(name_column(step)), LARGE_FONT) for step in steps)
    scored_arcs = [arc for step in steps for arc in list_competing_arcs(step)[:MAX_LISTED_ARCS]]
    sums = max(svg.measure_width(_format_sum(arc, exact), SMALL_FONT) for arc in scored_arcs)
    lead = max(MIN_COLUMN_WIDTH, words + MARGIN)
    return _Widths(labels + 2 * MARGIN, lead, max(lead, sums + MARGIN))


def _format_sum(arc: ScoredArc, exact: bool) -> str:
    source = svg.shorten(" ".join(arc["source"]).strip()) or "start"
    score = get_true_score(arc)
    text = f"({source}) {score:.1f}"
    return f"{text} {format_probability(score, 2)}" if exact else text


class _BandPicture:
    """The drawing of one band. Column 0 is the start, or the word before the band."""

    def __init__(self, band: _Band, widths: _Widths, exact: bool) -> None:
        self.band, self.widths, self.exact = band, widths, exact
        # The start and the end have the top row to themselves.
        has_edge = band.before is None or not band.steps[-1]["word"]
        tags = [EDGE, *band.tags] if has_edge else band.tags
        self.rows = {t: HEADING_HEIGHT + ROW_HEIGHT * (i + 0.5) for i, t in enumerate(tags)}
        self.foot = HEADING_HEIGHT + ROW_HEIGHT * len(self.rows) + LINE_HEIGHT

    def draw(self) -> str:
        parts = [*self._draw_row_labels(), *self._draw_runners_up(), *self._draw_lead()]
        for i, step in enumerate(self.band.steps, 1):
            parts += [*self._draw_lines(i, step), *self._draw_captions(i, step)]
        for i, step in enumerate(self.band.steps, 1):  # cells go last, to cover the captions
            cells = _group_cells_by_tag(step)
            parts += [self._draw_cell(i, step, cells[t]) for t in self.rows if t in cells]
        return svg.draw_picture(self.widths.whole, self.foot + FOOT_HEIGHT, parts)

    def _centre(self, i: int, t: str | None = None) -> Point:
        """Return the centre of a cell, or with no tag, that of the column's heading."""
        labels, lead, column, _ = self.widths
        x = lead + column * (i - 0.5) if i else lead / 2
        return Point(labels + x, HEADING_HEIGHT / 2 if t is None else self.rows[t])

    def _draw_runners_up(self) -> Iterator[str]:
        """Yield the arcs of the pruned runners-up, and a box for each cell that only they have."""
        columns = [self.band.before, *self.band.steps]
        boxes: dict[tuple[int, str], str] = {}
        for x in self.band.pruned:
            i, t = x["step"] - self.band.start + 1, x["state"][-1]
            step = columns[i]
            if i > 0:
                yield self._draw_arc(i, x["arc"], t, RUNNER_UP_LINE)
            if step and t in self.rows and t not in _group_cells_by_tag(step):
                numbers = self._format_delta(x["arc"])
                boxes.setdefault(
                    (i, t), self._draw_box(i, t, numbers, f'fill="#fff" {RUNNER_UP_LINE}')
                )
        yield from boxes.values()

    def _draw_row_labels(self) -> Iterator[str]:
        left, right = self.widths.labels, self.widths.whole - MARGIN
        for t in self.band.tags:
            y = self.rows[t]
            yield svg.draw_line(Point(left, y), Point(right, y), 'stroke="#eef0f5"')
            yield svg.draw_text(Point(left / 2, y), svg.shorten(t), svg.BOLD)
        heading = (
            f"{SUMS_HEADING}, in bits and as a probability"
            if self.exact
            else f"{SUMS_HEADING}, in bits"
        )
        yield svg.draw_text(
            Point(self.widths.whole / 2, self.foot + LINE_HEIGHT), heading, FAINT_TEXT
        )

    def _draw_lead(self) -> Iterator[str]:
        before = self.band.before
        if before is None:
            yield self._draw_box(0, EDGE, ["start"], CHOSEN_BOX)
            return
        yield svg.draw_text(self._centre(0), svg.shorten(name_column(before)), f'fill="{GREY}"')
        for t, (cell, *_) in _group_cells_by_tag(before).items():
            if t in self.rows:
                yield f'<g opacity=".6">{self._draw_cell_box(0, cell)}</g>'

    def _draw_lines(self, i: int, step: TrellisColumn) -> Iterator[str]:
        for t, (cell, *_) in _group_cells_by_tag(step).items():
            if not cell["chosen"]:
                yield self._draw_arc(i, cell["arcs"][0], t, BACK_POINTER_LINE)
        for rank, arc in enumerate(list_competing_arcs(step)[:MAX_LISTED_ARCS]):
            yield self._draw_arc(i, arc, step["tag"], COMPETING_LINE if rank else BEST_LINE)

    def _draw_arc(self, i: int, arc: ScoredArc, t: str, style: str) -> str:
        t1 = arc["source"][-1]
        if t not in self.rows or t1 not in self.rows:
            return ""
        source, target = self._centre(i - 1, t1), self._centre(i, t)
        return svg.draw_line(source.moved(BOX_WIDTH / 2, 0), target.moved(-BOX_WIDTH / 2, 0), style)

    def _draw_captions(self, i: int, step: TrellisColumn) -> Iterator[str]:
        """Yield the word above a column, and the competing sums below it."""
        foot = Point(self._centre(i).x, self.foot)
        yield svg.draw_text(self._centre(i), svg.shorten(name_column(step)), svg.BOLD)
        if hidden := len(_group_cells_by_tag(step).keys() - self.rows.keys()):
            yield svg.draw_text(foot.moved(0, -LINE_HEIGHT / 2), f"+{hidden} not drawn", FAINT_TEXT)
        scored_arcs = list_competing_arcs(step)
        lines = [_format_sum(arc, self.exact) for arc in scored_arcs[:MAX_LISTED_ARCS]]
        lines += _count_hidden_arcs(len(scored_arcs))
        for n, line in enumerate(lines):
            style = FAINT_TEXT if n else f"{svg.style_small_text(BLUE)} {svg.BOLD}"
            yield svg.draw_text(foot.moved(0, (n + 2) * LINE_HEIGHT), line, style)

    def _format_delta(self, best: ScoredArc) -> list[str]:
        delta = get_true_score(best)
        return [f"{delta:.2f}", format_probability(delta, 3)] if self.exact else [f"{delta:.2f}"]

    def _draw_cell_box(self, i: int, cell: TrellisCell) -> str:
        colours = CHOSEN_BOX if cell["chosen"] else OTHER_BOX
        return self._draw_box(i, cell["tag"], self._format_delta(cell["arcs"][0]), colours)

    def _draw_box(self, i: int, t: str, lines: list[str], colours: str) -> str:
        """Return a cell's box. The start and the end are round, since they have no tag."""
        centre, radius = self._centre(i, t), CORNER_RADIUS if t else BOX_HEIGHT / 2
        style = f'rx="{radius:g}" {colours}'
        box = svg.draw_rect(
            centre.moved(-BOX_WIDTH / 2, -BOX_HEIGHT / 2), BOX_WIDTH, BOX_HEIGHT, style
        )
        if len(lines) == 1:
            return box + svg.draw_text(centre, lines[0])
        above, below = centre.moved(0, -LINE_HEIGHT / 2), centre.moved(0, LINE_HEIGHT / 2)
        delta, p = lines
        return box + svg.draw_text(above, delta) + svg.draw_text(below, p, FAINT_TEXT)

    def _draw_cell(self, i: int, step: TrellisColumn, cells: list[TrellisCell]) -> str:
        """Return a cell's box, with the detail that shows while it is pointed at."""
        first, t = cells[0], cells[0]["tag"]
        scored_arcs = [(cell, arc) for cell in cells for arc in cell["arcs"]]
        lit = f'stroke="{ORANGE}" stroke-width="2.5"'
        detail = [self._draw_arc(i, arc, t, lit) for _, arc in scored_arcs[:MAX_LISTED_ARCS]]
        corner, across = Point(MARGIN, self.foot), self.widths.whole - 2 * MARGIN
        frame = f'fill="#fff8f0" stroke="{ORANGE}"'
        detail.append(svg.draw_rect(corner, across, FOOT_HEIGHT - LINE_HEIGHT / 2, frame))
        rows = [["source", "state", "δ(source)", "+ transition", "+ emission", "= sum", ""]]
        rows += [self._arithmetic(step, cell, arc) for cell, arc in scored_arcs[:MAX_LISTED_ARCS]]
        rows += [[line] for line in _count_hidden_arcs(len(scored_arcs))]
        detail += svg.draw_table(corner.moved(0, LINE_HEIGHT * 0.75), across, LINE_HEIGHT, rows)
        state, delta = name_state(first["state"]), get_true_score(first["arcs"][0])
        name = f"{name_column(step)}, {state}: δ {delta:.3f}"
        return svg.make_focusable(name, self._draw_cell_box(i, first), "".join(detail))

    def _arithmetic(self, step: TrellisColumn, cell: TrellisCell, arc: ScoredArc) -> list[str]:
        transition, emission = get_true_terms(arc)
        return [
            svg.shorten(name_source(arc["source"])),
            svg.shorten(name_state(cell["state"])),
            _format_score(compute_source_delta(arc), self.exact),
            _format_score(transition, True),
            _format_score(emission, not is_guessed(step)),
            _format_score(get_true_score(arc), self.exact),
            "max" if arc is cell["arcs"][0] else "",
        ]


def _format_score(score: float, is_probability: bool) -> str:
    text = f"{round(score, 9) + 0.0:.3f}"  # never -0
    return f"{text} ({format_probability(score)})" if is_probability else text


def _count_hidden_arcs(arcs: int) -> list[str]:
    return [f"and {arcs - MAX_LISTED_ARCS} more"] if arcs > MAX_LISTED_ARCS else []


class _Band(NamedTuple):
    start: int  # the index of its first word
    before: TrellisColumn | None  # the last word of the band above, or None at the start
    steps: list[TrellisColumn]
    tags: list[str]  # the tags of its rows
    pruned: list[DetourStep]  # the runners-up at its words and at the one before, best first


def _group_cells_by_tag(step: TrellisColumn) -> CellsByTag:
    """Return a column's states by their tag: the chosen one first, and then the others by δ."""
    cells = sorted(step["states"], key=lambda cell: not cell["chosen"])
    return group_by_key((cell["tag"], cell) for cell in cells)


def _split_into_bands(
    steps: list[TrellisColumn], most_steps: int, order: Sequence[str], pruned: list[DetourStep]
) -> list[_Band]:
    """Split the columns into bands of nearly equal length, with their rows in the same `order`."""
    size = ceil(len(steps) / ceil(len(steps) / most_steps))
    bands = []
    for start in range(0, len(steps), size):
        before, own = steps[start - 1] if start else None, steps[start : start + size]
        own_pruned = [x for x in pruned if start - 1 <= x["step"] < start + size]
        wanted = _select_row_tags([before, *own] if before else own, own_pruned)
        bands.append(_Band(start, before, own, [t for t in order if t in wanted], own_pruned))
    return bands


def _select_row_tags(steps: list[TrellisColumn], pruned: list[DetourStep]) -> list[str]:
    """Return the tags of the chosen path and the runners-up, and those nearest to them."""
    needed = {step["tag"] for step in steps} | {x["state"][-1] for x in pruned}
    gaps = [(t, -inf) for t in needed]
    for step in steps:
        best = step["states"][0]["delta"]
        gaps += [(cell["tag"], best - cell["delta"]) for cell in step["states"]]
    for step in steps[1:]:
        winner, *losers = list_competing_arcs(step)
        gaps += [(arc["source"][-1], winner["score"] - arc["score"]) for arc in losers]
    nearest = dict.fromkeys(t for t, _ in sorted(gaps, key=lambda gap: gap[1]) if t != EDGE)
    return list(nearest)[: max(MAX_BAND_ROWS, len(needed - {EDGE}))]
