"""Detect what a table's columns hold, and find its sentences, labels and title."""

from __future__ import annotations

import re
from collections import Counter
from itertools import chain
from typing import Collection, Sequence

from ...text.diagnostics.tagged_text import are_lemmas
from ...text.layout import FileOptions, Layout, TrainingConventions
from ...text.lines import Line
from ...text.sample import (
    MAJORITY,
    MAX_SAMPLED_CHARACTERS,
    MAX_SHAPE_LINES,
    MAX_SHORT_FILE_LINES,
    MAX_TITLE_LINES,
    Sample,
    is_mostly,
    is_non_data,
    select_data_lines,
)
from ...text.sentences import LOOK_BACK_TOKENS, ends_sentence, has_letter, split_tokens
from ..registry import get_table, split_rows
from ..rows import (
    RANGE_ID,
    ROW_ID,
    ROW_NUMBER,
    SENTENCE_NAMES,
    TAG_NAMES,
    WORD_NAMES,
    Rows,
    find_named_column,
    find_usual_width,
    get_cell,
    is_label,
)
from .tables import parse_header

CONLL_2009 = ("id", "form", "lemma", "plemma", "pos", "ppos", "feat", "pfeat")
MIN_CONLL_2009_WIDTH = 12
MAX_ID_DIGITS = 11
# This share of a counter's steps must go up by one, stay, or start again.
MIN_REGULAR_SHARE = 0.8
MIN_MODEL_TAG_SHARE = 0.8  # this share of a tag column's cells must be the model's tags

MIN_ROWS_BELOW_TITLE = 2


def _classify_numbers(groups: Sequence[Sequence[str]]) -> str:
    """Return what a column numbers: the rows of a sentence, the sentences, both, or nothing.

    >>> [_classify_numbers([x.split()]) for x in ("1 2 3 1 2", "7 7 7 8 8", "1_1 1_2", "10 30")]
    ['counter', 'sentence', 'both', '']
    """
    values = list(chain(*groups))
    if len(values) < 2 or not all(re.fullmatch(ROW_ID, x) for x in values):
        return ""
    if len(_parse_numbers(values)) < MAJORITY * len(values):
        return "both"
    steps = Counter(chain(*map(_list_steps, groups))) or Counter(_list_steps(values))
    if steps[0] > steps[1]:
        return "sentence"
    regular = steps[1] + steps[0] + steps["restart"]
    return "counter" if steps[1] and regular >= MIN_REGULAR_SHARE * sum(steps.values()) else ""


def _parse_numbers(values: Sequence[str]) -> list[int]:
    return [int(x) for x in values if x.isdecimal() and len(x) <= MAX_ID_DIGITS]


def _list_steps(values: Sequence[str]) -> list[int | str]:
    numbers = _parse_numbers(values)
    pairs = zip(numbers, numbers[1:])
    return ["restart" if after <= 1 < before else after - before for before, after in pairs]


def detect_header_above_numbers(sample: Sample, layout: Layout) -> Layout:
    r"""Return the layout with a header, if the first column counts upward below its first row.

    Such a header needs no name that we know, so it may be in any language.

    >>> from ..vertical import WORDS
    >>> detect_header_above_numbers([(1, "Nr\tWort"), (2, "1\tDer"), (3, "2\tHund")], WORDS).names
    ('nr', 'wort')
    """
    if layout.names or layout.has_inline_tags or layout.has_chunk_rows:
        return layout
    headed = layout._replace(names=("",))  # with names, an empty cell keeps its place
    rows = ((x[0], row) for x in sample[:MAX_SHAPE_LINES] for row in split_rows([x], headed))
    number, header = next(rows, (0, ()))
    # The numbers need a column of words beside them, and in tagged text one of tags too.
    if len(header) < 2 + layout.tagged or re.fullmatch(ROW_ID, header[0]):
        return layout
    names = tuple(name.lower() for name in header)
    headed = layout._replace(names=names, header=number, preamble=number)
    groups = get_table(headed).split_row_groups(sample)
    is_as_wide = len(header) == find_usual_width(list(chain(*groups)))
    is_numbered = _classify_numbers([[row[0] for row in group] for group in groups])
    return headed if is_as_wide and is_numbered else layout


