"""Tell whether a file that is about to be replaced is a corpus, or a tagger's output."""

from __future__ import annotations

from ..errors import UsageError
from ..paths import Path
from ..text.layout import FileOptions, Layout, TrainingConventions
from ..text.lines import Line, peek_at_lines
from ..text.overwriting import read_opening
from ..text.sample import MAX_SAMPLE_LINES, is_mostly
from ..text.sentences import is_blank, is_joined_line, is_markup, split_tokens
from .conllu import detect_conllu_layout, is_conllu
from .csv import list_csv_layouts
from .detect.rules import are_capitals, detect_tagged_layout
from .detect.tables import detect_evident_table
from .registry import get_table, split_rows
from .rows import (
    TAG_NAMES,
    WORD_NAMES,
    find_named_column,
    find_usual_width,
    get_cell,
    is_label,
    split_tag,
)
from .vertical import VERTICAL, Vertical


def looks_like_corpus(lines: list[Line], options: FileOptions) -> bool:
    """Return whether the lines look tagged, as they are or with the options for TRAIN."""
    return any(_is_tagged(lines, x) for x in (FileOptions(), options._replace(format="auto")))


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
            text = " ".join(line for _, line in read_opening(source))
            if is_mostly(get_cell(row, word or column - 1) in text for row in rows):
                return True
    return False


def _are_model_tags(values: list[str], conventions: TrainingConventions) -> bool:
    """Return whether the values are mostly this model's tags, or the parts of its joined tags."""
    columns = max(len(conventions.layout.tags), 1)
    parts = (part for tag in conventions.tags for part in split_tag(tag, columns))
    known = {*conventions.tags, *parts}
    return is_mostly(x in known for x in values if x != "_")
