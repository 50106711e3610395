"""The default model's emissions, which add P(case | w, first, t) and keep only likely tags."""

from __future__ import annotations

from functools import lru_cache, partial
from sys import intern
from typing import Collection, Mapping, NamedTuple

from ..core.counts import Counts, Table
from ..core.hmm import HMM, bits
from ..core.kneser_ney import Distribution
from .emissions import GUESS_WEIGHT, P_CASE, P_WORD, ByTag, EmissionModel, WordEntry
from .normalization import NO_CASE
from .settings import Settings
from .smoothing import Level
from .unknown_words import Guesser, Word
from .unseen_symbols import SymbolGuesser


class CaseAwareEmissionModel(EmissionModel):
    """Emissions of lower-case forms, each multiplied by the probability of the word's capitals.

    A word's candidates are the tags that it was seen with or is guessed to have, without any that
    are more than the candidate margin behind the best.
    """

    def __init__(
        self,
        hmm: HMM,
        levels: Mapping[str, Level],
        guesser: Guesser,
        settings: Settings,
        tables: Mapping[str, Table],
    ) -> None:
        super().__init__(hmm, levels, guesser, settings, tables)
        estimate = partial(_estimate_case, levels["case|first t"], self.totals, guesser)
        self.case_after_tag = lru_cache(None)(estimate)
        self.case_after_word = levels.get("case|w first t")  # not every smoother supports it
        self.symbols = SymbolGuesser(self.vocabulary, settings.options.partial_types)
        self.guesses_symbols = settings.guesses_symbols

    def entry(self, w: str, case: str, first: str, allowed: Collection[str] = ()) -> WordEntry:
        """Return the entry, from the build's list of candidates if it has this form and case."""
        if not allowed and (p_case := self.tables[P_CASE].get((w, case, first))):
            return _multiply_factors(w, self.tables[P_WORD][w,], p_case)
        return super().entry(w, case, first, allowed)

    def make_entry(self, w: str, case: str, first: str, p_word: ByTag) -> WordEntry:
        """Return the entry in which only the likely tags of `p_word` are candidates."""
        return _multiply_factors(w, p_word, self.select_candidates(w, case, first, p_word))

    def select_candidates(self, w: str, case: str, first: str, p_word: ByTag) -> ByTag:
        """Return the candidate tags, best first, each with P(case | w, first, t)."""
        seen = self.vocabulary.tags(w) if case != NO_CASE else {}
        lower = self.case_after_tag(case, first).by_tag
        ranked = []
        for t, p in p_word.items():
            p_case = lower[t]
            if t in seen and self.case_after_word:
                p_case = self.case_after_word.interpolate(case, (w, first, t), p_case)
            ranked.append((self.totals[t] * p * p_case, t, p_case))  # ∝ P(t | word)
        ranked.sort(reverse=True)
        best, _, _ = ranked[0]
        return {t: p_case for rank, t, p_case in ranked if rank >= best * self.min_candidate_ratio}

    def smooth_counts(self, w: str, seen: Counts) -> ByTag:
        """Return P(w | t) for only the tags that the word has had, or for all if it is new."""
        return self.hmm.emissions(w, seen) if seen else super().smooth_counts(w, seen)

    def list_case_factors(self, case: str, first: str) -> list[float]:
        """Return P(case | first, t) for each of the guesser's tags."""
        return self.case_after_tag(case, first).in_guesser_order

    def guess(self, word: Word, case_factors: list[float] | None) -> Counts:
        """Guess a new symbol from its Unicode categories, and any other word from its spelling."""
        if by_category := self.guess_symbol(word.form):
            return {t: GUESS_WEIGHT * p for t, p in by_category.items()}
        return super().guess(word, case_factors)

    def guess_symbol(self, w: str) -> Counts:
        """Return P(t | Unicode categories) if the word is guessed at by those, or else {}."""
        return self.symbols.guess(w) if self.guesses_symbols else {}


def _multiply_factors(w: str, p_word: ByTag, p_case: ByTag) -> WordEntry:
    scores = {intern(t): bits(p_word[t] * p) for t, p in p_case.items()}
    return WordEntry(w, scores, p_word, p_case)


class _CaseByTag(NamedTuple):
    """P(case | first, t), which is all that is known about a new word's capitals."""

    by_tag: ByTag
    in_guesser_order: list[float]  # the same numbers, for the guesser's tags


def _estimate_case(
    level: Distribution, tags: Collection[str], guesser: Guesser, case: str, first: str
) -> _CaseByTag:
    p = dict.fromkeys(tags, 1.0)
    if case != NO_CASE:
        p = {t: level.probability(case, (first, t)) for t in tags}
    return _CaseByTag(p, [p[t] for t in guesser.tags])
