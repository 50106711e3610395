"""Each smoother's step of the core's recursion. `lower` is P(w | the shorter context)."""

from __future__ import annotations

from functools import partial
from math import ceil
from typing import Any, Sequence

from ..cache import Cache
from ..core.counts import Context, Table
from ..core.kneser_ney import Distribution, KneserNey


class Strengthened(KneserNey):
    """Kneser-Ney that trusts its context less: each type adds `strength` to the lower share."""

    def __init__(self, table: Table, d: float, shorter: Distribution, strength: float) -> None:
        super().__init__(table, d, shorter)
        self.strength = strength

    def interpolate(self, w: str, context: Context, lower: float) -> float:
        counts = self.table.get(context)
        if not counts:
            return lower
        types = len(counts)
        kept = max(counts[w] - self.d, 0) if w in counts else 0
        freed = (self.d + self.strength) * types
        return (kept + freed * lower) / (self.totals[context] + self.strength * types)


class Formula(KneserNey):
    """The core's recursion, with another method's step. A subclass gives only `formula`."""

    def __init__(self, table: Table, shorter: Distribution, size: int, *parameters: Any) -> None:
        super().__init__(table, 0.0, shorter)
        self.size = size  # |T| + 1
        self.parameters = parameters

    def interpolate(self, w: str, context: Context, lower: float) -> float:
        counts = self.table.get(context)
        if not counts:
            return lower
        return self.formula(counts.get(w, 0), context, lower)

    def formula(self, count: float, context: Context, lower: float) -> float:
        """P(w | c), from count(c w), for a context that was seen."""
        raise NotImplementedError

    def extra(self, context: Context) -> float:
        """What the method adds to S(c)."""
        return 0.0


class Interpolation(Formula):
    """With a weight of 1 it is maximum likelihood, which is no smoothing at all."""

    def formula(self, count: float, context: Context, lower: float) -> float:
        weight: float = self.parameters[0]
        return weight * count / self.totals[context] + (1 - weight) * lower

    def extra(self, context: Context) -> float:
        weight: float = self.parameters[0]
        return self.totals[context] / weight - self.totals[context]


class AddK(Formula):
    """Over the uniform base, this is (count + k) / (S(c) + k · size)."""

    def formula(self, count: float, context: Context, lower: float) -> float:
        extra = self.extra(context)
        return (count + extra * lower) / (self.totals[context] + extra)

    def extra(self, context: Context) -> float:
        k: float = self.parameters[0]
        return k * self.size


class OneCount(AddK):
    """The same, with more added where more tokens were seen just once."""

    def __init__(self, table: Table, shorter: Distribution, size: int) -> None:
        super().__init__(table, shorter, size)
        self.singletons = Cache(partial(singletons, table))

    def extra(self, context: Context) -> float:
        return 1 + self.singletons[context]


class WittenBell(Formula):
    """Seen: count / (S(c) + types). The unseen tokens share types / (S(c) + types)."""

    def formula(self, count: float, context: Context, lower: float) -> float:
        (last,) = self.parameters
        types = len(self.table[context])
        total = self.totals[context] + types
        if not last:
            return (count + types * lower) / total
        # The uniform base gives a share to every token, so a seen one hands its own back.
        share = types / (self.size - types)
        kept = count - share if count else 0
        return (kept + share * self.size * lower) / total

    def extra(self, context: Context) -> float:
        return len(self.table[context])


class ModifiedKneserNey(Formula):
    """A discount each for counts of 1, 2, and 3 or more. The lower share is what they take."""

    def __init__(
        self,
        table: Table,
        shorter: Distribution,
        size: int,
        discounts: Sequence[float],
        strength: float,
    ) -> None:
        super().__init__(table, shorter, size)
        self.discounts, self.strength = discounts, strength
        self.freed = Cache(partial(all_taken, table, discounts))

    def formula(self, count: float, context: Context, lower: float) -> float:
        kept = count - taken(count, self.discounts)
        extra = self.extra(context)
        return (kept + (self.freed[context] + extra) * lower) / (self.totals[context] + extra)

    def extra(self, context: Context) -> float:
        return self.strength * len(self.table[context])


def extra_of(level: KneserNey, context: Context) -> float:
    """What any level adds to S(c), for a context that it has seen."""
    if isinstance(level, Strengthened):
        return level.strength * len(level.table[context])
    return level.extra(context) if isinstance(level, Formula) else 0.0


def taken(count: float, discounts: Sequence[float]) -> float:
    """A count's discount, or all of it if that is less."""
    rank = min(ceil(count), len(discounts))
    return min(count, discounts[rank - 1])


def all_taken(table: Table, discounts: Sequence[float], context: Context) -> float:
    return sum(taken(count, discounts) for count in table[context].values())


def singletons(table: Table, context: Context) -> int:
    return sum(count <= 1 for count in table[context].values())


def fractional_kneser_ney(
    table: Table, shorter: Distribution, size: int, d: float, strength: float
) -> KneserNey:
    """A count under d cannot give all of d, so λ(c) must add up what was really taken."""
    return ModifiedKneserNey(table, shorter, size, [d], strength)
