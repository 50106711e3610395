"""Count tables that the core has no need of: totals, and the fractions that Baum-Welch expects."""

from __future__ import annotations

from typing import Iterable, Iterator, Tuple

from ..core.counts import Table

Counted = Tuple[Tuple[str, ...], float]  # an N-gram and its count


def table_of(ngrams: Iterable[Counted]) -> Table:
    """From N-grams that come with their counts. Those of the same N-gram add up."""
    table: Table = {}
    for ngram, count in ngrams:
        context, w = ngram[:-1], ngram[-1]
        counts = table.setdefault(context, {})
        counts[w] = counts.get(w, 0) + count
    return table


def ngrams_of(table: Table) -> Iterator[Counted]:
    for context, counts in table.items():
        for w, count in counts.items():
            yield context + (w,), count


def total_counts(table: Table) -> Table:
    """One order down: how often did each shorter N-gram occur?

    >>> total_counts({("DT",): {"NN": 9}, ("JJ",): {"NN": 1}})
    {(): {'NN': 10}}
    """
    return table_of((ngram[1:], count) for ngram, count in ngrams_of(table))


def fractional_continuation_counts(table: Table) -> Table:
    """Continuation counts, where half an occurrence makes half a continuation.

    >>> fractional_continuation_counts({("DT",): {"NN": 9}, ("JJ",): {"NN": 0.5}})
    {(): {'NN': 1.5}}
    """
    return table_of((ngram[1:], min(count, 1)) for ngram, count in ngrams_of(table))


def common(table: Table, least: int) -> Table:
    """Without the contexts whose S(c) is under `least`."""
    return {context: counts for context, counts in table.items() if sum(counts.values()) >= least}
