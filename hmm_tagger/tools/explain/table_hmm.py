"""An HMM whose probabilities are given as JSON tables, as in a textbook's example."""

from __future__ import annotations

import json
from functools import partial
from typing import IO, Any, Iterator, Sequence

from ...core.counts import Context, Table
from ...core.hmm import EDGE, HMM, bits
from ...core.viterbi import Arc, Column, State
from ...errors import TaggerError, quote, warn
from ...model.forward_backward import Lattice
from ...model.normalization import normalize_form

MAX_JSON_BYTES = 50_000_000
MAX_ROW_SUM = 1.02  # rounded probabilities may sum to a little over 1
MAX_LISTED_ITEMS = 8
BLANK_BYTES = b" \t\r\n\0\xef\xbb\xbf\xfe\xff"  # white space, and the bytes of byte-order marks
EXAMPLES = {"transition": '{"": {"DT": 0.2}, "DT": {"NN": 0.5}}', "emission": '{"DT": {"a": 0.4}}'}


class _ProbabilityTable:
    """A distribution that is given entry by entry. A missing entry is 0."""

    def __init__(self, table: Table) -> None:
        self.table = table

    def probability(self, w: str, context: Context) -> float:
        return self.table.get(context, {}).get(normalize_form(w), 0.0)


class TableHMM(HMM):
    """An HMM that reads its terms from tables. An arc whose probability is 0 does not exist."""

    def __init__(self, transition: Table, emission: Table, name: str) -> None:
        self.has_end = any(EDGE in row for row in transition.values())
        self.words = list(dict.fromkeys(w for row in emission.values() for w in row if row[w]))
        self.name = name
        if not self.has_end:  # a factor of 1 is no term at all
            rows = {**transition, **{t: transition.get(t, {}) for t in emission}}
            transition = {t1: {**row, EDGE: 1.0} for t1, row in rows.items()}
        followers = {t1: {t: p for t, p in row.items() if p} for t1, row in transition.items()}
        with_end = {**emission, (EDGE,): {EDGE: 1.0}}
        super().__init__(_ProbabilityTable(transition), _ProbabilityTable(with_end), followers)
        self.tags = [t for (t,) in emission]

    def lattice(self, words: Sequence[str]) -> Lattice:
        """Return the lattice of a sentence, and refuse a word that no tag emits."""
        for w in words:
            if normalize_form(w) not in self.words:
                some = ", ".join(map(quote, self.words[:MAX_LISTED_ITEMS]))
                some += " ..." if len(self.words) > MAX_LISTED_ITEMS else ""
                cause = f'no tag emits {quote(w)}; add it to "emission", or choose from {some}'
                raise TaggerError(cause, self.name)
        return Lattice((EDGE,), [partial(self.possible_arcs, w) for w in [*words, EDGE]])

    def possible_arcs(self, w: str, column: Column) -> Iterator[Arc]:
        """Return the arcs into a word whose probability is not 0, or refuse if there are none."""
        moves = [(state, t) for state in column for t in self.followers.get(state, {})]
        emissions = self.emissions(w, {t for _, t in moves})
        moves = [(state, t) for state, t in moves if emissions[t]]
        if not moves:
            before = " or ".join(
                quote(t) if t else "the start" for (t,) in list(column)[:MAX_LISTED_ITEMS]
            )
            target = f"a tag that emits {quote(w)}" if w else "the end"
            cause = f'every path has probability 0; add a "transition" from {before} to {target}'
            raise TaggerError(cause, self.name)
        return self.arcs(moves, {t: bits(p) for t, p in emissions.items()})

    def terms(self, words: Sequence[str], i: int, state: State, t: str) -> tuple[float, float]:
        """Return the log transition and log emission of the arc that gives word i the tag t."""
        return self.log_transition(state, t), bits(self.emission.probability(words[i], (t,)))


def is_json(head: bytes) -> bool:
    """Return whether a file's first bytes look like JSON."""
    return head.lstrip(BLANK_BYTES).startswith((b"{", b"["))


def read_table_hmm(file: IO[bytes], name: str) -> TableHMM:
    """Read and check the two tables in an open file."""
    data = file.read(MAX_JSON_BYTES + 1)
    if len(data) > MAX_JSON_BYTES:
        raise TaggerError(f"it has over {MAX_JSON_BYTES:,} bytes; give only the rows needed", name)
    try:
        tables = json.loads(data, object_pairs_hook=partial(_build_object, name))
    except json.JSONDecodeError as error:
        cause = f"not valid JSON: {error.msg}, at column {error.colno}; fix it"
        raise TaggerError(cause, name, error.lineno) from None
    except (ValueError, RecursionError):
        raise TaggerError("it cannot be read as JSON; save two tables as UTF-8", name) from None
    transition, emission = (_check_table(tables, key, name) for key in EXAMPLES)
    if (EDGE,) not in transition:
        raise TaggerError('"transition" has no row for the start; add one, named ""', name)
    if (EDGE,) in emission or any(EDGE in row for row in emission.values()):
        raise TaggerError('"" is the edge of the sentence; remove it from "emission"', name)
    _refuse_named_end(transition, emission, name)
    return TableHMM(transition, emission, name)


def _refuse_named_end(transition: Table, emission: Table, name: str) -> None:
    """Refuse tables with no end term, in which a state emits nothing and leads to no other."""
    if any(EDGE in row for row in transition.values()):
        return
    targets = [t for row in transition.values() for t, p in row.items() if p]
    for t in targets:
        followers, words = transition.get((t,), {}), emission.get((t,), {})
        leads_on = any(p and other != t for other, p in followers.items())
        if not leads_on and not any(words.values()):
            cause = f"{quote(t)} emits nothing, so no path can use it"
            remedy = 'write the edge of the sentence as "", or give that tag a row in "emission"'
            raise TaggerError(f"{cause}; {remedy}", name)


def _build_object(name: str, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = {}
    for key, value in pairs:
        if normalize_form(key) in found:
            raise TaggerError(f"{quote(key)} is given twice in one place; remove one", name)
        found[normalize_form(key)] = value
    return found


def _check_table(tables: Any, key: str, name: str) -> Table:
    rows = tables.get(key) if isinstance(tables, dict) else None
    if isinstance(rows, list):
        cause = f'"{key}" is a list, but its rows and columns need names'
        raise TaggerError(f"{cause}; write it as {EXAMPLES[key]}", name)
    if not rows or not isinstance(rows, dict):
        raise TaggerError(f'it has no table "{key}"; add one such as {EXAMPLES[key]}', name)
    for t, row in rows.items():
        place = f"{key}[{quote(t)}]"
        if not isinstance(row, dict):
            raise TaggerError(f"{place} is no row; write the table as {EXAMPLES[key]}", name)
        for token, p in row.items():
            if type(p) not in (int, float) or not 0 <= p <= 1:
                cause = f"{place}[{quote(token)}] is {quote(p)}; give a number from 0 to 1"
                raise TaggerError(cause, name)
        if sum(row.values()) > MAX_ROW_SUM:
            warn(f"{place} sums to {sum(row.values()):g}; are rows and columns swapped?", name)
    return {(t,): row for t, row in rows.items()}
