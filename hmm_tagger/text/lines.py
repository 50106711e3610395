"""Read a file as numbered lines, whatever its line ends. `encodings.py` has all but UTF-8."""

from __future__ import annotations

import codecs
import re
from itertools import chain, islice
from typing import Iterable, Iterator, Tuple

from ..errors import NotTextError, TaggerError, format_option, make_warner
from ..paths import MODEL_MAGIC, Path, display_name, is_regular_file, open_input
from .encodings import choose_encoding, decode_again, decode_pieces, gunzip, is_gzip

Line = Tuple[int, str]

MAX_LINE_CHARACTERS = 20_000_000  # this also bounds a sentence that spans lines
MAX_NO_BREAK_SPACES = 3  # a line with more, and with no ordinary space, gets a warning
CTRL_Z = "\x1a"
PADDING = " \t\f\v"  # what separates tokens. Other white space, such as U+00A0, is part of one

READ_BYTES = 1 << 16
BOM = "\ufeff"
# `cat` leaves byte-order marks at the starts of lines, and `paste` at the starts of cells.
STRAY_BOM = re.compile(f'(?<![^ \t,;"]){BOM}+')
RTF_MAGIC = b"{\\rtf"


class LineStream:
    """The numbered lines of a file, each given as soon as it has arrived.

    With no `encoding`, a line that is not UTF-8 is read in `fallback`, or as Windows-1252.
    With `wraps`, a part of a line is given as soon as it arrives, up to its last space.
    """

    def __init__(
        self,
        path: Path,
        encoding: str | None = None,
        fallback: str | None = None,
        prose: bool = False,
        wraps: bool = False,
    ) -> None:
        self.path, self.name = path, display_name(path)
        self.encoding, self.fallback, self.prose = encoding, fallback, prose
        self.warn = make_warner(self.name)
        self.has_bom = False  # whether the first line had a byte-order mark
        self.batches = _split_lines(_read_text(path, encoding), self.name, wraps)
        self.batch: Iterator[Line] = iter(())  # what is left of the last read
        self.returned: Iterator[Line] = iter(())  # the lines that were put back

    def __iter__(self) -> Iterator[Line]:
        yield from self._take_waiting()
        for batch in self.batches:
            self.batch = iter(batch)
            yield from map(self._clean, self.batch)

    def take_arrived(self, max_lines: int) -> list[Line]:
        """Take up to `max_lines` of the next lines, without waiting for a pipe or a keyboard."""
        ready = iter(self) if is_regular_file(self.path) else self._take_waiting()
        return list(islice(ready, max_lines))

    def put_back(self, lines: Iterable[Line]) -> None:
        """Have the lines that were just taken come again."""
        self.returned = iter([*lines, *self.returned])

    def _take_waiting(self) -> Iterator[Line]:
        return chain(self.returned, map(self._clean, self.batch))

    def _clean(self, numbered: Line) -> Line:
        number, line = numbered
        if line.isprintable():  # most lines need no other check
            return numbered
        if "\0" in line:
            cause = "this is binary data, not text; save it as UTF-8 text"
            raise NotTextError(cause, self.name, number)
        if any("\ud800" <= character <= "\udfff" for character in line):
            line = decode_again(line, self.encoding, self.fallback, self.name, number)
            if not self.fallback:
                remedy = f"if that is wrong, give {format_option('encoding')}"
                self.warn(f"not UTF-8, so read as Windows-1252; {remedy}", number)
        is_glued = line.count("\xa0") > MAX_NO_BREAK_SPACES and " " not in line
        if is_glued and not (self.fallback or self.prose):
            self.warn("no-break spaces do not separate tokens; use spaces if they should", number)
        self.has_bom = self.has_bom or (number == 1 and line.startswith(BOM))
        return number, STRAY_BOM.sub("", line).rstrip(CTRL_Z)  # DOS ends a file with Ctrl-Z


