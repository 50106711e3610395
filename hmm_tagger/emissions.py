"""The tags that a word may take, and P(w | t) for each."""

from __future__ import annotations

from typing import Sequence

from .chains import EMITTED, LEXICON, chains
from .counts import Row
from .options import Options
from .packed import Packed
from .smoothing.recursion import Chain
from .unknown.guesser import Guesser
from .unknown.strategies import STRATEGIES

GUESS_WEIGHT = 0.6  # a guess weighs as much as this many occurrences of the word
MOST_GUESSES = 12
LEAST_SHARE = 1 / 5000  # of the likeliest tag's weight, for another tag to be listed


class Emissions:
    def __init__(
        self, options: Options, exponents: Sequence[float], packed: Packed, words: Chain
    ) -> None:
        self.textbook, self.strategy = options.textbook, STRATEGIES[options.unknown]
        self.words, self.lexicon = words, packed.tables[LEXICON.name]
        self.unigram = [() for level in chains(options)["word"] if not level.context]
        self.totals = packed.tables[EMITTED.name].get(()) or {}  # S(t)
        self.guesser = Guesser(self.strategy, exponents, packed)

    def of(self, w: str, first: bool = False, allowed: Row | None = None) -> Row:
        """P(w | t) for each tag to try; those `allowed`, if a dictionary lists the word."""
        seen = self.lexicon.get((w,)) or {}
        if sum(seen.values()) > self.strategy.up_to:
            tags = allowed or (seen if seen and not self.textbook else self.totals)
            return {t: self.words.probability(w, [(t,), *self.unigram]) for t in tags}
        # By Bayes' rule P(w | t) ∝ P(t | spelling) / S(t). This score replaces the back-off term.
        guess = self.guess(w, first, seen, allowed)
        found = {t: GUESS_WEIGHT * p / self.totals[t] for t, p in guess.items()}
        for t in seen:
            alpha, _ = self.words.row(-1 - len(self.unigram), (t,))
            found[t] = max(alpha[w] + found.get(t, 0.0), 0.0)
        return {t: found.get(t, 0.0) for t in allowed} if allowed else found

    def guess(self, w: str, first: bool, seen: Row, allowed: Row | None) -> Row:
        """P(t | spelling) for the open tags, or for those worth a place beside the seen ones."""
        weights = self.guesser.weights(w, first, seen)
        total, least = sum(weights), 0.0
        if self.strategy.shortlist and not allowed:
            best = sorted(weights)[-MOST_GUESSES:]
            least = max(best[0], best[-1] * LEAST_SHARE * (1 + sum(seen.values()) / GUESS_WEIGHT))
        return {t: x / total for t, x in zip(self.guesser.tags, weights) if x >= least}
