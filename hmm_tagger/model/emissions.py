"""The tags that a word may take, and how likely each is to emit it, out of context."""

from __future__ import annotations

from functools import lru_cache, partial
from operator import mul
from sys import intern
from typing import Collection, Dict, Mapping, NamedTuple, Sequence

from ..cache import Cache
from ..core.counts import Counts, Table
from ..core.hmm import EDGE, HMM, bits
from ..core.kneser_ney import Distribution, KneserNey
from .normalization import FIRST, NO_CASE, Variants, capitals_speak, case, folded, form
from .settings import Settings
from .unknown_words import Guesser, Word

ByTag = Dict[str, float]

P_WORD, P_CASE = "P(w|t)", "P(case|w first t)"  # the tables of the candidates that a build lists
GUESS_WEIGHT = 0.6  # a guess weighs as much as this many occurrences of the word
MOST_GUESSES = 12

CACHED_CANDIDATES = 1 << 19
SHORTLIST = 24  # about as many candidates as a word can have, where they are limited


class Entry(NamedTuple):
    """What the decoder knows of a word."""

    w: str  # the form that is looked up
    scores: ByTag  # its candidates, each with log₂ of the product of:
    p_word: ByTag  # P(w | t)
    p_case: ByTag  # P(case | w, first, t)


EDGE_ENTRY = Entry(EDGE, {EDGE: 0.0}, {EDGE: 1.0}, {EDGE: 1.0})


class Emitter:
    """The default model, which has a chain of `cases`, keeps only a word's likely tags: those that
    it was seen with or is guessed to have, less any that are `reach` bits behind the best.
    """

    def __init__(
        self,
        hmm: HMM,
        levels: Mapping[str, KneserNey],
        guesser: Guesser,
        reach: float,
        tables: Mapping[str, Table],
    ) -> None:
        self.hmm, self.guesser, self.vocabulary = hmm, guesser, guesser.vocabulary
        self.word_after_tag = levels["w|t"]
        self.cases, self.own_cases = levels.get("case|first t"), levels.get("case|w first t")
        self.least_share = 2**-reach
        self.tables = tables
        self.totals = tables["emitted"][()]  # S(t)
        # λ(t). No tag emits EDGE, so its α is 0.
        self.weights = {t: self.word_after_tag.interpolate(EDGE, (t,), 1.0) for t in self.totals}
        self.certain = dict.fromkeys(self.totals, 1.0)
        self.shared_case = lru_cache(None)(partial(shared_case, self.cases, self.totals, guesser))

    def entry(self, w: str, case: str, first: str, allowed: Collection[str] = ()) -> Entry:
        """For a form in a case; with only the `allowed` tags, if a dictionary lists it."""
        p_word = p_case = None
        if not allowed:
            p_word = self.tables[P_WORD].get((w,))
        if p_word:
            p_case = self.tables[P_CASE].get((w, case, first))
        else:
            p_word = self.emissions(w, case, first, allowed)
        if not self.cases:
            return Entry(w, {t: bits(p) for t, p in p_word.items()}, p_word, self.certain)
        p_case = p_case or self.likely(w, case, first, p_word)
        scores = {intern(t): bits(p_word[t] * p) for t, p in p_case.items()}
        return Entry(w, scores, p_word, p_case)

    def is_rare(self, seen: Counts) -> bool:
        return sum(seen.values()) <= self.guesser.strategy.up_to

    def emissions(self, w: str, case: str, first: str, allowed: Collection[str] = ()) -> ByTag:
        """P(w | t). For a rare word, a score from its spelling takes the place of λ · lower."""
        seen = self.vocabulary.tags(w)
        if not self.is_rare(seen):
            if allowed or (seen and self.cases):
                return self.hmm.emissions(w, allowed or seen)
            return self.from_every_tag(w, seen)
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

    def from_every_tag(self, w: str, seen: Counts) -> ByTag:
        """Most tags never had the word, so their step of the recursion is only λ(t) · lower."""
        lower = self.word_after_tag.shorter.probability(w, ())
        p_word = {t: weight * lower for t, weight in self.weights.items()}
        p_word.update(self.hmm.emissions(w, seen))
        return p_word

    def guess(self, word: Word, p_case: list[float] | None) -> Counts:
        """A share of a count for each open tag; given `p_case`, for the likeliest ones only."""
        weights = ranks = self.guesser.weights(word)
        least = 0.0
        if p_case and self.guesser.strategy.shortlist:
            ranks = list(map(mul, weights, p_case))
            best = sorted(ranks)[-MOST_GUESSES:]
            least = max(best[0], best[-1] * self.least_share)
        scale, seen = GUESS_WEIGHT / sum(weights), word.tags
        guesses = zip(self.guesser.tags, weights, ranks)
        return {t: scale * weight for t, weight, rank in guesses if rank >= least or t in seen}

    def likely(self, w: str, case: str, first: str, p_word: ByTag) -> ByTag:
        """The candidates, best first, each with P(case | w, first, t)."""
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


class SharedCase(NamedTuple):
    """P(case | first, t), which is all that is known of a new word's capitals."""

    by_tag: ByTag
    of_guesses: list[float]  # the same, in the order of the guesser's tags


def shared_case(
    cases: Distribution | None, tags: Collection[str], guesser: Guesser, case: str, first: str
) -> SharedCase:
    p = dict.fromkeys(tags, 1.0)
    if cases and case != NO_CASE:
        p = {t: cases.probability(case, (first, t)) for t in tags}
    return SharedCase(p, [p[t] for t in guesser.tags])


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
