"""Guess the layout of a text to be tagged, and check a doubtful guess against more lines."""

from __future__ import annotations

import re
from itertools import islice
from typing import Iterable, Iterator, NamedTuple

from ...text.layout import SLASH, FileOptions, Layout, TrainingConventions
from ...text.lines import Line, LineStream
from ...text.sample import (
    MAX_SAMPLE_LINES,
    MAX_SHORT_FILE_LINES,
    MAX_TITLE_LINES,
    MIN_EXAMPLES,
    Sample,
    is_nearly_all,
    is_non_data,
)
from ...text.sentences import is_blank, is_markup, split_tokens
from ...text.untagged import MAX_TAGGED_ROW_COLUMNS
from ..conllu import is_conllu
from ..csv import NUMBERED_CSV_ROW, find_declared_delimiter, is_quoted
from ..given_tags import is_partly_tagged_table
from ..registry import get_format, get_table, split_rows
from ..rows import is_label
from ..vertical import VERTICAL
from .columns import holds_tags
from .rules import apply_options, detect_untagged_layout
from .tables import is_preamble, parse_header

MAX_LOOKAHEAD_LINES = 100_000  # this many are held in memory to check a guess
MAX_ROW_COLUMNS = 10  # a line with more columns is a sentence, and not a row


class Guess(NamedTuple):
    """The layout that a text will be read in, and what it was chosen from."""

    layout: Layout
    lines: Sample  # all that have been read
    opening_size: int  # how many of them suggested the layout
    rejected: Layout | None = None  # a table that the opening suggested, but later lines do not fit


def guess_layout(
    stream: LineStream, options: FileOptions, conventions: TrainingConventions, keep_tags: bool
) -> Guess:
    """Guess the layout from the first lines. The stream keeps all the lines that were seen."""
    opening = _read_opening(iter(stream), options, conventions)
    layout = _choose_layout(opening, options, conventions)
    is_sentences = get_format(layout).has_sentence_per_line
    is_doubtful = expects_sentences(options, conventions) and not is_sentences
    lookahead = MAX_LOOKAHEAD_LINES if is_doubtful or keep_tags else 2 * MAX_TITLE_LINES
    lines = opening + stream.take_arrived(lookahead)
    stream.put_back(lines)

    is_misfit = is_doubtful and not _is_plainly_table(lines, layout, conventions)
    may_be_table = keep_tags and options.are_guessed and (is_misfit or is_sentences)
    if may_be_table and is_partly_tagged_table(lines, conventions):
        vertical = options._replace(format="vertical")
        table = _choose_layout(lines[:MAX_SAMPLE_LINES], vertical, conventions)
        return Guess(table, lines, len(opening))
    if is_misfit:
        sentences = _choose_layout(opening, options._replace(format=SLASH), conventions)
        return Guess(sentences, lines, len(opening), rejected=layout)
    return Guess(layout, lines, len(opening))


def expects_sentences(options: FileOptions, conventions: TrainingConventions) -> bool:
    """Return whether neither an option nor the training text suggests a table."""
    return options.format == "auto" and not (options.imply_table or conventions.has_word_per_row)


def _choose_layout(
    sample: Sample, options: FileOptions, conventions: TrainingConventions
) -> Layout:
    layout = detect_untagged_layout(sample, options, conventions)
    format = get_format(layout)
    if format.has_sentence_per_line:
        wants_columns = options.format == "auto" and options.tags
        if wants_columns and is_partly_tagged_table(sample, conventions):
            return _choose_layout(sample, options._replace(format="vertical"), conventions)
    elif format.has_standard_columns:  # the writer chooses the columns of tags
        layout, options = layout._replace(tags=()), options._replace(tags=())
    elif not layout.names:
        options = options._replace(tags=())
    return apply_options(sample, layout, options, conventions)


def _read_opening(
    lines: Iterator[Line], options: FileOptions, conventions: TrainingConventions
) -> list[Line]:
    """Read lines until they suggest a format, and no more. In a pipe, the next may be slow."""
    sample: list[Line] = []
    is_table = options.format not in ("auto", "slash") or options.imply_table
    rows, has_ended = 0, False
    for number, line in islice(lines, MAX_SAMPLE_LINES):
        sample.append((number, line))
        if is_blank(line) or line.lstrip().startswith("</s"):  # in a table, the end of a sentence
            if rows >= (1 if is_table else MIN_EXAMPLES) and not has_ended:
                has_ended = True
                # Before splitting it at final punctuation, see whether the file ends here.
                if (
                    rows <= MAX_SHORT_FILE_LINES
                    or not _choose_layout(sample, options, conventions).splits_at_punctuation
                ):
                    break
        elif is_markup(line) or find_declared_delimiter(line):
            is_table = True
        elif is_conllu(line) and not line.startswith("#"):
            break
        elif is_non_data(line) or (is_preamble(line) and not rows):
            is_table = is_table or is_conllu(line)
        else:
            is_table = is_table or (not rows and bool(parse_header(line, options, conventions)))
            rows += 1
            if has_ended or not (is_table or _may_be_row(line, conventions)):
                break
    return sample


def _may_be_row(line: str, conventions: TrainingConventions) -> bool:
    """Return whether a line could be a table's row, such as `1 The`, `1,The` or `The DT`.

    For a model that was trained on a table, any short line could be.
    """
    row, has_tab = get_table(VERTICAL).split_cells(line), "\t" in line
    has_columns = len(row) == 2 or (has_tab and len(row) > 1)
    is_numbered = has_columns and row[0][0].isdecimal()
    is_packed = len(row) == 1 and bool(re.match(NUMBERED_CSV_ROW, line))
    has_tag = 1 < len(row) <= MAX_TAGGED_ROW_COLUMNS and row[1] in conventions.tags
    is_short = conventions.has_word_per_row and len(row) <= MAX_ROW_COLUMNS
    return is_numbered or is_packed or has_tag or is_short or (has_tab and is_quoted([line]))


def _is_plainly_table(lines: Sample, layout: Layout, conventions: TrainingConventions) -> bool:
    """Return whether the lines fit a guessed table so well that they cannot be sentences.

    Tabs and commas are good evidence, so such a table may have a few faulty rows. Where spaces
    separate the columns, every row is also a sentence, so all of them must fit.
    """
    rows = list(find_rows(lines, layout))
    fits = list(map(get_table(layout).fits, rows))
    if not layout.space_separated_width:
        return is_nearly_all(fits)
    if not all(fits):
        return False
    if layout.tags and not layout.names:  # tagging would replace that column, which may be words
        (column,) = layout.tags
        return len(rows) > MAX_SHORT_FILE_LINES and holds_tags(
            split_rows(lines, layout), column, conventions.tags
        )
    return True


def find_rows(lines: Iterable[Line], layout: Layout) -> Iterator[str]:
    """Yield the lines that would be rows of words in a table."""
    table = get_table(layout)
    for number, line in table.join_records(lines):
        is_row = not table.is_break(line) and table.is_data(number, line)
        if is_row and not (layout.has_sentence_labels and is_label(split_tokens(line))):
            yield line
