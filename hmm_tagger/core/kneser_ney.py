"""Interpolated Kneser-Ney, closed over unseen tokens and unseen contexts.

    P(w | c) = max(count(c w) - d, 0) / S(c)  +  λ(c) · P(w | c without its oldest item)

S(c) is the sum of the counts after c, and λ(c) = d · |{w : count(c w) > 0}| / S(c).
"""

from __future__ import annotations

from typing import Protocol

from .counts import Context, Table, continuation_counts


class Distribution(Protocol):
    def probability(self, w: str, context: Context) -> float:
        """P(w | context)."""


class Uniform:
    """Below the empty context: 1 / (|T| + 1). The 1 is a slot for every unseen token."""

    def __init__(self, types: int) -> None:
        self.types = types  # |T|, the number of different tokens

    def probability(self, w: str, context: Context) -> float:
        return 1 / (self.types + 1)


class KneserNey:
    """One order of N-grams, and the `shorter` distribution that it backs off to."""

    def __init__(self, table: Table, d: float, shorter: Distribution) -> None:
        self.table, self.d, self.shorter = table, d, shorter
        self.totals = {context: sum(counts.values()) for context, counts in table.items()}

    def probability(self, w: str, context: Context) -> float:
        lower = self.shorter.probability(w, context[1:])
        return self.interpolate(w, context, lower)

    def interpolate(self, w: str, context: Context, lower: float) -> float:
        """One step of the recursion, given `lower`, the probability after the shorter context."""
        counts = self.table.get(context)
        if not counts:  # S(c) = 0
            return lower
        total = self.totals[context]  # S(c)
        weight = self.d * len(counts) / total  # λ(c)
        return max(counts.get(w, 0) - self.d, 0) / total + weight * lower


def kneser_ney(table: Table, d: float) -> KneserNey:
    """Every order, from the raw counts of the longest N-grams down to the uniform base."""
    if all(context == () for context in table):
        return KneserNey(table, d, Uniform(len(table.get((), {}))))
    return KneserNey(table, d, kneser_ney(continuation_counts(table), d))
