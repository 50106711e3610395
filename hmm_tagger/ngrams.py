"""The public `KneserNey`: the core's recursion, over a caller's own N-grams."""

from __future__ import annotations

from math import inf
from typing import Any, Hashable, Mapping, Sequence

from .arguments import checks_keywords, number
from .engine.counts import Events, ngram_levels
from .engine.kneser_ney import kneser_ney_chain
from .errors import TaggerError, quote


class KneserNey:
    """Interpolated Kneser-Ney over counts of N-grams, closed over unseen tokens and contexts.

    `counts` maps tuples, all of one length, to how often they occurred.

    >>> KneserNey({("DT", "NN"): 3, ("JJ", "NN"): 1}, discount=0.75).probability("NN", ("DT",))
    0.953125
    """

    @checks_keywords
    def __init__(self, counts: Mapping[Any, float], discount: float = 0.75) -> None:
        self._discount = number("discount", discount)
        if not isinstance(counts, Mapping):
            raise TaggerError("counts must map N-grams to numbers; try collections.Counter(ngrams)")
        for ngram, count in counts.items():
            if not (isinstance(ngram, tuple) and 0 < len(ngram) == len(next(iter(counts)))):
                raise TaggerError(f"bad N-gram {quote(ngram)}; give tuples, all of one length")
            if not isinstance(count, (int, float)) or not 0 <= count < inf:
                raise TaggerError(f"{quote(ngram)} has the count {quote(count)}; give 0 or more")
        self._history = [f"w{back}" for back in range(len(next(iter(counts), ())) - 1, 0, -1)]
        ngrams = Events((*self._history, "w"), {ngram: n for ngram, n in counts.items() if n})
        self._chain = kneser_ney_chain(ngram_levels("w", self._history), ngrams, discount)

    def probability(self, token: Hashable, context: Sequence[Hashable] = ()) -> float:
        """P(token | context). Only the last N - 1 items count; fewer start at a lower order."""
        if isinstance(context, (str, bytes)):
            raise TaggerError(f"a context is a tuple of tokens; write ({quote(context)},)")
        # A new object is in no table, so the levels that need a missing item back off.
        known: dict[str, object] = dict.fromkeys(self._history, object())
        known.update(zip(self._history[::-1], tuple(context)[::-1]))
        return self._chain.probability(token, known)

    def __reduce__(self) -> tuple[Any, ...]:
        ngrams = {(*c, w): n for c, counts in self._chain.table.items() for w, n in counts.items()}
        return KneserNey, (ngrams, self._discount)

    def __repr__(self) -> str:
        order, tokens = len(self._history) + 1, self._chain.size - 1
        return f"<KneserNey: {order}-grams, {tokens:,} tokens, discount {self._discount:g}>"
