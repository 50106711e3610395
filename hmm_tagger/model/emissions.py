"""Each word's candidate tags, and the probability that each tag emits it."""

from __future__ import annotations

from functools import lru_cache, partial
from operator import mul
from sys import intern
from typing import Collection, Dict, Mapping, NamedTuple

from ..core.counts import Counts, Table
from ..core.hmm import EDGE, HMM, bits
from ..core.kneser_ney import Distribution, KneserNey
from .normalization import (
    NO_CASE,
)
from .settings import Settings
from .unknown_words import Guesser, Word
from .unseen_symbols import SymbolGuesser

ByTag = Dict[str, float]

# The names of the two tables of candidates that a build precomputes.
P_WORD, P_CASE = "P(w|t)", "P(case|w first t)"
GUESS_WEIGHT = 0.6  # a guess weighs as much as this many occurrences of the word
MAX_GUESSES = 12
LISTED_WEIGHT = 0.25  # a tag that the user allows a word weighs at least this many occurrences


class WordEntry(NamedTuple):
    """All that the decoder knows about a word, out of context."""

    w: str  # the form that is looked up
    scores: ByTag  # each candidate tag, with log₂ (p_word · p_case)
    p_word: ByTag  # P(w | t)
    p_case: ByTag  # P(case | w, first, t)


EDGE_ENTRY = WordEntry(EDGE, {EDGE: 0.0}, {EDGE: 1.0}, {EDGE: 1.0})


