"""The one recursion, P(w | c) = α(c, w) + γ(c) · P(w | shorter c), and its Kneser-Ney rule."""

from __future__ import annotations

from functools import partial
from math import inf
from typing import Any, Callable, Hashable, List, Mapping, NamedTuple, Sequence, Tuple

from ..counts import Context, Counted, Events, Row, count_table, ngram_levels
from ..errors import TaggerError, quote

Counts = Sequence[float]  # count(c w) for each w seen after one context c
Smoothed = Tuple[List[float], float]  # α(c, w) for each of those w, and γ(c)
Rule = Callable[[Counts], Smoothed]
Term = Callable[[Any, Context], Tuple[float, float]]  # (w, c) -> α(c, w), γ(c)


def kneser_ney(d: float, strength: float, counts: Counts) -> Smoothed:
    """Take d from each count, and hand what was taken to the shorter context.

    With whole counts and no strength, γ is the textbook's λ(c) = d · types / S(c).
    """
    extra = strength * len(counts)
    total = sum(counts) + extra
    taken = d * len(counts) if min(counts) >= d else sum(min(count, d) for count in counts)
    return [(count - d) / total if count > d else 0.0 for count in counts], (taken + extra) / total


class Chain(NamedTuple):
    """A distribution that backs off from level to level, and at last to 1/size."""

    levels: Sequence[Term]
    size: int

    def probability(self, w: Hashable, contexts: Sequence[Context]) -> float:
        """P(w | contexts), given a context for each level, or for only the lowest levels."""
        if not contexts:
            return 1 / self.size
        alpha, gamma = self.levels[-len(contexts)](w, contexts[0])
        return alpha + gamma * self.probability(w, contexts[1:])


def smoothed(table: Counted, rule: Rule) -> Term:
    """One level of a chain, from a dict of counts."""
    rows = {}
    for context, counts in table.items():
        alpha, gamma = rule(list(counts.values()))
        rows[context] = dict(zip(counts, alpha)), gamma
    return partial(look_up, rows)


def look_up(
    rows: Mapping[Context, tuple[Row, float]], w: Hashable, c: Context
) -> tuple[float, float]:
    alpha, gamma = rows.get(c, ({}, 1.0))  # where S(c) = 0, the shorter context decides
    return alpha.get(w, 0.0), gamma


class KneserNey:
    """Interpolated Kneser-Ney over counts of N-grams, closed over unseen tokens and contexts.

    >>> KneserNey({("DT", "NN"): 3, ("JJ", "NN"): 1}, discount=0.75).probability("NN", ("DT",))
    0.953125
    """

    def __init__(self, counts: Mapping[Any, float], discount: float = 0.75) -> None:
        if not isinstance(discount, (int, float)) or not 0 <= discount <= 1:
            raise TaggerError(f"the discount is {quote(discount)}; give a number from 0 to 1")
        if not isinstance(counts, Mapping):
            raise TaggerError("counts must map N-grams to numbers; try collections.Counter(ngrams)")
        for ngram, count in counts.items():
            if not (isinstance(ngram, tuple) and 0 < len(ngram) == len(next(iter(counts)))):
                raise TaggerError(f"bad N-gram {quote(ngram)}; give tuples, all of one length")
            if not isinstance(count, (int, float)) or not 0 <= count < inf:
                raise TaggerError(f"{quote(ngram)} has the count {quote(count)}; give 0 or more")
        history = [f"c{i}" for i in range(len(next(iter(counts), ())) - 1)]
        ngrams = Events((*history, "w"), {ngram: n for ngram, n in counts.items() if n})
        tables = [count_table(level, [ngrams]) for level in ngram_levels("w", history)]
        size = len(tables[-1].get((), ())) + 1  # |T|, and one slot for anything unseen
        self._chain = Chain(
            [smoothed(table, partial(kneser_ney, discount, 0)) for table in tables], size
        )

    def probability(self, token: Hashable, context: Sequence[Hashable] = ()) -> float:
        """P(token | context). Only the last N - 1 items count; fewer start at a lower order."""
        if isinstance(context, (str, bytes)):
            raise TaggerError(f"a context is a tuple of tokens; write ({quote(context)},)")
        context = tuple(context)
        suffixes = [context[i:] for i in range(len(context) + 1)]
        return self._chain.probability(token, suffixes[-len(self._chain.levels) :])
