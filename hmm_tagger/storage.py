"""The model file: one line of plain text, then the compressed model. See docs/formats.md."""

from __future__ import annotations

import json
import zlib
from contextlib import contextmanager
from typing import IO, Iterator

from .corpus.formats import Layout
from .errors import TaggerError
from .model import Model, Tuned
from .options import Options
from .packed import Packed

MAGIC = b"hmm_tagger model"
VERSION = 1
MOST_BYTES = 1 << 30  # before compression; a million training tokens give about 15 MB
TOO_BIG = f"the model is past the limit of {MOST_BYTES:,} bytes; train on less text"


def encode(model: Model, layout: Layout) -> bytes:
    packed = model.packed
    settings = {
        "options": model.options._asdict(),
        "tuned": model.tuned._asdict(),
        "layout": layout._asdict(),
        "tables": packed.names,
        "symbols": packed.symbols,
    }
    text = b"\n".join(
        [json.dumps(settings, separators=(",", ":")).encode(), *packed.records, *packed.rows]
    )
    if len(text) > MOST_BYTES:
        raise TaggerError(TOO_BIG)
    body = zlib.compress(text, 3)
    return header(len(text), body) + body


def header(size: int, body: bytes) -> bytes:
    return b"%b %d %d %08x\n" % (MAGIC, VERSION, size, zlib.crc32(body))


def decode(file: IO[bytes], name: str) -> tuple[Model, Layout]:
    with blaming(name):
        first, *lines = verified(file, name).split(b"\n")
        settings = json.loads(first)
        symbols = settings["symbols"]
        packed = Packed(settings["tables"], symbols, lines[: len(symbols)], lines[len(symbols) :])
        model = Model(Options(**settings["options"]), Tuned(**settings["tuned"]), packed)
        return model, Layout(**settings["layout"])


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
    if first != header(size, body):
        cause = "the model is damaged: its checksum is wrong; copy or build it again"
        raise TaggerError(cause, name)
    return zlib.decompressobj().decompress(body, size + 1)


@contextmanager
def blaming(name: str | None) -> Iterator[None]:
    """Put errors down to the named model file: somebody's program may have written it wrongly."""
    try:
        yield
    except (
        ValueError,
        TypeError,
        LookupError,
        AttributeError,
        ArithmeticError,
        RecursionError,
        zlib.error,
    ) as error:
        if name is None:
            raise
        cause = "the model is damaged: its parts do not fit together; copy or build it again"
        raise TaggerError(cause, name) from error
