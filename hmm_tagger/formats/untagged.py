"""Read the text to be tagged: guess its layout, check the guess, and yield its sentences."""

from __future__ import annotations

import re
from itertools import chain, islice
from typing import Iterable, Iterator, NamedTuple

from ..errors import TaggerError, format_option, warn
from ..paths import Path
from ..text.diagnostics.tagged_text import NO_BREAKS_WARNING
from ..text.diagnostics.untagged_text import warn_if_misread
from ..text.format import UntaggedText
from ..text.layout import FileOptions, Layout, TrainingConventions
from ..text.lines import Line, LineStream
from ..text.sample import (
    MAX_SAMPLE_LINES,
    MAX_SHORT_FILE_LINES,
    MIN_EXAMPLES,
    Sample,
    is_mostly,
    is_nearly_all,
    is_non_data,
    select_data_lines,
)
from ..text.sentences import Sentence, is_blank, is_markup, split_tokens
from .conllu import is_conllu
from .csv import NUMBERED_CSV_ROW, find_declared_delimiter, is_quoted
from .detect.columns import MAX_TITLE_LINES, holds_tags
from .detect.other_forms import name_document_form
from .detect.rules import apply_options, detect_untagged_layout, refuse_title
from .detect.tables import is_preamble, parse_header
from .diagnostics.sheets import warn_if_sorted, warn_of_two_tag_columns
from .given_tags import (
    GivenTagOptions,
    GivenTags,
    advise_keeping,
    is_partly_tagged_table,
    reuse_tag_column,
    warn_if_tagged_table,
)
from .registry import get_format, get_table, split_rows
from .rows import is_label
from .vertical import VERTICAL

MAX_LOOKAHEAD_LINES = 100_000  # this many are held in memory to check a guess
# A line with more columns than these is a sentence, and not a row.
MAX_ROW_COLUMNS, MAX_TAGGED_ROW_COLUMNS = 10, 4


def read_untagged(
    path: Path,
    options: FileOptions,
    conventions: TrainingConventions,
    given_options: GivenTagOptions | None = None,
) -> UntaggedText:
    """Open a text to be tagged.

    `given_options` is None for the text of --raw, whose warnings must not suggest run options.
    """
    advise = given_options is not None
    keep_tags, columns = given_options or GivenTagOptions()
    stream = LineStream(path, options.encoding)
    layout, sample, ahead, has_warned = _detect_and_check(stream, options, conventions, keep_tags)
    layout = layout._replace(has_bom=stream.has_bom)
    name, advise = stream.name, advise and not has_warned
    guessed = advise and options.format == "auto"
    is_guessed_slash = guessed and get_format(layout).has_sentence_per_line
    if is_guessed_slash and (form := name_document_form(select_data_lines(sample))):
        warn(f"this is {form}, whose markup will be tagged too; take its text out first", name)
    if keep_tags:
        layout = reuse_tag_column(ahead, layout, options, columns)
    else:
        result = "and only its words are read" + (advise_keeping() if advise else "")
        advise = not warn_if_tagged_table(sample, layout, conventions, name, result) and advise
    if layout.splits_at_punctuation:
        warn(NO_BREAKS_WARNING, name)
    sentences = get_format(layout).read(chain(ahead, stream), name)
    is_guessed_table = options.format == "auto" and not options.word and layout.has_word_per_row
    sentences = _refuse_faults(sentences, layout, is_guessed_table, name)
    sentences = iter(warn_if_sorted(sentences, layout, name))
    given = GivenTags(layout, columns, conventions, name)
    if keep_tags:
        from .kept_tags import TagKeeper  # loaded only for --keep-tags

        keeper = TagKeeper(given, ahead, is_column_chosen=bool(columns))
        if not columns:
            warn_of_two_tag_columns(ahead, layout, keeper.warn)
        sentences = keeper.keep(sentences)

    def warn_if_tagged(sentence: Sentence) -> bool:
        return not keep_tags and given.warn_if_tagged(sentence, can_keep=advise)

    sentences = warn_if_misread(sentences, layout, guessed, conventions, name, warn_if_tagged)
    return UntaggedText(name, get_format(layout), sentences)