def detect_word_column(sample: Sample, layout: Layout) -> Layout:
    """Return the layout with the word's column, and the columns of numbers before it.

    In tagged text, some column must follow the word.
    """
    if layout.has_chunk_rows:  # its columns are fixed
        return layout
    groups = get_table(layout).split_row_groups(sample)
    widths = [len(row) for row in chain(*groups)] or [0]
    groups = [[row for row in group if not row[0].startswith("#")] for group in groups]
    for column in range(1, find_named_column(layout, WORD_NAMES) or max(widths) - layout.tagged):
        role = _classify_numbers([[get_cell(row, column) for row in group] for group in groups])
        if not role:
            break
        layout = layout._replace(word=column + 1)
        if role == "counter":
            layout = layout._replace(id_column=column)
        elif role == "sentence":
            layout = layout._replace(sentence=column)
        else:
            layout = layout._replace(compound_id_column=column)
    if min(widths) >= MIN_CONLL_2009_WIDTH and layout.word == 2 and not layout.names:
        layout = layout._replace(names=CONLL_2009)
    for column, name in enumerate(layout.names, 1):
        if re.fullmatch(SENTENCE_NAMES, name):
            id_column = 0 if layout.id_column == column else layout.id_column
            layout = layout._replace(sentence=column, id_column=id_column)
            break
    return layout._replace(word=find_named_column(layout, WORD_NAMES) or layout.word)


def detect_tag_column(rows: Rows, layout: Layout, options: FileOptions) -> Layout:
    """Return the layout with the column to read tags from. It follows the word, if any does."""
    word = layout.column(options.word or (2 if 1 in options.tags else layout.word))
    layout = layout._replace(word=word)
    is_last = word > 1 and word >= find_usual_width(rows)
    column = find_named_column(layout, TAG_NAMES) or (
        word - 1 if is_last else _find_first_tag_column(rows, word)
    )
    return layout._replace(tags=(column,))


def _find_first_tag_column(rows: Rows, word: int) -> int:
    """Return the first column after the word that is neither a lemma nor a filler.

    >>> _find_first_tag_column([[w, w[:3], "_", "N"] for w in ("cats", "dogs", "hens")], word=1)
    4
    """
    for column in range(word + 1, max(map(len, rows), default=0) + 1):
        pairs = [(get_cell(row, word), get_cell(row, column)) for row in rows]
        value, *others = {value for _, value in pairs}
        is_filler = len(pairs) > 1 and not others and not any(map(str.isalnum, value))
        if not is_filler and not are_lemmas(pairs):
            return column
    return word + 1


def choose_output_column(rows: Rows, layout: Layout, conventions: TrainingConventions) -> Layout:
    """Return the layout with the column to write tags to.

    A named column of tags is filled if it is empty or holds the model's tags. Otherwise a column is
    added.
    """
    if not layout.names:
        return layout._replace(tags=())
    column = find_named_column(layout, TAG_NAMES)
    is_free = not any(get_cell(row, column).strip("_") for row in rows)
    if column and (is_free or not layout.header or holds_tags(rows, column, conventions.tags)):
        return layout._replace(tags=(column,))
    widest = max(len(row) for row in [layout.names, *rows])
    return layout._replace(tags=(widest + 1,), added_columns=("pos",))


def holds_tags(rows: Rows, column: int, tags: Collection[str]) -> bool:
    """Return whether a column has the model's tags, and not the last words of short sentences.

    >>> holds_tags([["a", "DT"], ["dog", "NN"]], 2, {"DT", "NN"})
    True
    >>> holds_tags([["Yes", "."], ["No", "."]], 2, {"."})
    False
    """
    values = [get_cell(row, column) for row in rows if not is_label(row)]
    lettered = [x in tags and has_letter(x) for x in values]
    return (
        len(values) > 1
        and is_mostly((x in tags for x in values), MIN_MODEL_TAG_SHARE)
        and is_mostly(lettered)
    )


def detect_sentence_marks(
    sample: Sample, layout: Layout, conventions: TrainingConventions | None
) -> Layout:
    """Return the layout with its spacing, its labels, and what ends its sentences."""
    if not layout.has_word_per_row:
        return layout
    is_spaced = not layout.has_inline_tags and get_table(layout).splits_at_spaces
    if is_spaced and is_mostly("\t" not in line.strip() for line in select_data_lines(sample)):
        layout = layout._replace(space_separated_width=find_usual_width(split_rows(sample, layout)))
    layout = layout._replace(has_sentence_labels=_has_labels(sample, layout, conventions))
    if not (layout.id_column or layout.has_chunk_rows):
        layout = layout._replace(id_column=_find_counter(split_rows(sample, layout), layout))
    return layout._replace(splits_at_punctuation=_lacks_sentence_marks(sample, layout))


def _find_counter(rows: Rows, layout: Layout) -> int:
    """Return any column that numbers the words of each sentence, or 0."""
    rows = [row for row in rows if not is_label(row)]
    taken = {layout.word, layout.sentence, *layout.tags, find_named_column(layout, [ROW_NUMBER])}
    for column in range(1, min(map(len, rows), default=0) + 1):
        if column not in taken and _counts_words([get_cell(row, column) for row in rows]):
            return column
    return 0


