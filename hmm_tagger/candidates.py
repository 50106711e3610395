"""Everything that the model needs to know about one word of a sentence, found once."""

from __future__ import annotations

from functools import lru_cache
from typing import Iterable, List, Tuple

from .chains import DICTIONARY, KNOWN, OWN_CASES, previous_case, table_name
from .emissions import Emissions
from .options import Options
from .packed import NO_ROW, Packed, SmoothedRows
from .smoothing.recursion import Chain
from .words import EDGE, FIRST, case, form

# A tag, its code, its symbol number, P(w | t), and P(case | w, first, case1, t).
Candidate = Tuple[str, str, int, float, float]
# A word's code, its record, its case as the next word sees it, and its candidates.
Entry = Tuple[str, str, str, List[Candidate]]

CACHED_CANDIDATES = 1 << 19
SLACK = 2  # bits beyond the decoder's margin that a candidate may be behind, out of context


class Candidates:
    def __init__(
        self,
        options: Options,
        margin: float,
        packed: Packed,
        emissions: Emissions,
        cases: Chain | None,
    ) -> None:
        self.options, self.packed, self.emissions, self.cases = options, packed, emissions, cases
        self.word_aware = options.word_aware
        self.least_share = 0.0 if options.textbook else 2 ** -(margin + SLACK)
        self.known = packed.tables[KNOWN.name].key
        self.own_cases = SmoothedRows(packed, cases.rules[0]) if cases else {}
        short = emissions.strategy.shortlist and not options.textbook
        longest = 16 if short else len(emissions.totals)
        self.entry = lru_cache(CACHED_CANDIDATES // max(longest, 16))(self._entry)
        self.by_tag = lru_cache(None)(self._by_tag)

    def _entry(self, word: str, case1: str) -> Entry:
        """The entry for a word that follows one of the given case."""
        packed = self.packed
        w, capitals = form(word, not self.options.textbook), case(word)
        record = packed.record(w)
        case_code, by_tag = self.by_tag(capitals, case1)
        ranked, best = [], 0.0
        for t, p_word in self._emissions(word, w, case1 == EDGE, record):
            tag, number, total, p_case, key = by_tag[t]
            if key in record:  # the top level of the case chain: this word's own cases
                i = record.find(key)
                cases, alpha, gamma = self.own_cases[record[i - 2 : i]]
                p_case *= gamma
                if case_code in cases:
                    p_case += alpha[cases.find(case_code)]
            rank = total * p_word * p_case  # ∝ P(t | word), whatever the neighbours are
            if rank > best:
                best = rank
            ranked.append((rank, (tag, t, number, p_word, p_case)))
        least = best * self.least_share
        candidates = [candidate for rank, candidate in ranked if rank >= least]
        return packed.code(w), record, previous_case(capitals, self.word_aware), candidates

    def _emissions(
        self, word: str, w: str, first: bool, record: str
    ) -> Iterable[tuple[str, float]]:
        """P(w | t) by the code of t: as stored when the model was built, or worked out now."""
        packed, i = self.packed, record.find(self.known)
        allowed = (
            packed.tables[DICTIONARY.name].get((form(word),)) if self.options.dictionary else None
        )
        if allowed or record[i - 2 : i] == NO_ROW:
            found = self.emissions.of(w, first, allowed)
            return zip(map(packed.code, found), found.values())
        tags, values = packed.row(record[i - 2 : i])
        return zip(tags, map(float, values.split()))

    def _by_tag(
        self, capitals: str, case1: str
    ) -> tuple[str, dict[str, tuple[str, int, float, float, str]]]:
        """The case's code; and for each tag its S(t), P(case | case1, t) and own cases' key."""
        packed, cases, found = self.packed, self.cases, {}
        own = packed.tables.get(table_name("case", OWN_CASES))
        for tag, total in self.emissions.totals.items():
            t = packed.code(tag)
            p_case = cases.probability(capitals, [(case1, tag)]) if cases else 1.0
            key = (
                own.key + packed.code(FIRST if case1 == EDGE else "") + t if own else "\n"
            )  # in no record
            found[t] = (tag, packed.number[tag], total, p_case, key)
        return packed.code(capitals), found
