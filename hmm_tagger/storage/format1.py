"""Read model format 1, which kept its tables as packed arrays.

The body is a zlib stream that starts with a line of JSON: `options`, `tuned`, `layout`, `symbols`
(every string), and for each of the `tables` its `tails` and the `bytes` in each of its seven parts.
The *code* of item n of a list is the character n, or n + 0x800 from 0xD800 on. A context's first
item is its *head*, and the codes of the others make its *tail*. The parts follow, table by table,
with numbers in 4 bytes, little-endian:

    keys     UTF-8     for each row, the code of its tail in `tails`
    tokens   UTF-8     for each entry, the code of its token in `symbols`
    first    unsigned  head h has the rows from first[h] up to first[h + 1]
    start    unsigned  row r has the entries from start[r] up to start[r + 1]
    counts   float     for each entry, its count
    alpha, gamma       derived from the counts, as are the tables named P(…); not read
"""

from __future__ import annotations

import json
import struct
from io import BytesIO
from typing import Any

from ..core.counts import Table
from ..model.chains import describe_levels
from ..model.emissions import P_CASE, P_WORD
from .validation import CorruptModelError

CONLLU = "id form lemma upos xpos feats head deprel deps misc".split()
NEW_TABLE_NAMES = {
    "t|w": "lexicon",
    "observed|t1": "followers",
    "allowed|word": "dictionary",
    "open|": "open",
    "S|": "emitted",
}
FIRST_SURROGATE, SURROGATE_COUNT = 0xD800, 0x800
FORMAT_1_SLACK_BITS = 2.0  # what format 1's decoder allowed beyond its margin
MALFORMED_FILE_ERRORS = (
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    OverflowError,
    RecursionError,
)


def upgrade(text: bytes) -> tuple[dict[str, Any], dict[str, Table]]:
    """Return the settings and the counts as format 2 has them. They still need to be checked."""
    file = BytesIO(text)
    try:
        old = json.loads(file.readline())
        tables = _read_tables(old, file)
        chains = _read_chains(old, list(tables))
        return _convert_settings(old, chains), _rename_tables(
            tables, sum(map(len, chains.values()))
        )
    except MALFORMED_FILE_ERRORS as error:
        raise CorruptModelError("it is not laid out as format 1 is") from error


def _read_tables(old: dict[str, Any], file: BytesIO) -> dict[str, Table]:
    symbols = [name.replace("\t", "␉").replace("\n", "␊") for name in old["symbols"]]
    tables = {}
    for name, index in old["tables"].items():
        parts = [file.read(size) for size in index["bytes"]]
        if not name.startswith("P("):
            tables[name] = _unpack_table(name, symbols, index["tails"], parts)
    return tables


def _read_chains(old: dict[str, Any], names: list[str]) -> dict[str, list[dict[str, Any]]]:
    """Return the levels of each chain. Their tables come first in the file, in order."""
    chains = {}
    for chain, parameters in old["tuned"]["parameters"].items():
        own, names = names[: len(parameters)], names[len(parameters) :]
        chains[chain] = describe_levels(own)
    return chains


def _rename_tables(old: dict[str, Table], in_chains: int) -> dict[str, Table]:
    tables = {}
    for i, (name, table) in enumerate(old.items()):
        if i >= in_chains:  # a feature's tables were "t|suffix 0" and so on
            name = NEW_TABLE_NAMES.get(name, name.replace(" ", "-"))
        tables[name] = table
    written = {w: sum(tags.values()) for (w,), tags in tables.pop("t|word").items()}
    return {**tables, "written": {(): written} if written else {}, P_WORD: {}, P_CASE: {}}


def _convert_settings(old: dict[str, Any], chains: dict[str, Any]) -> dict[str, Any]:
    tuned, column = old["tuned"], old["layout"]["column"]
    options = {"k": None, "sparse": tuned["sparse"], **old["options"]}
    if options["smoothing"] == "modified-kneser-ney":  # format 1 had no strengths for it
        for parameters in tuned["parameters"].values():
            parameters[:] = [[discounts, 0.0] for discounts in parameters]
    layout = {key: old["layout"][key] for key in ("format", "separator")}
    layout["tags"] = [column] if column else []
    if layout["format"] == "conllu":
        layout.update(word=2, names=CONLLU)
    return {
        "options": options,
        "chains": chains,
        "layout": layout,
        **tuned,
        "slack": [FORMAT_1_SLACK_BITS, FORMAT_1_SLACK_BITS],
        "reach": tuned["margin"] + FORMAT_1_SLACK_BITS,
        "temperature": 1.0,
        "adapts": False,
    }


def _unpack_table(name: str, symbols: list[str], tails: list[str], parts: list[bytes]) -> Table:
    rests = _decode_codes(parts[0].decode(), [_decode_codes(tail, symbols) for tail in tails])
    tokens = _decode_codes(parts[1].decode(), symbols)
    first, start = _unpack_numbers(parts[2], "I"), _unpack_numbers(parts[3], "I")
    counts = [int(n) if n.is_integer() else n for n in _unpack_numbers(parts[4], "f")]
    table = {}
    for head, top, bottom in zip(symbols, first, first[1:]):
        for row in range(top, bottom):
            entries = slice(start[row], start[row + 1])
            context = () if name.endswith("|") else (head, *rests[row])
            table[context] = dict(zip(tokens[entries], counts[entries]))
    return table


def _decode_codes(codes: str, items: list[Any]) -> list[Any]:
    return [items[n if n < FIRST_SURROGATE else n - SURROGATE_COUNT] for n in map(ord, codes)]


def _unpack_numbers(part: bytes, kind: str) -> tuple[Any, ...]:
    return struct.unpack_from(f"<{len(part) // 4}{kind}", part)
