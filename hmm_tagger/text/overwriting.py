"""Refuse to overwrite an input, a model, or a text that the user wrote."""

from __future__ import annotations

import os
import stat
from contextlib import suppress

from ..core.hmm import Corpus
from ..errors import TaggerError
from ..paths import MODEL_MAGIC, Path, display_name, list_files
from .lines import RTF_MAGIC, Line, peek_at_lines
from .output_files import is_stream
from .sample import (
    MAJORITY,
    MAX_SAMPLED_CHARACTERS,
    MAX_SHAPE_LINES,
    MIN_EXAMPLES,
)
from .sentences import split_tokens

JSON_STARTS = ('{"', '["', '[["', '[{"')


def refuse_overwriting(output: Path, role: str, inputs: dict[str, Path | None]) -> None:
    """Refuse an output that is an input or a file of an input folder, by any name or link."""
    target = identify_file(output, 1)
    for other, path in inputs.items():
        for file in list_files(path, unreadable=[]) if target and path is not None else ():
            if target == identify_file(file, 0):
                cause = f"{role} would overwrite {other}; give it a name of its own"
                raise TaggerError(cause, display_name(file))


def refuse_model(path: Path) -> None:
    """Refuse to overwrite a model file with tags or with a page."""
    if _starts_with(path, MODEL_MAGIC):
        cause = "this is a model, and would be overwritten; give the output another name"
        raise TaggerError(cause, display_name(path))


def _starts_with(path: Path, magic: bytes) -> bool:
    if os.path.isfile(path) and not is_stream(path):
        with suppress(OSError), open(path, "rb") as file:
            return file.read(len(magic)) == magic
    return False


def identify_file(path: Path, standard: int) -> object:
    """Return a value that is equal for two names of one regular file, or None for anything else."""
    try:
        status = os.stat(standard if path == "-" else path)
    except OSError:
        return None
    if not stat.S_ISREG(status.st_mode):
        return None
    if status.st_ino:  # some network drives give every file 0
        return status.st_dev, status.st_ino
    return f"descriptor {standard}" if path == "-" else os.path.normcase(os.path.realpath(path))


def is_same_file(first: Path, second: Path) -> bool:
    """Return whether two inputs are one regular file."""
    identity = identify_file(first, 0)
    return identity is not None and identity == identify_file(second, 0)


def read_opening(path: Path) -> list[Line]:
    """Return the first lines of a file if it is text and not JSON, or else no lines."""
    lines = [] if is_stream(path) else peek_at_lines(path, MAX_SHAPE_LINES) or []
    text = "".join(
        token for _, line in lines for token in split_tokens(line[:MAX_SAMPLED_CHARACTERS])
    )
    return [] if text.startswith(JSON_STARTS) else lines


def refuse_untagged_text(path: Path, corpus: Corpus) -> None:
    """Refuse to overwrite a text that was passed as MODEL, if most of its words are in TRAIN."""
    found = [
        token
        for _, line in read_opening(path)
        for token in split_tokens(line[:MAX_SAMPLED_CHARACTERS])
    ]
    words = {word for sentence in corpus for word, _ in sentence} if found else ()
    known = [token for token in found if token in words]
    is_mostly_known = len(known) > MAJORITY * len(found)
    has_words = sum(map(str.isalpha, known)) >= MIN_EXAMPLES
    if (is_mostly_known and has_words) or _starts_with(path, RTF_MAGIC):
        cause = "this looks like a text to be tagged, not a model, and would be overwritten"
        raise TaggerError(f"{cause}; give MODEL another name", display_name(path))
