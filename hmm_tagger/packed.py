"""Count tables as text: the form in which a finished model is kept, in memory and on disk.

Building a dict for every row would take longer than tagging does, so a model searches strings.
Each distinct string (a tag, a word, a suffix) is a *symbol*, with a one-character *code*.

- A *row* is its tokens' codes, a tab and their counts. Equal rows are kept once.
- A symbol's *record* lists the contexts that start with it. Each entry is the two-character
  *address* of a row, then a *key*: ":", the table's code, and the codes of the other items.
"""

from __future__ import annotations

from itertools import chain
from typing import Dict, Iterable, List, Mapping, Tuple

from .counts import Context, Counted, Row
from .errors import TaggerError
from .smoothing.recursion import Rule, Smoothed

MOST_SYMBOLS = 1_000_000
NO_CODE = "\U0010ffff"  # for a word that is in no row
NO_ROW = "@@"  # the address of row 0, which is empty
# Every record ends like this, so record[i - 2 : i] is NO_ROW when `find` gives i = -1.
LAST_ENTRY = NO_ROW + "."
BASE = 1 << 14  # of addresses


def code(number: int) -> str:
    """Codes start at "@", past the digits and separators, and skip the surrogates."""
    return chr(number + (0x40 if number < 0xD7C0 else 0x840))


def numbers(codes: str) -> list[int]:
    return [n - 0x40 if n < 0xD800 else n - 0x840 for n in map(ord, codes)]


class Packed:
    def __init__(
        self, names: list[str], symbols: list[str], records: list[bytes], rows: list[bytes]
    ) -> None:
        self.names, self.symbols, self.records, self.rows = names, symbols, records, rows
        self.number = dict(zip(symbols, range(len(symbols))))
        self.tables = {name: PackedTable(self, ":" + code(i)) for i, name in enumerate(names)}

    def code(self, symbol: str) -> str:
        return code(self.number[symbol]) if symbol in self.number else NO_CODE

    def decode(self, codes: str) -> list[str]:
        return list(map(self.symbols.__getitem__, numbers(codes)))

    def record(self, symbol: str) -> str:
        return self.records[self.number[symbol]].decode() if symbol in self.number else LAST_ENTRY

    def row(self, address: str) -> list[str]:
        """Its tokens and its counts."""
        number = (ord(address[0]) - 0x40) * BASE + ord(address[1]) - 0x40
        return self.rows[number].decode().split("\t")


class PackedTable:
    def __init__(self, packed: Packed, key: str) -> None:
        self.packed, self.key = packed, key

    def address(self, head: str = "", *rest: str) -> str:
        record = self.packed.record(head)
        i = record.find(self.key + "".join(map(self.packed.code, rest)) if rest else self.key)
        return record[i - 2 : i]

    def tokens(self, *context: str) -> list[str]:
        return self.packed.decode(self.packed.row(self.address(*context))[0])

    def get(self, context: Context, /) -> Row | None:
        address = self.address(*context)
        if address == NO_ROW:
            return None
        tokens, counts = self.packed.row(address)
        return dict(zip(self.packed.decode(tokens), map(float, counts.split())))


class SmoothedRows(Dict[str, Tuple[str, List[float], float]]):
    """Address -> the row's tokens, their α and its γ, under one rule, worked out at first use."""

    def __init__(self, packed: Packed, rule: Rule) -> None:
        self.packed, self.rule = packed, rule
        self.by_counts: dict[str, Smoothed] = {"": ([], 1.0)}  # most rows are "1", "2", "1 1"...

    def __missing__(self, address: str) -> tuple[str, list[float], float]:
        tokens, counts = self.packed.row(address)
        if counts not in self.by_counts:
            self.by_counts[counts] = self.rule(list(map(float, counts.split())))
        found = self[address] = (tokens, *self.by_counts[counts])
        return found


def pack(tables: Mapping[str, Counted], first: Iterable[str]) -> Packed:
    """Pack the tables. The symbols in `first`, which must include every token, come first."""
    symbols = list(dict.fromkeys(chain(first, *map(chain.from_iterable, tables.values()))))
    if len(symbols) > MOST_SYMBOLS:
        raise TaggerError(f"more than {MOST_SYMBOLS:,} distinct words and affixes; train on less")
    return extend(Packed([], symbols, [LAST_ENTRY.encode()] * len(symbols), [b"\t"]), tables)


def extend(packed: Packed, tables: Mapping[str, Counted]) -> Packed:
    """A copy with more tables, made of the same symbols."""
    code_of = dict(zip(packed.symbols, map(code, range(len(packed.symbols))))).__getitem__
    entries: dict[str, list[str]] = {symbol: [] for symbol in packed.symbols}
    rows = packed.rows.copy()
    addresses: dict[Context, str] = {}
    for i, table in enumerate(tables.values(), len(packed.names)):
        key = ":" + code(i)
        for context, row in table.items():
            content = (*row, *row.values())
            if content not in addresses:
                addresses[content] = code(len(rows) // BASE) + code(len(rows) % BASE)
                counts = "%.12g " * len(row) % content[len(row) :]
                rows.append(f"{''.join(map(code_of, row))}\t{counts[:-1]}".encode())
            entry = entries[context[0] if context else ""]
            entry += addresses[content], key, *map(code_of, context[1:])
    records = ["".join(new).encode() + old for new, old in zip(entries.values(), packed.records)]
    return Packed([*packed.names, *tables], packed.symbols, records, rows)
