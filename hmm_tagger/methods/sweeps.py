"""Decoders that look past the one best path: n-best, forward-backward, two-way and forward."""

from __future__ import annotations

from array import array
from collections import deque
from heapq import merge
from itertools import islice
from math import inf, log2
from typing import Callable, Dict, Iterable, Iterator, NamedTuple, TypeVar

from ..engine.viterbi import (
    START,
    Arc,
    Column,
    Lattice,
    Path,
    State,
    prune,
    ranked,
    tags_of,
    trellis,
)

Key = TypeVar("Key")
Scores = Dict[State, float]
KEPT_STEPS = 150  # the arcs of these last steps are kept; a longer sentence scores the rest again


def target(arc: Arc) -> State:
    return (arc[0] + (arc[1],))[1:]


def forward(lattice: Lattice, width: int) -> list[str]:
    """The tag of the best state at each word, with no back-pointers."""
    return [column[ranked(column)[0]][1] for _, column in trellis(lattice, width)][:-1]


def n_best(lattice: Lattice, width: int, n: int) -> list[tuple[list[str], float]]:
    """Viterbi, with the n best paths kept at each state. Fewer come back if there are fewer."""

    def best(ways: Iterable[Iterable[Path]]) -> list[Path]:
        return list(islice(merge(*ways, key=lambda path: -path[0]), n))

    def extended(paths: list[Path], t: str, score: float) -> Iterator[Path]:
        return ((path[0] + score, t, path) for path in paths)

    paths = {lattice.start: [START]}
    for arcs, column in trellis(lattice, width):
        ways: dict[State, list[Iterator[Path]]] = {state: [] for state in column}
        for arc in (arc for arc in arcs if target(arc) in column):
            ways[target(arc)].append(extended(paths[arc[0]], *arc[1:]))
        paths = {state: best(ways[state]) for state in ways}
    return [(tags_of(path), path[0]) for path in best(paths.values())]


class Step(NamedTuple):
    i: int
    arcs: list[Arc]
    before: Scores  # of each source, from the start of the sentence
    after: Scores  # of each target that leads anywhere, to its end

    def sides(self) -> Iterator[tuple[Arc, float, float]]:
        """Each arc, and the scores of what comes before it and after it."""
        for arc in self.arcs:
            yield arc, self.before[arc[0]], self.after.get(target(arc), -inf)


def sweep(lattice: Lattice, width: int, add: Callable[[float, float], float]) -> Iterator[Step]:
    """Go forward, and then give the steps from last to first. `add` joins two paths' scores."""
    columns = []
    kept: deque[list[Arc]] = deque(maxlen=KEPT_STEPS)
    before = {lattice.start: 0.0}
    for i in range(lattice.steps):
        columns.append((tuple(before), array("d", before.values())))  # smaller than the dict
        kept.append(lattice.arcs(i, as_column(before)))
        ends = ((target(arc), before[arc[0]] + arc[2]) for arc in kept[-1])
        reached = joined(ends, add)
        prune(column := as_column(reached), max(reached.values()) - lattice.margin, width)
        before = {state: reached[state] for state in column}
    after = dict.fromkeys(before, 0.0)
    for i in reversed(range(lattice.steps)):
        before = dict(zip(*columns.pop()))
        step = Step(i, kept.pop() if kept else lattice.arcs(i, as_column(before)), before, after)
        yield step
        starts = (
            (source, score + rest) for (source, _, score), _, rest in step.sides() if rest > -inf
        )
        after = joined(starts, add)


def as_column(scores: Scores) -> Column:
    return {state: (score, "", None) for state, score in scores.items()}


def joined(
    scores: Iterable[tuple[Key, float]], add: Callable[[float, float], float]
) -> dict[Key, float]:
    found: dict[Key, float] = {}
    for key, score in scores:
        found[key] = add(found[key], score) if key in found else score
    return found


def log_add(a: float, b: float) -> float:
    """log(2^a + 2^b), without leaving log space."""
    return a + log2(1 + 2 ** (b - a)) if a > b else b + log2(1 + 2 ** (a - b))


def shares(scores: list[float]) -> list[float]:
    """From logarithms to probabilities that sum to one."""
    best = max(scores)
    weights = [2 ** (score - best) for score in scores]
    total = sum(weights)
    return [weight / total for weight in weights]


def forward_backward(
    lattice: Lattice, width: int
) -> Iterator[tuple[int, Iterable[tuple[Arc, float]]]]:
    """From the last step to the first, the probability that the path takes each arc."""
    for step in sweep(lattice, width, log_add):
        through = [alpha + score + beta for (_, _, score), alpha, beta in step.sides()]
        yield step.i, zip(step.arcs, shares(through))


def posteriors(lattice: Lattice, width: int) -> Iterator[tuple[int, dict[str, float]]]:
    """From the last word to the first, P(t | the whole sentence)."""
    for i, arcs in islice(forward_backward(lattice, width), 1, None):
        yield i, joined(((t, p) for (_, t, _), p in arcs), float.__add__)


def posterior(lattice: Lattice, width: int) -> list[str]:
    """The likeliest tag at each word."""
    return [max(p, key=p.__getitem__) for _, p in posteriors(lattice, width)][::-1]


def tempered(p: dict[str, float], t: str, temperature: float) -> float:
    """The confidence in t. A temperature above 1 evens the probabilities out."""
    total: float = sum(x ** (1 / temperature) for x in p.values())
    return float(p.get(t, 0.0) ** (1 / temperature) / total)


def two_way(lattice: Lattice, width: int) -> list[str]:
    """Run Viterbi from each end up to each word, and believe the one that is surer there."""
    tags = []
    for step in islice(sweep(lattice, width, max), 1, None):
        left = joined(((t, before + score) for (_, t, score), before, _ in step.sides()), max)
        right = joined(((t, score + after) for (_, t, score), _, after in step.sides()), max)
        # Shares are compared, since raw scores would just favour the side with fewer words.
        favourites = (max(zip(shares(list(side.values())), side)) for side in (left, right))
        tags.append(max(favourites)[1])
    return tags[::-1]
