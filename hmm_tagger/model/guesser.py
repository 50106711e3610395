"""P(t | spelling): Kneser-Ney again, over the counts of rare words, once for each view."""

from __future__ import annotations

from functools import lru_cache
from operator import mul
from typing import Iterable, Mapping, Sequence

from ..engine.counts import Counts, Table
from ..engine.kneser_ney import kneser_ney, probability
from ..methods.spelling import Word
from ..methods.strategies import Strategy, View

CACHED_RATIOS = 1 << 19  # for each view


class Guesser:
    """P(t | spelling) ∝ P(t) · Π (P(t | view) / P(t)) ^ exponent, as lists in the order of tags."""

    def __init__(
        self, strategy: Strategy, exponents: Sequence[float], tables: Mapping[str, Table]
    ) -> None:
        rare, every = tables["open"][()], tables["emitted"][()]
        counts = {t: every[t] for t in rare} if strategy.unigram else rare
        total = sum(counts.values())
        prior = {t: count / total for t, count in counts.items()}
        self.strategy, self.tags, self.prior = strategy, list(prior), list(prior.values())
        self.views = [Opinion(*pair, tables, prior) for pair in zip(strategy.views, exponents)]

    def weights(self, word: Word) -> list[float]:
        """P(t | spelling), not yet divided by its sum."""
        weights: Iterable[float] = self.prior
        for view in self.views:
            weights = map(mul, weights, view.ratios(*view.contexts(word))[2])
        return list(weights)


class Opinion:
    """What one view says of the open tags."""

    def __init__(
        self, view: View, exponent: float, tables: Mapping[str, Table], prior: Counts
    ) -> None:
        self.contexts, self.exponent = view.contexts, exponent
        self.tags = {t: (i, p) for i, (t, p) in enumerate(prior.items())}
        self.discount, self.tables = view.discount, [tables[x.name] for x in view.levels()]
        # Words with the same ending, shape and so on share the work.
        self.ratios = lru_cache(min(CACHED_RATIOS // len(prior), 1 << 12))(self._ratios)

    def _ratios(self, *contexts: str) -> tuple[float, list[float], list[float]]:
        """Γ and r such that P(t | contexts) / P(t) = Γ · r(t); and r ^ exponent.

        With the γs gathered into Γ, a level changes r only for the few tags that it saw.
        """
        if not contexts:
            return 1.0, [1.0] * len(self.tags), [1.0] * len(self.tags)
        below, r, powers = shorter = self.ratios(*contexts[1:])
        counts = self.tables[-len(contexts)].get(contexts[:1])
        if not counts:
            return shorter
        counts, _, _, gamma, _ = rows = kneser_ney(self.discount, 0.0, counts) + (None,)
        r, powers = r.copy(), powers.copy()
        for t in counts:
            i, prior = self.tags[t]
            r[i] = probability(t, rows, prior * below * r[i]) / (prior * below * gamma)
            powers[i] = r[i] ** self.exponent
        return below * gamma, r, powers
