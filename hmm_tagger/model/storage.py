"""The model file: one line of plain text, then the model as gzipped text. See docs/formats.md."""

from __future__ import annotations

import json
import zlib
from contextlib import contextmanager
from itertools import chain, islice
from typing import IO, Any, Iterator, Mapping

from ..engine.counts import Level, Table
from ..errors import TaggerError
from .model import Model, Settings
from .stored import Stored, as_lines

MAGIC = b"hmm_tagger model"
VERSION = 2
MOST_BYTES = 1 << 31  # before compression; a million training tokens give about 20 MB
TOO_BIG = f"the model is past the limit of {MOST_BYTES:,} bytes; train on less text"
DAMAGED = "the model is damaged: its checksum or size is wrong; copy or build it again"
PIECE = 1 << 14  # bytes of the file
ODD = "surrogatepass"  # a Python string may hold what UTF-8 forbids
GZIP, GZIP_OR_ZLIB = 31, 47  # as zlib's `wbits`
# What a file can raise that has the right checksum, but that another program wrote wrongly.
INCONSISTENT = (
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    ArithmeticError,
    RuntimeError,
    StopIteration,
    zlib.error,
)


def encode(model: Model, layout: Mapping[str, Any], compression: int) -> bytes:
    """`layout` says how the training text was written."""
    settings = model.settings
    chains = {name: [x._asdict() for x in levels] for name, levels in settings.chains.items()}
    parts = [json.dumps({**settings._asdict(), "chains": chains, "layout": layout}).encode()]
    for name, table in model.tables.items():
        parts.append(f"# {name}\t{len(table)}\n{as_lines(table)}".encode("utf-8", ODD))
    text = b"\n\n".join(part.rstrip(b"\n") for part in parts) + b"\n"
    if len(text) > MOST_BYTES:
        raise TaggerError(TOO_BIG)
    packer = zlib.compressobj(compression, wbits=GZIP)
    body = packer.compress(text) + packer.flush()
    return header(VERSION, len(text), body) + body


def header(version: int, size: int, body: bytes) -> bytes:
    return b"%b %d %d %08x\n" % (MAGIC, version, size, zlib.crc32(body))


def decode(file: IO[bytes], name: str) -> tuple[Model, dict[str, Any]]:
    """The model and the layout."""
    version, text = verified(file, name)
    if version == 1:
        from .format1 import upgrade
    fields, tables = (upgrade if version == 1 else parsed)(text)
    for levels in fields["chains"].values():
        levels[:] = [
            Level(**{**x, "context": tuple(x["context"]), "over": tuple(x.get("over", ()))})
            for x in levels
        ]
    layout = fields.pop("layout")
    return Model(Settings(**fields), tables), layout


def parsed(text: Iterator[bytes]) -> tuple[dict[str, Any], Mapping[str, Table]]:
    lines = chain.from_iterable(lines_in(text))
    fields, tables = json.loads(next(lines)), {}
    for heading in filter(None, lines):
        name, rows = heading[2:].split("\t")
        tables[name] = Stored(dict(islice(zip(lines, lines), int(rows))))
    return fields, tables


def lines_in(text: Iterator[bytes]) -> Iterator[list[str]]:
    rest = b""
    for piece in text:
        whole, end, rest = (rest + piece).rpartition(b"\n")
        yield whole.decode("utf-8", ODD).split("\n") if end else []


def verified(file: IO[bytes], name: str) -> tuple[int, Iterator[bytes]]:
    """The format and the model's text. Every byte of the file is checked before any is used."""
    first = file.readline(100)
    if not first.startswith(MAGIC):
        cause = "not a model file; give one that `build` wrote, and check the order of the files"
        raise TaggerError(cause, name)
    fields = first[len(MAGIC) :].split()
    version = int(fields[0])
    if version > VERSION:
        cause = f"model format {version} is from a newer release; upgrade hmm_tagger"
        raise TaggerError(cause, name)
    size = abs(int(fields[1]))
    if size > MOST_BYTES:
        raise TaggerError(TOO_BIG, name)
    body = file.read(size + size // 100 + 100)  # more than compression can ever need
    if version < 1 or first != header(version, size, body):
        raise TaggerError(DAMAGED, name)
    return version, decompressed(body, size, name)


def decompressed(body: bytes, size: int, name: str) -> Iterator[bytes]:
    """In pieces, which use the same memory again and so are quicker than the whole."""
    unpacker = zlib.decompressobj(GZIP_OR_ZLIB)
    for start in range(0, len(body), PIECE):
        piece = unpacker.decompress(body[start : start + PIECE], size + 1)
        size -= len(piece)
        if size < 0:
            break
        yield piece
    if size:
        raise TaggerError(DAMAGED, name)


@contextmanager
def blaming(name: str | None) -> Iterator[None]:
    """If the model came from a file, the errors of using it are that file's fault."""
    try:
        yield
    except INCONSISTENT as error:
        if name is None:
            raise
        cause = "the model is damaged: its parts do not fit; copy or build it again"
        raise TaggerError(cause, name) from error
