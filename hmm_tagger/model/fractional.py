"""The smoothers that count types, restated for the expected counts of Baum-Welch.

An expected count of 0.001 is no evidence of a whole type, so it is 0.001 of one.
"""

from __future__ import annotations

from functools import partial
from typing import Any, Callable

from ..cache import Cache
from ..core.counts import Context, Counts, Table
from ..core.kneser_ney import Distribution
from .smoothing import Level, ModifiedKneserNey, SmoothedLevel, make_fractional_kneser_ney


def count_partial_types(counts: Counts) -> float:
    """Return types(c) as Σ min(count, 1).

    >>> count_partial_types({"dog": 3, "cat": 0.25})
    1.25
    """
    return sum(min(count, 1) for count in counts.values())


def _cache_partial_types(table: Table) -> Cache[Context, float]:
    return Cache(lambda context: count_partial_types(table[context]))


class FractionalWittenBell(SmoothedLevel):
    """Witten-Bell, in which a token with a count under 1 is partly seen and partly unseen."""

    def __init__(self, table: Table, shorter: Distribution, size: int, last: bool) -> None:
        super().__init__(table, shorter, size, last)
        self.types = _cache_partial_types(table)

    def formula(self, count: float, context: Context, lower: float) -> float:
        (last,) = self.parameters
        types = self.types[context]
        if last:  # only the unseen tokens share the uniform base
            unseen = 1 - min(count, 1)
            lower *= unseen * self.size / (self.size - types)
        return (count + types * lower) / (self.totals[context] + types)

    def extra(self, context: Context) -> float:
        return self.types[context]


class FractionalKneserNey(ModifiedKneserNey):
    """Modified Kneser-Ney, whose strength is added for each partial type."""

    round_count: Callable[[float], int] = round  # a count of 1.001 has a singleton's discount

    def __init__(self, table: Table, *others: Any) -> None:
        super().__init__(table, *others)
        self.types = _cache_partial_types(table)

    def extra(self, context: Context) -> float:
        return self.strength * self.types[context]


FRACTIONAL_LEVELS: dict[str, Callable[..., Level]] = {
    "kneser-ney": partial(make_fractional_kneser_ney, kind=FractionalKneserNey),
    "modified-kneser-ney": FractionalKneserNey,
    "witten-bell": FractionalWittenBell,
}
