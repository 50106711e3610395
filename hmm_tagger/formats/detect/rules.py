"""Detect a file's layout from its first lines.

Unless --format names one, the first of these that fits decides the format:

1. Tagged text in which every token is word/TAG is slash text: `is_slash_text`.
2. Tagged text in a form that no option can read, such as JSON, is refused, and no option is
   suggested: `other_forms.py`.
3. A line with an ID and nine more fields makes the file CoNLL-U: `is_conllu`.
4. A header, delimiters or quotes make it a table: `detect_evident_table`.
5. Other tagged text is Penn trees, Penn chunks, word/TAG or columns: `_detect_layout_from_tags`.
6. Other text to be tagged is numbered rows, rows with the model's tags, a word a row, or else a
   sentence a line: `_detect_rows_or_sentences`. `guess.py` checks that against more lines.

Each rule's doctest shows a line that it recognises. Plain text never comes here, because
`is_plain_corpus` and `has_plain_sentences` are shortcuts. They must agree with these rules.
"""

from __future__ import annotations

import re
from typing import Callable, Sequence

from ...errors import RECIPES_PAGE, TaggerError, quote
from ...text.layout import FileOptions, Layout, TrainingConventions, is_separator
from ...text.sample import (
    MAJORITY,
    MAX_SAMPLED_CHARACTERS,
    MAX_SHAPE_LINES,
    MAX_SHORT_FILE_LINES,
    MIN_EXAMPLES,
    Sample,
    is_mostly,
    select_data_lines,
)
from ...text.sentences import has_letter, is_blank, is_joined_line, is_markup, split_tokens
from ...text.slash import has_single_tokens, is_slash_text, measure_joined_share
from ..conllu import detect_conllu_layout, is_conllu
from ..penn import TREES, has_chunks, has_trees
from ..registry import get_format, split_rows
from ..rows import Rows, find_usual_width, get_cell
from ..vertical import HASHES, VERTICAL, WORDS
from .columns import (
    choose_output_column,
    count_inner_sentence_ends,
    detect_header_above_numbers,
    detect_sentence_marks,
    detect_tag_column,
    detect_word_column,
    find_title,
    holds_tags,
)
from .tables import detect_evident_table

MAX_ROW_WIDTHS = 3  # optional columns give a table's rows a few distinct widths
MAX_TAG_COLUMN = 5

ATTRIBUTE = r"^<[^>\n]*="
# It is matched against an outline, in which each line of text is cut to one character.
CLOSED_ELEMENT = r"^<(\w+)>\n(<.+\n)*.\n(.*\n)*?</\1>"
EXPECTED_FORMS = (
    "give tagged text: word/TAG tokens, a word and its tag in each row, or Penn trees; "
    f"for other forms, see {RECIPES_PAGE}"
)


def detect_tagged_layout(sample: Sample, options: FileOptions) -> Layout | None:
    """Return the layout of text that should have tags, or None if it does not look tagged."""
    if is_slash_text(sample, options):
        return _detect_joined_layout(sample, options.format, "/")._replace(markup=True)
    if _is_treebank(sample[:MAX_SHAPE_LINES], options):
        return detect_conllu_layout(sample)
    evident_table = detect_evident_table(sample, options, None)
    layout = evident_table or _detect_layout_from_tags(sample, options)
    if layout is None:
        return None
    layout = detect_header_above_numbers(sample, layout._replace(markup=True))
    if layout.has_inline_tags:
        return layout
    rows = split_rows(sample, layout)
    return detect_tag_column(rows, detect_word_column(sample, layout), options)


def detect_untagged_layout(
    sample: Sample, options: FileOptions, conventions: TrainingConventions
) -> Layout:
    """Return the layout of text that a model with these conventions is to tag."""
    if _is_treebank(sample, options):
        return detect_conllu_layout(sample)._replace(tagged=False)
    markup = _has_markup(sample, conventions.knows)
    table = detect_evident_table(sample, options, conventions)
    layout = table or _detect_rows_or_sentences(sample, options, conventions, markup)
    layout = detect_header_above_numbers(sample, layout._replace(markup=markup, tagged=False))
    if layout.has_inline_tags or not (table or layout.names):
        return layout
    rows = split_rows(sample, layout)
    return choose_output_column(rows, detect_word_column(sample, layout), conventions)


def _is_treebank(sample: Sample, options: FileOptions) -> bool:
    if options.format == "auto":
        return any(is_conllu(line) for _, line in sample)
    return options.format == "conllu"


