"""Decoders that look past the one best path: n-best, forward-backward and two-way."""

from __future__ import annotations

from heapq import nlargest
from math import inf, log2
from operator import itemgetter
from typing import Callable, Dict, Iterable, List

from .viterbi import Arc, Lattice, Path, Pruning, State, labels, trellis

Arcs = List[List[Arc]]  # a lattice laid out: the arcs of each step
Scores = Dict[State, float]


def lay_out(lattice: Lattice, pruning: Pruning) -> Arcs:
    return [[arc for arc in arcs if arc[1] in kept] for arcs, kept in trellis(lattice, pruning)]


def n_best(lattice: Lattice, pruning: Pruning, n: int) -> list[tuple[list[str], float]]:
    """Viterbi, with the n best paths kept at each state. Fewer come back if there are fewer."""
    column: dict[State, list[Path]] = {lattice.start: [(0.0, "", None)]}
    for arcs, kept in trellis(lattice, pruning):
        paths: dict[State, list[Path]] = {state: [] for state in kept}
        for source, target, label, score in arcs:
            if target in kept:
                paths[target] += [(path[0] + score, label, path) for path in column[source]]
        column = {state: nlargest(n, paths[state], key=itemgetter(0)) for state in paths}
    (best,) = column.values()
    return [(labels(path), path[0]) for path in best]


def log_add(a: float, b: float) -> float:
    """log(2^a + 2^b), without leaving log space."""
    return a + log2(1 + 2 ** (b - a)) if a > b else b + log2(1 + 2 ** (a - b))


def sweep(steps: Arcs, combine: Callable[[float, float], float], back: bool) -> list[Scores]:
    """The score of each state before each step, and after the last, from one end of the lattice."""
    columns = [{steps[-1][0][1] if back else steps[0][0][0]: 0.0}]
    for arcs in reversed(steps) if back else steps:
        previous = columns[-1]
        column: Scores = {}
        for near, far, _, score in arcs:
            if back:
                near, far = far, near
            if near in previous:  # going back, a state may have led nowhere
                score += previous[near]
                column[far] = combine(column[far], score) if far in column else score
        columns.append(column)
    return columns[::-1] if back else columns


def forward_backward(steps: Arcs) -> tuple[list[list[float]], float]:
    """The probability that the path takes each arc, and the log of the sum over all paths."""
    forward, backward = sweep(steps, log_add, back=False), sweep(steps, log_add, back=True)
    (total,) = forward[-1].values()
    return [
        [
            2 ** (alpha[source] + score + beta.get(target, -inf) - total)
            for source, target, _, score in arcs
        ]
        for arcs, alpha, beta in zip(steps, forward, backward[1:])
    ], total


def posteriors(steps: Arcs) -> list[dict[str, float]]:
    """P(label | the whole sentence) at each word."""
    found = []
    for arcs, weights in zip(steps[:-1], forward_backward(steps)[0]):
        by_label: dict[str, float] = {}
        for (_, _, label, _), weight in zip(arcs, weights):
            by_label[label] = min(by_label.get(label, 0.0) + weight, 1.0)
        found.append(by_label)
    return found


def two_way(steps: Arcs) -> list[str]:
    """Run Viterbi from each end up to each word, and believe the one that is surer there."""
    left, right = sweep(steps, max, back=False), sweep(steps, max, back=True)
    return [
        max(
            favourite((label, before[source] + score) for source, _, label, score in arcs),
            favourite((label, score + after.get(target, -inf)) for _, target, label, score in arcs),
        )[1]
        for arcs, before, after in zip(steps[:-1], left, right[1:])
    ]


def favourite(scores: Iterable[tuple[str, float]]) -> tuple[float, str]:
    """The best label, after its share. Raw scores would just favour the side with fewer words."""
    best: dict[str, float] = {}
    for label, score in scores:
        best[label] = max(score, best.get(label, -inf))
    winner = max(best, key=best.__getitem__)
    return 1 / sum(2 ** (score - best[winner]) for score in best.values()), winner
