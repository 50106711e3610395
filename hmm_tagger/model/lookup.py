"""From the words of a sentence to their entries, with a cache for each way to read a word."""

from __future__ import annotations

from functools import partial
from typing import Collection, Sequence

from ..cache import Cache
from ..core.counts import Table
from .candidates import Emitter, Entry
from .settings import Settings
from .variants import Variants
from .words import FIRST, NO_CASE, capitals_speak, case, folded, form

CACHED_CANDIDATES = 1 << 19
SHORTLIST = 24  # about as many candidates as a word can have, where they are limited


class Lookup:
    def __init__(self, emitter: Emitter, settings: Settings, dictionary: Table) -> None:
        self.adapts, self.dictionary = settings.adapts, dictionary
        self.case = cases = Cache(case)
        fold = partial(folded, known=emitter.vocabulary.known)
        self.form = forms = Cache(form if settings.options.textbook else fold).__getitem__
        self.variants = Variants(emitter.vocabulary, forms)

        def entry(word: str, capitals: str, first: str) -> Entry:
            return emitter.entry(forms(word), capitals, first, listed(dictionary, word))

        limited = emitter.guesser.strategy.shortlist and emitter.cases
        candidates = SHORTLIST if limited else max(len(emitter.totals), SHORTLIST)
        room = CACHED_CANDIDATES // candidates
        self.first: Cache[str, Entry] = Cache(lambda x: entry(x, cases[x], FIRST), room // 4)
        self.later: Cache[str, Entry] = Cache(lambda x: entry(x, cases[x], ""), room)
        self.uncased: Cache[str, Entry] = Cache(lambda x: entry(x, NO_CASE, ""), room // 2)

    def forget(self) -> None:
        """For when the model's tables of candidates have changed."""
        for cache in (self.first, self.later, self.uncased):
            cache.clear()

    def listed(self, word: str) -> Collection[str]:
        return listed(self.dictionary, word)

    def spelt(self, words: Sequence[str]) -> Sequence[str]:
        """The sentence as the training text would have spelt it."""
        return self.variants.familiar(words) if self.adapts else words

    def is_cased(self, words: Sequence[str]) -> bool:
        """Whether the capitals of a sentence count."""
        return not self.adapts or capitals_speak(list(map(self.case.__getitem__, words)))

    def entries(self, words: Sequence[str]) -> list[Entry]:
        words = self.spelt(words)
        if not self.is_cased(words):
            return [self.uncased[word] for word in words]
        first = [self.first[word] for word in words[:1]]
        return first + [self.later[word] for word in words[1:]]


def listed(dictionary: Table, word: str) -> Collection[str]:
    """The tags that the dictionary allows a word, if it has the word."""
    return dictionary.get((form(word),), ()) if dictionary else ()
