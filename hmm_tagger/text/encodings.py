"""Read what is not plain UTF-8: gzip, UTF-16, UTF-32, Windows-1252, or a named encoding.

Earlier releases read these, so they must keep working. Add no more guesses.
"""

from __future__ import annotations

import codecs
import zlib
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE, BOM_UTF32_BE, BOM_UTF32_LE
from contextlib import suppress
from io import BufferedReader
from typing import Iterable, Iterator

from ..checks import make_option_error
from ..errors import NotTextError, TaggerError, format_option

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
UNICODE_ENCODINGS = (*WIDE_ENCODINGS, "utf-8")
# The byte-order mark of each of UNICODE_ENCODINGS.
BOMS = (BOM_UTF32_LE, BOM_UTF32_BE, BOM_UTF16_LE, BOM_UTF16_BE, BOM_UTF8)
MAX_CHARACTER_BYTES = 4
MAX_SNIFFED_BYTES = 400
# UTF-16 or UTF-32 with no byte-order mark must have this share of ASCII, or this of any alphabet.
MIN_ASCII_SHARE, MIN_ALPHABETIC_SHARE = 0.25, 0.9
LAST_ALPHABETIC = "\u1fff"  # the code points above it are mostly symbols and Chinese characters
GZIP_MAGIC = b"\x1f\x8b"


def is_gzip(file: BufferedReader) -> bool:
    """Return whether an open file is compressed, without moving on in it."""
    return file.peek(len(GZIP_MAGIC)).startswith(GZIP_MAGIC)


def gunzip(file: BufferedReader, piece_bytes: int, name: str) -> Iterator[bytes]:
    """Yield the content of a compressed file, in pieces of up to this size."""
    import gzip  # loaded only for compressed files

    try:
        with gzip.open(file) as content:
            yield from iter(lambda: content.read1(piece_bytes), b"")
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise TaggerError(f"damaged gzip data ({error}); copy the file again", name) from error


def check_encoding(encoding: str | None) -> str | None:
    """Return the name of an encoding, if Python knows it."""
    try:
        if encoding is not None:
            "a".encode(encoding)
    except (LookupError, TypeError, ValueError):
        raise make_option_error(
            "encoding", encoding, "give a known one, such as utf-8 or latin-1"
        ) from None
    return encoding


def choose_encoding(head: bytes, named: str | None) -> str:
    """Return the encoding that a byte-order mark shows, or else the named one, or else a guess."""
    for encoding, bom in zip(UNICODE_ENCODINGS, BOMS):
        if head.startswith(bom):
            return encoding
    return check_encoding(named) or _guess_encoding(head)


def _guess_encoding(head: bytes) -> str:
    """Return the encoding of text with no byte-order mark. Zero bytes show UTF-16 or UTF-32.

    >>> _guess_encoding("a/DT dog/NN".encode("utf-16-be"))
    'utf-16-be'
    """
    sample = head[: min(len(head), MAX_SNIFFED_BYTES) // MAX_CHARACTER_BYTES * MAX_CHARACTER_BYTES]
    for name in WIDE_ENCODINGS if b"\0" in sample else ():
        text = sample.decode(name, "replace")
        if "\0" in text:
            continue
        is_ascii = _measure_share_up_to("~", text) > MIN_ASCII_SHARE
        if is_ascii or _measure_share_up_to(LAST_ALPHABETIC, text) > MIN_ALPHABETIC_SHARE:
            return name
    return "utf-8"


def _measure_share_up_to(last: str, text: str) -> float:
    """Return the share of characters that are white space, or are from the space up to `last`."""
    return sum(c in "\t\n\r" or " " <= c <= last for c in text) / len(text)


def decode_pieces(pieces: Iterable[bytes], encoding: str) -> Iterator[str]:
    """Yield the text, in which any bytes that could not be decoded are lone surrogates."""
    try:
        yield from codecs.iterdecode(pieces, encoding, "surrogateescape")
    except UnicodeError as error:  # a wide encoding, whose bad bytes cannot be escaped
        if isinstance(error, UnicodeDecodeError) and error.encoding in UNICODE_ENCODINGS:
            yield error.object[: error.start].decode(error.encoding)
        yield "\ud800"


def decode_again(
    line: str, encoding: str | None, fallback: str | None, name: str, number: int
) -> str:
    """Decode a line that is not UTF-8 in the fallback encoding, or refuse it."""
    if encoding is None and not any(c < " " and c not in "\t\f\v\x1a" for c in line):
        with suppress(UnicodeError):
            return line.encode("utf-8", "surrogateescape").decode(fallback or "cp1252")
    remedy = f"if it is text, give the right {format_option('encoding')}"
    raise NotTextError(f"not valid {encoding or 'text'}; {remedy}", name, number)
