"""Which columns of a table hold the word, the tag, and the marks of sentences."""

from __future__ import annotations

import re
from collections import Counter
from itertools import chain
from typing import Collection, Sequence

from .detect_tables import SENTENCE_NAMES, TAG_NAMES, WORD_NAMES, header_in, named
from .layout import FileOptions, Layout, TrainingConventions
from .lines import Line
from .rows import get_cell, is_break, is_label, splits_at_spaces
from .sample import (
    LONG_FILE,
    MOST,
    SHAPE,
    WIDEST,
    Rows,
    Sample,
    data_of,
    is_aside,
    mostly,
    rows_of,
    runs_of,
    usual_width,
)
from .sentences import LOOKED_BACK, ends_sentence, split_tokens
from .table_reader import read_table

CONLL_2009 = ("id", "form", "lemma", "plemma", "pos", "ppos", "feat", "pfeat")
CONLL_2009_WIDTH = 12  # at least
NUMBER = r"\d+([-._:]\d+)*"
MOST_DIGITS = 11
REGULAR = 0.8  # of a counter's steps go up by one, stay, or start again
KNOWN = 0.8  # of a column's cells are the model's tags, if it is a column of tags
STEM = 2  # letters that a lemma shares with its word
FEWEST_PAIRS = 3

TITLE_LINES = 5  # at most, above a header
FEWEST_ROWS = 2  # that a title must be unlike


def role_of(runs: Sequence[Sequence[str]]) -> str:
    """What a column numbers, if anything: the rows of a sentence, the sentences, or both at once.

    >>> [role_of([x.split()]) for x in ("1 2 3 1 2", "7 7 7 8 8", "1_1 1_2", "10 30")]
    ['counter', 'sentence', 'both', '']
    """
    values = list(chain(*runs))
    if len(values) < 2 or not all(re.fullmatch(NUMBER, x) for x in values):
        return ""
    if len(numbers_in(values)) < MOST * len(values):
        return "both"
    steps = Counter(chain(*map(steps_in, runs))) or Counter(steps_in(values))
    if steps[0] > steps[1]:
        return "sentence"
    regular = steps[1] + steps[0] + steps["restart"]
    return "counter" if steps[1] and regular >= REGULAR * sum(steps.values()) else ""


def numbers_in(values: Sequence[str]) -> list[int]:
    return [int(x) for x in values if x.isdecimal() and len(x) <= MOST_DIGITS]


def steps_in(values: Sequence[str]) -> list[int | str]:
    numbers = numbers_in(values)
    return list(map(step, numbers, numbers[1:]))


def step(before: int, after: int) -> int | str:
    return "restart" if after <= 1 < before else after - before


def with_word(sample: Sample, layout: Layout) -> Layout:
    """The word's column, and the numbers before it. In tagged text, a column must follow it."""
    runs = runs_of(sample, layout)
    widths = [len(row) for row in chain(*runs)] or [0]
    runs = [[row for row in run if not row[0].startswith("#")] for run in runs]
    for column in range(1, named(layout, WORD_NAMES) or max(widths) - layout.tagged):
        role = role_of([[get_cell(row, column) for row in run] for run in runs])
        if not role:
            break
        layout = layout._replace(word=column + 1)
        if role == "counter":
            layout = layout._replace(counter=column)
        elif role == "sentence":
            layout = layout._replace(sentence=column)
    if min(widths) >= CONLL_2009_WIDTH and layout.word == 2 and not layout.names:
        layout = layout._replace(names=CONLL_2009)
    for column, name in enumerate(layout.names, 1):
        if re.fullmatch(SENTENCE_NAMES, name):
            counter = 0 if layout.counter == column else layout.counter
            layout = layout._replace(sentence=column, counter=counter)
            break
    return layout._replace(word=named(layout, WORD_NAMES) or layout.word)


def with_tags_to_read(rows: Rows, layout: Layout, options: FileOptions) -> Layout:
    """Tags that are not after the word are before it."""
    word = layout.column(options.word or (2 if 1 in options.tags else layout.word))
    layout = layout._replace(word=word)
    is_last = word > 1 and word >= usual_width(rows)
    column = named(layout, TAG_NAMES) or (word - 1 if is_last else first_tags(rows, word))
    return layout._replace(tags=(column,))


def first_tags(rows: Rows, word: int) -> int:
    """The first column after the word that is no lemma and no filler.

    >>> first_tags([[w, w[:3], "_", "N"] for w in ("cats", "dogs", "hens")], word=1)
    4
    """
    for column in range(word + 1, max(map(len, rows), default=0) + 1):
        pairs = [(get_cell(row, word), get_cell(row, column)) for row in rows]
        value, *others = {value for _, value in pairs}
        is_filler = len(pairs) > 1 and not others and not any(map(str.isalnum, value))
        if not is_filler and not are_lemmas(pairs):
            return column
    return word + 1


def are_lemmas(pairs: Sequence[tuple[str, str]]) -> bool:
    """Whether most of the supposed tags begin as their words do.

    >>> are_lemmas([("Cats", "cat"), ("ran", "run"), ("home", "home")])
    True
    """
    alike = []
    for word, tag in pairs:
        if word.isalpha():
            alike.append(word == tag or (tag and word.lower().startswith(tag[:STEM])))
    return len(alike) >= FEWEST_PAIRS and mostly(alike)