class _Opening(NamedTuple):
    layout: Layout
    sample: Sample  # the lines that suggested the layout
    ahead: Sample  # all the lines that have been read
    has_warned: bool  # a warning has said that the text looks tagged


def _detect_and_check(
    stream: LineStream, options: FileOptions, conventions: TrainingConventions, keep_tags: bool
) -> _Opening:
    """Guess the layout from the first lines, and check a doubtful guess against many more."""
    sample = _read_opening(iter(stream), options, conventions)
    layout, has_warned = _choose_layout(sample, options, conventions), False
    is_guess = options.format == "auto" and not options.word
    expects_sentences = is_guess and not options.imply_table and not conventions.has_word_per_row
    is_doubtful = expects_sentences and not get_format(layout).has_sentence_per_line
    ahead = sample + stream.take_arrived(
        MAX_LOOKAHEAD_LINES if is_doubtful or keep_tags else 2 * MAX_TITLE_LINES
    )

    is_misfit = is_doubtful and not _is_plainly_table(ahead, layout, conventions)
    may_be_table = (
        keep_tags and is_guess and (is_misfit or get_format(layout).has_sentence_per_line)
    )
    if may_be_table and is_partly_tagged_table(ahead, conventions):
        layout = _choose_layout(
            ahead[:MAX_SAMPLE_LINES], options._replace(format="vertical"), conventions
        )
    elif is_misfit:
        remedy = f"if it is a table, give {format_option('format', 'vertical')}"
        result = f"but is read as sentences; {remedy}"
        has_warned = warn_if_tagged_table(sample, layout, conventions, stream.name, result)
        layout = _choose_layout(sample, options._replace(format="slash"), conventions)

    sample = ahead[: len(sample) + MAX_TITLE_LINES]
    is_default_slash = expects_sentences and get_format(layout).has_sentence_per_line
    if options.format != "slash" and (not is_default_slash or _has_table_below_title(ahead)):
        refuse_title(sample, layout, conventions, stream.name)
    return _Opening(layout, sample, ahead, has_warned)


def _choose_layout(
    sample: Sample, options: FileOptions, conventions: TrainingConventions
) -> Layout:
    layout = detect_untagged_layout(sample, options, conventions)
    wants_columns = (
        get_format(layout).has_sentence_per_line and options.format == "auto" and options.tags
    )
    if wants_columns and is_partly_tagged_table(sample, conventions):
        return _choose_layout(sample, options._replace(format="vertical"), conventions)
    if get_format(layout).has_standard_columns:
        layout = layout._replace(tags=())  # the writer chooses the columns of tags
    if not get_format(layout).has_sentence_per_line and (
        get_format(layout).has_standard_columns or not layout.names
    ):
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
    rows = list(_find_rows(lines, layout))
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


def _has_table_below_title(lines: Sample) -> bool:
    """Return whether one of the first few lines is a header, with only its rows below it."""
    for i, (number, line) in enumerate(lines[: 2 * MAX_TITLE_LINES], 1):
        if header := parse_header(line, FileOptions(), None):
            rows = list(_find_rows(lines[i:], header._replace(preamble=number)))
            widths = {len(row.split(header.separator)) for row in rows}
            return widths == {len(header.names)} and not is_mostly(" " in row for row in rows)
    return False


def _refuse_faults(
    sentences: Iterable[Sentence], layout: Layout, is_guessed_table: bool, name: str
) -> Iterator[Sentence]:
    """Yield the sentences, but stop at a fault, or at a row where tagging would lose text."""
    for sentence in sentences:
        for line, error in sentence.faults:
            raise TaggerError(str(error), name, line)
        for i, place in enumerate(sentence.places if is_guessed_table else ()):
            if get_table(layout).would_lose_text(sentence.lines[place]):
                cause = "the first lines look like a table, but this one does not fit it"
                remedy = f"fix it, or give {format_option('format', 'slash')} for a sentence a line"
                raise TaggerError(f"{cause}; {remedy}", name, sentence.line_of(i))
        yield sentence


def _find_rows(lines: Iterable[Line], layout: Layout) -> Iterator[str]:
    table = get_table(layout)
    for number, line in table.join_records(lines):
        is_row = not table.is_break(line) and table.is_data(number, line)
        if is_row and not (layout.has_sentence_labels and is_label(split_tokens(line))):
            yield line
