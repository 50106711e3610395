"""Dict count tables: table[c][w] is count(c w), for a context c and a token w."""

from __future__ import annotations

from collections import Counter
from typing import Dict, Iterable, Tuple

Context = Tuple[str, ...]  # oldest item first
Counts = Dict[str, float]
Table = Dict[Context, Counts]


def raw_counts(ngrams: Iterable[tuple[str, ...]]) -> Table:
    """How often each token followed each context.

    >>> raw_counts([("DT", "NN"), ("DT", "NN"), ("JJ", "NN")])
    {('DT',): {'NN': 2}, ('JJ',): {'NN': 1}}
    """
    table: Table = {}
    for ngram, count in Counter(ngrams).items():
        context, w = ngram[:-1], ngram[-1]
        table.setdefault(context, {})[w] = count
    return table


def continuation_counts(table: Table) -> Table:
    """One order down: after how many different items did each shorter N-gram come?

    >>> continuation_counts({("DT",): {"NN": 9}, ("JJ",): {"NN": 1}})
    {(): {'NN': 2}}
    """
    return raw_counts(context[1:] + (w,) for context in table for w in table[context])