def with_tags_to_write(rows: Rows, layout: Layout, conventions: TrainingConventions) -> Layout:
    """A named column of tags is filled, if it is empty or holds ours. Otherwise one is added."""
    if not layout.names:
        return layout._replace(tags=())
    column = named(layout, TAG_NAMES)
    is_free = not any(get_cell(row, column).strip("_") for row in rows)
    if column and (is_free or not layout.header or holds_tags(rows, column, conventions.tags)):
        return layout._replace(tags=(column,))
    widest = max(len(row) for row in [layout.names, *rows])
    return layout._replace(tags=(widest + 1,), added=("pos",))


def holds_tags(rows: Rows, column: int, tags: Collection[str]) -> bool:
    """Whether a column has a model's tags, and it is not just short sentences.

    >>> holds_tags([["a", "DT"], ["dog", "NN"]], 2, {"DT", "NN"})
    True
    >>> holds_tags([["Yes", "."], ["No", "."]], 2, {"."})
    False
    """
    values = [get_cell(row, column) for row in rows if not is_label(row)]
    lettered = [x in tags and any(map(str.isalpha, x)) for x in values]
    return len(values) > 1 and mostly((x in tags for x in values), KNOWN) and mostly(lettered)


def with_marks(sample: Sample, layout: Layout, conventions: TrainingConventions | None) -> Layout:
    if not layout.by_row:
        return layout
    is_spaced = layout.format == "vertical" and not layout.joined and splits_at_spaces(layout)
    if is_spaced and mostly("\t" not in line.strip() for line in data_of(sample)):
        layout = layout._replace(spaced=usual_width(rows_of(sample, layout)))
    layout = layout._replace(labels=has_labels(sample, layout, conventions))
    return layout._replace(stops=needs_stops(sample, layout))


def has_labels(sample: Sample, layout: Layout, conventions: TrainingConventions | None) -> bool:
    r"""An ID above each sentence. Among bare words, only the training text can tell of them.

    >>> from .layout import VERTICAL
    >>> has_labels(list(enumerate(["s-1", "A\tDT", "dog\tNN"], 1)), VERTICAL, None)
    True
    """
    if layout.joined:
        return False
    runs = runs_of(sample, layout)
    labelled = [is_label(first) for first, *_ in runs]
    if not runs or not labelled[0]:
        return False
    if all(len(row) == 1 for run in runs for row in run):
        return conventions is not None and conventions.layout.labels
    return all(labelled)


def needs_stops(sample: Sample, layout: Layout) -> bool:
    """A table that would be one long sentence is split at its final punctuation."""
    sentences = (sentence for sentence in read_table(sample, layout) if sentence.words)
    first = next(sentences, None)
    if not first or next(sentences, None):
        return False
    is_unlikely = len(first.words) > LONG_FILE or not is_break(first.lines[-1], layout)
    return is_unlikely and inner_stops(first.words) > 1


def inner_stops(words: Sequence[str]) -> int:
    """
    >>> inner_stops("Go ! We left . Why ?".split())
    2
    """
    befores = (words[max(i - LOOKED_BACK, 0) : i] for i in range(len(words)))
    return sum(map(ends_sentence, befores, words))


def title_in(
    sample: Sample, layout: Layout, conventions: TrainingConventions | None
) -> Line | None:
    """A line above the header; or one with as many columns as the data, but written unlike it.

    >>> title_in([(1, "Class notes"), (2, "word,pos")], Layout(), None)
    (1, 'Class notes')
    """
    if layout.names:
        return None
    lines = [(number, line[:WIDEST]) for number, line in sample[:SHAPE] if not is_aside(line)]
    for _, line in lines[1 : 1 + TITLE_LINES]:
        header = header_in(line, FileOptions(), None)
        may_be_sentence = conventions and not conventions.by_row and len(split_tokens(line)) > 1
        if (
            header
            and not may_be_sentence
            and (not conventions or header_in(line, FileOptions(), conventions))
        ):
            return lines[0]
    return None if layout.joined or not layout.tagged else odd_first_row(sample, layout)


def odd_first_row(sample: Sample, layout: Layout) -> Line | None:
    r"""
    >>> from .layout import VERTICAL
    >>> odd_first_row(list(enumerate(["Wort\tArt", "der\tART", "Hund\tNN"], 1)), VERTICAL)
    (1, 'Wort\tArt')
    """
    column = layout.tags[0]
    lines, tags = [], []
    for line in sample[:SHAPE]:
        for row in rows_of([line], layout):
            if len(row) >= column:
                lines.append(line)
                tags.append(row[column - 1])
    if len(tags) <= FEWEST_ROWS or tags[0] in tags[1:]:
        return None
    tabs = ["\t" in text for _, text in lines]
    capitals = [tag == tag.upper() for tag in tags]
    is_odd = any(all(others) and not first for first, *others in (tabs, capitals))
    return lines[0] if is_odd else None
