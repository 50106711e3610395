"""P(t | spelling): Kneser-Ney again, over the counts of rare words, once for each view."""

from __future__ import annotations

from math import prod
from typing import Sequence

from ..chains import EMITTED, LEXICON, RARE
from ..counts import Row
from ..memo import Memo
from ..packed import PackedTable
from .spelling import Contexts, Vocabulary, Word
from .strategies import Strategy, View

CACHED_RATIOS = 1 << 18  # for each view


class Guesser:
    """P(t | spelling) ∝ P(t) · Π (P(t | view) / P(t)) ^ exponent, as lists in the order of tags."""

    def __init__(
        self, strategy: Strategy, exponents: Sequence[float], tables: dict[str, PackedTable]
    ) -> None:
        rare, every = tables[RARE.name].get(()), tables[EMITTED.name].get(())
        counts = {t: every[t] for t in rare} if strategy.unigram else rare
        total = sum(counts.values())
        prior = {t: count / total for t, count in counts.items()}
        self.tags, self.prior = list(prior), list(prior.values())
        self.vocabulary = Vocabulary(tables[LEXICON.name].heads(), tables[LEXICON.name].get)
        self.views = [ViewRatios(*pair, tables, prior) for pair in zip(strategy.views, exponents)]

    def weights(self, w: str, first: bool, seen: Row) -> list[float]:
        """P(t | spelling), not yet divided by its sum."""
        word = Word(w, first, seen, self.vocabulary)
        factors = [view.ratios[view.contexts(word)][2] for view in self.views]
        return list(map(prod, zip(self.prior, *factors)))


class ViewRatios:
    """The recursion for one view, for all the open tags at once."""

    def __init__(
        self, view: View, exponent: float, tables: dict[str, PackedTable], prior: Row
    ) -> None:
        self.contexts, self.exponent = view.contexts, exponent
        self.tables = [tables[name] for name in view.names()]
        self.tags = {
            self.tables[0].symbols.code(t): (i, p) for i, (t, p) in enumerate(prior.items())
        }
        # Words with the same ending, shape and so on share the work.
        self.ratios = Memo(self._ratios, min(CACHED_RATIOS // len(prior), 1 << 13))

    def _ratios(self, contexts: Contexts) -> tuple[float, list[float], list[float]]:
        """Γ and r such that P(t | contexts) / P(t) = Γ · r(t); and r ^ exponent.

        With the γs gathered into Γ, a level changes r only for the few tags that it saw.
        """
        if not contexts:
            return 1.0, [1.0] * len(self.tags), [1.0] * len(self.tags)
        scale, r, powers = lower = self.ratios[contexts[1:]]
        table = self.tables[-len(contexts)]
        row = table.row(contexts[0])
        if row < 0:
            return lower
        span, r, powers = table.entries(row), r.copy(), powers.copy()
        scale *= table.gamma[row]
        for t, p in zip(table.tokens[span], table.alpha[span]):
            i, prior = self.tags[t]
            r[i] += p / (prior * scale)
            powers[i] = r[i] ** self.exponent
        return scale, r, powers
