"""A MODEL that names somebody's text is a slip. Any other old file is there to be replaced."""

from __future__ import annotations

from itertools import islice

from ..core.hmm import Corpus
from ..errors import TaggerError, UsageError
from ..paths import Path, display
from .detect import are_capitals, recognise
from .detect_tables import (
    TAG_NAMES,
    WORD_NAMES,
    csv_layouts,
    evident_table,
    is_conllu,
    named,
    treebank,
)
from .layout import VERTICAL, Habits, Hints, Layout
from .lines import Line, read_lines
from .rows import cell, is_label, parts_of
from .sample import MOST, SAMPLE, SHAPE, WIDEST, mostly, rows_of, usual_width
from .sentences import is_blank, is_joined_line, is_markup, tokens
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


def looks_like_output(path: Path, hints: Hints, habits: Habits) -> bool:
    """Return whether a file could be a tagger's output: it is blank, or all its words have tags."""
    try:
        sample = list(islice(read_lines(path, None, "latin-1"), SAMPLE))
    except TaggerError:
        return False
    lines = [line for _, line in sample if not is_markup(line)]
    if all(is_blank(line) for _, line in sample):
        return True
    for separator in {"/", "_", habits.slash.separator, hints.separator or "/"}:
        joined = [line for line in lines if is_joined_line(line, separator)]
        tags = [token.rpartition(separator)[2] for line in joined for token in tokens(line)]
        if len(joined) == len(lines) and _are_tags(tags, habits):
            return True
    return any(_has_tag_column(sample, x, habits) for x in _possible_tables(sample, hints))


def _possible_tables(sample: list[Line], hints: Hints) -> list[Layout]:
    if any(is_conllu(line) for _, line in sample):
        return [treebank(sample)]
    evident = evident_table(sample, hints._replace(format="auto"), None)
    tables = [evident] if evident else [VERTICAL, *csv_layouts(hints)]
    return [layout._replace(markup=True) for layout in tables]


def _has_tag_column(sample: list[Line], layout: Layout, habits: Habits) -> bool:
    rows = [row for row in rows_of(sample, layout) if not is_label(row)]
    if layout.format == "vertical" and not any("\t" in line for _, line in sample):
        return False  # our tables have tabs
    if not rows:
        return named(layout, TAG_NAMES) > 0
    for column in range(2 - bool(layout.names), max(map(len, rows)) + 1):
        values = [cell(row, column) for row in rows]
        is_filled = all(values) and (values.count("_") == 0 or layout.name([column]) == "feats")
        if is_filled and column != named(layout, WORD_NAMES) and _are_tags(values, habits):
            return True
    return False


def _are_tags(values: list[str], habits: Habits) -> bool:
    """Return whether they are mostly this model's tags, or are in capitals like another's."""
    columns = max(len(habits.layout.tags), 1)
    known = {*habits.tags, *(part for tag in habits.tags for part in parts_of(tag, columns))}
    return mostly(x in known for x in values if x != "_") or are_capitals(values)