def choose_tagged_layout(
    sample: Sample,
    options: FileOptions,
    name: str,
    trained: Layout | None = None,
    is_tagger_output: bool = False,
) -> Layout:
    """Return the layout to read tagged text in: the detected one, with the options applied.

    Tags are in the columns that a model was `trained` on, unless the options name others. With
    `is_tagger_output`, the options describe ANSWER, so ignore any that do not fit this file.
    """
    given, plain = options, options._replace(word=None, tags=())
    layout = detect_tagged_layout(sample, plain if is_tagger_output else options) or Layout(
        markup=True
    )
    # Unless its columns have names, `run`'s output has each tag right after its word.
    if is_tagger_output and not layout.names:
        options, trained = plain._replace(separator=None), None
    lacks_tags = layout.word in layout.tags or layout.id_column in layout.tags
    if lacks_tags and not (options.word or options.tags):
        raise TaggerError(f"this table has no column of tags; {EXPECTED_FORMS}", name)
    if trained and layout.is_like(trained):
        layout = layout._replace(tags=trained.tags or layout.tags)
    layout = apply_options(sample, layout, options)
    if not layout.has_inline_tags and not is_separator(layout.separator):  # no model could store it
        cause = f"{quote(layout.separator)} cannot separate columns; use a tab or a visible symbol"
        raise TaggerError(cause, name, sample[0][0])
    if find_title(sample, layout, None) and not is_slash_text(sample, given):
        refuse_title(sample, layout, None, name)
    return layout


def apply_options(
    sample: Sample,
    layout: Layout,
    options: FileOptions,
    conventions: TrainingConventions | None = None,
) -> Layout:
    """Return the layout with the user's columns, and with all that follows from them."""
    return detect_sentence_marks(sample, get_format(layout).apply_options(options), conventions)


def refuse_title(
    sample: Sample, layout: Layout, conventions: TrainingConventions | None, name: str
) -> None:
    """Refuse a table that has a title above it, which would be read as data."""
    if title := find_title(sample, layout, conventions):
        number, line = title
        cause = f"{quote(line)} is unlike the rows below it"
        raise TaggerError(f"{cause}; if it is a title, remove it", name, number)


def _detect_joined_layout(sample: Sample, wanted: str, separator: str) -> Layout:
    """Return the layout of word/TAG text, which has a sentence or a token on each line."""
    lines = [line[:MAX_SAMPLED_CHARACTERS] for _, line in sample if not is_markup(line)]
    by_row = wanted == "vertical" or (wanted == "auto" and _is_token_a_line(lines, separator))
    return Layout("vertical" if by_row else "slash", separator)


def _detect_layout_from_tags(sample: Sample, options: FileOptions) -> Layout | None:
    """Return a layout that only the tags reveal: word/TAG, trees, or a table with no header."""
    data, wanted = select_data_lines(sample), options.format
    if wanted == "penn" or (wanted == "auto" and has_trees(data)):
        return _detect_penn_layout(data, options)
    separator = options.separator or _detect_separator(data)
    is_joined = separator != "\t" and measure_joined_share(data, separator) > MAJORITY
    if wanted == "auto" and is_joined and has_chunks(data, separator):
        return _detect_penn_layout(data, options)
    has_tabs = is_mostly("\t" in line.strip() for line in data)
    if wanted == "auto" and options.imply_table and (has_tabs or not is_joined):
        return VERTICAL
    if wanted == "slash" or is_joined:
        return _detect_joined_layout(sample, wanted, separator)
    return VERTICAL if wanted == "vertical" or _has_columns(sample, has_tabs) else None


def _detect_penn_layout(lines: Sequence[str], options: FileOptions) -> Layout:
    if has_trees(lines):
        return TREES
    return Layout("penn", options.separator or _detect_separator(lines))


def _detect_separator(lines: Sequence[str]) -> str:
    """Return the separator that most tokens hold, which is a slash or an underscore.

    >>> _detect_separator(["The_DT 3/4_CD"]), _detect_separator(["dogs/N_NN"])
    ('_', '/')
    """
    slashes = measure_joined_share(lines, "/")
    return "_" if slashes <= MAJORITY and measure_joined_share(lines, "_") > slashes else "/"


def _is_token_a_line(lines: Sequence[str], separator: str) -> bool:
    """Return whether each line is one word/TAG, and something else marks where sentences end.

    >>> _is_token_a_line(["###/###", "The/DT", "dog/NN"], "/")
    True
    """
    longer = [line for line in lines if len(split_tokens(line)) > 1]
    lines = lines[:MAX_SHAPE_LINES]
    if not has_single_tokens(lines):
        return False
    if any(line.strip() == HASHES + separator + HASHES for line in lines):
        return True
    if any(is_joined_line(line, separator) for line in longer):
        return False  # that line is a sentence, so the others are too
    sizes = [len(split_tokens(line)) for line in lines]
    singles, blanks = sizes.count(1), sizes.count(0)
    words = [line.strip().rpartition(separator)[0] for line in lines]
    return singles > max(MAX_SHORT_FILE_LINES, 2 * blanks) and (
        blanks > 0 or count_inner_sentence_ends(words) > 1
    )


