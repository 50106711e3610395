"""From dict tables to the arrays of packed.py."""

from __future__ import annotations

from array import array
from collections import Counter
from functools import lru_cache
from itertools import accumulate, chain
from operator import itemgetter
from typing import Iterable

from ..counts import Counted
from ..errors import TaggerError
from ..packed import PackedTable, Symbols, code
from ..smoothing.recursion import Rule

MOST_SYMBOLS = 1_000_000  # and tails in one table: there are not many more characters


class Packer:
    def __init__(self, first: Iterable[str], tables: Iterable[Counted]) -> None:
        """Number the symbols in `first`, which must have every token, and then the contexts'."""
        names = list(dict.fromkeys(chain(first, *map(chain.from_iterable, tables))))
        self.symbols = Symbols(names)
        self.code = dict(zip(names, codes(len(names)))).__getitem__

    def pack(self, table: Counted, rule: Rule | None = None) -> PackedTable:
        numbers = self.symbols.numbers
        heads = [numbers[context[0]] if context else 0 for context in table]
        order = sorted(range(len(heads)), key=heads.__getitem__)
        rows = list(map(list(table.values()).__getitem__, order))
        tails = list(map(list(map(itemgetter(slice(1, None)), table)).__getitem__, order))
        distinct = dict.fromkeys(tails)
        key = dict(zip(distinct, codes(len(distinct))))
        per_head = Counter(heads)
        sizes = [per_head.get(head, 0) for head in range(max(heads, default=0) + 1)]
        alpha, gamma = array("f"), array("f")
        if rule:
            smooth = lru_cache(None)(rule)  # most rows have the counts (1,), (2,), (1, 1)...
            for row in rows:
                alphas, row_gamma = smooth(tuple(row.values()))
                alpha.extend(alphas)
                gamma.append(row_gamma)
        alpha.append(0.0)
        gamma.append(1.0)
        texts = "".join(map(key.__getitem__, tails)), "".join(map(self.code, chain(*rows)))
        first, start = (array("I", accumulate(n, initial=0)) for n in (sizes, map(len, rows)))
        counts = array("f", chain.from_iterable(map(dict.values, rows)))
        tail_codes = ["".join(map(self.code, tail)) for tail in distinct]
        return PackedTable(self.symbols, tail_codes, texts, (first, start, counts, alpha, gamma))


def codes(n: int) -> Iterable[str]:
    if n > MOST_SYMBOLS:
        raise TaggerError(f"over {MOST_SYMBOLS:,} distinct words or contexts; train on less text")
    return map(code, range(n))
