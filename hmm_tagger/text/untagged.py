"""Text to be tagged: recognise its layout from as few lines as will do, and stream it."""

from __future__ import annotations

import re
from itertools import chain, islice
from typing import Callable, Collection, Iterable, Iterator, Sequence

from ..errors import TaggerError, warn
from .checks import UNMARKED, watched
from .layout import VERTICAL, WORDS, Habits, Hints, Layout
from .lines import Line, read_lines
from .paths import Path, display
from .reading.readers import read_sentences
from .recognising.columns import TAG_NAMES, Rows, named, rows_of, usual_width, with_word
from .recognising.formats import (
    SAMPLE,
    csv_layout,
    format_of,
    headed_table,
    is_conllu,
    treebank,
    with_stops,
)
from .rows import cell, cells, is_remark
from .sentences import Sentence, is_markup, tokens


def read_untagged(
    path: Path, hints: Hints, habits: Habits, advise: bool = True
) -> tuple[Layout, Iterator[Sentence]]:
    """`advise` is whether the user can choose its format."""
    name, lines = display(path), read_lines(path, hints.encoding)
    sample = opening(lines, hints, habits)
    layout = layout_of(sample, hints, habits)
    rows = [] if layout.joined or layout.format == "conllu" else rows_of(sample, layout)
    if layout.format == "penn" or (layout.tags and holds_tags(rows, layout.tags[0], habits.tags)):
        warn("this text is already tagged; only its words are read", name, 1)
    layout = with_stops(sample, layout, tagged=False)
    if layout.stops:
        warn(UNMARKED, name)
    sentences = faultless(read_sentences(chain(sample, lines), layout, False, name), name)
    guessed = advise and hints.format == "auto"
    return layout, watched(sentences, layout, guessed, habits.tags, habits.knows, name)


def faultless(sentences: Iterable[Sentence], name: str) -> Iterator[Sentence]:
    for sentence in sentences:
        for line, cause in sentence.faults:
            raise TaggerError(cause, name, line)
        yield sentence


def opening(lines: Iterator[Line], hints: Hints, habits: Habits) -> list[Line]:
    """Lines until the format is plain. In a pipe, the next one may be slow to come."""
    sample: list[Line] = []
    rows, table = 0, hints.format not in ("auto", "slash")
    for number, line in islice(lines, SAMPLE):
        sample.append((number, line))
        row = cells(line, VERTICAL)
        if not row or line.lstrip().startswith("</s"):  # in a table, the end of a sentence
            if rows > 2 or (rows and table):
                break
        elif is_markup(line):
            table = True
        elif is_conllu(line) and not line.startswith("#"):
            break
        elif not row[0].startswith("#") and not is_remark(line):
            rows += 1
            table = table or (rows == 1 and bool(headed_table(sample, hints, WORDS)))
            numbered = row[0][0].isdecimal() and len(row) > 1 and ("\t" in line or len(row) == 2)
            tagged = 1 < len(row) <= 4 and row[1] in habits.tags
            if not (table or numbered or tagged or (habits.by_row and len(row) <= 10)):
                break
    return sample


def layout_of(sample: Sequence[Line], hints: Hints, habits: Habits) -> Layout:
    wanted, trained = hints.format, habits.layout
    if wanted == "conllu" or (wanted == "auto" and any(is_conllu(line) for _, line in sample)):
        return hints.applied(treebank(sample, hints))
    if wanted == "penn":
        return format_of(sample, hints) or Layout("penn")
    markup = has_markup(sample, habits.knows)
    plain, slash = VERTICAL._replace(markup=markup), habits.slash._replace(markup=markup)
    rows = rows_of(sample, plain)
    if wanted == "slash":
        return hints.applied(slash)
    if table := table_of(sample, rows, hints, markup):
        return hints.applied(with_tag_column(rows_of(sample, table), table, habits))

    lines = [line for _, line in sample if not (markup and is_markup(line))]
    if habits.by_row or any("\t" in line or not line for line in lines):
        for column in (*map(plain.column, hints.tags), *(trained.tags if habits.by_row else ()), 2):
            if holds_tags(rows, column, habits.tags):
                return plain._replace(tags=(column,))
    single = sum(len(row) == 1 for row in rows)
    # A few words may hold spaces, if blank lines show where sentences end.
    by_word = single == len(rows) or (2 * single > len(rows) and not all(map(tokens, lines)))
    by_row = by_word or (markup and all("\t" in line for line in lines if line))
    if wanted == "vertical" or (by_row and (markup or habits.by_row)):
        joined = trained.format == "vertical" and trained.joined
        layout = hints.applied(WORDS._replace(separator=trained.separator if joined else "\t"))
        return layout._replace(tags=(), markup=markup)
    return hints.applied(slash) if rows else slash


def has_markup(sample: Sequence[Line], knows: Callable[[str], bool]) -> bool:
    """A lone `<s>` or `<UNK>` is a word. XML has attributes, or elements that hold some text."""
    text = "\n".join(line.strip() if is_markup(line) else line[:1] for _, line in sample)
    xml = re.search(r"(?m)^<[^>\n]*=|^<(\w+)>\n(<.+\n)*.\n(.*\n)*?</\1>", text)
    return bool(xml) and not any(knows(line.strip()) for _, line in sample if is_markup(line))


def table_of(sample: Sequence[Line], rows: Rows, hints: Hints, markup: bool) -> Layout | None:
    """One that says what it is: by a header, a counter or the user's word column."""
    layout = headed_table(sample, hints, WORDS)
    if hints.format == "csv":
        layout = layout or csv_layout(sample, hints)
    elif layout and any(" , " in line or " ; " in line for n, line in sample if n == layout.header):
        layout = None  # a tokenised sentence
    if layout:
        return with_word(rows_of(sample, layout), layout, spare=0)._replace(markup=markup)
    layout = with_word(rows, WORDS._replace(markup=markup), spare=0)
    lines = [line for _, line in sample]
    tabs = all("\t" in line for line in lines if line[:1].isdecimal())
    # With spaces, it could be short sentences, unless blank lines part runs of rows.
    runs = usual_width(rows) == 2 and 0 < 2 * lines.count("") < len(rows)
    worded = any(any(map(str.isalpha, row[-1])) for row in rows)
    return layout if hints.word or (layout.word > 1 and (tabs or (runs and worded))) else None


def with_tag_column(rows: Rows, layout: Layout, habits: Habits) -> Layout:
    """A named column of tags is filled, if it is empty or holds ours. Otherwise one is added."""
    if not layout.names:
        return layout
    column = named(layout, TAG_NAMES)
    free = not any(cell(row, column).strip("_") for row in rows)
    if column and (free or not layout.header or holds_tags(rows, column, habits.tags)):
        return layout._replace(tags=(column,))
    return layout._replace(tags=(len(layout.names) + 1,))


def holds_tags(rows: Rows, column: int, tags: Collection[str]) -> bool:
    """Whether a column has tags, and it is not just short sentences like "Yes ."."""
    found = [cell(row, column) for row in rows if cell(row, column) in tags]
    lettered = sum(any(map(str.isalpha, tag)) for tag in found)
    return len(found) > 0.8 * len(rows) and 2 * lettered > len(rows) > 1