def read_lines(
    path: Path, encoding: str | None = None, fallback: str | None = None
) -> Iterator[Line]:
    """Return an iterator over the numbered lines of a file. See `LineStream`."""
    return iter(LineStream(path, encoding, fallback))


def peek_at_lines(path: Path, max_lines: int, encoding: str | None = None) -> list[Line] | None:
    """Return a file's first lines with no warning, or None if it cannot be read as text."""
    try:
        return list(islice(read_lines(path, encoding, "latin-1"), max_lines))
    except TaggerError:
        return None


def _split_lines(texts: Iterator[str], name: str, wraps: bool = False) -> Iterator[list[Line]]:
    """Yield the lines that each piece of text completes.

    Only LF, CRLF and CR end a line, where `splitlines` would also split at U+2028 and others.
    """
    number, size = 1, 0
    pieces: list[str] = []  # the current line so far
    is_begun = False  # part of the line has been yielded, so its rest is no blank line
    for text in _normalize_line_breaks(texts):
        *lines, rest = text.split("\n")
        size += len(lines[0] if lines else rest)
        if size > MAX_LINE_CHARACTERS:
            cause = (
                f"the line has over {MAX_LINE_CHARACTERS:,} characters; put one sentence on a line"
            )
            raise TaggerError(cause, name, number)
        if lines:
            lines[0] = "".join([*pieces, lines[0]])
            numbered = list(enumerate(lines, number))
            yield numbered[1:] if is_begun and not lines[0].strip() else numbered
            number, size, pieces, is_begun = number + len(lines), len(rest), [], False
        pieces.append(rest)
        if wraps and " " in rest:
            ready, _, rest = "".join(pieces).rpartition(" ")
            if ready.strip():
                yield [(number, ready)]
                size, pieces, is_begun = len(rest), [rest], True
    last = "".join(pieces)
    if last.strip(BOM + CTRL_Z):
        yield [(number, last)]


def _normalize_line_breaks(texts: Iterator[str]) -> Iterator[str]:
    """Yield the text with LF for every break. A final CR waits, in case its LF comes next."""
    held = ""
    for text in texts:
        text = held + text
        end = max(len(text.rstrip("\r")), len(text) - len("\r\r"))
        yield convert_to_lf(text[:end])
        held = text[end:]
    yield convert_to_lf(held)


def convert_to_lf(text: str) -> str:
    """Return the text with every kind of line break as LF."""
    # CR CR LF is what CRLF becomes when it is converted a second time.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _read_text(path: Path, encoding: str | None) -> Iterator[str]:
    """Yield a file's text as it arrives. Any bytes that cannot be decoded are lone surrogates."""
    name = display_name(path)
    with open_input(path) as file:
        # `read1` gives what has arrived, and unlike `os.read` it decodes a Windows console.
        pieces = iter(lambda: file.read1(READ_BYTES), b"")
        if is_gzip(file):
            pieces = gunzip(file, READ_BYTES, name)
        head = _read_head(pieces)
        _refuse_other_content(head, name)
        pieces, encoding = chain([head], pieces), choose_encoding(head, encoding)
        if encoding == "utf-8":
            yield from codecs.iterdecode(pieces, "utf-8", "surrogateescape")
        else:
            yield from decode_pieces(pieces, encoding)


def _refuse_other_content(head: bytes, name: str) -> None:
    """Refuse a model or a document, which would otherwise be read as text."""
    if re.match(MODEL_MAGIC + rb" \d+ \d+ [0-9a-f]{8}\n", head):
        remedy = "give it as MODEL to `run`, `inspect` or `explain`"
        raise NotTextError(f"this is a model file, not text; {remedy}", name)
    if head.startswith(RTF_MAGIC):
        raise NotTextError("this is a rich text document (RTF); save it as plain text", name)


def _read_head(pieces: Iterator[bytes]) -> bytes:
    head = b""
    for piece in pieces:
        head += piece
        if len(head) >= len(RTF_MAGIC) or head.endswith(b"\n"):
            break
    return head
