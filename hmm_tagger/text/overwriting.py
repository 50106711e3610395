"""Refuse to overwrite an input, a model, or a text that the user wrote."""

from __future__ import annotations

import os
import stat
from contextlib import suppress

from ..core.hmm import Corpus
from ..errors import TaggerError, UsageError
from ..formats.conllu import detect_conllu_layout, is_conllu
from ..formats.csv import list_csv_layouts
from ..formats.detect.rules import are_capitals, detect_tagged_layout
from ..formats.detect.tables import detect_evident_table
from ..formats.registry import get_table, split_rows
from ..formats.rows import (
    TAG_NAMES,
    WORD_NAMES,
    find_named_column,
    find_usual_width,
    get_cell,
    is_label,
    split_tag,
)
from ..formats.vertical import VERTICAL, Vertical
from ..paths import MODEL_MAGIC, Path, display_name, list_files
from .layout import FileOptions, Layout, TrainingConventions
from .lines import RTF_MAGIC, Line, peek_at_lines
from .output_files import is_stream
from .sample import (
    MAJORITY,
    MAX_SAMPLE_LINES,
    MAX_SAMPLED_CHARACTERS,
    MAX_SHAPE_LINES,
    MIN_EXAMPLES,
    is_mostly,
)
from .sentences import is_blank, is_joined_line, is_markup, split_tokens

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


def _read_opening(path: Path) -> list[Line]:
    """Return the first lines of a file if it is text and not JSON, or else no lines."""
    lines = [] if is_stream(path) else peek_at_lines(path, MAX_SHAPE_LINES) or []
    text = "".join(
        token for _, line in lines for token in split_tokens(line[:MAX_SAMPLED_CHARACTERS])
    )
    return [] if text.startswith(JSON_STARTS) else lines


def refuse_tagged_text(path: Path, options: FileOptions) -> None:
    """Refuse to overwrite a corpus that was passed as MODEL by mistake."""
    lines = _read_opening(path)
    if lines and any(
        _is_tagged(lines, x) for x in (FileOptions(), options._replace(format="auto"))
    ):
        cause = "this is tagged text, and would be overwritten; put a name for MODEL after it"
        raise TaggerError(cause, display_name(path))


def _is_tagged(lines: list[Line], options: FileOptions) -> bool:
    """Return whether the lines look tagged. Numbers between commas do not."""
    try:
        layout = detect_tagged_layout(lines, options)
    except UsageError:  # the file lacks a column that TRAIN has
        return False
    if layout is None or layout.has_inline_tags or layout.header:
        return layout is not None
    if options.imply_table:
        return find_usual_width(split_rows(lines, layout)) > 1
    return layout.separator == "\t"


def refuse_untagged_text(path: Path, corpus: Corpus) -> None:
    """Refuse to overwrite a text that was passed as MODEL, if most of its words are in TRAIN."""
    found = [
        token
        for _, line in _read_opening(path)
        for token in split_tokens(line[:MAX_SAMPLED_CHARACTERS])
    ]
    words = {word for sentence in corpus for word, _ in sentence} if found else ()
    known = [token for token in found if token in words]
    is_mostly_known = len(known) > MAJORITY * len(found)
    has_words = sum(map(str.isalpha, known)) >= MIN_EXAMPLES
    if (is_mostly_known and has_words) or _starts_with(path, RTF_MAGIC):
        cause = "this looks like a text to be tagged, not a model, and would be overwritten"
        raise TaggerError(f"{cause}; give MODEL another name", display_name(path))


def looks_like_output(
    path: Path, source: Path, options: FileOptions, conventions: TrainingConventions
) -> bool:
    """Return whether a file could be the output for `source`: it is blank, or all tagged."""
    sample = peek_at_lines(path, MAX_SAMPLE_LINES)
    if sample is None:
        return False
    lines = [line for _, line in sample if not is_markup(line)]
    if all(is_blank(line) for _, line in sample):
        return True
    for separator in {"/", "_", conventions.slash.separator, options.separator or "/"}:
        joined = [line for line in lines if is_joined_line(line, separator)]
        tags = [token.rpartition(separator)[2] for line in joined for token in split_tokens(line)]
        if len(joined) == len(lines) and (_are_model_tags(tags, conventions) or are_capitals(tags)):
            return True
    tables = _possible_tables(sample, options)
    return any(_has_tag_column(sample, layout, source, conventions) for layout in tables)


def _possible_tables(sample: list[Line], options: FileOptions) -> list[Layout]:
    if any(is_conllu(line) for _, line in sample):
        return [detect_conllu_layout(sample)]
    evident = detect_evident_table(sample, options._replace(format="auto"), None)
    tables = [evident] if evident else [VERTICAL, *list_csv_layouts(options)]
    return [layout._replace(markup=True) for layout in tables]


def _has_tag_column(
    sample: list[Line], layout: Layout, source: Path, conventions: TrainingConventions
) -> bool:
    rows = [row for row in split_rows(sample, layout) if not is_label(row)]
    if isinstance(get_table(layout), Vertical) and not any("\t" in line for _, line in sample):
        return False  # our tables have tabs
    if not rows:
        return find_named_column(layout, TAG_NAMES) > 0
    word = find_named_column(layout, WORD_NAMES)
    for column in range(2 - bool(layout.names), max(map(len, rows)) + 1):
        values = [get_cell(row, column) for row in rows]
        is_filled = all(values) and (values.count("_") == 0 or layout.name([column]) == "feats")
        if column == word or not is_filled:
            continue
        if _are_model_tags(values, conventions):
            return True
        # Another model's tags are in capitals. So are many codes, but not beside these words.
        if are_capitals(values):
            text = " ".join(line for _, line in _read_opening(source))
            if is_mostly(get_cell(row, word or column - 1) in text for row in rows):
                return True
    return False


def _are_model_tags(values: list[str], conventions: TrainingConventions) -> bool:
    """Return whether the values are mostly this model's tags, or the parts of its joined tags."""
    columns = max(len(conventions.layout.tags), 1)
    parts = (part for tag in conventions.tags for part in split_tag(tag, columns))
    known = {*conventions.tags, *parts}
    return is_mostly(x in known for x in values if x != "_")
