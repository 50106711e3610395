"""A table as lines of text: a line for each context, and under it, its row in JSON."""

from __future__ import annotations

import json
from itertools import repeat
from typing import Any, Iterator, Mapping

from ..cache import Cache
from ..engine.counts import Context, Counts, Table

ENCODER = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=("\r", ":"))
DECODER = json.JSONDecoder(parse_int=Cache(int).__getitem__)  # the same few counts come back
parse = DECODER.scan_once  # type: ignore[attr-defined]  # `loads`, less its overhead


def as_lines(table: Table) -> str:
    if isinstance(table, Stored):
        return "\n".join(map("\n".join, table.rows.items()))
    # One call is far quicker than one a row. JSON escapes any \r in a word, so ours stand out.
    rows = ENCODER.encode(list(table.values()))[1:-1]
    lines = rows.replace("}\r", "}\n").replace("\r", ",").split("\n")
    return "\n".join(sorted(map("\n\t".join, zip(map("\t".join, table), lines))))


class Stored(Mapping[Context, Counts]):
    """The table again. Tagging needs few of its rows, so each is parsed when it is asked for."""

    def __init__(self, rows: dict[str, str]) -> None:
        self.rows = rows

    def get(self, context: Context, default: Any = None) -> Any:
        row = self.rows.get("\t".join(context))
        return parse(row, 1)[0] if row else default

    def __getitem__(self, context: Context) -> Counts:
        counts: Counts | None = self.get(context)
        if counts is None:
            raise KeyError(context)
        return counts

    def __iter__(self) -> Iterator[Context]:
        return map(tuple, map(str.split, self.rows, repeat("\t")))

    def __len__(self) -> int:
        return len(self.rows)
