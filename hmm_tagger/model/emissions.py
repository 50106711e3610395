"""Each word's candidate tags, and the probability that each tag emits it."""

from __future__ import annotations

from functools import lru_cache, partial
from operator import mul
from sys import intern
from typing import Collection, Dict, Mapping, NamedTuple, Sequence

from ..cache import Cache
from ..core.counts import Counts, Table
from ..core.hmm import EDGE, HMM, bits
from ..core.kneser_ney import Distribution, KneserNey
from .normalization import (
    FIRST,
    NO_CASE,
    SpellingVariants,
    classify_case,
    classify_later_case,
    fold_case,
    has_apostrophe,
    is_case_informative,
    normalize_form,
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

MAX_CACHED_CANDIDATES = 1 << 19
# About the most candidates that a word has in a model that shortlists them.
SHORTLIST_SIZE = 24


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
        self.guesses_symbols = settings.adapts and settings.options.unknown == "spelling"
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


class WordLookup:
    """A cached map from the words of a sentence to their entries."""

    def __init__(
        self, emission_model: EmissionModel, settings: Settings, dictionary: Table
    ) -> None:
        self.emission_model = emission_model
        self.adapts, self.dictionary = settings.adapts, dictionary
        self.is_textbook = settings.options.textbook
        self.case = cases = Cache(classify_case)
        self.later_case = Cache(classify_later_case)
        fold = partial(fold_case, known=emission_model.vocabulary.known)
        self.form = forms = Cache(normalize_form if self.is_textbook else fold).__getitem__
        self.variants = SpellingVariants(emission_model.vocabulary, forms, dictionary)

        def entry(word: str, capitals: str, first: str) -> WordEntry:
            if listed := _find_in_dictionary(dictionary, word):
                return emission_model.listed_entry(forms(word), capitals, first, listed)
            return emission_model.entry(forms(word), capitals, first)

        limited = emission_model.guesser.strategy.shortlist and emission_model.cases
        candidates = SHORTLIST_SIZE if limited else max(len(emission_model.totals), SHORTLIST_SIZE)
        room = MAX_CACHED_CANDIDATES // candidates
        self.first: Cache[str, WordEntry] = Cache(lambda x: entry(x, cases[x], FIRST), room // 4)
        self.later: Cache[str, WordEntry] = Cache(lambda x: entry(x, cases[x], ""), room)
        self.uncased: Cache[str, WordEntry] = Cache(lambda x: entry(x, NO_CASE, ""), room // 2)

    def clear_caches(self) -> None:
        """Empty the caches, after the model's tables of candidates have changed."""
        for cache in (self.first, self.later, self.uncased):
            cache.clear()

    def dictionary_tags(self, word: str) -> Collection[str]:
        """Return the tags that the dictionary allows a word, or none if it is not listed."""
        return _find_in_dictionary(self.dictionary, word)

    def respell(self, words: Sequence[str]) -> Sequence[str]:
        """Return the sentence as the training text would have spelt it."""
        if self.adapts:
            return self.variants.respell(words)
        if self.is_textbook:
            return words
        # Of all the variant spellings, a default model in format 1 gets only the apostrophes.
        return [self.variants.of[word] if has_apostrophe(word) else word for word in words]

    def is_cased(self, words: Sequence[str]) -> bool:
        """Return whether the capitals of a sentence are taken into account."""
        if not self.adapts or not words:
            return True
        later = map(self.later_case.__getitem__, words[1:])
        return is_case_informative([self.case[words[0]], *later])

    def entries(self, words: Sequence[str], given: Sequence[str] = ()) -> list[WordEntry]:
        """Return the entry of each word of a sentence.

        A word whose `given` tag is not "" has that tag as its only candidate.
        """
        words = self.respell(words)
        is_cased = self.is_cased(words)
        if is_cased:
            entries = [self.first[word] for word in words[:1]]
            entries += [self.later[word] for word in words[1:]]
        else:
            entries = [self.uncased[word] for word in words]
        for i, t in enumerate(given):
            case = self.case[words[i]] if is_cased else NO_CASE
            entries[i] = self.restrict(entries[i], t, case, FIRST if is_cased and i == 0 else "")
        return entries

    def restrict(self, entry: WordEntry, t: str, case: str, first: str) -> WordEntry:
        """Return the entry with t as its only candidate, unless the model has no such tag."""
        t = normalize_form(t)
        if t in entry.scores:
            return entry._replace(scores={t: entry.scores[t]})
        if t in self.emission_model.totals:
            return self.emission_model.listed_entry(entry.w, case, first, [t])
        return entry


def _find_in_dictionary(dictionary: Table, word: str) -> Collection[str]:
    return dictionary.get((normalize_form(word),), ()) if dictionary else ()
