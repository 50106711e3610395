"""The hidden Markov model: from its tables to the lattice of a sentence."""

from __future__ import annotations

from functools import partial
from math import inf
from typing import Any, NamedTuple, Sequence

from .arcs import Arcs, Entry
from .chains import DICTIONARY, KNOWN_CASE, KNOWN_WORD, chains
from .decoding.viterbi import Lattice
from .emissions import Emissions
from .memo import Memo
from .options import Options
from .packed import PackedTable
from .smoothing.recursion import Chain
from .words import FIRST, case, form

CACHED_CANDIDATES = 1 << 19


class Tuned(NamedTuple):
    """What training chose, as opposed to what it counted."""

    sizes: dict[str, int]  # |T| + 1, by chain
    parameters: dict[str, list[list[Any]]]  # of the smoother's rule, by chain and level
    exponents: list[float]  # of the guesser's views
    sparse: bool  # try only the transitions that were observed
    margin: float  # Viterbi drops states that are this many bits behind


class Model:
    def __init__(self, options: Options, tuned: Tuned, tables: dict[str, PackedTable]) -> None:
        self.options, self.tuned, self.tables = options, tuned, tables
        self.symbols = tables[DICTIONARY.name].symbols
        self.chains = {
            name: Chain([tables[level.name].term for level in levels], tuned.sizes[name])
            for name, levels in chains(options).items()
        }
        self.emissions = Emissions(options, tuned.exponents, tuned.margin, tables, self.chains)
        self.tags = list(self.emissions.totals)
        self.arcs = Arcs(options, tables, self.tags, tuned.sizes["tag"])
        short_lists = self.emissions.strategy.shortlist and not options.textbook
        words = CACHED_CANDIDATES // (16 if short_lists else max(len(self.tags), 16))
        self.first_entry = Memo(partial(self._entry, FIRST), words // 4).__getitem__
        self.entry = Memo(partial(self._entry, ""), words).__getitem__

    def lattice(self, words: Sequence[str], margin: float = inf, sparse: bool = True) -> Lattice:
        """Every way to tag the words.

        A decoder that wants only the best path, and prunes by a margin, may pass that margin.
        The lattice then spares it work, and its scores are right only relative to each other.
        """
        arcs, entries = self.arcs, self.entries(words)
        steps = zip([arcs.start, *entries], [*entries, arcs.end])
        return Lattice(arcs.first_state, steps, arcs.scorer(margin, sparse and self.tuned.sparse))

    def entries(self, words: Sequence[str]) -> list[Entry]:
        return [*map(self.first_entry, words[:1]), *map(self.entry, words[1:])]

    def _entry(self, first: str, word: str) -> Entry:
        tables, w, capitals = self.tables, self.options.form(word), case(word)
        allowed = tables[DICTIONARY.name].get((form(word),)) if self.options.dictionary else {}
        p_word, p_case = tables[KNOWN_WORD.name], tables[KNOWN_CASE.name]
        row = p_word.row(w, capitals, first)
        if allowed or row < 0:
            found = self.emissions.of(w, capitals, first, allowed)
            return self.arcs.entry(w, [(self.symbols.numbers[t], p, q) for t, p, q in found])
        span = p_word.entries(row)
        stored = zip(map(ord, p_word.tokens[span]), p_word.counts[span], p_case.counts[span])
        return self.arcs.entry(w, list(stored))
