"""P(t | spelling): Kneser-Ney again, over the counts of rare words, once for each view."""

from __future__ import annotations

from functools import lru_cache, partial
from math import prod
from typing import Sequence

from ..chains import EMITTED, LEXICON, RARE, WORDS
from ..counts import Row
from ..packed import NO_ROW, Packed, SmoothedRows
from ..smoothing.recursion import kneser_ney
from .spelling import Vocabulary, Word
from .strategies import Strategy, View

CACHED_RATIOS = 1 << 18  # for each view


class Guesser:
    """P(t | spelling) ∝ P(t) · Π (P(t | view) / P(t)) ^ exponent, as lists in the order of tags."""

    def __init__(self, strategy: Strategy, exponents: Sequence[float], packed: Packed) -> None:
        tables = packed.tables
        rare, every = tables[RARE.name].get(()) or {}, tables[EMITTED.name].get(()) or {}
        counts = {t: every[t] for t in rare} if strategy.unigram else rare
        total = sum(counts.values())
        prior = {t: count / total for t, count in counts.items()}
        self.tags, self.prior = list(prior), list(prior.values())
        self.vocabulary = Vocabulary(tables[WORDS.name].tokens(), tables[LEXICON.name])
        self.views = [ViewRatios(*pair, packed, prior) for pair in zip(strategy.views, exponents)]

    def weights(self, w: str, first: bool, seen: Row) -> list[float]:
        """P(t | spelling), not yet divided by its sum."""
        word = Word(w, first, seen, self.vocabulary)
        factors = [view.ratios(*view.contexts(word))[2] for view in self.views]
        return list(map(prod, zip(self.prior, *factors)))


class ViewRatios:
    """The recursion for one view, for all the open tags at once."""

    def __init__(self, view: View, exponent: float, packed: Packed, prior: Row) -> None:
        self.contexts, self.exponent = view.contexts, exponent
        self.tables = [packed.tables[view.table_name(depth)] for depth in range(len(view.least))]
        self.rows = SmoothedRows(packed, partial(kneser_ney, view.discount, 0))
        self.tags = {packed.code(t): (i, p) for i, (t, p) in enumerate(prior.items())}
        # Words with the same ending, shape and so on share the work.
        self.ratios = lru_cache(min(CACHED_RATIOS // len(prior), 1 << 13))(self._ratios)

    def _ratios(self, *contexts: str) -> tuple[float, list[float], list[float]]:
        """Γ and r such that P(t | contexts) / P(t) = Γ · r(t); and r ^ exponent.

        With the γs gathered into Γ, a level changes r only for the few tags that it saw.
        """
        if not contexts:
            return 1.0, [1.0] * len(self.tags), [1.0] * len(self.tags)
        scale, r, powers = lower = self.ratios(*contexts[1:])
        address = self.tables[-len(contexts)].address(contexts[0])
        if address == NO_ROW:
            return lower
        tags, alpha, gamma = self.rows[address]
        scale, r, powers = scale * gamma, r.copy(), powers.copy()
        for t, p in zip(tags, alpha):
            i, prior = self.tags[t]
            r[i] += p / (prior * scale)
            powers[i] = r[i] ** self.exponent
        return scale, r, powers
