"""Viterbi's algorithm in log space. Beam and greedy search are the same, pruned harder."""

from __future__ import annotations

from math import inf
from sys import maxsize
from typing import Any, Callable, Dict, Iterable, Iterator, NamedTuple, Tuple

State = str
Arc = Tuple[State, State, str, float]  # source, target, label, log₂ probability
Path = Tuple[float, str, Any]  # its score δ, its last label, and the path before that (or None)
Column = Dict[State, Path]


class Lattice(NamedTuple):
    """Steps that can be taken once. The last one leads every path to one final state."""

    start: State
    steps: Iterable[Any]
    arcs: Callable[[Any, Column], list[Arc]]  # for a step, those that leave a column; never none


class Pruning(NamedTuple):
    margin: float = inf  # drop states that are this far behind the best, in bits
    width: int = maxsize  # keep at most this many


EXACT = Pruning()


def trellis(lattice: Lattice, pruning: Pruning) -> Iterator[tuple[list[Arc], Column]]:
    """Each step's arcs, and the best path to each state: δ(target) = max δ(source) + score."""
    margin, width = pruning
    column: Column = {lattice.start: (0.0, "", None)}
    for step in lattice.steps:
        arcs = lattice.arcs(step, column)
        previous, column, best = column, {}, -inf
        for source, target, label, score in arcs:
            path = previous[source]
            score += path[0]
            if score > best:
                best = score
            elif score < best - margin or (target in column and score <= column[target][0]):
                continue
            column[target] = (score, label, path)
        if len(column) > 1:
            column = {state: path for state, path in column.items() if path[0] >= best - margin}
            if len(column) > width:
                column = dict(sorted(column.items(), key=lambda item: -item[1][0])[:width])
        yield arcs, column


def viterbi(lattice: Lattice, pruning: Pruning = EXACT) -> tuple[list[str], float]:
    """The labels of the best path, and its score."""
    for _, column in trellis(lattice, pruning):
        last = column
    (path,) = last.values()
    return labels(path), path[0]


def labels(path: Path) -> list[str]:
    """Follow the back-pointers. The step to the final state has no label worth keeping."""
    found = []
    while path[2] is not None:
        found.append(path[1])
        path = path[2]
    return found[:0:-1]
