"""The tags that a word may take, and how likely each is to emit it, out of context."""

from __future__ import annotations

from functools import lru_cache
from operator import mul
from sys import intern
from typing import Collection, Dict, Mapping, Tuple

from ..core.counts import EDGE, Counts, Table
from ..core.hmm import HMM, Candidates, bits
from ..core.kneser_ney import Chain
from .guesser import Guesser
from .spelling import Vocabulary, Word
from .words import NO_CASE

# A word's tags, each with its score; and with that score's factors, P(w | t) and P(case | w, t).
Entry = Tuple[Candidates, Dict[str, float], Dict[str, float]]

GUESS_WEIGHT = 0.6  # a guess weighs as much as this many occurrences of the word
MOST_GUESSES = 12
CASE_SWING = 16  # a guess this many times too weak may yet be saved by the word's capitals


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
        self.vocabulary, self.guessed = Vocabulary(tables["lexicon"]), tables["guessed"]
        self.totals = tables["emitted"][()]  # S(t)
        self.shared_case = lru_cache(None)(self._shared_case)

    def entry(self, w: str, case: str, first: str, allowed: Collection[str] = ()) -> Entry:
        """For a form in a case; with only the `allowed` tags, if a dictionary lists it."""
        seen, (shared, _) = self.vocabulary.tags(w), self.shared_case(case, first)
        p_word = self.emissions(w, case, first, seen, allowed)
        if not self.cases:
            return {t: bits(p) for t, p in p_word.items()}, p_word, shared
        ranked = []
        for t, p in p_word.items():
            own = case != NO_CASE and t in seen
            q = self.cases.probability(case, {"w": w, "first": first, "t": t}) if own else shared[t]
            ranked.append((self.totals[t] * p * q, intern(t), p, q))  # ∝ P(t | word)
        ranked.sort(reverse=True)
        scores, p_case, least = {}, {}, ranked[0][0] * self.least_share
        for rank, t, p, q in ranked:
            if rank >= least:
                scores[t], p_case[t] = bits(p * q), q
        return scores, p_word, p_case

    def is_rare(self, seen: Counts) -> bool:
        return sum(seen.values()) <= self.guesser.strategy.up_to

    def emissions(
        self, w: str, case: str, first: str, seen: Counts, allowed: Collection[str]
    ) -> dict[str, float]:
        """P(w | t). For a rare word, a score from its spelling takes the place of γ · lower."""
        if not self.is_rare(seen):
            return self.hmm.emissions(w, allowed or (seen if self.cases else ()) or self.totals)
        guess = self.guessed.get((w,)) if seen and not allowed else None
        if guess is None:
            word = Word(w, bool(first), seen, self.vocabulary)
            guess = self.guess(word, None if allowed else self.shared_case(case, first)[1])
        # By Bayes' rule, P(w | t) ∝ P(t | spelling) / S(t).
        p_word = {t: n / self.totals[t] for t, n in guess.items()}
        for t in seen:
            alpha = self.hmm.by_tag.probability(w, {"t": t}, floor=0.0)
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

    def guess_to_keep(self, w: str, seen: Counts) -> Counts:
        """Of a known word's guess, the shares that can matter beside its counts."""
        guess = self.guess(Word(w, False, seen, self.vocabulary), self.shared_case(NO_CASE, "")[1])
        least = max(seen.values()) * self.least_share / CASE_SWING
        return {t: round(n, 5) for t, n in guess.items() if n >= least or t in seen}

    def _shared_case(self, case: str, first: str) -> tuple[Counts, list[float]]:
        """P(case | first, t) for a new word, by tag, and again as a list for the guesser's tags."""
        p = dict.fromkeys(self.totals, 1.0)
        if self.cases and case != NO_CASE:
            p = {t: self.cases.probability(case, {"w": EDGE, "first": first, "t": t}) for t in p}
        return p, [p[t] for t in self.guesser.tags]
