"""Look up the words of a sentence: respell each one, and find its entry in a cache."""

from __future__ import annotations

from functools import partial
from typing import Collection, Sequence

from ..cache import Cache
from ..core.counts import Table
from .emissions import EmissionModel, WordEntry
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

MAX_CACHED_CANDIDATES = 1 << 19
# About the most candidates that a word has in a model that shortlists them.
MAX_SHORTLIST_TAGS = 24


class WordLookup:
    """A cached map from the words of a sentence to their entries."""

    def __init__(
        self, emission_model: EmissionModel, settings: Settings, dictionary: Table
    ) -> None:
        self.emission_model = emission_model
        self.normalizes, self.dictionary = settings.normalizes, dictionary
        self.unifies_apostrophes = settings.unifies_apostrophes
        folds_case = settings.options.folds_case
        self.case = cases = Cache(classify_case)
        self.later_case = Cache(classify_later_case)
        fold = partial(fold_case, known=emission_model.vocabulary.known)
        self.form = forms = Cache(fold if folds_case else normalize_form).__getitem__
        self.variants = SpellingVariants(emission_model.vocabulary, forms, dictionary)

        def entry(word: str, capitals: str, first: str) -> WordEntry:
            if listed := _find_in_dictionary(dictionary, word):
                return emission_model.listed_entry(forms(word), capitals, first, listed)
            return emission_model.entry(forms(word), capitals, first)

        limited = emission_model.guesser.strategy.shortlist and folds_case
        candidates = (
            MAX_SHORTLIST_TAGS if limited else max(len(emission_model.totals), MAX_SHORTLIST_TAGS)
        )
        cache_size = MAX_CACHED_CANDIDATES // candidates
        self.first: Cache[str, WordEntry] = Cache(
            lambda x: entry(x, cases[x], FIRST), cache_size // 4
        )
        self.later: Cache[str, WordEntry] = Cache(lambda x: entry(x, cases[x], ""), cache_size)
        self.uncased: Cache[str, WordEntry] = Cache(
            lambda x: entry(x, NO_CASE, ""), cache_size // 2
        )

    def clear_caches(self) -> None:
        """Empty the caches, after the model's tables of candidates have changed."""
        for cache in (self.first, self.later, self.uncased):
            cache.clear()

    def dictionary_tags(self, word: str) -> Collection[str]:
        """Return the tags that the dictionary allows a word, or none if it is not listed."""
        return _find_in_dictionary(self.dictionary, word)

    def respell(self, words: Sequence[str]) -> Sequence[str]:
        """Return the sentence as the training text would have spelt it."""
        if self.normalizes:
            return self.variants.respell(words)
        if not self.unifies_apostrophes:
            return words
        # Of all the variant spellings, a default model in format 1 gets only the apostrophes.
        return [self.variants.of[word] if has_apostrophe(word) else word for word in words]

    def is_cased(self, words: Sequence[str]) -> bool:
        """Return whether the capitals of a sentence are taken into account."""
        if not self.normalizes or not words:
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
