"""The one recursion, P(w | c) = α(c, w) + γ(c) · P(w | shorter c), and Kneser-Ney's α and γ."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable, Mapping, Sequence, Tuple

from .counts import Context, Counts, Events, Level, Table, count_table, picker

Row = Tuple[Counts, float, float, float]  # for one context c: count(c w) by w, d, S(c) and γ(c)
Rows = Tuple[Counts, float, float, float, Any]  # a row, and then the Rows of the shorter c, if any
Rule = Callable[[Counts], Row]
Layer = Tuple[Level, Table, Rule]
Known = Mapping[str, Any]  # the values of some variables, by name

UNSEEN: Rows = ({}, 0.0, 0.0, 1.0, None)  # no level has seen its context, so the floor decides
MOST_ROWS = 40_000  # that one level keeps


def probability(w: Any, rows: Rows, floor: float) -> float:
    """P(w | c), from the rows of c. `floor` is the probability below the shortest context."""
    counts, d, total, gamma, shorter = rows
    alpha = (counts[w] - d) / total if w in counts else 0.0  # max(count - d, 0) / S(c)
    return alpha + gamma * (probability(w, shorter, floor) if shorter else floor)


def kneser_ney(d: float, strength: float, counts: Counts) -> Row:
    """Take d from each count, and hand what was taken to the shorter context.

    With whole counts and no strength, γ is the textbook's λ(c) = d · types / S(c).
    """
    total = sum(counts.values())
    freed = extra = strength * len(counts)
    if isinstance(total, float):  # max(count - d, 0): a fraction of a count gives all that it has
        freed += sum(count for count in counts.values() if count < d)
        counts = {w: count for w, count in counts.items() if count >= d}
    return counts, d, total + extra, (d * len(counts) + freed) / (total + extra)


class Chain:
    """A distribution: one level's table, and the `shorter` chain that it backs off to."""

    def __init__(self, layers: Sequence[Layer], size: int) -> None:
        self.level, self.table, self.rule = layers[0]
        self.shorter = Chain(layers[1:], size) if layers[1:] else None
        self.size = size  # |T| + 1: the tokens that were seen, and one slot for all others
        names = dict.fromkeys(name for level, _, _ in layers for name in level.context)
        self.given = picker(list(names))  # the values of c, and then of the shorter contexts
        self.kept: dict[Context, Rows] = {}

    def probability(self, w: Any, known: Known, floor: float | None = None) -> float:
        """P(w | c), where c is read from `known`. `floor` may stand for levels further down."""
        return probability(w, self.rows(known), 1 / self.size if floor is None else floor)

    def rows(self, known: Known) -> Rows:
        """Those of c and of each shorter context. They are smoothed at first use, and kept."""
        given = self.given(known)
        rows = self.kept.get(given)
        if rows is None:
            if len(self.kept) >= MOST_ROWS:
                self.kept.clear()
            shorter = self.shorter.rows(known) if self.shorter else None
            counts = self.table.get(given[: len(self.level.context)])
            # Where S(c) = 0, the shorter context decides.
            rows = self.rule(counts) + (shorter,) if counts else shorter or UNSEEN
            self.kept[given] = rows
        return rows

    def alone(self) -> Chain:
        """The top level, with nothing between it and the floor."""
        return Chain([(self.level, self.table, self.rule)], self.size)

    def downward(self) -> list[Chain]:
        """This chain and each shorter one."""
        return [self, *self.shorter.downward()] if self.shorter else [self]


def kneser_ney_chain(levels: Sequence[Level], events: Events, d: float) -> Chain:
    """Count each level, and smooth them all with one discount."""
    tables = [count_table(level, events) for level in levels]
    rules = [partial(kneser_ney, d, level.strength) for level in levels]
    return Chain(list(zip(levels, tables, rules)), len(tables[-1].get((), ())) + 1)
