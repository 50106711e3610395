"""Tagged text as columns, so that the N-grams of a table are some columns zipped together."""

from __future__ import annotations

from itertools import compress
from typing import Callable, Iterator

from ..cache import Cache
from ..core.counts import Context
from ..core.hmm import EDGE, Corpus
from ..model.chains import context_names
from ..model.normalization import FIRST, classify_case, normalize_form, tag_family

END = (EDGE, EDGE)


class Columns:
    """Each has a row for every word, and one for the end of every sentence."""

    def __init__(self, corpus: Corpus, looked_up: Callable[[str], str]) -> None:
        pairs = [pair for sentence in corpus for pair in (*sentence, END)]
        words = [word for word, _ in pairs]
        self.word = mapped(normalize_form, words)  # as it was written
        self.w = mapped(looked_up, words)
        self.case = mapped(classify_case, words)
        self.w1 = earlier(self.w)
        self.first = ["" if w1 else FIRST for w1 in self.w1]
        self.t = [t for _, t in pairs]
        self.t1 = earlier(self.t)
        self.t2 = earlier_still(self.t1)
        self.t3 = earlier_still(self.t2)
        self.family = mapped(tag_family, self.t1)

    def named(self, names: list[str]) -> list[list[str]]:
        return [getattr(self, name) for name in names]

    def at_words(self, *columns: list[str]) -> Iterator[tuple[str, ...]]:
        """The columns zipped, less the ends of sentences, which emit no word."""
        return compress(zip(*columns), self.t)

    def contexts(self, table: str) -> list[Context]:
        """Each row's context in the table of this name."""
        names = context_names(table)
        return list(zip(*self.named(names))) if names else [()] * len(self.t)


def mapped(function: Callable[[str], str], column: list[str]) -> list[str]:
    """The function is called once for each different value."""
    return list(map(Cache(function, len(column)).__getitem__, column))


def earlier(column: list[str]) -> list[str]:
    """One row back. Before a sentence's first word lies an edge: the end of the one before."""
    return [EDGE, *column][:-1]


def earlier_still(column: list[str]) -> list[str]:
    """One more row back, but never past the start of the sentence."""
    return [older if newer else EDGE for older, newer in zip(earlier(column), column)]
