"""Viterbi's algorithm in log space. It sees scored arcs, and never words or counts."""

from __future__ import annotations

from math import inf
from sys import maxsize
from typing import Any, Callable, Dict, Iterator, NamedTuple, Tuple

State = Tuple[str, ...]  # the last few tags, oldest first
Arc = Tuple[State, str, float]  # from a state, with a tag, at a log₂ probability
Path = Tuple[float, str, Any]  # its score δ, its last tag, and a back-pointer to the path before
Column = Dict[State, Path]  # the best path to each state

START: Path = (0.0, "", None)


class Lattice(NamedTuple):
    """Every way to tag a sentence: a step for each word, and one more for its end."""

    start: State
    steps: int
    arcs: Callable[[int, Column], list[Arc]]  # those that leave a column at a step; never none
    margin: float = inf  # drop the states that are this many bits behind the best


def trellis(lattice: Lattice, width: int = maxsize) -> Iterator[tuple[list[Arc], Column]]:
    """Each step's arcs, and its column of at most `width`: δ(target) = max δ(source) + score."""
    start, steps, arcs_from, margin = lattice
    column = {start: START}
    for i in range(steps):
        arcs = arcs_from(i, column)
        previous, column, best = column, {}, -inf
        for source, t, score in arcs:
            path = previous[source]
            delta = path[0] + score
            if delta > best:
                best = delta
            elif delta < best - margin:
                continue
            target = (source + (t,))[1:]
            if target not in column or delta > column[target][0]:
                column[target] = (delta, t, path)
        if len(column) > 1:
            prune(column, best - margin, width)
        yield arcs, column


def prune(column: Column, least: float, width: int) -> None:
    for state in list(column):
        if column[state][0] < least:
            del column[state]
    if len(column) > width:
        for state in ranked(column)[width:]:
            del column[state]


def ranked(column: Column) -> list[State]:
    return sorted(column, key=lambda state: -column[state][0])


def viterbi(lattice: Lattice, width: int = maxsize) -> list[str]:
    """The tags of the best path."""
    for _, column in trellis(lattice, width):
        last = column
    return tags_of(last[ranked(last)[0]])


def tags_of(path: Path) -> list[str]:
    """Follow the back-pointers from the end of the sentence."""
    tags = []
    while path is not START:
        _, t, path = path
        tags.append(t)
    return tags[:0:-1]
