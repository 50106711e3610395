"""The forward-backward algorithm, which gives each arc's and each tag's posterior."""

from __future__ import annotations

from array import array
from collections import deque
from itertools import islice
from math import inf, log2
from typing import Callable, Iterable, Iterator, NamedTuple, Sequence, Tuple, TypeVar

from ..core.viterbi import Arc, Column, State, Step

Key = TypeVar("Key")
Add = Callable[[float, float], float]  # joins the scores of two paths: `max`, or `log_add`
WeightedArc = Tuple[Arc, float]

# The backward pass reuses the arcs of this many last steps, and scores the earlier ones again.
MAX_KEPT_STEPS = 150


class Lattice(NamedTuple):
    """Every way to tag a sentence: a step for each word, and one for its end."""

    start: State
    steps: Sequence[Step]


class StepScores(NamedTuple):
    """The arcs of step i, with the forward and backward scores on each side."""

    i: int
    arcs: list[Arc]
    before: Column  # the forward score of each source
    after: Column  # the backward score of each target that can reach the end

    def path_scores(self) -> list[float]:
        """Return, for each arc, the score of the complete paths that take it."""
        before, after = self.before, self.after
        return [
            before[source] + log_p + after.get(target, -inf) for source, target, log_p in self.arcs
        ]


def log_add(a: float, b: float) -> float:
    """Return log₂(2^a + 2^b), without leaving log space."""
    if a < b:
        a, b = b, a
    return a + log2(1 + 2 ** (b - a))


def combine_by_key(scores: Iterable[tuple[Key, float]], add: Add) -> dict[Key, float]:
    """Return one score for each key, combining those that share a key with `add`."""
    found: dict[Key, float] = {}
    for key, score in scores:
        found[key] = add(found[key], score) if key in found else score
    return found


def forward_step(before: Column, arcs: Iterable[Arc], add: Add) -> Column:
    """Return the next column. With `log_add` this is the forward algorithm; with `max`, Viterbi."""
    return combine_by_key(((target, before[source] + log_p) for source, target, log_p in arcs), add)


def backward_step(after: Column, arcs: Iterable[Arc], add: Add) -> Column:
    """Return the backward scores of the arcs' sources, given those of their targets."""
    alive = ((source, log_p + after[target]) for source, target, log_p in arcs if target in after)
    return combine_by_key(alive, add)


def forward_backward_steps(lattice: Lattice, add: Add) -> Iterator[StepScores]:
    """Run the forward pass, and then yield the scores of each step, from the last to the first."""
    columns = []
    kept: deque[list[Arc]] = deque(maxlen=MAX_KEPT_STEPS)
    before = {lattice.start: 0.0}
    for step in lattice.steps:
        arcs = list(step(before))
        kept.append(arcs)
        sources = {source: before[source] for source, _, _ in arcs}
        columns.append((tuple(sources), array("d", sources.values())))  # smaller than a dict
        before = forward_step(before, arcs, add)

    after = dict.fromkeys(before, 0.0)
    for i in reversed(range(len(lattice.steps))):
        before = dict(zip(*columns.pop()))
        arcs = kept.pop() if kept else list(lattice.steps[i](before))
        yield StepScores(i, arcs, before, after)
        after = backward_step(after, arcs, add)


def normalize_scores(scores: list[float]) -> list[float]:
    """Turn log₂ scores into probabilities that sum to one."""
    best = max(scores)
    weights = [2 ** (score - best) for score in scores]
    total = sum(weights)
    return [weight / total for weight in weights]


def arc_posteriors(lattice: Lattice) -> Iterator[tuple[int, Iterable[WeightedArc]]]:
    """Yield each step's index and the posterior of each of its arcs, from the last step back."""
    for step_scores in forward_backward_steps(lattice, log_add):
        yield step_scores.i, zip(step_scores.arcs, normalize_scores(step_scores.path_scores()))


def tag_posteriors(lattice: Lattice) -> Iterator[tuple[int, dict[str, float]]]:
    """Yield each word's index and P(t | the whole sentence), from the last word back."""
    for i, arcs in islice(arc_posteriors(lattice), 1, None):
        by_tag = ((target[-1], p) for (_, target, _), p in arcs)
        yield i, combine_by_key(by_tag, float.__add__)


def calibrate_confidence(p: dict[str, float], t: str, temperature: float) -> float:
    """Return the confidence in the tag t. A temperature above 1 evens the posteriors out."""
    power = 1 / temperature
    total: float = sum(x**power for x in p.values())
    return float(p.get(t, 0.0) ** power / total)