def _has_columns(sample: Sample, has_tabs: bool) -> bool:
    """Return whether most lines have the same columns, and are not just prose of even length.

    >>> _has_columns([(1, "The DT"), (2, "dog NN")], has_tabs=False)
    True
    >>> _has_columns([(1, "The dog"), (2, "A cat")], has_tabs=False)
    False
    """
    rows = split_rows(sample, VERTICAL._replace(markup=True))
    width, widths, all_rows = find_usual_width(rows), set(map(len, rows)), len(rows)
    has_optional_columns = has_tabs and min(widths, default=0) > 1 and len(widths) <= MAX_ROW_WIDTHS
    if width < 2 and not has_optional_columns:
        return False
    rows = [row for row in rows if len(row) == width or has_tabs]
    later_cells = (row[-1] if has_tabs else get_cell(row, 2) for row in rows)
    if is_mostly("/" in cell[1:-1] for cell in later_cells):
        return False  # slash text that has lost some tags
    is_even = len(rows) == all_rows or len(rows) > MAX_SHORT_FILE_LINES
    columns = range(2, min(width, MAX_TAG_COLUMN) + 1)
    has_capitals = any(are_capitals([get_cell(row, column) for row in rows]) for column in columns)
    return has_tabs or has_capitals or (is_even and _has_row_groups(sample))


def are_capitals(values: Sequence[str]) -> bool:
    """Return whether the values are mostly in capitals, as tags usually are."""
    return is_mostly(x == x.upper() for x in values) and any(map(str.isupper, values))


def _has_row_groups(sample: Sample) -> bool:
    """Return whether a blank line follows two or more lines, as it would a sentence of rows."""
    return "xx " in "".join(" " if is_blank(line) else "x" for _, line in sample[:MAX_SHAPE_LINES])


def _detect_rows_or_sentences(
    sample: Sample, options: FileOptions, conventions: TrainingConventions, markup: bool
) -> Layout:
    """Return the layout of text with no header: a word on each row, or a sentence on each line."""
    if options.format == "slash":
        return conventions.slash
    if options.format == "penn":
        return _detect_penn_layout(select_data_lines(sample), options)
    trained, plain = conventions.layout, VERTICAL._replace(markup=markup)
    rows = split_rows(sample, plain)
    numbered = detect_word_column(sample, plain._replace(tagged=False))._replace(tags=())
    if numbered.word > 1 and _is_numbered(sample, rows, numbered.word, conventions):
        return numbered
    if options.word:
        has_spaces = find_usual_width(rows) > 1 and is_mostly(
            "\t" not in x for x in select_data_lines(sample)
        )
        return numbered._replace(space_separated_width=find_usual_width(rows) if has_spaces else 0)

    lines = [line for _, line in sample if not (markup and is_markup(line))]
    if conventions.has_word_per_row or any("\t" in line or not line for line in lines):
        own = trained.tags if conventions.has_word_per_row else ()
        for column in (*map(plain.column, options.tags), *own, 2):
            if holds_tags(rows, column, conventions.tags):
                return plain._replace(tags=(column,))
    is_likely = markup or conventions.has_word_per_row or options.imply_table
    by_row = _is_word_a_row(lines, rows) or (markup and all("\t" in x for x in lines if x))
    if options.format == "vertical" or (by_row and is_likely):
        is_joined = trained.has_word_per_row and trained.has_inline_tags
        return WORDS._replace(separator=trained.separator if is_joined else "\t")
    return conventions.slash


def _is_numbered(sample: Sample, rows: Rows, word: int, conventions: TrainingConventions) -> bool:
    """Return whether the rows are like `1<TAB>The`. With a space, `1 dog` may be a sentence."""
    lines = [line for _, line in sample]
    if all("\t" in line for line in lines if line.lstrip()[:1].isdecimal()):
        return True
    has_groups = 0 < 2 * lines.count("") < len(rows)
    has_words = any(has_letter(get_cell(row, word)) for row in rows)
    is_like_training = (
        conventions.has_word_per_row
        and conventions.layout.word == word
        and find_usual_width(rows) > 0
    )
    return has_words and (is_like_training or (has_groups and find_usual_width(rows) == 2))


def _is_word_a_row(lines: list[str], rows: Rows) -> bool:
    """Return whether each line is one word. A few may hold spaces, if enough others do not.

    >>> _is_word_a_row(["in", "New York", "now", ""], [["in"], ["New", "York"], ["now"]])
    True
    """
    singles = [len(row) == 1 for row in rows]
    is_plain = sum(singles) >= MIN_EXAMPLES or any(map(is_blank, lines))
    return all(singles) or (is_mostly(singles) and is_plain)


def _has_markup(sample: Sample, knows: Callable[[str], bool]) -> bool:
    """Return whether the sample has XML: attributes, or elements that hold some text.

    A lone `<s>` or `<UNK>` is a word.

    >>> _has_markup(list(enumerate(["<s>", "dog", "</s>"])), knows=lambda word: False)
    True
    """
    elements = [line.strip() for _, line in sample if is_markup(line)]
    outline = [line.strip() if is_markup(line) else line[:1] for _, line in sample]
    is_xml = re.search(f"{ATTRIBUTE}|{CLOSED_ELEMENT}", "\n".join(outline), re.MULTILINE)
    return bool(is_xml) and not any(map(knows, elements))
