"""The ways to choose tags from a lattice: the best path, the n best, or a word at a time."""

from __future__ import annotations

from heapq import merge
from itertools import islice
from math import inf
from typing import Iterable, Iterator, NamedTuple

from ..core.viterbi import State, advance, viterbi
from .forward_backward import (
    Lattice,
    combine_by_key,
    forward_backward_steps,
    normalize_scores,
    tag_posteriors,
)


def decode_viterbi(lattice: Lattice) -> list[str]:
    """Return the tags of the best path."""
    *path, _end = viterbi(lattice.start, lattice.steps)
    return [state[-1] for state in path]


def decode_forward(lattice: Lattice) -> list[str]:
    """Return the tag of the best state at each word, without following back-pointers."""
    column, tags = {lattice.start: 0.0}, []
    for step in lattice.steps[:-1]:
        column, _ = advance(column, step(column))
        best = max(column, key=column.__getitem__)
        tags.append(best[-1])
    return tags


def decode_posterior(lattice: Lattice) -> list[str]:
    """Return the tag with the highest posterior probability at each word."""
    tags = [max(p, key=p.__getitem__) for _, p in tag_posteriors(lattice)]
    return tags[::-1]


def decode_two_way(lattice: Lattice) -> list[str]:
    """Run Viterbi from each end up to each word, and take the tag of the surer side."""
    tags = []
    for _, arcs, before, after in islice(forward_backward_steps(lattice, max), 1, None):
        left, right = [], []
        for source, target, log_p in arcs:
            left.append((target[-1], before[source] + log_p))
            right.append((target[-1], log_p + after.get(target, -inf)))
        _, t = max(_find_best_tag(left), _find_best_tag(right))
        tags.append(t)
    return tags[::-1]


def _find_best_tag(scores: list[tuple[str, float]]) -> tuple[float, str]:
    """Return the best tag's share of the scores, and that tag.

    Raw scores could not be compared, since they would favour the side with fewer words.
    """
    best = combine_by_key(scores, max)
    return max(zip(normalize_scores(list(best.values())), best))


class _PartialPath(NamedTuple):
    """A linked list of tags, which runs from the last one back to the start."""

    score: float
    tag: str = ""  # the last tag
    before: _PartialPath | None = None

    def tags(self) -> list[str]:
        tags, path = [], self
        while path.before:
            tags.append(path.tag)
            path = path.before
        return tags[::-1]


def decode_n_best(lattice: Lattice, n: int) -> list[tuple[list[str], float]]:
    """Return up to n paths with their scores, by keeping the n best paths into each state."""

    def best(extensions: Iterable[Iterable[_PartialPath]]) -> list[_PartialPath]:
        return list(islice(merge(*extensions, key=lambda path: -path.score), n))

    def extended(paths: list[_PartialPath], t: str, log_p: float) -> Iterator[_PartialPath]:
        return (_PartialPath(path.score + log_p, t, path) for path in paths)

    column = {lattice.start: 0.0}
    extensions: dict[State, list[Iterable[_PartialPath]]] = {lattice.start: [[_PartialPath(0.0)]]}
    for step in lattice.steps:
        arcs = list(step(column))
        # Only now is it known which states have survived the pruning.
        sources = {source for source, _, _ in arcs}
        paths = {source: best(extensions[source]) for source in sources}
        column, _ = advance(column, arcs)
        extensions = {target: [] for target in column}
        for source, target, log_p in arcs:
            extensions[target].append(extended(paths[source], target[-1], log_p))
    ends = best(map(best, extensions.values()))
    return [(path.tags()[:-1], path.score) for path in ends]
