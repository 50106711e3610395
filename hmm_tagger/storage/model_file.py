"""The model file: one line of plain text, then the model as gzipped text. See docs/formats.md."""

from __future__ import annotations

import json
import re
import zlib
from itertools import chain, islice, repeat
from typing import IO, Any, Iterator, Mapping

from ..core.counts import Table
from ..errors import TaggerError
from ..model.chains import context_names, token_name
from ..model.model import Model
from ..paths import MODEL_MAGIC
from .validation import NO_CONTEXT, Unsound, check_tables, checked_settings

VERSION = 2
MOST_BYTES = 1 << 31  # before compression; a million training tokens give about 20 MB
TOO_BIG = f"the model is past the limit of {MOST_BYTES:,} bytes; train on less text"
WRONG_SIZE = "its checksum or size is wrong"
PIECE = 1 << 14  # bytes of the file
ODD = "surrogatepass"  # a Python string may hold what UTF-8 forbids
GZIP, GZIP_OR_ZLIB = 31, 47  # as zlib's `wbits`
COMPRESSION = 2

# JSON escapes any \r in a word, so those that part the items stand out.
ENCODER = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=("\r", ":"))


def encode(model: Model, layout: Mapping[str, Any], compression: int = COMPRESSION) -> bytes:
    """`layout` says how the training text was written."""
    fields = {**fields_of(model), "layout": layout}
    for name, tables in model.chains.items():
        fields["chains"][name] = [
            {"token": token_name(x), "context": context_names(x)} for x in tables
        ]
    parts = [json.dumps(fields)]
    for name, table in model.tables.items():
        heading, rows = f"# {name}\t{len(table)}", as_text(table)
        parts.append(f"{heading}\n{rows}".rstrip("\n"))
    text = ("\n\n".join(parts) + "\n").encode("utf-8", ODD)
    if len(text) > MOST_BYTES:
        raise TaggerError(TOO_BIG)
    packer = zlib.compressobj(compression, wbits=GZIP)
    body = packer.compress(text) + packer.flush()
    return header(VERSION, len(text), body) + body


def fields_of(model: Model) -> dict[str, Any]:
    """The settings and the names of the chains' tables, as JSON can hold them."""
    settings = model.settings._asdict()
    return {"options": settings.pop("options")._asdict(), "chains": dict(model.chains), **settings}


def header(version: int, size: int, body: bytes) -> bytes:
    return b"%b %d %d %08x\n" % (MODEL_MAGIC, version, size, zlib.crc32(body))


def decode(file: IO[bytes], name: str) -> tuple[Model, Any]:
    """The model, and the layout for the caller to check. Raises Unsound if the file is damaged."""
    version, text = verified(file, name)
    if version == 1:
        from .format1 import upgrade

        fields, tables = upgrade(b"".join(text))
    else:
        fields, tables = parsed(text)
    settings = checked_settings(fields)
    check_tables(settings, tables)
    return Model(settings, tables), fields.get("layout")


def parsed(text: Iterator[bytes]) -> tuple[Any, dict[str, Table]]:
    lines = chain.from_iterable(lines_in(text))
    tables, place = {}, "its settings"
    try:
        fields = json.loads(next(lines, ""))
        for heading in filter(None, lines):
            name, rows = heading[2:].split("\t")
            place = f"its table {name}"
            own = list(islice(lines, 2 * int(rows)))
            tables[name] = from_lines(own, name not in NO_CONTEXT)
    except (ValueError, RecursionError) as error:
        raise Unsound(f"{place} cannot be read") from error
    return fields, tables


def lines_in(text: Iterator[bytes]) -> Iterator[list[str]]:
    rest = b""
    for piece in text:
        whole, end, rest = (rest + piece).rpartition(b"\n")
        if end:
            yield whole.decode("utf-8", ODD).split("\n")


def verified(file: IO[bytes], name: str) -> tuple[int, Iterator[bytes]]:
    """The format and the model's text. Every byte of the file is checked before any is used."""
    first = file.readline(100)
    if not first.startswith(MODEL_MAGIC):
        opening = (first + file.read(PIECE)).replace(b"\0", b"")  # it may be UTF-16
        if re.search(rb'"(transition|emission)"\s*:\s*\{', opening):
            cause = "this is an HMM given as JSON tables, which only `explain` takes"
            raise TaggerError(f"{cause}; give a model that `build` wrote", name)
        cause = "not a model file; give one that `build` wrote, and check the order of the files"
        raise TaggerError(cause, name)
    numbers = re.match(rb" (\d+) (\d*)", first[len(MODEL_MAGIC) :])
    if not numbers:
        raise Unsound("its first line is cut short")
    version, size = int(numbers[1]), int(numbers[2] or 0)
    if version > VERSION:
        cause = f"model format {version} is from a newer release; upgrade hmm_tagger"
        raise TaggerError(cause, name)
    if size > MOST_BYTES:
        raise TaggerError(TOO_BIG, name)
    body = file.read(size + size // 100 + 100)  # more than compression can ever need
    if version < 1 or first != header(version, size, body):
        raise Unsound(WRONG_SIZE)
    return version, decompressed(body, size)


def decompressed(body: bytes, size: int) -> Iterator[bytes]:
    """In pieces, which use the same memory again and so are quicker than the whole."""
    unpacker = zlib.decompressobj(GZIP_OR_ZLIB)
    for start in range(0, len(body), PIECE):
        try:
            piece = unpacker.decompress(body[start : start + PIECE], size + 1)
        except zlib.error as error:
            raise Unsound("it cannot be decompressed") from error
        size -= len(piece)
        if size < 0:
            break
        yield piece
    if size:
        raise Unsound(WRONG_SIZE)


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
