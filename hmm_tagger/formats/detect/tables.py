"""Detect a table from its header, its quotes or its numbered rows."""

from __future__ import annotations

import re
from typing import Sequence

from ...text.layout import FileOptions, Layout, TrainingConventions
from ...text.sample import (
    MAX_SAMPLED_CHARACTERS,
    MAX_SHAPE_LINES,
    MIN_EXAMPLES,
    Sample,
    is_mostly,
    is_nearly_all,
    is_non_data,
    select_data_lines,
)
from ...text.sentences import split_tokens
from ..csv import NUMBERED_CSV_ROW, find_declared_delimiter, is_quoted, list_csv_layouts
from ..registry import split_rows
from ..rows import SENTENCE_NAMES, TAG_NAMES, WORD_NAMES, find_usual_width
from ..vertical import SHAKTI, VERTICAL, has_chunk_rows


def detect_evident_table(
    sample: Sample, options: FileOptions, conventions: TrainingConventions | None
) -> Layout | None:
    """Return the layout of a table that is evident with or without its tags, or else None."""
    if options.format in ("slash", "penn"):
        return None
    for number, line in sample:
        if (delimiter := find_declared_delimiter(line)) and options.format in ("auto", "csv"):
            options = options._replace(format="csv", separator=options.separator or delimiter)
            layout = detect_headed_table(sample, options, conventions) or _choose_csv_layout(
                sample, options
            )
            return layout._replace(preamble=max(layout.preamble, number))
        if split_tokens(line):
            break
    if headed := detect_headed_table(sample, options, conventions):
        return headed
    data = select_data_lines(sample)
    if options.format == "csv" or (
        options.format == "auto" and _is_csv(data, options, conventions)
    ):
        return _choose_csv_layout(sample, options)
    if has_chunk_rows(data):
        return SHAKTI
    has_rows = any("\t" in line for line in data) or (conventions and conventions.has_word_per_row)
    if options.format == "auto" and has_rows and is_quoted(data):
        return Layout("csv", "\t")
    return None


def _choose_csv_layout(sample: Sample, options: FileOptions) -> Layout:
    """Return the layout of CSV with no header, whose delimiter makes the most columns."""
    layouts = list_csv_layouts(options) or [VERTICAL]
    return max(layouts, key=lambda layout: find_usual_width(split_rows(sample, layout)))


def _is_csv(
    lines: Sequence[str], options: FileOptions, conventions: TrainingConventions | None
) -> bool:
    """Return whether the lines are CSV with no header: all have the delimiter, and few a space.

    >>> _is_csv(["The,DT", "dog,NN", "ran,VBD"], FileOptions(), None)
    True
    """
    delimiters = [x.separator for x in list_csv_layouts(options) if x.separator != "\t"]
    packed = [len(split_tokens(line)) == 1 for line in lines]
    if options.word or options.tags:
        return is_mostly(packed) and any(is_mostly(x in line for line in lines) for x in delimiters)
    if options.separator or len(lines) < MIN_EXAMPLES or not is_nearly_all(packed):
        return False
    if (
        conventions
        and not conventions.has_word_per_row
        and not is_mostly(re.match(NUMBERED_CSV_ROW, line) for line in lines)
    ):
        return False
    return any(all(delimiter in line for line in lines) for delimiter in delimiters)


def _is_column_name(name: str) -> bool:
    return name in (*TAG_NAMES, "id", "lemma") or bool(re.fullmatch(SENTENCE_NAMES, name))


def is_preamble(line: str) -> bool:
    """Return whether a line is something that an export puts above its header.

    >>> [is_preamble(x) for x in ("sep=,", '"#Exported, 3 May",,', ",,", "1,The")]
    [True, True, True, False]
    """
    is_comment = line.lstrip(' "').startswith("#")
    return is_comment or is_non_data(line.strip(",; ")) or bool(find_declared_delimiter(line))


def detect_headed_table(
    sample: Sample, options: FileOptions, conventions: TrainingConventions | None
) -> Layout | None:
    """Return the layout of a table whose first line of data is a header, or else None."""
    for number, line in sample[:MAX_SHAPE_LINES]:
        if not is_non_data(line) and (
            layout := parse_header(line[:MAX_SAMPLED_CHARACTERS], options, conventions)
        ):
            return layout._replace(header=number, preamble=number)
        if not is_preamble(line):
            break
    return None


def parse_header(
    line: str, options: FileOptions, conventions: TrainingConventions | None
) -> Layout | None:
    """Return the layout in which a line names the most columns, or None if it is no header.

    >>> parse_header("Sentence #;Word;POS", FileOptions(), None).names
    ('sentence #', 'word', 'pos')
    """
    layouts = {"vertical": [VERTICAL], "csv": list_csv_layouts(options)}
    found = []
    for layout in layouts.get(options.format, [VERTICAL, *layouts["csv"]]):
        for row in split_rows([(1, line)], layout._replace(names=[""])):
            is_spaced = layout is VERTICAL and len(row) > 1 and "\t" not in line.strip()
            names = tuple(name.lower() for name in row)
            layout = layout._replace(
                names=names, space_separated_width=len(row) if is_spaced else 0
            )
            if conventions is None or options.format == "csv":
                is_found = _is_header(names, options)
            else:
                is_found = _is_untagged_header(line, row, layout, options, conventions)
            if is_found:
                found.append(layout)
    return max(found, key=lambda layout: len(layout.names), default=None)


def _is_header(names: Sequence[str], options: FileOptions) -> bool:
    """Return whether the cells name columns. `word` alone is no proof, unless options say so.

    >>> _is_header(["word", "pos"], FileOptions()), _is_header(["word", "nn"], FileOptions())
    (True, False)
    """
    if len(names) == 1 and options.format != "csv":
        return False
    has_word = any(name in WORD_NAMES or name == options.word for name in names)
    is_told = options.format == "csv" or isinstance(options.word, str)
    has_other = any(_is_column_name(name) or name in options.tags for name in names)
    own_tags = set(options.tags) - {"upos", "xpos"}  # those two can be found with no header
    return (has_word and (has_other or is_told)) or not own_tags.isdisjoint(names)


def _is_untagged_header(
    line: str,
    row: Sequence[str],
    layout: Layout,
    options: FileOptions,
    conventions: TrainingConventions,
) -> bool:
    """Return whether a line is the header of an untagged table, and not a sentence.

    `word,note` is a header. So are `id word`, and `word` alone, for a model that was trained under
    a header. `word , tag` and `the word tag` are sentences.
    """
    names, trained = layout.names, conventions.layout
    if len(names) == 1:
        return (
            conventions.has_word_per_row
            and trained.header > 0
            and names[0] == trained.name([trained.word])
        )
    if layout.space_separated_width:
        are_names = all(name in WORD_NAMES or _is_column_name(name) for name in names)
        is_likely = (
            conventions.has_word_per_row or options.imply_table or options.format == "vertical"
        )
        return are_names and is_likely and _is_header(names, options)
    if {",", ";"} & set(split_tokens(line)):
        return False
    is_table = trained.header > 0 if layout.separator == "\t" else " " not in line.strip()
    has_word = any(name in WORD_NAMES for name in names)
    is_data = any(value in conventions.tags or value[:1].isdecimal() for value in row)
    return _is_header(names, options) or (is_table and has_word and not is_data)
