"""Text to be tagged that does not say what it is: a word a row, or a sentence a line."""

from __future__ import annotations

import re
from typing import Callable

from ..layout import VERTICAL, WORDS, Habits, Hints, Layout
from ..rows import cell
from ..sentences import is_blank, is_markup
from .columns import holds_tags, with_word
from .sample import Rows, Sample, data_of, mostly, rows_of, usual_width

FEWEST_WORDS = 3
ATTRIBUTE = r"^<[^>\n]*="
ELEMENT = r"^<(\w+)>\n(<.+\n)*.\n(.*\n)*?</\1>"  # where each line of text is cut to one character


def untagged_layout(sample: Sample, hints: Hints, habits: Habits, markup: bool) -> Layout:
    trained, plain = habits.layout, VERTICAL._replace(markup=markup)
    rows = rows_of(sample, plain)
    numbered = with_word(sample, plain._replace(tagged=False))._replace(tags=())
    if numbered.word > 1 and is_numbered(sample, rows, numbered.word, habits):
        return numbered
    if hints.word:
        has_spaces = usual_width(rows) > 1 and mostly("\t" not in x for x in data_of(sample))
        return numbered._replace(spaced=usual_width(rows) if has_spaces else 0)

    lines = [line for _, line in sample if not (markup and is_markup(line))]
    if habits.by_row or any("\t" in line or not line for line in lines):
        own = trained.tags if habits.by_row else ()
        for column in (*map(plain.column, hints.tags), *own, 2):
            if holds_tags(rows, column, habits.tags):
                return plain._replace(tags=(column,))
    is_likely = markup or habits.by_row or hints.imply_table
    by_row = is_word_a_row(lines, rows) or (markup and all("\t" in x for x in lines if x))
    if hints.format == "vertical" or (by_row and is_likely):
        is_joined = trained.format == "vertical" and trained.joined
        return WORDS._replace(separator=trained.separator if is_joined else "\t")
    return habits.slash


def is_numbered(sample: Sample, rows: Rows, word: int, habits: Habits) -> bool:
    """Rows of `1<TAB>The`. With a space, they could be short sentences, such as `1 dog`."""
    lines = [line for _, line in sample]
    if all("\t" in line for line in lines if line.lstrip()[:1].isdecimal()):
        return True
    has_runs = 0 < 2 * lines.count("") < len(rows)
    has_words = any(any(map(str.isalpha, cell(row, word))) for row in rows)
    is_like_training = habits.by_row and habits.layout.word == word and usual_width(rows) > 0
    return has_words and (is_like_training or (has_runs and usual_width(rows) == 2))


def is_word_a_row(lines: list[str], rows: Rows) -> bool:
    """A few words may hold spaces, if there are enough others, or blank lines.

    >>> is_word_a_row(["in", "New York", "now", ""], [["in"], ["New", "York"], ["now"]])
    True
    """
    singles = [len(row) == 1 for row in rows]
    is_plain = sum(singles) >= FEWEST_WORDS or any(map(is_blank, lines))
    return all(singles) or (mostly(singles) and is_plain)


def has_markup(sample: Sample, knows: Callable[[str], bool]) -> bool:
    """A lone `<s>` or `<UNK>` is a word. XML has attributes, or elements that hold some text.

    >>> has_markup(list(enumerate(["<s>", "dog", "</s>"])), knows=lambda word: False)
    True
    """
    elements, outline = [], []
    for _, line in sample:
        if is_markup(line):
            elements.append(line.strip())
            outline.append(line.strip())
        else:
            outline.append(line[:1])
    is_xml = re.search(f"{ATTRIBUTE}|{ELEMENT}", "\n".join(outline), re.MULTILINE)
    return bool(is_xml) and not any(map(knows, elements))
