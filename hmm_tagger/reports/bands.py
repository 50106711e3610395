"""What to draw of a trellis. A long sentence wraps into bands, each with its own rows of tags."""

from __future__ import annotations

from math import ceil, inf
from typing import Dict, List, NamedTuple, Sequence

from ..core.hmm import EDGE
from .explanation import Cell, Step
from .notation import contest

MOST_ROWS = 10

ByTag = Dict[str, List[Cell]]  # the states that end in each tag; the first stands for them all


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
