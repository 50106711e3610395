"""Which columns of a table hold the word, the tag, and the marks of sentences."""

from __future__ import annotations

import re
from collections import Counter
from itertools import chain
from typing import Collection, Sequence

from ..layout import Habits, Hints, Layout
from ..rows import cell, is_label
from .headers import SENTENCE_NAMES, TAG_NAMES, WORD_NAMES, named
from .sample import MOST, Rows, Sample, mostly, runs_of, usual_width

CONLL_2009 = ("id", "form", "lemma", "plemma", "pos", "ppos", "feat", "pfeat")
CONLL_2009_WIDTH = 12  # at least
NUMBER = r"\d+([-._:]\d+)*"
MOST_DIGITS = 11
REGULAR = 0.8  # of a counter's steps go up by one, stay, or start again
KNOWN = 0.8  # of a column's cells are the model's tags, if it is a column of tags
STEM = 2  # letters that a lemma shares with its word
FEWEST_PAIRS = 3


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
        role = role_of([[cell(row, column) for row in run] for run in runs])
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


def with_tags_to_read(rows: Rows, layout: Layout, hints: Hints) -> Layout:
    """Tags that are not after the word are before it."""
    word = layout.column(hints.word or (2 if 1 in hints.tags else layout.word))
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
        pairs = [(cell(row, word), cell(row, column)) for row in rows]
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


def with_tags_to_write(rows: Rows, layout: Layout, habits: Habits) -> Layout:
    """A named column of tags is filled, if it is empty or holds ours. Otherwise one is added."""
    if not layout.names:
        return layout._replace(tags=())
    column = named(layout, TAG_NAMES)
    is_free = not any(cell(row, column).strip("_") for row in rows)
    if column and (is_free or not layout.header or holds_tags(rows, column, habits.tags)):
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
    values = [cell(row, column) for row in rows if not is_label(row)]
    lettered = [x in tags and any(map(str.isalpha, x)) for x in values]
    return len(values) > 1 and mostly((x in tags for x in values), KNOWN) and mostly(lettered)
