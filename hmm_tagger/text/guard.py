"""A MODEL that names somebody's text is a slip. Any other old file is there to be replaced."""

from __future__ import annotations

from itertools import islice

from ..core.hmm import Corpus
from ..errors import TaggerError, UsageError
from .layout import Hints
from .lines import Line, read_lines
from .paths import Path, display
from .recognising.formats import recognise
from .recognising.sample import MOST, SHAPE, WIDEST, rows_of, usual_width
from .sentences import tokens
from .writing.files import is_stream

JSON = ('{"', '["', '[["', '[{"')
FEWEST_WORDS = 3  # of TRAIN's, in somebody's text


def opening_of(path: Path) -> list[Line]:
    """Its first lines, if it is text, and not JSON."""
    try:
        lines = [] if is_stream(path) else list(islice(read_lines(path, None, "latin-1"), SHAPE))
    except TaggerError:
        return []
    text = "".join(token for _, line in lines for token in tokens(line[:WIDEST]))
    return [] if text.startswith(JSON) else lines


def refuse_tagged_text(path: Path, hints: Hints) -> None:
    lines = opening_of(path)
    if lines and any(is_tagged(lines, x) for x in (Hints(), hints._replace(format="auto"))):
        cause = "this is tagged text, and would be overwritten; put a name for MODEL after it"
        raise TaggerError(cause, display(path))


def is_tagged(lines: list[Line], hints: Hints) -> bool:
    """Numbers between commas are not, and nor is any text just because columns were given."""
    try:
        layout = recognise(lines, hints)
    except UsageError:  # it lacks a column that TRAIN has
        return False
    if layout is None or layout.joined or layout.header:
        return layout is not None
    if hints.imply_table:
        return usual_width(rows_of(lines, layout)) > 1
    return layout.format != "csv" or layout.separator == "\t"


def refuse_text_like(path: Path, corpus: Corpus) -> None:
    found = [token for _, line in opening_of(path) for token in tokens(line[:WIDEST])]
    words = {word for sentence in corpus for word, _ in sentence} if found else ()
    known = [token for token in found if token in words]
    if len(known) > MOST * len(found) and sum(map(str.isalpha, known)) >= FEWEST_WORDS:
        cause = "this is somebody's text, and would be overwritten; give MODEL another name"
        raise TaggerError(cause, display(path))
