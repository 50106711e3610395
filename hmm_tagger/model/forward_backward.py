"""Forward and backward through a trellis: the sum of all paths, and each tag's share of it."""

from __future__ import annotations

from array import array
from collections import deque
from itertools import islice
from math import inf, log2
from typing import Callable, Iterable, Iterator, NamedTuple, Sequence, Tuple, TypeVar

from ..core.viterbi import Arc, Column, State, Step

Key = TypeVar("Key")
Add = Callable[[float, float], float]  # joins the scores of two paths: `max`, or `log_add`
Weighed = Tuple[Arc, float]

KEPT_STEPS = 150  # the arcs of these last steps are kept; a longer sentence scores the rest again


class Lattice(NamedTuple):
    """Every way to tag a sentence: a step for each word, and one more for its end."""

    start: State
    steps: Sequence[Step]


class Crossing(NamedTuple):
    """The arcs of step i, and the scores of what lies on each side of them."""

    i: int
    arcs: list[Arc]
    before: Column  # of each source, from the start of the sentence
    after: Column  # of each target that leads anywhere, to its end

    def through(self) -> list[float]:
        """For each arc, the score of the whole paths that take it."""
        before, after = self.before, self.after
        return [
            before[source] + log_p + after.get(target, -inf) for source, target, log_p in self.arcs
        ]


def log_add(a: float, b: float) -> float:
    """log(2^a + 2^b), without leaving log space."""
    if a < b:
        a, b = b, a
    return a + log2(1 + 2 ** (b - a))


def joined(scores: Iterable[tuple[Key, float]], add: Add) -> dict[Key, float]:
    found: dict[Key, float] = {}
    for key, score in scores:
        found[key] = add(found[key], score) if key in found else score
    return found


def onward(before: Column, arcs: Iterable[Arc], add: Add) -> Column:
    """The next column. With `log_add` for Viterbi's max, this is the forward algorithm."""
    return joined(((target, before[source] + log_p) for source, target, log_p in arcs), add)


def backward(after: Column, arcs: Iterable[Arc], add: Add) -> Column:
    alive = ((source, log_p + after[target]) for source, target, log_p in arcs if target in after)
    return joined(alive, add)


def sweep(lattice: Lattice, add: Add) -> Iterator[Crossing]:
    """Go forward, and then give the steps from last to first."""
    columns = []
    kept: deque[list[Arc]] = deque(maxlen=KEPT_STEPS)
    before = {lattice.start: 0.0}
    for step in lattice.steps:
        arcs = list(step(before))
        kept.append(arcs)
        sources = {source: before[source] for source, _, _ in arcs}
        columns.append((tuple(sources), array("d", sources.values())))  # smaller than the dict
        before = onward(before, arcs, add)

    after = dict.fromkeys(before, 0.0)
    for i in reversed(range(len(lattice.steps))):
        before = dict(zip(*columns.pop()))
        arcs = kept.pop() if kept else list(lattice.steps[i](before))
        yield Crossing(i, arcs, before, after)
        after = backward(after, arcs, add)


def shares(scores: list[float]) -> list[float]:
    """From logarithms to probabilities that sum to one."""
    best = max(scores)
    weights = [2 ** (score - best) for score in scores]
    total = sum(weights)
    return [weight / total for weight in weights]


def forward_backward(lattice: Lattice) -> Iterator[tuple[int, Iterable[Weighed]]]:
    """From the last step to the first, the probability that the path takes each arc."""
    for crossing in sweep(lattice, log_add):
        yield crossing.i, zip(crossing.arcs, shares(crossing.through()))


def posteriors(lattice: Lattice) -> Iterator[tuple[int, dict[str, float]]]:
    """From the last word to the first, P(t | the whole sentence)."""
    for i, arcs in islice(forward_backward(lattice), 1, None):
        by_tag = ((target[-1], p) for (_, target, _), p in arcs)
        yield i, joined(by_tag, float.__add__)


def tempered(p: dict[str, float], t: str, temperature: float) -> float:
    """The confidence in t. A temperature above 1 evens the probabilities out."""
    power = 1 / temperature
    total: float = sum(x**power for x in p.values())
    return float(p.get(t, 0.0) ** power / total)
