"""A MODEL that names somebody's text is a slip, and so is an OUT that names a model.

Any other old file is there to be replaced.
"""

from __future__ import annotations

import os
from contextlib import suppress
from itertools import islice

from ..core.hmm import Corpus
from ..errors import TaggerError
from ..model.storage import MAGIC
from .layout import Hints
from .lines import Line, read_lines
from .paths import Path, display
from .recognising.columns import SHAPE
from .recognising.formats import format_of
from .sentences import tokens
from .writing.files import is_stream


def opening_of(path: Path) -> list[Line]:
    """Its first lines, if it is text, and not JSON."""
    try:
        lines = [] if is_stream(path) else list(islice(read_lines(path, None, "latin-1"), SHAPE))
    except TaggerError:
        return []
    first = "".join("".join(line[:20] for _, line in lines).split())
    return [] if first.startswith(('{"', '["', '[["', '[{"')) else lines


def refuse_tagged_text(path: Path, hints: Hints) -> None:
    lines = opening_of(path)
    for tried in (Hints(), hints._replace(format="auto")) if lines else ():
        layout = format_of(lines, tried)
        if layout and (layout.format != "csv" or layout.header):
            cause = "this is tagged text, and would be overwritten; put a name for MODEL after it"
            raise TaggerError(cause, display(path))


def refuse_text_like(path: Path, corpus: Corpus) -> None:
    found = [token for _, line in opening_of(path) for token in tokens(line[:2000])]
    words = {word for sentence in corpus for word, _ in sentence} if found else ()
    known = [token for token in found if token in words]
    if 2 * len(known) > len(found) and sum(map(str.isalpha, known)) > 2:
        cause = "this is somebody's text, and would be overwritten; give MODEL another name"
        raise TaggerError(cause, display(path))


def refuse_model(path: Path) -> None:
    """For a file that is about to get tags or a page."""
    if os.path.isfile(path) and not is_stream(path):
        with suppress(OSError), open(path, "rb") as file:
            if file.read(len(MAGIC)) == MAGIC:
                cause = "this is a model, and would be overwritten; give the output another name"
                raise TaggerError(cause, display(path))