def _counts_words(cells: Sequence[str]) -> bool:
    """Return whether the cells count from 0 or 1 with no gap, and start again or have a range.

    >>> [_counts_words(x.split()) for x in ("1 2 1 1 2", "1 2-3 2 3", "1 2 3", "1 3 1", "1 1 1")]
    [True, True, False, False, False]
    """
    singles = [cell for cell in cells if not re.fullmatch(RANGE_ID, cell)]
    numbers = _parse_numbers(singles)
    if len(numbers) < len(singles) or len(set(numbers)) < 2:
        return False
    first, *later = numbers
    is_regular = all(after in (before + 1, first) for before, after in zip(numbers, later))
    has_range = len(singles) < len(cells)
    return first <= 1 and is_regular and (first in later or has_range)


def _has_labels(sample: Sample, layout: Layout, conventions: TrainingConventions | None) -> bool:
    r"""Return whether an ID stands above each sentence.

    In one-column files, expect IDs only if the training text had them.

    >>> from ..vertical import VERTICAL
    >>> _has_labels(list(enumerate(["s-1", "A\tDT", "dog\tNN"], 1)), VERTICAL, None)
    True
    """
    if layout.has_inline_tags:
        return False
    groups = get_table(layout).split_row_groups(sample)
    labelled = [is_label(first) for first, *_ in groups]
    if not groups or not labelled[0]:
        return False
    if all(len(row) == 1 for group in groups for row in group):
        return conventions is not None and conventions.layout.has_sentence_labels
    return all(labelled)


def _lacks_sentence_marks(sample: Sample, layout: Layout) -> bool:
    """Return whether the table would be one long sentence, unless final punctuation splits it."""
    table = get_table(layout)
    sentences = (sentence for sentence in table.split_sentences(sample) if sentence.words)
    first = next(sentences, None)
    if not first or next(sentences, None):
        return False
    is_unlikely = len(first.words) > MAX_SHORT_FILE_LINES or not table.is_break(first.lines[-1])
    return is_unlikely and count_inner_sentence_ends(first.words) > 1


def count_inner_sentence_ends(words: Sequence[str]) -> int:
    """Return how many times final punctuation ends a sentence before the last word.

    >>> count_inner_sentence_ends("Go ! We left . Why ?".split())
    2
    """
    befores = (words[max(i - LOOK_BACK_TOKENS, 0) : i] for i in range(len(words)))
    return sum(map(ends_sentence, befores, words))


def find_title(
    sample: Sample, layout: Layout, conventions: TrainingConventions | None
) -> Line | None:
    """Return a line above the header, or a first row that is written unlike the others.

    >>> find_title([(1, "Class notes"), (2, "word,pos")], Layout(), None)
    (1, 'Class notes')
    """
    if layout.names:
        return None
    lines = [
        (number, line[:MAX_SAMPLED_CHARACTERS])
        for number, line in sample[:MAX_SHAPE_LINES]
        if not is_non_data(line)
    ]
    for _, line in lines[1 : 1 + MAX_TITLE_LINES]:
        header = parse_header(line, FileOptions(), None)
        may_be_sentence = (
            conventions and not conventions.has_word_per_row and len(split_tokens(line)) > 1
        )
        if (
            header
            and not may_be_sentence
            and (not conventions or parse_header(line, FileOptions(), conventions))
        ):
            return lines[0]
    has_tag_column = layout.tagged and layout.tags and not layout.has_inline_tags
    return _find_odd_first_row(sample, layout) if has_tag_column else None


def _find_odd_first_row(sample: Sample, layout: Layout) -> Line | None:
    r"""Return the first row, if it alone lacks a tab or has a tag in lower case.

    >>> from ..vertical import VERTICAL
    >>> _find_odd_first_row(list(enumerate(["Wort\tArt", "der\tART", "Hund\tNN"], 1)), VERTICAL)
    (1, 'Wort\tArt')
    """
    column = layout.tags[0]
    rows = {line: row for line in sample[:MAX_SHAPE_LINES] for row in split_rows([line], layout)}
    lines = [line for line, row in rows.items() if len(row) >= column]
    tags = [get_cell(rows[line], column) for line in lines]
    if len(tags) <= MIN_ROWS_BELOW_TITLE or tags[0] in tags[1:]:
        return None
    tabs = ["\t" in text for _, text in lines]
    capitals = [tag == tag.upper() for tag in tags]
    is_odd = any(all(others) and not first for first, *others in (tabs, capitals))
    return lines[0] if is_odd else None
