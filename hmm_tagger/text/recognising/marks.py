"""What a table has besides its rows: comments, labels, a title, and marks between sentences."""

from __future__ import annotations

from typing import Sequence

from ..layout import Habits, Hints, Layout
from ..lines import Line
from ..reading.table import read_table
from ..rows import is_break, is_label, parts_at_spaces
from ..sentences import LOOKED_BACK, has_stopped, tokens
from .headers import header_in
from .sample import (
    LONG_FILE,
    SHAPE,
    WIDEST,
    Sample,
    data_of,
    is_aside,
    mostly,
    rows_of,
    runs_of,
    usual_width,
)

TITLE_LINES = 5  # at most, above a header
FEWEST_ROWS = 2  # that a title must be unlike


def with_marks(sample: Sample, layout: Layout, habits: Habits | None) -> Layout:
    if not layout.by_row:
        return layout
    is_spaced = layout.format == "vertical" and not layout.joined and parts_at_spaces(layout)
    if is_spaced and mostly("\t" not in line.strip() for line in data_of(sample)):
        layout = layout._replace(spaced=usual_width(rows_of(sample, layout)))
    layout = layout._replace(labels=has_labels(sample, layout, habits))
    return layout._replace(stops=needs_stops(sample, layout))


def has_labels(sample: Sample, layout: Layout, habits: Habits | None) -> bool:
    r"""An ID above each sentence. Among bare words, only the training text can tell of them.

    >>> from ..layout import VERTICAL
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
        return habits is not None and habits.layout.labels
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
    return sum(map(has_stopped, befores, words))


def title_in(sample: Sample, layout: Layout, habits: Habits | None) -> Line | None:
    """A line above the header; or one with as many columns as the data, but written unlike it.

    >>> title_in([(1, "Class notes"), (2, "word,pos")], Layout(), None)
    (1, 'Class notes')
    """
    if layout.names:
        return None
    lines = [(number, line[:WIDEST]) for number, line in sample[:SHAPE] if not is_aside(line)]
    for _, line in lines[1 : 1 + TITLE_LINES]:
        header = header_in(line, Hints(), None)
        may_be_sentence = habits and not habits.by_row and len(tokens(line)) > 1
        if header and not may_be_sentence and (not habits or header_in(line, Hints(), habits)):
            return lines[0]
    return None if layout.joined or not layout.tagged else odd_first_row(sample, layout)


def odd_first_row(sample: Sample, layout: Layout) -> Line | None:
    r"""
    >>> from ..layout import VERTICAL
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
