"""P(t | spelling): Kneser-Ney again, over the counts of rare words, once for each view."""

from __future__ import annotations

from functools import lru_cache, partial
from operator import mul
from typing import Callable, Iterable, Mapping, NamedTuple, Sequence

from ..core.counts import Table
from ..core.hmm import EDGE
from ..core.kneser_ney import KneserNey, Uniform
from .settings import Options
from .smoothing import fractional_kneser_ney
from .unknown_words import STRATEGIES, View, Vocabulary, Word

CACHED_RATIOS = 1 << 19  # for each view
CACHED_CONTEXTS = 1 << 12  # for each of its levels


class Ratios(NamedTuple):
    """P(t | a view's contexts) / P(t) is `common` · own[t].

    With the λs gathered into `common`, a level changes `own` only for the few tags that it saw.
    """

    common: float
    own: list[float]
    powers: list[float]  # own ^ exponent


Opinion = Callable[..., Ratios]  # of a view's contexts, the most specific first


class Guesser:
    """P(t | spelling) ∝ P(t) · Π (P(t | view) / P(t)) ^ exponent, as lists in the order of tags."""

    def __init__(
        self, options: Options, exponents: Sequence[float], tables: Mapping[str, Table]
    ) -> None:
        self.strategy = STRATEGIES[options.unknown]
        self.vocabulary = Vocabulary(tables["lexicon"])
        counts = tables["open"][()]
        if self.strategy.unigram:
            counts = {t: tables["emitted"][()][t] for t in counts}
        total = sum(counts.values())
        self.tags = list(counts)
        self.prior = [count / total for count in counts.values()]
        self.opinions: dict[View, Opinion] = {}
        for view, exponent in zip(self.strategy.views, exponents):
            levels = [level_of(tables[name], view, options) for name in view.names()]
            self.opinions[view] = opinion_of(levels, self.tags, self.prior, exponent)

    def weights(self, word: Word) -> list[float]:
        """P(t | spelling), not yet divided by its sum."""
        weights: Iterable[float] = self.prior
        for view, opinion in self.opinions.items():
            weights = map(mul, weights, opinion(*view.contexts(word)).powers)
        return list(weights)


def level_of(table: Table, view: View, options: Options) -> KneserNey:
    unused = Uniform(0)  # each step is given its `lower`
    if options.fractional:
        return fractional_kneser_ney(table, unused, size=0, d=view.discount, strength=0.0)
    return KneserNey(table, view.discount, unused)


def opinion_of(
    levels: list[KneserNey], tags: list[str], prior: list[float], exponent: float
) -> Opinion:
    """Each level has a cache, so words with the same ending, shape and so on share the work."""
    places = {t: i for i, t in enumerate(tags)}
    ones = [1.0] * len(tags)

    def refined(level: KneserNey, shorter: Opinion, seen: str, *rest: str) -> Ratios:
        context, below = (seen,), shorter(*rest)
        if context not in level.table:
            return below
        common = level.interpolate(EDGE, context, below.common)  # no word has this tag: λ · common
        own, powers = below.own.copy(), below.powers.copy()
        for t in level.table[context]:
            i = places[t]
            lower = prior[i] * below.common * own[i]
            own[i] = level.interpolate(t, context, lower) / (prior[i] * common)
            powers[i] = own[i] ** exponent
        return Ratios(common, own, powers)

    room = min(CACHED_RATIOS // len(tags), CACHED_CONTEXTS)
    opinion: Opinion = lru_cache(1)(partial(Ratios, 1.0, ones, ones))
    for level in reversed(levels):
        opinion = lru_cache(room)(partial(refined, level, opinion))
    return opinion
