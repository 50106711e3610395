"""A finished model's tables as flat arrays, with α and γ worked out beside the counts.

Building dicts at load would take longer than tagging a file does, and arrays need no building.
Each distinct string (a tag, a word, a suffix) is a *symbol*, with a number and a one-character
*code*, so that `str.find` can search a run of symbols. A failed search gives -1, and there α is
0 and γ is 1: what the recursion needs for an unseen token or context.
"""

from __future__ import annotations

from array import array
from itertools import compress
from operator import lt
from sys import maxsize
from typing import Any, Iterator, Sequence

from .counts import Context, Row
from .memo import Memo

NO_CODE = "\U0010ffff"  # for a symbol that is in no table


def code(number: int) -> str:
    """Codes skip the surrogates, which UTF-8 cannot hold."""
    return chr(number if number < 0xD800 else number + 0x800)


class Symbols:
    def __init__(self, names: list[str]) -> None:
        self.names = names
        self.numbers = dict(zip(names, range(len(names))))
        self.code = Memo(self._code, 1 << 12).__getitem__

    def _code(self, name: str) -> str:
        return code(self.numbers[name]) if name in self.numbers else NO_CODE

    def decode(self, codes: str) -> list[str]:
        return [self.names[n if n < 0xD800 else n - 0x800] for n in map(ord, codes)]


class PackedTable:
    """Rows sorted by the *head* of their context, its first item. The rest of it is the *tail*.

    Head h has the rows first[h] to first[h + 1], and keys[row] stands for the row's tail.
    A row has the entries start[row] to start[row + 1] of `tokens`, `counts` and `alpha`.
    """

    def __init__(
        self, symbols: Symbols, tails: list[str], texts: Sequence[str], arrays: Sequence[array[Any]]
    ) -> None:
        self.symbols, self.tails, self.texts, self.arrays = symbols, tails, texts, arrays
        self.key = dict(zip(tails, map(code, range(len(tails)))))  # by the codes of a tail
        self.keys, self.tokens = texts
        self.first, self.start, self.counts, self.alpha, self.gamma = arrays
        self.size = len(self.first) - 1

    def rows(self, head: str) -> Sequence[int]:
        """Where the head's rows start and end."""
        h = self.symbols.numbers.get(head, maxsize)
        return self.first[h : h + 2] if h < self.size else (0, 0)

    def row(self, head: str = "", *tail: str) -> int:
        h = self.symbols.numbers.get(head, maxsize)
        if h >= self.size:
            return -1
        key = self.key.get("".join(map(self.symbols.code, tail)), NO_CODE) if tail else "\0"
        return self.keys.find(key, self.first[h], self.first[h + 1])

    def entries(self, row: int) -> slice:
        return slice(self.start[row], self.start[row + 1])  # empty, for -1

    def term(self, w: str, context: Context) -> tuple[float, float]:
        """α(c, w) and γ(c)."""
        row = self.row(*context)
        entry = self.tokens.find(self.symbols.code(w), self.start[row], self.start[row + 1])
        return self.alpha[entry], self.gamma[row]

    def get(self, context: Context) -> Row:
        entries = self.entries(self.row(*context))
        return dict(zip(self.symbols.decode(self.tokens[entries]), self.counts[entries]))

    def heads(self) -> Iterator[str]:
        return compress(self.symbols.names, map(lt, self.first, self.first[1:]))
