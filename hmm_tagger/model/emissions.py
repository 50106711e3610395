"""Each word's candidate tags, and the probability that each tag emits it.

This is the textbook model's part. `case_aware_emissions.py` builds the default model's on it.
"""

from __future__ import annotations

from operator import mul
from typing import Collection, Dict, Mapping, NamedTuple

from ..core.counts import Counts, Table
from ..core.hmm import EDGE, HMM, bits
from .settings import Settings
from .smoothing import Level, compute_backoff_weight
from .unknown_words import Guesser, Word

ByTag = Dict[str, float]

# The names of the two tables of candidates that a build precomputes.
P_WORD, P_CASE = "P(w|t)", "P(case|w first t)"
GUESS_WEIGHT = 0.6  # a guess weighs as much as this many occurrences of the word
MAX_GUESSES = 12
LISTED_WEIGHT = 0.25  # a tag that the user allows a word weighs at least this many occurrences


class WordEntry(NamedTuple):
    """A word's candidate tags and emissions, out of context."""

    w: str  # the form that is looked up
    scores: ByTag  # each candidate tag, with log₂ (p_word · p_case)
    p_word: ByTag  # P(w | t)
    p_case: ByTag  # P(case | w, first, t)


EDGE_ENTRY = WordEntry(EDGE, {EDGE: 0.0}, {EDGE: 1.0}, {EDGE: 1.0})


class EmissionModel:
    """The textbook's emissions: P(w | t), from the counts or from a guess at a rare word.

    It ignores a word's `case`, which is there for `CaseAwareEmissionModel`.
    """

    def __init__(
        self,
        hmm: HMM,
        levels: Mapping[str, Level],
        guesser: Guesser,
        settings: Settings,
        tables: Mapping[str, Table],
    ) -> None:
        self.hmm, self.guesser, self.vocabulary = hmm, guesser, guesser.vocabulary
        self.word_after_tag = levels["w|t"]
        self.min_candidate_ratio = 2**-settings.candidate_margin
        self.tables = tables
        self.totals = tables["emitted"][()]  # S(t)
        self.backoff_weights = {t: compute_backoff_weight(levels["w|t"], (t,)) for t in self.totals}
        self.no_case_factor = dict.fromkeys(self.totals, 1.0)

    def entry(self, w: str, case: str, first: str, allowed: Collection[str] = ()) -> WordEntry:
        """Return the entry of a form in a case, with only the `allowed` tags if any are given."""
        if not allowed and (stored := self.tables[P_WORD].get((w,))):
            return self.make_entry(w, case, first, stored)
        return self.make_entry(w, case, first, self.emissions(w, case, first, allowed))

    def listed_entry(self, w: str, case: str, first: str, tags: Collection[str]) -> WordEntry:
        """Return the entry of a form whose tags the user has listed. None of them is impossible."""
        seen, p_word = self.vocabulary.tags(w), self.emissions(w, case, first, tags)
        for t in tags:
            if t not in seen and (self.is_rare(seen) or not p_word[t]):
                p_word[t] = max(p_word[t], LISTED_WEIGHT / self.totals[t])
        return self.make_entry(w, case, first, p_word)

    def make_entry(self, w: str, case: str, first: str, p_word: ByTag) -> WordEntry:
        """Return the entry in which every tag of `p_word` is a candidate."""
        scores = {t: bits(p) for t, p in p_word.items()}
        return WordEntry(w, scores, p_word, self.no_case_factor)

    def is_rare(self, seen: Counts) -> bool:
        """Return whether a word with these tag counts is guessed at from its spelling."""
        limit = self.guesser.strategy.max_guessed_count
        return limit is not None and sum(seen.values()) <= limit

    def emissions(self, w: str, case: str, first: str, allowed: Collection[str] = ()) -> ByTag:
        """Return P(w | t) by tag. For a rare word, a score from its spelling replaces λ · lower."""
        seen = self.vocabulary.tags(w)
        if not self.is_rare(seen):
            return self.hmm.emissions(w, allowed) if allowed else self.smooth_counts(w, seen)
        word = Word(w, bool(first), seen, self.vocabulary)
        guess = self.guess(word, None if allowed else self.list_case_factors(case, first))
        # By Bayes' rule, P(w | t) ∝ P(t | spelling) / S(t).
        p_word = {t: n / self.totals[t] for t, n in guess.items()}
        for t in seen:
            alpha = self.word_after_tag.interpolate(w, (t,), lower=0.0)
            p_word[t] = max(alpha + p_word.get(t, 0.0), 0.0)
        if allowed:
            return {t: p_word.get(t, 0.0) for t in allowed}
        return p_word

    def smooth_counts(self, w: str, seen: Counts) -> ByTag:
        """Return P(w | t) for all tags. For one that never had the word, it is λ(t) · lower."""
        lower = self.word_after_tag.shorter.probability(w, ())
        p_word = {t: weight * lower for t, weight in self.backoff_weights.items()}
        p_word.update(self.hmm.emissions(w, seen))
        return p_word

    def list_case_factors(self, case: str, first: str) -> list[float]:
        """Return the factor that a word's case gives each of the guesser's tags."""
        return [1.0] * len(self.guesser.tags)

    def guess(self, word: Word, case_factors: list[float] | None) -> Counts:
        """Share a fraction of a count among the open tags, by P(t | spelling).

        With `case_factors`, a strategy that shortlists keeps only the tags that are then likeliest.
        """
        weights = ranks = self.guesser.weights(word)
        min_rank = 0.0
        if case_factors and self.guesser.strategy.shortlist:
            ranks = list(map(mul, weights, case_factors))
            best = sorted(ranks)[-MAX_GUESSES:]
            min_rank = max(best[0], best[-1] * self.min_candidate_ratio)
        scale, seen = GUESS_WEIGHT / sum(weights), word.tags
        guesses = zip(self.guesser.tags, weights, ranks)
        return {t: scale * weight for t, weight, rank in guesses if rank >= min_rank or t in seen}

    def guess_symbol(self, w: str) -> Counts:
        """Return P(t | Unicode categories) if the word is guessed at by those. Here, none is."""
        return {}
