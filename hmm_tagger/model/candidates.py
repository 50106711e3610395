"""The tags that a word may take, and how likely each is to emit it, out of context."""

from __future__ import annotations

from functools import lru_cache
from operator import mul
from sys import intern
from typing import Collection, Dict, Mapping, Tuple

from ..engine.counts import EDGE, Counts, Table
from ..engine.hmm import HMM, Candidates, bits
from ..engine.kneser_ney import Chain, probability
from ..methods.spelling import Vocabulary, Word
from .guesser import Guesser
from .words import NO_CASE

ByTag = Dict[str, float]
# A word's tags, each with its score; and with that score's factors, P(w | t) and P(case | w, t).
Entry = Tuple[Candidates, ByTag, ByTag]

P_WORD, P_CASE = "P(w|t)", "P(case|w first t)"  # the tables that hold some factors ready
GUESS_WEIGHT = 0.6  # a guess weighs as much as this many occurrences of the word
MOST_GUESSES = 12


class Emitter:
    """The default model, which has a chain of `cases`, keeps only a word's likely tags: those that
    it was seen with or is guessed to have, less any that are `reach` bits behind the best.
    """

    def __init__(
        self,
        hmm: HMM,
        cases: Chain | None,
        guesser: Guesser,
        reach: float,
        tables: Mapping[str, Table],
    ) -> None:
        self.hmm, self.cases, self.guesser, self.least_share = hmm, cases, guesser, 2**-reach
        self.vocabulary = Vocabulary(tables["lexicon"])
        self.ready_words, self.ready_cases = tables.get(P_WORD, {}), tables.get(P_CASE, {})
        self.totals = tables["emitted"][()]  # S(t)
        self.shared_case = lru_cache(None)(self._shared_case)

    def entry(self, w: str, case: str, first: str, allowed: Collection[str] = ()) -> Entry:
        """For a form in a case; with only the `allowed` tags, if a dictionary lists it."""
        p_word = None if allowed else self.ready_words.get((w,))
        p_case = self.ready_cases.get((w, case, first)) if p_word else None
        p_word = p_word or self.emissions(w, case, first, allowed)
        p_case = p_case or self.likely(w, case, first, p_word)
        return {intern(t): bits(p_word[t] * p_case[t]) for t in p_case}, p_word, p_case

    def is_rare(self, seen: Counts) -> bool:
        return sum(seen.values()) <= self.guesser.strategy.up_to

    def emissions(self, w: str, case: str, first: str, allowed: Collection[str] = ()) -> ByTag:
        """P(w | t). For a rare word, a score from its spelling takes the place of γ · lower."""
        seen = self.vocabulary.tags(w)
        if not self.is_rare(seen):
            return self.hmm.emissions(w, allowed or (seen if self.cases else ()) or self.totals)
        word = Word(w, bool(first), seen, self.vocabulary)
        guess = self.guess(word, None if allowed else self.shared_case(case, first)[1])
        # By Bayes' rule, P(w | t) ∝ P(t | spelling) / S(t).
        p_word = {t: n / self.totals[t] for t, n in guess.items()}
        for t in seen:
            alpha = probability(w, self.hmm.by_tag[t], 0.0)
            p_word[t] = max(alpha + p_word.get(t, 0.0), 0.0)
        return {t: p_word.get(t, 0.0) for t in allowed} if allowed else p_word

    def guess(self, word: Word, p_case: list[float] | None) -> Counts:
        """A share of a count for each open tag; given `p_case`, for the likeliest ones only."""
        weights = ranks = self.guesser.weights(word)
        scale, seen, least = GUESS_WEIGHT / sum(weights), word.tags, 0.0
        if p_case and self.guesser.strategy.shortlist:
            ranks = list(map(mul, weights, p_case))
            best = sorted(ranks)[-MOST_GUESSES:]
            least = max(best[0], best[-1] * self.least_share)
        guesses = zip(self.guesser.tags, weights, ranks)
        return {t: scale * weight for t, weight, rank in guesses if rank >= least or t in seen}

    def likely(self, w: str, case: str, first: str, p_word: ByTag) -> ByTag:
        """The candidates, best first, each with P(case | w, first, t)."""
        if not self.cases:
            return dict.fromkeys(p_word, 1.0)
        seen = self.vocabulary.tags(w) if case != NO_CASE else {}
        (shared, _), ranked = self.shared_case(case, first), []
        for t, p in p_word.items():
            own = t in seen
            q = self.cases.probability(case, {"w": w, "first": first, "t": t}) if own else shared[t]
            ranked.append((self.totals[t] * p * q, t, q))  # ∝ P(t | word)
        ranked.sort(reverse=True)
        least = ranked[0][0] * self.least_share
        return {t: q for rank, t, q in ranked if rank >= least}

    def _shared_case(self, case: str, first: str) -> tuple[ByTag, list[float]]:
        """P(case | first, t) for a new word, by tag, and again as a list for the guesser's tags."""
        p = dict.fromkeys(self.totals, 1.0)
        if self.cases and case != NO_CASE:
            p = {t: self.cases.probability(case, {"w": EDGE, "first": first, "t": t}) for t in p}
        return p, [p[t] for t in self.guesser.tags]
