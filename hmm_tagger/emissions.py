"""The tags that a word may take, and how likely each is to emit it."""

from __future__ import annotations

from functools import lru_cache
from operator import mul
from typing import List, Tuple

from .chains import EMITTED, LEXICON, chains
from .counts import Row
from .options import Options
from .packed import PackedTable
from .smoothing.recursion import Chain
from .unknown.guesser import Guesser
from .unknown.strategies import STRATEGIES

Emitted = List[Tuple[str, float, float]]  # t, P(w | t), P(case | w, first, t); likeliest first

GUESS_WEIGHT = 0.6  # a guess weighs as much as this many occurrences of the word
MOST_GUESSES = 12
SLACK = 2.0  # bits that a tag may be behind, beyond the decoder's margin, out of context


class Emissions:
    def __init__(
        self,
        options: Options,
        exponents: list[float],
        margin: float,
        tables: dict[str, PackedTable],
        by_name: dict[str, Chain],
    ) -> None:
        self.textbook, self.strategy = options.textbook, STRATEGIES[options.unknown]
        self.words, self.cases = by_name["word"], by_name.get("case")
        self.lexicon = tables[LEXICON.name]
        self.unigram = [() for level in chains(options)["word"] if not level.context]
        self.totals = tables[EMITTED.name].get(())  # S(t)
        self.guesser = Guesser(self.strategy, exponents, tables)
        self.least_share = 2 ** -(margin + SLACK)
        self.case_by_tag = lru_cache(None)(self._case_by_tag)

    def of(self, w: str, case: str, first: str, allowed: Row | None = None) -> Emitted:
        """The tags to try for a form in a case; only those `allowed`, if a dictionary lists it."""
        seen = self.lexicon.get((w,))
        p_case, p_case_open = self.case_by_tag(case, first)
        if sum(seen.values()) > self.strategy.up_to:
            tags = allowed or (seen if seen and not self.textbook else self.totals)
            p_word = {t: self.words.probability(w, [(t,), *self.unigram]) for t in tags}
        else:
            p_word = self.guessed(w, first, seen, p_case_open, allowed)
        if not self.cases:
            return [(t, p, 1.0) for t, p in p_word.items()]
        ranked = []
        for t, p in p_word.items():
            own = t in seen and len(self.cases.levels) > 1
            q = self.cases.probability(case, [(w, first, t), (first, t)]) if own else p_case[t]
            ranked.append((self.totals[t] * p * q, t, p, q))  # ∝ P(t | word), out of context
        ranked.sort(reverse=True)
        least = ranked[0][0] * self.least_share
        return [(t, p, q) for rank, t, p, q in ranked if rank >= least]

    def guessed(
        self, w: str, first: str, seen: Row, p_case: list[float], allowed: Row | None
    ) -> Row:
        """P(w | t) for a rare word: a score from its spelling takes the place of γ · lower."""
        weights = self.guesser.weights(w, bool(first), seen)
        ranks, least = list(map(mul, weights, p_case)), 0.0
        if self.strategy.shortlist and not allowed:
            best = sorted(ranks)[-MOST_GUESSES:]
            least = max(best[0], best[-1] * self.least_share)
        # By Bayes' rule, P(w | t) ∝ P(t | spelling) / S(t).
        scale = GUESS_WEIGHT / sum(weights)
        p_word = {
            t: scale * weight / self.totals[t]
            for t, weight, rank in zip(self.guesser.tags, weights, ranks)
            if rank >= least or t in seen
        }
        for t in seen:
            alpha, _ = self.words.levels[-1 - len(self.unigram)](w, (t,))
            p_word[t] = max(alpha + p_word.get(t, 0.0), 0.0)
        return {t: p_word.get(t, 0.0) for t in allowed} if allowed else p_word

    def _case_by_tag(self, case: str, first: str) -> tuple[Row, list[float]]:
        """P(case | first, t) for every tag, and again as a list for the guesser's tags."""
        cases = self.cases
        p = {t: cases.probability(case, [(first, t)]) if cases else 1.0 for t in self.totals}
        return p, [p[t] for t in self.guesser.tags]
