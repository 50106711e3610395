"""The one way in for text: bytes, however they were saved, to clean numbered lines."""

from __future__ import annotations

import codecs
import os
import zlib
from contextlib import contextmanager
from io import BufferedReader
from itertools import chain
from typing import Iterator, Tuple, Union

from ..arguments import wrong
from ..errors import TaggerError, UsageError, option, quote, warn_once

Path = Union[str, "os.PathLike[str]"]
Line = Tuple[int, str]

MOST_CHARACTERS = 20_000_000  # in a line, or in a sentence that spans lines
CHUNK = 1 << 16
BOM, CTRL_Z = "\ufeff", "\x1a"
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
UNICODE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")


def display(path: Path) -> str:
    if not isinstance(path, (str, os.PathLike)) or path == "":
        raise TaggerError(f"{quote(path)} is not a path; give the name of a file")
    return "standard input" if path == "-" else os.fspath(path)


def one_standard_input(*paths: Path | None) -> None:
    if paths.count("-") > 1:
        raise UsageError("only one input can be standard input; name a file for the others")


@contextmanager
def reading(path: Path) -> Iterator[BufferedReader]:
    """The file, or standard input for "-", with the system's errors turned into ours."""
    name = display(path)
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            yield file
    except OSError as error:
        remedy = "give a file" if isinstance(error, IsADirectoryError) else "check the path"
        raise TaggerError(f"cannot read it: {error.strerror}; {remedy}", name) from error


def read_lines(
    path: Path,
    encoding: str | None = None,
    fallback: str | None = None,
    prose: bool = False,
    wraps: bool = False,
) -> Iterator[Line]:
    """Each line with its number, as soon as it has arrived.

    With no `encoding`, a line that is not UTF-8 is read in `fallback`, or as Windows-1252.
    If it `wraps`, as much of a line as has arrived is given at once, up to its last space.
    """
    name = display(path)
    doubt = warn_once(name)
    for number, line in split_lines(decoded(chunks(path), encoding), name, wraps):
        if not line.isprintable():  # rare enough that plain lines pay for one test only
            if "\0" in line:
                raise TaggerError(
                    "this is binary data, not text; save it as UTF-8 text", name, number
                )
            if any("\ud800" <= character <= "\udfff" for character in line):
                line = repaired(line, encoding, fallback, name, number)
                if not fallback:
                    remedy = f"if that is wrong, give {option('encoding')}"
                    doubt(f"not UTF-8, so read as Windows-1252; {remedy}", number)
            if line.count("\xa0") > 3 and " " not in line and not (fallback or prose):
                doubt("no-break spaces do not part tokens; use spaces if they should", number)
            # `cat` leaves byte-order marks at the starts of lines, and DOS a Ctrl-Z at the end.
            line = line.lstrip(BOM).replace(" " + BOM, " ").rstrip(CTRL_Z)
            line = line.replace("\f", " ").replace("\v", " ")
        yield number, line


def chunks(path: Path) -> Iterator[bytes]:
    """The file's bytes, unzipped if need be. The first chunk is long enough to recognise."""
    with reading(path) as file:
        # `read1` gives what has arrived, and unlike `os.read` it decodes a Windows console.
        pieces = iter(lambda: file.read1(CHUNK), b"")
        head = opening(pieces)
        if head.startswith(b"\x1f\x8b"):
            pieces = unzipped(chain([head], pieces), display(path))
            head = opening(pieces)
        yield head
        yield from pieces


def opening(pieces: Iterator[bytes]) -> bytes:
    head = b""
    for piece in pieces:
        head += piece
        if len(head) >= 4 or head.endswith(b"\n"):
            break
    return head


def unzipped(pieces: Iterator[bytes], name: str) -> Iterator[bytes]:
    stream = zlib.decompressobj(wbits=31)
    try:
        for piece in pieces:
            while piece := piece.lstrip(b"\0") if stream.eof else piece:  # tapes pad with zeros
                if stream.eof:  # several archives were joined
                    stream = zlib.decompressobj(wbits=31)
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
    marked = next((name for name in UNICODE if head.startswith(BOM.encode(name))), None)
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
    """UTF-16 and UTF-32 with no mark show by their zero bytes, which no other text has."""
    sample = head[: min(len(head), 400) // 4 * 4]
    if b"\0" in sample:
        for name in UNICODE[:-1]:
            text = sample.decode(name, "replace")
            if "\0" not in text and 4 * sum(c in "\t\n\r" or " " <= c <= "~" for c in text) > len(
                text
            ):
                return name
    return "utf-8"


def split_lines(texts: Iterator[str], name: str, wraps: bool = False) -> Iterator[Line]:
    """Split at LF, CRLF and CR only: `splitlines` would also split at U+2028 and others."""
    number, size = 1, 0
    pieces: list[str] = []  # of the current line
    is_begun = False  # some of it has been given already, so its rest is no blank line
    for text in with_whole_breaks(texts):
        *lines, rest = text.split("\n")
        size += len(lines[0] if lines else rest)
        if size > MOST_CHARACTERS:
            cause = f"the line has over {MOST_CHARACTERS:,} characters; put one sentence on a line"
            raise TaggerError(cause, name, number)
        if lines:
            lines[0] = "".join([*pieces, lines[0]])
            numbered = list(enumerate(lines, number))
            yield from numbered[1:] if is_begun and not lines[0].strip() else numbered
            number, size, pieces, is_begun = number + len(lines), len(rest), [], False
        pieces.append(rest)
        if wraps and " " in rest:
            ready, _, rest = "".join(pieces).rpartition(" ")
            if ready.strip():
                yield number, ready
                size, pieces, is_begun = len(rest), [rest], True
    last = "".join(pieces)
    if last.strip(BOM + CTRL_Z):
        yield number, last


def with_whole_breaks(texts: Iterator[str]) -> Iterator[str]:
    """With LF for every break. The last CRs wait for the next chunk, which may have their LF."""
    held = ""
    for text in texts:
        text = held + text
        end = max(len(text.rstrip("\r")), len(text) - len("\r\r"))
        yield with_lf(text[:end])
        held = text[end:]
    yield with_lf(held)


def with_lf(text: str) -> str:
    # CR CR LF is what CRLF becomes when it is converted a second time.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def repaired(line: str, encoding: str | None, fallback: str | None, name: str, number: int) -> str:
    try:
        if encoding is None and not any(c < " " and c not in "\t\f\v\x1a" for c in line):
            return line.encode("utf-8", "surrogateescape").decode(fallback or "cp1252")
    except UnicodeError:
        pass
    remedy = f"if it is text, give the right {option('encoding')}"
    raise TaggerError(f"not valid {encoding or 'text'}; {remedy}", name, number)


def files_in(path: Path) -> Iterator[Path]:
    """The file; or those in a folder and below it, in name order, but for the hidden ones."""
    if path == "-" or not os.path.isdir(path):
        yield path
        return
    try:
        names = sorted(name for name in os.listdir(path) if not name.startswith("."))
    except OSError as error:
        raise TaggerError(
            f"cannot read it: {error.strerror}; check the path", display(path)
        ) from error
    for name in names:
        yield from files_in(os.path.join(path, name))
