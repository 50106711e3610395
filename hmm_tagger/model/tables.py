"""Operations on count tables that the core does not need."""

from __future__ import annotations

from typing import Iterable, Iterator, Tuple, TypeVar

from ..core.counts import Table

Counted = Tuple[Tuple[str, ...], float]  # an N-gram and its count
Key = TypeVar("Key")
Value = TypeVar("Value")


def build_table(ngrams: Iterable[Counted]) -> Table:
    """Return the table of some N-grams with their counts. Counts of the same N-gram add up."""
    table: Table = {}
    for ngram, count in ngrams:
        context, w = ngram[:-1], ngram[-1]
        counts = table.setdefault(context, {})
        counts[w] = counts.get(w, 0) + count
    return table


def group_by_key(pairs: Iterable[tuple[Key, Value]]) -> dict[Key, list[Value]]:
    """Return the values that each key is paired with, in their order.

    >>> group_by_key([("can", "MD"), ("a", "DT"), ("can", "NN")])
    {'can': ['MD', 'NN'], 'a': ['DT']}
    """
    groups: dict[Key, list[Value]] = {}
    for key, value in pairs:
        groups.setdefault(key, []).append(value)
    return groups


def iterate_ngrams(table: Table) -> Iterator[Counted]:
    """Yield each N-gram of a table with its count."""
    for context, counts in table.items():
        for w, count in counts.items():
            yield context + (w,), count


def total_counts(table: Table) -> Table:
    """Return the table one order down, which counts how often each shorter N-gram occurred.

    >>> total_counts({("DT",): {"NN": 9}, ("JJ",): {"NN": 1}})
    {(): {'NN': 10}}
    """
    return build_table((ngram[1:], count) for ngram, count in iterate_ngrams(table))


def fractional_continuation_counts(table: Table) -> Table:
    """Return continuation counts in which half an occurrence makes half a continuation.

    >>> fractional_continuation_counts({("DT",): {"NN": 9}, ("JJ",): {"NN": 0.5}})
    {(): {'NN': 1.5}}
    """
    return build_table((ngram[1:], min(count, 1)) for ngram, count in iterate_ngrams(table))


def drop_rare_contexts(table: Table, min_count: int) -> Table:
    """Return the table without the contexts whose S(c) is under `min_count`."""
    return {
        context: counts for context, counts in table.items() if sum(counts.values()) >= min_count
    }


def estimate_unknown_share(lexicon: Table) -> float:
    """Return Good and Turing's estimate for new text: the share of tokens seen only once.

    >>> round(estimate_unknown_share({("a",): {"DT": 3}, ("cut",): {"NN": 0.6, "VB": 0.401}}), 2)
    0.25
    """
    counts = [sum(tags.values()) for tags in lexicon.values()]
    return list(map(round, counts)).count(1) / sum(counts)
