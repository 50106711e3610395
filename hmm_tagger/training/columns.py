"""Tagged text laid out in columns, so that a table's N-grams are columns zipped together."""

from __future__ import annotations

from itertools import compress
from typing import Callable, Iterator

from ..cache import Cache
from ..core.counts import Context
from ..core.hmm import EDGE, Corpus
from ..model.chains import context_names
from ..model.normalization import FIRST, classify_case, normalize_form, tag_family

END_PAIR = (EDGE, EDGE)


class Columns:
    """Each variable of the model, with a row for each word and for each sentence's end."""

    def __init__(self, corpus: Corpus, word_form: Callable[[str], str]) -> None:
        pairs = [pair for sentence in corpus for pair in (*sentence, END_PAIR)]
        words = [word for word, _ in pairs]
        self.word = _map_column(normalize_form, words)  # the word as it was written
        self.w = _map_column(word_form, words)
        self.case = _map_column(classify_case, words)
        self.w1 = _shift_back(self.w)
        self.first = ["" if w1 else FIRST for w1 in self.w1]
        self.t = [t for _, t in pairs]
        self.t1 = _shift_back(self.t)
        self.t2 = _shift_back_again(self.t1)
        self.t3 = _shift_back_again(self.t2)
        self.family = _map_column(tag_family, self.t1)

    def named(self, names: list[str]) -> list[list[str]]:
        """Return the columns of the variables with these names."""
        return [getattr(self, name) for name in names]

    def at_words(self, *columns: list[str]) -> Iterator[tuple[str, ...]]:
        """Zip the columns, leaving out the ends of sentences, which emit no word."""
        return compress(zip(*columns), self.t)

    def contexts(self, table: str) -> list[Context]:
        """Return each row's context in the table of this name."""
        names = context_names(table)
        return list(zip(*self.named(names))) if names else [()] * len(self.t)


def _map_column(function: Callable[[str], str], column: list[str]) -> list[str]:
    """Apply a function to a column, calling it once for each distinct value."""
    return list(map(Cache(function, len(column)).__getitem__, column))


def _shift_back(column: list[str]) -> list[str]:
    """Return each row's previous value. Before a first word comes the edge of the last sentence."""
    return [EDGE, *column][:-1]


def _shift_back_again(column: list[str]) -> list[str]:
    """Shift a shifted column once more, but never past the start of the sentence."""
    return [older if newer else EDGE for older, newer in zip(_shift_back(column), column)]
