"""The one recursion, P(w | c) = α(c, w) + γ(c) · P(w | shorter c), and Kneser-Ney's α and γ."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable, Mapping, Sequence, Tuple

from .counts import Context, Counts, Events, Level, Table, count_table, picker

Row = Tuple[Counts, float, float, float]  # for one context c: count(c w) by w, d, S(c) and γ(c)
Rule = Callable[[Counts], Row]
Layer = Tuple[Level, Table, Rule]
Known = Mapping[str, Any]  # the values of some variables, by name

UNSEEN: Row = ({}, 0.0, 0.0, 1.0)  # where S(c) = 0, the shorter context decides
MOST_ROWS = 20_000  # that one level keeps smoothed


def kneser_ney(d: float, strength: float, counts: Counts) -> Row:
    """Take d from each count, and hand what was taken to the shorter context.

    With whole counts and no strength, γ is the textbook's λ(c) = d · types / S(c).
    """
    extra = strength * len(counts)
    total = sum(counts.values()) + extra
    if min(counts.values()) < d:  # max(count - d, 0): a fraction of a count gives all that it has
        extra += sum(count for count in counts.values() if count < d)
        counts = {w: count for w, count in counts.items() if count >= d}
    return counts, d, total, (d * len(counts) + extra) / total


class Chain:
    """A distribution: one level's table, and the `shorter` chain that it backs off to."""

    def __init__(self, layers: Sequence[Layer], size: int) -> None:
        self.level, self.table, self.rule = layers[0]
        self.shorter = Chain(layers[1:], size) if layers[1:] else None
        self.size = size  # |T| + 1: the tokens that were seen, and one slot for all others
        self.context = picker(self.level.context)
        self.rows: dict[Context, Row] = {}

    def probability(self, w: Any, known: Known, floor: float | None = None) -> float:
        """P(w | c), where c is read from `known`. `floor` may stand for levels further down."""
        c = self.context(known)
        counts, d, total, gamma = self.rows.get(c) or self.smooth(c)
        alpha = (counts[w] - d) / total if w in counts else 0.0  # max(count - d, 0) / S(c)
        if self.shorter:
            return alpha + gamma * self.shorter.probability(w, known, floor)
        return alpha + gamma * (1 / self.size if floor is None else floor)

    def smooth(self, c: Context) -> Row:
        """A row is smoothed when it is first needed, and kept."""
        counts = self.table.get(c)
        if not counts:
            return UNSEEN
        if len(self.rows) >= MOST_ROWS:
            self.rows.clear()
        row = self.rows[c] = self.rule(counts)
        return row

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
