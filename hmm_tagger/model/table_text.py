"""A table as lines of text: a line for each context, and under it, its row in JSON."""

from __future__ import annotations

import json
from itertools import repeat

from ..core.counts import Table

# JSON escapes any \r in a word, so those that part the items stand out.
ENCODER = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=("\r", ":"))


def as_text(table: Table) -> str:
    """In the order of the contexts. One call of the encoder is far quicker than one a row."""
    text = ENCODER.encode(list(table.values()))[1:-1]
    rows = text.replace("}\r", "}\n").replace("\r", ",").split("\n")
    contexts = map("\t".join, table)
    return "\n".join(sorted(map("\n\t".join, zip(contexts, rows))))


def from_lines(lines: list[str], has_context: bool) -> Table:
    """Raises ValueError unless each row is JSON. What the rows hold is for the caller to check."""
    contexts, counts = lines[0::2], lines[1::2]
    rows = json.loads("[" + ",".join(counts) + "]")
    if len(contexts) != len(rows):
        raise ValueError("a context has no row")
    if not has_context:
        return dict(zip([()], rows))
    return dict(zip(map(tuple, map(str.split, contexts, repeat("\t"))), rows))
