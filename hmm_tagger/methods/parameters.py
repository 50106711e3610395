"""How each smoother learns its parameters: from the counts, or on held-out text."""

from __future__ import annotations

from collections import Counter
from typing import Any, Callable, Iterable, List, NamedTuple, Sequence

from ..core.counts import Context, Table

Parameters = List[List[Any]]  # for each level of a chain, longest context first

DISCOUNTS = [i / 20 for i in range(1, 20)]
KS = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0]
USUAL_DISCOUNT, USUAL_K = 0.75, 0.01  # where tuning starts
USUAL_DISCOUNTS = [0.5, 1.0, 1.5]  # of modified Kneser-Ney, where the counts cannot tell


class Event(NamedTuple):
    """A token of some text, and its context at each level of a chain."""

    token: str
    contexts: Sequence[Context]
    times: float


class Lesson(NamedTuple):
    """One chain, and all that there is to learn its parameters from."""

    chain: str  # "tag", "word" or "case"
    tables: list[Table]  # longest context first
    strengths: list[float]
    size: int  # |T| + 1
    training: Iterable[Event]
    fixed: float | None  # the user's discount or k
    # Given the parameters for each value on a grid, and a start: the likeliest on held-out text.
    likeliest: Callable[[Callable[[float], Parameters], Sequence[float], float], float]


def always(*parameters: float) -> Callable[[Lesson], Parameters]:
    return lambda lesson: [list(parameters) for _ in lesson.tables]


def learn_discount(lesson: Lesson) -> Parameters:
    """One discount for the whole chain."""

    def parameters(d: float) -> Parameters:
        return [[d, strength] for strength in lesson.strengths]

    if lesson.fixed is not None:
        return parameters(lesson.fixed)
    return parameters(lesson.likeliest(parameters, DISCOUNTS, USUAL_DISCOUNT))


def learn_discounts(lesson: Lesson) -> Parameters:
    levels = zip(lesson.tables, lesson.strengths)
    return [[three_discounts(table), strength] for table, strength in levels]


def three_discounts(table: Table) -> list[float]:
    """Chen and Goodman's estimates, from n[i], the number of N-grams that were seen i times."""
    n = Counter(round(count) for counts in table.values() for count in counts.values())
    if not (n[1] and n[2] and n[3]):
        return USUAL_DISCOUNTS
    y = n[1] / (n[1] + 2 * n[2])
    discounts = []
    for i in (1, 2, 3):
        d = i - (i + 1) * y * n[i + 1] / n[i]
        if not 0 < d < i:
            return USUAL_DISCOUNTS
        discounts.append(d)
    return discounts


def mark_last(lesson: Lesson) -> Parameters:
    return [[table is lesson.tables[-1]] for table in lesson.tables]


def learn_k(lesson: Lesson) -> Parameters:
    """A k for each level, lowest first."""
    if lesson.fixed is not None:
        return always(lesson.fixed)(lesson)
    found: Parameters = []
    for _ in lesson.tables:
        best = lesson.likeliest(lambda k: [[k], *found], KS, USUAL_K)
        found.insert(0, [best])
    return found


def mark_unigram(lesson: Lesson) -> Parameters:
    """One-count's unigram is add-k: the tags are left as they are, and the words get add-one."""
    k = 1 if lesson.chain == "word" else 0
    return [[k if () in table else None] for table in lesson.tables]


def learn_weights(lesson: Lesson) -> Parameters:
    """Deleted interpolation: each event votes for the level that best predicts it without it."""
    totals = [{c: sum(table[c].values()) for c in table} for table in lesson.tables]
    votes = [1.0] * (len(lesson.tables) + 1)  # the uniform term last; none may be zero
    for token, contexts, times in lesson.training:
        winner, best = len(lesson.tables), 1 / lesson.size
        for level, context in reversed(list(enumerate(contexts))):
            others = totals[level].get(context, 0) - 1
            if others > 0:
                count = lesson.tables[level][context].get(token, 0)
                if (count - 1) / others > best:
                    winner, best = level, (count - 1) / others
        votes[winner] += times
    # A weighted sum, written as the recursion: a level's weight is its share of what is left.
    return [[votes[level] / sum(votes[level:])] for level in range(len(lesson.tables))]
