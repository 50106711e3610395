"""The model file: one line of plain text, then the compressed model. See docs/formats.md."""

from __future__ import annotations

import json
import sys
import zlib
from array import array
from io import BytesIO
from typing import IO, Any

from .corpus.formats import Layout
from .errors import TaggerError
from .model import Model, Tuned
from .options import Options
from .packed import PackedTable, Symbols

MAGIC = b"hmm_tagger model"
VERSION = 1
MOST_BYTES = 1 << 30  # before compression; a million training tokens give about 25 MB
ARRAYS = "IIfff"  # the types of a table's first, start, counts, alpha and gamma
# What a file can raise that has the right checksum, but that another program wrote wrongly.
INCONSISTENT = (
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    ArithmeticError,
    RecursionError,
    zlib.error,
)
TOO_BIG = f"the model is past the limit of {MOST_BYTES:,} bytes; train on less text"


def encode(model: Model, layout: Layout, compression: int = 3) -> bytes:
    parts: list[bytes] = []
    index = {}
    for name, table in model.tables.items():
        own = [*map(str.encode, table.texts), *(little_endian(x).tobytes() for x in table.arrays)]
        index[name] = {"tails": table.tails, "bytes": list(map(len, own))}
        parts += own
    settings = {
        "options": model.options._asdict(),
        "tuned": model.tuned._asdict(),
        "layout": layout._asdict(),
        "tables": index,
        "symbols": model.symbols.names,
    }
    text = b"".join([json.dumps(settings, separators=(",", ":")).encode(), b"\n", *parts])
    if len(text) > MOST_BYTES:
        raise TaggerError(TOO_BIG)
    body = zlib.compress(text, compression)
    return header(len(text), body) + body


def little_endian(numbers: array[Any]) -> array[Any]:
    if sys.byteorder == "big":
        numbers = numbers[:]
        numbers.byteswap()
    return numbers


def header(size: int, body: bytes) -> bytes:
    return b"%b %d %d %08x\n" % (MAGIC, VERSION, size, zlib.crc32(body))


def decode(file: IO[bytes], name: str) -> tuple[Model, Layout]:
    try:
        text = BytesIO(verified(file, name))
        settings = json.loads(text.readline())
        symbols, packed = Symbols(settings["symbols"]), {}
        for table, index in settings["tables"].items():
            keys, tokens, *rest = map(text.read, index["bytes"])
            arrays = [little_endian(array(*pair)) for pair in zip(ARRAYS, rest)]
            packed[table] = PackedTable(
                symbols, index["tails"], [keys.decode(), tokens.decode()], arrays
            )
        model = Model(Options(**settings["options"]), Tuned(**settings["tuned"]), packed)
        return model, Layout(**settings["layout"])
    except INCONSISTENT as error:
        raise inconsistent(name) from error


def verified(file: IO[bytes], name: str) -> bytes:
    """The model's text. Every byte of the file is checked here, before any is used."""
    first = file.readline(100)
    if not first.startswith(MAGIC):
        cause = "not a model file; give one that `build` wrote, and check the order of the files"
        raise TaggerError(cause, name)
    fields = first[len(MAGIC) :].split()
    if int(fields[0]) > VERSION:
        cause = f"model format {int(fields[0])} is from a newer release; upgrade hmm_tagger"
        raise TaggerError(cause, name)
    size = abs(int(fields[1]))
    if size > MOST_BYTES:
        raise TaggerError(TOO_BIG, name)
    body = file.read(size + size // 100 + 100)  # more than compression can ever need
    text = zlib.decompressobj().decompress(body, size + 1) if first == header(size, body) else b""
    if not 0 < len(text) == size:
        cause = "the model is damaged: its checksum or size is wrong; copy or build it again"
        raise TaggerError(cause, name)
    return text


def inconsistent(name: str) -> TaggerError:
    return TaggerError("the model is damaged: its parts do not fit; copy or build it again", name)
