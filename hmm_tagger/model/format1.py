"""Reads model format 1, which kept its tables as packed arrays. See docs/formats.md."""

from __future__ import annotations

import json
import struct
from io import BytesIO
from typing import Any, Iterator, Mapping

from ..engine.counts import Table

CONLLU = "id form lemma upos xpos feats head deprel deps misc".split()
RENAMED = {
    "t|w": "lexicon",
    "observed|t1": "followers",
    "allowed|word": "dictionary",
    "open|": "open",
    "S|": "emitted",
}


def upgrade(text: Iterator[bytes]) -> tuple[dict[str, Any], Mapping[str, Table]]:
    """The settings and the counts, as format 2 has them. What was derived from them is dropped."""
    file = BytesIO(b"".join(text))
    old = json.loads(file.readline())
    symbols = [name.replace("\t", "␉").replace("\n", "␊") for name in old["symbols"]]
    tables: dict[str, Table] = {}
    for name, index in old["tables"].items():
        parts = [file.read(size) for size in index["bytes"]]
        if not name.startswith("P("):
            tables[name] = unpacked(name, symbols, index["tails"], parts)

    names, chains = iter(list(tables)), {}  # the chains' tables come first, in order
    for chain, parameters in old["tuned"]["parameters"].items():
        levels = [next(names).split("|") for _ in parameters]
        chains[chain] = [{"token": token, "context": context.split()} for token, context in levels]
        if old["options"]["smoothing"] == "modified-kneser-ney":  # it had no strengths
            parameters[:] = [[discounts, 0.0] for discounts in parameters]
    for name in names:  # a view's tables were "t|suffix 0" and so on
        tables[RENAMED.get(name, name.replace(" ", "-"))] = tables.pop(name)
    tables["written"] = {(): {w: sum(tags.values()) for (w,), tags in tables.pop("t|word").items()}}

    format, separator, column = (old["layout"][key] for key in ("format", "separator", "column"))
    layout = {"format": format, "separator": separator, "tags": [column] if column else []}
    if format == "conllu":
        layout.update(word=2, names=CONLLU)
    fields = {"options": old["options"], "chains": chains, "layout": layout, **old["tuned"]}
    fields.update(slack=[2.0, 2.0], reach=fields["margin"] + 2, temperature=1.0, adapts=False)
    return fields, tables


def unpacked(name: str, symbols: list[str], tails: list[str], parts: list[bytes]) -> Table:
    def decoded(codes: str, items: list[Any]) -> list[Any]:
        return [items[n if n < 0xD800 else n - 0x800] for n in map(ord, codes)]

    first, start, floats = (
        struct.unpack(f"<{len(part) // 4}{kind}", part[: len(part) // 4 * 4])
        for part, kind in zip(parts[2:], "IIf")
    )
    counts = [int(n) if n.is_integer() else n for n in floats]
    rests = decoded(parts[0].decode(), [decoded(tail, symbols) for tail in tails])
    tokens = decoded(parts[1].decode(), symbols)
    table = {}
    for head, top, bottom in zip(symbols, first, first[1:]):
        for row in range(top, bottom):
            entries = slice(start[row], start[row + 1])
            context = () if name.endswith("|") else (head, *rests[row])
            table[context] = dict(zip(tokens[entries], counts[entries]))
    return table