class EmissionModel:
    """The source of each word's entry, which it computes from the counts and from spelling.

    The default model keeps only a word's likely tags. They are those that it was seen with or is
    guessed to have, without any that are more than `reach` bits behind the best.
    """

    def __init__(
        self,
        hmm: HMM,
        levels: Mapping[str, KneserNey],
        guesser: Guesser,
        settings: Settings,
        tables: Mapping[str, Table],
    ) -> None:
        self.hmm, self.guesser, self.vocabulary = hmm, guesser, guesser.vocabulary
        self.word_after_tag = levels["w|t"]
        self.cases, self.own_cases = levels.get("case|first t"), levels.get("case|w first t")
        self.least_share = 2**-settings.reach
        self.symbols = SymbolGuesser(self.vocabulary, settings.options.partial_types)
        self.guesses_symbols = settings.guesses_symbols
        self.tables = tables
        self.totals = tables["emitted"][()]  # S(t)
        # λ(t). No tag emits EDGE, so its α is 0.
        self.weights = {t: self.word_after_tag.interpolate(EDGE, (t,), 1.0) for t in self.totals}
        self.certain = dict.fromkeys(self.totals, 1.0)
        self.shared_case = lru_cache(None)(
            partial(_estimate_case, self.cases, self.totals, guesser)
        )

    def entry(self, w: str, case: str, first: str, allowed: Collection[str] = ()) -> WordEntry:
        """Return the entry of a form in a case, with only the `allowed` tags if any are given."""
        if not allowed and (stored := self.tables[P_WORD].get((w,))):
            p_case = self.tables[P_CASE].get((w, case, first))
            return self._add_case_factor(w, case, first, stored, p_case)
        return self._add_case_factor(w, case, first, self.emissions(w, case, first, allowed))

    def listed_entry(self, w: str, case: str, first: str, tags: Collection[str]) -> WordEntry:
        """Return the entry of a form whose tags the user has listed. None of them is impossible."""
        seen, p_word = self.vocabulary.tags(w), self.emissions(w, case, first, tags)
        for t in tags:
            if t not in seen and (self.is_rare(seen) or not p_word[t]):
                p_word[t] = max(p_word[t], LISTED_WEIGHT / self.totals[t])
        return self._add_case_factor(w, case, first, p_word)

    def _add_case_factor(
        self, w: str, case: str, first: str, p_word: ByTag, p_case: ByTag | None = None
    ) -> WordEntry:
        if not self.cases:
            return WordEntry(w, {t: bits(p) for t, p in p_word.items()}, p_word, self.certain)
        p_case = p_case or self.select_candidates(w, case, first, p_word)
        scores = {intern(t): bits(p_word[t] * p) for t, p in p_case.items()}
        return WordEntry(w, scores, p_word, p_case)

    def is_rare(self, seen: Counts) -> bool:
        """Return whether a word with these tag counts is guessed at from its spelling."""
        return sum(seen.values()) <= self.guesser.strategy.up_to

    def emissions(self, w: str, case: str, first: str, allowed: Collection[str] = ()) -> ByTag:
        """Return P(w | t) by tag. For a rare word, a score from its spelling replaces λ · lower."""
        seen = self.vocabulary.tags(w)
        if not self.is_rare(seen):
            if allowed or (seen and self.cases):
                return self.hmm.emissions(w, allowed or seen)
            return self._emissions_for_all_tags(w, seen)
        word = Word(w, bool(first), seen, self.vocabulary)
        guess = self.guess(word, None if allowed else self.shared_case(case, first).of_guesses)
        # By Bayes' rule, P(w | t) ∝ P(t | spelling) / S(t).
        p_word = {t: n / self.totals[t] for t, n in guess.items()}
        for t in seen:
            own = self.word_after_tag.interpolate(w, (t,), 0.0)
            p_word[t] = max(own + p_word.get(t, 0.0), 0.0)
        if allowed:
            return {t: p_word.get(t, 0.0) for t in allowed}
        return p_word

    def _emissions_for_all_tags(self, w: str, seen: Counts) -> ByTag:
        """Return P(w | t) for all tags. For one that never had the word, it is λ(t) · lower."""
        lower = self.word_after_tag.shorter.probability(w, ())
        p_word = {t: weight * lower for t, weight in self.weights.items()}
        p_word.update(self.hmm.emissions(w, seen))
        return p_word

    def guess(self, word: Word, p_case: list[float] | None) -> Counts:
        """Share a fraction of a count among the open tags, by P(t | spelling).

        If `p_case` is given, only the likeliest tags are kept.
        """
        if by_category := self.guess_symbol(word.form):
            return {t: GUESS_WEIGHT * p for t, p in by_category.items()}
        weights = ranks = self.guesser.weights(word)
        least = 0.0
        if p_case and self.guesser.strategy.shortlist:
            ranks = list(map(mul, weights, p_case))
            best = sorted(ranks)[-MAX_GUESSES:]
            least = max(best[0], best[-1] * self.least_share)
        scale, seen = GUESS_WEIGHT / sum(weights), word.tags
        guesses = zip(self.guesser.tags, weights, ranks)
        return {t: scale * weight for t, weight, rank in guesses if rank >= least or t in seen}

    def guess_symbol(self, w: str) -> Counts:
        """Return P(t | Unicode categories) if the word is guessed at by those, or else {}."""
        return self.symbols.guess(w) if self.guesses_symbols else {}

    def select_candidates(self, w: str, case: str, first: str, p_word: ByTag) -> ByTag:
        """Return the candidate tags, best first, each with P(case | w, first, t)."""
        seen = self.vocabulary.tags(w) if case != NO_CASE else {}
        shared = self.shared_case(case, first).by_tag
        ranked = []
        for t, p in p_word.items():
            p_case = shared[t]
            if t in seen and self.own_cases:
                p_case = self.own_cases.interpolate(case, (w, first, t), p_case)
            ranked.append((self.totals[t] * p * p_case, t, p_case))  # ∝ P(t | word)
        ranked.sort(reverse=True)
        best, _, _ = ranked[0]
        return {t: p_case for rank, t, p_case in ranked if rank >= best * self.least_share}


class _CaseByTag(NamedTuple):
    """P(case | first, t), which is all that is known about a new word's capitals."""

    by_tag: ByTag
    of_guesses: list[float]  # `by_tag` as a list, in the order of the guesser's tags


def _estimate_case(
    cases: Distribution | None, tags: Collection[str], guesser: Guesser, case: str, first: str
) -> _CaseByTag:
    p = dict.fromkeys(tags, 1.0)
    if cases and case != NO_CASE:
        p = {t: cases.probability(case, (first, t)) for t in tags}
    return _CaseByTag(p, [p[t] for t in guesser.tags])
