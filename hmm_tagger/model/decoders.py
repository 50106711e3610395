"""Ways to choose tags from a lattice: the best path, the n best, and three that go word by word."""

from __future__ import annotations

from heapq import merge
from itertools import islice
from math import inf
from typing import Iterable, Iterator, NamedTuple

from ..core.viterbi import State, advance, viterbi
from .forward_backward import Lattice, joined, posteriors, shares, sweep


def best_path(lattice: Lattice) -> list[str]:
    *path, _end = viterbi(lattice.start, lattice.steps)
    return [state[-1] for state in path]


def forward(lattice: Lattice) -> list[str]:
    """The tag of the best state at each word, with no back-pointers."""
    column, tags = {lattice.start: 0.0}, []
    for step in lattice.steps[:-1]:
        column, _ = advance(column, step(column))
        best = max(column, key=column.__getitem__)
        tags.append(best[-1])
    return tags


def posterior(lattice: Lattice) -> list[str]:
    """The likeliest tag at each word."""
    tags = [max(p, key=p.__getitem__) for _, p in posteriors(lattice)]
    return tags[::-1]


def two_way(lattice: Lattice) -> list[str]:
    """Run Viterbi from each end up to each word, and believe the one that is surer there."""
    tags = []
    for _, arcs, before, after in islice(sweep(lattice, max), 1, None):
        left, right = [], []
        for source, target, log_p in arcs:
            left.append((target[-1], before[source] + log_p))
            right.append((target[-1], log_p + after.get(target, -inf)))
        _, t = max(favourite(left), favourite(right))
        tags.append(t)
    return tags[::-1]


def favourite(scores: list[tuple[str, float]]) -> tuple[float, str]:
    """The best tag, after its share. Raw scores would just favour the side with fewer words."""
    best = joined(scores, max)
    return max(zip(shares(list(best.values())), best))


class Path(NamedTuple):
    score: float
    tag: str = ""  # its last
    before: Path | None = None

    def tags(self) -> list[str]:
        tags, path = [], self
        while path.before:
            tags.append(path.tag)
            path = path.before
        return tags[::-1]


def n_best(lattice: Lattice, n: int) -> list[tuple[list[str], float]]:
    """Viterbi, with the n best paths kept at each state. Fewer come back if there are fewer."""

    def best(ways: Iterable[Iterable[Path]]) -> list[Path]:
        return list(islice(merge(*ways, key=lambda path: -path.score), n))

    def extended(paths: list[Path], t: str, log_p: float) -> Iterator[Path]:
        return (Path(path.score + log_p, t, path) for path in paths)

    column = {lattice.start: 0.0}
    ways: dict[State, list[Iterable[Path]]] = {lattice.start: [[Path(0.0)]]}
    for step in lattice.steps:
        arcs = list(step(column))
        # Only now is it known which states have survived the pruning.
        sources = {source for source, _, _ in arcs}
        paths = {source: best(ways[source]) for source in sources}
        column, _ = advance(column, arcs)
        ways = {target: [] for target in column}
        for source, target, log_p in arcs:
            ways[target].append(extended(paths[source], target[-1], log_p))
    ends = best(map(best, ways.values()))
    return [(path.tags()[:-1], path.score) for path in ends]
