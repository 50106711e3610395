"""From a file's bytes, zipped or not and in any encoding, to text."""

from __future__ import annotations

import codecs
import re
import zlib
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE, BOM_UTF32_BE, BOM_UTF32_LE
from itertools import chain
from typing import Iterator

from ..arguments import wrong
from ..errors import TaggerError
from ..paths import MODEL_MAGIC, Path, display, reading

CHUNK = 1 << 16
BOM = "\ufeff"
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
UNICODE = (*WIDE, "utf-8")
BOMS = (BOM_UTF32_LE, BOM_UTF32_BE, BOM_UTF16_LE, BOM_UTF16_BE, BOM_UTF8)  # in the same order
WIDEST = 4  # bytes of a character
SNIFFED = 400  # bytes
LEAST_ASCII = 1 / 4  # of the characters of text in a wide encoding: spaces, at least
GZIP_MAGIC, GZIP = b"\x1f\x8b", 16 + zlib.MAX_WBITS


def chunks(path: Path) -> Iterator[bytes]:
    """The file's bytes, unzipped if need be. The first chunk is long enough to recognise."""
    with reading(path) as file:
        # `read1` gives what has arrived, and unlike `os.read` it decodes a Windows console.
        pieces = iter(lambda: file.read1(CHUNK), b"")
        head = opening(pieces)
        if head.startswith(GZIP_MAGIC):
            pieces = unzipped(chain([head], pieces), display(path))
            head = opening(pieces)
        if re.match(MODEL_MAGIC + rb" \d+ \d+ [0-9a-f]{8}\n", head):
            remedy = "give it as MODEL to `run`, `inspect` or `explain`"
            raise TaggerError(f"this is a model file, not text; {remedy}", display(path))
        yield head
        yield from pieces


def opening(pieces: Iterator[bytes]) -> bytes:
    head = b""
    for piece in pieces:
        head += piece
        if len(head) >= WIDEST or head.endswith(b"\n"):
            break
    return head


def unzipped(pieces: Iterator[bytes], name: str) -> Iterator[bytes]:
    stream = zlib.decompressobj(GZIP)
    try:
        for piece in pieces:
            while piece := piece.lstrip(b"\0") if stream.eof else piece:  # tapes pad with zeros
                if stream.eof:  # several archives were joined
                    stream = zlib.decompressobj(GZIP)
                yield stream.decompress(piece, CHUNK)
                piece = stream.unused_data if stream.eof else stream.unconsumed_tail
        yield stream.flush()
        if not stream.eof:
            raise zlib.error("it is cut short")
    except zlib.error as error:
        raise TaggerError(f"damaged gzip data ({error}); copy the file again", name) from error


def decoded(pieces: Iterator[bytes], encoding: str | None) -> Iterator[str]:
    """Text, in which bytes that could not be decoded have become lone surrogates."""
    head = next(pieces)
    marked = next((name for name, bom in zip(UNICODE, BOMS) if head.startswith(bom)), None)
    decoder = codecs.getincrementaldecoder(marked or checked(encoding) or unmarked(head))
    decode = decoder("surrogateescape").decode
    try:
        yield from map(decode, chain([head], pieces))
        yield decode(b"", True)
    except UnicodeError as error:  # a wide encoding, whose bad bytes cannot be escaped
        if isinstance(error, UnicodeDecodeError) and error.encoding in UNICODE:
            yield error.object[: error.start].decode(error.encoding)
        yield "\ud800"


def checked(encoding: str | None) -> str | None:
    try:
        if encoding is not None:
            "a".encode(encoding)
    except (LookupError, TypeError, ValueError):
        raise wrong("encoding", encoding, "give a known one, such as utf-8 or latin-1") from None
    return encoding


def unmarked(head: bytes) -> str:
    """UTF-16 and UTF-32 with no mark show by their zero bytes, which no other text has.

    >>> unmarked("a/DT dog/NN".encode("utf-16-be"))
    'utf-16-be'
    """
    sample = head[: min(len(head), SNIFFED) // WIDEST * WIDEST]
    for name in WIDE if b"\0" in sample else ():
        text = sample.decode(name, "replace")
        plain = sum(c in "\t\n\r" or " " <= c <= "~" for c in text)
        if "\0" not in text and plain > LEAST_ASCII * len(text):
            return name
    return "utf-8"
