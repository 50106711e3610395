"""The words that one token may stand for: `au` is `à le`, and `cannot` may be `can not`."""

from __future__ import annotations

from typing import Iterator, NamedTuple, Sequence

from ..core.hmm import bits
from ..model.multiword_tokens import key_of
from ..model.normalization import form
from .affixes import Affixes
from .frequencies import Frequencies

LONGEST_TOKEN = 40  # characters; a longer one is only itself
# With no range lines, only a pair that the corpus often has may be taken for one written word.
FEWEST_PAIRS, FEWEST_LONG_PAIRS = 3, 15
MOST_PAIRS = 100  # a token that would need this many is a common word
CLITIC = 2  # letters at most, as in `do nt`. Otherwise both words are longer, as in `can not`
BOUND = 1 / 8  # of a clitic's occurrences must follow this one word
MANY_WORDS = 10_000  # a smaller vocabulary lacks too many real words, such as `satin`
FUSED = -6.0  # bits by which the HMM must prefer the pair


class Expansion(NamedTuple):
    words: Sequence[str]
    weight: float  # log₂ P(written so | the words)


def like(token: str, words: Sequence[str]) -> list[str]:
    """The words in the token's own letters if they spell it, and otherwise in its capitals.

    >>> like("DON’T", ["do", "n't"]), like("Nel", ["in", "il"])
    (['DO', 'N’T'], ['In', 'il'])
    """
    key = key_of(token)
    if "".join(words) == key and len(key) == len(token):
        letters = iter(token)
        return ["".join(next(letters) for _ in word) for word in words]
    if token.isupper() and len(token) > 1:
        return [word.upper() for word in words]
    if token[0].isupper():
        return [words[0].capitalize(), *words[1:]]
    return list(words)


class Expander:
    def __init__(self, frequencies: Frequencies) -> None:
        self.count, self.adjacent = frequencies.count, frequencies.adjacent
        self.contractions = frequencies.contractions
        self.infixes = frequencies.infixes
        self.knows_clitics = len(frequencies.folded) >= MANY_WORDS
        self.affixes = Affixes(frequencies)

    def expansions(self, token: str) -> list[Expansion]:
        """The first is the token itself, unless it holds a sign that is a word."""
        for sign in self.infixes:
            before, inside, after = token.partition(sign)
            if before and inside and after and not self.count(token):
                return [Expansion([before + after, sign], 0.0)]
        found = [Expansion([token], 0.0)]
        if len(token) <= LONGEST_TOKEN:
            found += self.by_ranges(token) if self.contractions else self.pairs(token)
        return found

    def by_ranges(self, token: str) -> Iterator[Expansion]:
        key = key_of(token)
        weights = {x.words: x.share for x in self.contractions.get(key, ())}
        if not weights and not self.count(token):
            weights = dict(self.affixes.splits(key))
        for words, p in weights.items():
            yield Expansion(like(form(token), words), bits(p))

    def pairs(self, token: str) -> Iterator[Expansion]:
        """Two words that the corpus has apart far more often than fused."""
        least = max(FEWEST_PAIRS, 2 * self.count(token) + 1)
        for size in range(1, len(token)) if least < MOST_PAIRS else ():
            first, second = token[:size], token[size:]
            if self.count(second) < least:
                continue
            if second[0] in "'’":  # as in company's, which is no word cut in two
                yield Expansion([first, second], 0.0)
            elif self.count(first) >= least and self.belong_together(first, second, least):
                yield Expansion([first, second], FUSED)

    def belong_together(self, first: str, second: str, least: float) -> bool:
        times = self.adjacent(first, second)
        if len(second) <= CLITIC:
            return self.knows_clitics and times >= max(least, BOUND * self.count(second))
        return len(first) > CLITIC and times >= max(least, FEWEST_LONG_PAIRS)
