"""Each smoother is a rule for α and γ, from one row of counts, and a way to tune it."""

from __future__ import annotations

from collections import Counter
from functools import partial
from itertools import repeat
from math import ceil
from typing import Any, Callable, Iterator, List, Mapping, NamedTuple, Sequence

from ..engine.counts import Counts, Events, Level, Table
from ..engine.kneser_ney import Layer, Row, kneser_ney

Parameters = List[List[Any]]  # of a rule, for each level of a chain

DISCOUNTS = [i / 20 for i in range(1, 20)]
KS = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0]


class Lesson(NamedTuple):
    """One chain, and all that there is to learn its parameters from."""

    levels: list[Level]
    tables: list[Table]
    size: int
    training: list[Events]
    fixed: float | None  # the user's discount or k
    # Given the parameters for each value on a grid, and a start: the likeliest on held-out text.
    likeliest: Callable[[Callable[[float], Parameters], Sequence[float], float], float]


def add_weight(weight: float, counts: Counts) -> Row:
    """(count + weight · lower) / (S + weight): the shape that several methods share."""
    total = sum(counts.values()) + weight
    return counts, 0.0, total, weight / total


def learn_discount(lesson: Lesson) -> Parameters:
    """One discount for the whole chain."""

    def parameters(d: float) -> Parameters:
        return [[d, level.strength] for level in lesson.levels]

    d = lesson.likeliest(parameters, DISCOUNTS, 0.75) if lesson.fixed is None else lesson.fixed
    return parameters(d)


def modified_kneser_ney(discounts: list[float], strength: float, counts: Counts) -> Row:
    """A discount each for counts of 1, 2, and 3 or more; γ is the mass that they remove."""
    extra = strength * len(counts)
    total = sum(counts.values()) + extra
    taken = {w: min(count, discounts[min(ceil(count), 3) - 1]) for w, count in counts.items()}
    left = {w: count - taken[w] for w, count in counts.items()}
    return left, 0.0, total, (sum(taken.values()) + extra) / total


def learn_discounts(lesson: Lesson) -> Parameters:
    """Chen and Goodman's estimates from n1..n4, or fixed values where they are out of range."""
    found = []
    for level, table in zip(lesson.levels, lesson.tables):
        n = Counter(round(count) for counts in table.values() for count in counts.values())
        discounts = [0.5, 1.0, 1.5]
        if n[1] and n[2] and n[3]:
            y = n[1] / (n[1] + 2 * n[2])
            estimates = [i - (i + 1) * y * n[i + 1] / n[i] for i in (1, 2, 3)]
            if all(0 < d < i for i, d in enumerate(estimates, 1)):
                discounts = estimates
        found.append([discounts, level.strength])
    return found


def witten_bell(last: bool, size: int, counts: Counts) -> Row:
    """Seen: count / (N + T). Unseen: T / (N + T), shared out by the level below."""
    if not last:
        return add_weight(len(counts), counts)
    # Each of the Z unseen tokens gets T / Z of a count. So do the seen ones, and d takes it back.
    d, total = len(counts) / (size - len(counts)), sum(counts.values()) + len(counts)
    return counts, d, total, d * size / total


def mark_last(lesson: Lesson) -> Parameters:
    return [[level is lesson.levels[-1]] for level in lesson.levels]


def add_k(k: float, size: int, counts: Counts) -> Row:
    """Over the uniform base this is (count + k) / (S + k · size)."""
    return add_weight(k * size, counts)


def learn_k(lesson: Lesson) -> Parameters:
    """A k for each level, lowest first."""
    found: Parameters = []
    for _ in lesson.levels:
        k = lesson.likeliest(lambda k: [[k], *found], KS, 0.01) if lesson.fixed is None else None
        found.insert(0, [lesson.fixed if k is None else k])
    return found


def one_count(k: float | None, size: int, counts: Counts) -> Row:
    """λ = 1 + singletons. The unigram, which has a k, is add-k instead."""
    if k is not None:
        return add_k(k, size, counts)
    return add_weight(1 + sum(count <= 1 for count in counts.values()), counts)


def mark_unigram(lesson: Lesson) -> Parameters:
    """The tag unigram is left as it is, and the word unigram is add-one."""
    return [[None if level.context else int(level.token == "w")] for level in lesson.levels]


def interpolation(weight: float, counts: Counts) -> Row:
    """weight · maximum likelihood + (1 - weight) · lower."""
    return counts, 0.0, sum(counts.values()) / weight, 1 - weight


def learn_weights(lesson: Lesson) -> Parameters:
    """Deleted interpolation: each event votes for the level that best predicts it without it."""

    def deleted(events: Events, level: Level, table: Table) -> Iterator[float]:
        totals = {c: sum(counts.values()) for c, counts in table.items()}
        for c, (w,) in zip(events.values(level.context), events.values([level.token])):
            yield (table[c].get(w, 0) - 1) / (totals[c] - 1) if totals.get(c, 0) > 1 else 0

    votes = [1.0] * (len(lesson.levels) + 1)  # λ0, the uniform term, first; none may be zero
    for events in lesson.training:
        if all(name in events.names for level in lesson.levels for name in level.context):
            by_level = map(deleted, repeat(events), lesson.levels[::-1], lesson.tables[::-1])
            for n, *estimates in zip(events.counts.values(), repeat(1 / lesson.size), *by_level):
                votes[estimates.index(max(estimates))] += n
    # Σ λ_i P_i, written as the recursion: a level's weight is its share of the λs up to it.
    return [[votes[i] / sum(votes[: i + 1])] for i in range(len(lesson.levels), 0, -1)]


def always(*parameters: float) -> Callable[[Lesson], Parameters]:
    return lambda lesson: [list(parameters) for _ in lesson.levels]


class Smoother(NamedTuple):
    rule: Callable[..., Row]  # of a level's parameters, then of a row's counts
    learn: Callable[[Lesson], Parameters] = always()
    parameter: str = ""  # what to call the first, if it is worth reporting
    trials: Sequence[float] = ()  # values of it at which the textbook model tags held-out text
    sized: bool = False  # the rule also takes |T| + 1, before the counts
    continuation: bool = False  # lower levels count distinct contexts, not occurrences
    lower_orders: bool = True  # if not, the n-gram sits straight on the uniform base
    sparse_contexts: bool = True  # can stand contexts so rare that most events are unseen

    def layers(
        self, levels: list[Level], tables: Mapping[str, Table], size: int, parameters: Parameters
    ) -> list[Layer]:
        """What a `Chain` is made of."""
        last = [size] if self.sized else []
        return [
            (level, tables[level.name], partial(self.rule, *own, *last))
            for level, own in zip(levels, parameters)
        ]


SMOOTHERS = {
    "kneser-ney": Smoother(
        kneser_ney, learn_discount, "discount", [0.1, 0.4, 0.75, 0.95], continuation=True
    ),
    "modified-kneser-ney": Smoother(
        modified_kneser_ney, learn_discounts, "discounts", continuation=True
    ),
    "witten-bell": Smoother(witten_bell, mark_last, sized=True, lower_orders=False),
    "one-count": Smoother(one_count, mark_unigram, sized=True),
    "add-k": Smoother(add_k, learn_k, "k", KS, sized=True, lower_orders=False),
    "laplace": Smoother(add_k, always(1), sized=True, lower_orders=False),
    "interpolation": Smoother(interpolation, learn_weights, "weight of the longest context"),
    "none": Smoother(interpolation, always(1), sparse_contexts=False),
}
