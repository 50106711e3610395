"""How each smoother learns the parameters of its rule, one list for each level of a chain."""

from __future__ import annotations

from collections import Counter
from functools import lru_cache
from math import log
from typing import Any, Callable, Iterator, List, NamedTuple, Sequence, Tuple

from ..arcs import TINY
from ..counts import Context, Counted, Events, Level

Parameters = List[List[Any]]
Statistics = Tuple[float, float, int]  # count(c w), S(c), and the number of types after c

DISCOUNTS = [i / 20 for i in range(1, 20)]
KS = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0]
# Where each trial means tagging, the steps are longer.
GRIDS = {"kneser-ney": [0.1, 0.4, 0.75, 0.95], "add-k": KS}
LEAST_GAIN = 2.0  # nats, or words: a small development file seldom shows this much by chance


class Lesson(NamedTuple):
    """One chain, and all that there is to learn its parameters from."""

    levels: list[Level]
    tables: list[Counted]
    size: int
    training: list[Events]
    held_out: Events
    discount: float | None

    def statistics(self, events: Events) -> Iterator[tuple[float, list[Statistics]]]:
        """Each event's count, and what every level knows about it, from the lowest level up."""

        @lru_cache(None)
        def total(depth: int, context: Context) -> float:
            return sum((self.tables[depth].get(context) or {}).values())

        place = events.names.index(self.levels[0].token)
        pickers = [events.picker(level.context) for level in self.levels]
        for event, n in events.counts.items():
            found = []
            for depth, pick in enumerate(pickers):
                context = pick(event)
                row = self.tables[depth].get(context) or {}
                found.append((row.get(event[place], 0), total(depth, context), len(row)))
            yield n, found[::-1]


def climb(gain: Callable[[float], float], grid: Sequence[float], start: float) -> float:
    """Walk along the grid from `start`, for as long as each step is clearly uphill."""
    i = origin = min(range(len(grid)), key=lambda i: abs(grid[i] - start))
    best = gain(grid[i])
    for step in (1, -1):
        while 0 <= i + step < len(grid) and (new := gain(grid[i + step])) > best + LEAST_GAIN:
            i, best = i + step, new
        if i != origin:
            break
    return grid[i]


def log_likelihood(
    held_out: list[tuple[float, list[Statistics]]],
    size: int,
    d: float,
    strengths: Sequence[float],
    weights: Sequence[float],
) -> float:
    """The recursion on gathered statistics, so that trying a setting needs no tables or tagging.

    It covers the two tuned rules: Kneser-Ney has no weights, and add-k has nothing else.
    """
    result = 0.0
    for n, levels in held_out:
        p = 1 / size
        for (count, total, types), strength, weight in zip(levels, strengths, weights):
            if total:
                extra = strength * types + weight
                p = ((count - d if count > d else 0) + (d * types + extra) * p) / (total + extra)
        result += n * log(p or TINY)
    return result


def kneser_ney(lesson: Lesson) -> Parameters:
    """One discount for the whole chain: the one that makes the held-out events likeliest."""
    d, strengths = lesson.discount, [level.strength for level in lesson.levels]
    if d is None:
        held_out, zeros = list(lesson.statistics(lesson.held_out)), [0.0] * len(strengths)
        d = climb(
            lambda d: log_likelihood(held_out, lesson.size, d, strengths[::-1], zeros),
            DISCOUNTS,
            0.75,
        )
    return [[d, strength] for strength in strengths]


def add_k(lesson: Lesson) -> Parameters:
    """A k for each level, lowest first, by the likelihood of the held-out events."""
    held_out, size = list(lesson.statistics(lesson.held_out)), lesson.size
    ks: list[float] = []

    def gain(k: float) -> float:
        return log_likelihood(held_out, size, 0, [0] * (len(ks) + 1), [x * size for x in (*ks, k)])

    for _ in lesson.levels:
        ks.append(climb(gain, KS, 0.01))
    return [[k] for k in ks[::-1]]


def modified_kneser_ney(lesson: Lesson) -> Parameters:
    """Chen and Goodman's estimates from n1..n4, or fixed values where they are out of range."""
    found: Parameters = []
    for table in lesson.tables:
        n = Counter(round(count) for row in table.values() for count in row.values())
        discounts = [0.5, 1.0, 1.5]
        if n[1] and n[2] and n[3]:
            y = n[1] / (n[1] + 2 * n[2])
            estimates = [i - (i + 1) * y * n[i + 1] / n[i] for i in (1, 2, 3)]
            if all(0 < d < i for i, d in enumerate(estimates, 1)):
                discounts = estimates
        found.append(discounts)
    return found


def interpolation(lesson: Lesson) -> Parameters:
    """Deleted interpolation: each event votes for the level that best predicts it without it."""
    votes = [1.0] * (len(lesson.levels) + 1)  # λ0, the uniform term, first; none may be zero
    for events in lesson.training:
        if all(events.has(level.context) for level in lesson.levels):
            for n, levels in lesson.statistics(events):
                deleted = [
                    (count - 1) / (total - 1) if total > 1 else 0 for count, total, _ in levels
                ]
                estimates = [1 / lesson.size, *deleted]
                votes[estimates.index(max(estimates))] += n
    # Σ λ_i P_i, written as the recursion: a level's weight is its share of the λs up to it.
    return [[votes[i] / sum(votes[: i + 1])] for i in range(len(lesson.levels), 0, -1)]


def one_count(lesson: Lesson) -> Parameters:
    """Nothing to learn. The tag unigram is left as it is, and the word unigram is add-one."""
    return [[None if level.context else int(level.token == "w")] for level in lesson.levels]


LEARNERS: dict[str, Callable[[Lesson], Parameters]] = {
    "kneser-ney": kneser_ney,
    "modified-kneser-ney": modified_kneser_ney,
    "witten-bell": lambda lesson: [[level is lesson.levels[-1]] for level in lesson.levels],
    "one-count": one_count,
    "add-k": add_k,
    "interpolation": interpolation,
    "none": lambda lesson: [[1.0] for _ in lesson.levels],
}
