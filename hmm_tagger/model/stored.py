"""A table as lines of text: a line for each context, and under it, its row in JSON."""

from __future__ import annotations

import json
from functools import cached_property
from operator import methodcaller
from typing import Any, Iterator, Mapping

from ..core.counts import Context, Counts, Table

ODD = "surrogatepass"  # a Python string may hold what UTF-8 forbids
ENCODER = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=("\r", ":"))
parse = json.JSONDecoder().scan_once  # type: ignore[attr-defined]  # `loads`, less its overhead


def as_lines(table: Table) -> bytes:
    if isinstance(table, Stored):
        return table.lines
    # One call is far quicker than one a row. JSON escapes any \r in a word, so ours stand out.
    rows = ENCODER.encode(list(table.values()))[1:-1].encode("utf-8", ODD)
    keys = "\n".join(map("\t".join, table)).encode("utf-8", ODD).split(b"\n")
    lines = rows.replace(b"}\r", b"}\n").replace(b"\r", b",").split(b"\n")
    return b"\n".join(sorted(map(b"\n\t".join, zip(keys, lines)))) if table else b""


class Stored(Mapping[Context, Counts]):
    """The table again. Tagging needs few of its rows, so each is parsed when it is asked for."""

    def __init__(self, lines: bytes) -> None:
        self.lines = lines

    @cached_property
    def rows(self) -> dict[bytes, bytes]:
        parts = iter(self.lines.split(b"\n"))
        return dict(zip(parts, parts))

    def get(self, context: Context, default: Any = None) -> Any:
        row = self.rows.get("\t".join(context).encode("utf-8", ODD))
        return parse(row.decode("utf-8", ODD), 1)[0] if row else default

    def __contains__(self, context: Any) -> bool:
        return "\t".join(context).encode("utf-8", ODD) in self.rows

    def __getitem__(self, context: Context) -> Counts:
        counts: Counts | None = self.get(context)
        if counts is None:
            raise KeyError(context)
        return counts

    def __iter__(self) -> Iterator[Context]:
        keys = map(methodcaller("decode", "utf-8", ODD), self.rows)
        return map(tuple, map(methodcaller("split", "\t"), keys))

    def __len__(self) -> int:
        return len(self.rows)
