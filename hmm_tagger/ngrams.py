"""The public `KneserNey`, which is the core's with checks on its arguments."""

from __future__ import annotations

from math import inf
from numbers import Integral
from typing import Any, Hashable, Mapping, Sequence

from .checks import accept_number, check_number, reject_unknown_keywords
from .core import kneser_ney as core
from .core.counts import Table
from .errors import TaggerError, quote
from .model.smoothing import Level, SmoothedLevel, make_fractional_kneser_ney
from .model.tables import build_table, fractional_continuation_counts, iterate_ngrams


class KneserNey(core.KneserNey):
    """Interpolated Kneser-Ney over N-gram counts, defined for any token and context.

    `counts` maps tuples, all of one length, to how often they occurred.

    >>> KneserNey({("DT", "NN"): 3, ("JJ", "NN"): 1}, discount=0.75).probability("NN", ("DT",))
    0.953125
    """

    @reject_unknown_keywords
    def __init__(self, counts: Mapping[Any, float], discount: float = 0.75) -> None:
        d, table = check_number("discount", discount), _check_counts(counts)
        self._order = len(next(iter(counts), [None]))
        has_fractions = any(0 < count < 1 for count in counts.values())
        top = _smooth_fractional_counts(table, d) if has_fractions else core.kneser_ney(table, d)
        super().__init__(table, d, top.shorter)
        self._by_length: list[Level] = [top]  # the level for each length of context, from 0
        while isinstance(shorter := self._by_length[0].shorter, (core.KneserNey, SmoothedLevel)):
            self._by_length.insert(0, shorter)

    @reject_unknown_keywords
    def probability(self, token: Hashable, context: Sequence[Hashable] = ()) -> float:
        """Return P(token | context).

        Only the last N - 1 items of the context count. A shorter one starts at a lower order.
        """
        if isinstance(context, (str, bytes)):
            raise TaggerError(f"a context is a tuple of tokens; write ({quote(context)},)")
        try:
            # The core speaks of strings, but needs only what a dict needs of its keys.
            ngram: tuple[Any, ...] = (*context, token)[-len(self._by_length) :]
            hash(ngram)
        except TypeError:
            cause = f"the token is {quote(token)} and the context is {quote(context)}"
            raise TaggerError(f"{cause}; give a hashable token, and a tuple of them") from None
        return self._by_length[len(ngram) - 1].probability(ngram[-1], ngram[:-1])

    def __reduce__(self) -> tuple[Any, ...]:
        return KneserNey, (dict(iterate_ngrams(self.table)), self.d)

    def __repr__(self) -> str:
        tokens = len(self._by_length[0].table.get((), {}))
        return f"<KneserNey: {self._order}-grams, {tokens:,} tokens, discount {self.d:g}>"


def _check_counts(counts: Mapping[Any, float]) -> Table:
    if not isinstance(counts, Mapping):
        raise TaggerError("counts must map N-grams to numbers; try collections.Counter(ngrams)")
    first = next(iter(counts), ())
    for ngram, count in counts.items():
        if not isinstance(ngram, tuple) or not 0 < len(ngram) == len(first):
            raise TaggerError(f"bad N-gram {quote(ngram)}; give tuples, all of one length")
        if not accept_number(0, inf)(count) or count == inf:
            raise TaggerError(f"{quote(ngram)} has the count {quote(count)}; give 0 or more")
    return build_table((ngram, _make_plain_number(n)) for ngram, n in counts.items() if n)


def _make_plain_number(count: float) -> float:
    """Return a count as an int or a float. NumPy's numbers could overflow in a sum."""
    return int(count) if isinstance(count, Integral) else float(count)


def _smooth_fractional_counts(table: Table, d: float) -> Level:
    """Build every order, as the core's `kneser_ney` does, for counts that may be less than 1."""
    shorter: core.Distribution
    if () in table:
        shorter = core.Uniform(len(table[()]))
    else:
        shorter = _smooth_fractional_counts(fractional_continuation_counts(table), d)
    return make_fractional_kneser_ney(table, shorter, size=0, d=d, strength=0.0)
