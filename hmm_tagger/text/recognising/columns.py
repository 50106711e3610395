"""Which columns of a table hold the word, the tag, and the marks of sentences."""

from __future__ import annotations

import re
from collections import Counter
from typing import Sequence

from ...errors import TaggerError
from ..layout import Hints, Layout
from ..lines import Line
from ..rows import cell, cells, is_break, is_data

Rows = Sequence[Sequence[str]]

WORD_NAMES = ("form", "word", "token", "wordform", "words", "tokens", "text")
TAG_NAMES = ("upos", "pos", "postag", "pos_tag", "cpostag", "xpos", "tag", "tags", "label")
SENTENCE_NAMES = r"sent(ence)?[\W_]*(id|idx|index|no|num|number|#)?|sid"
CONLL_2009 = ("id", "form", "lemma", "plemma", "pos", "ppos", "feat", "pfeat")
PLUS = r"\s*# *global\.columns"
SHAPE = 200  # rows that show a table's shape


def rows_of(sample: Sequence[Line], layout: Layout) -> list[list[str]]:
    """The first rows that are data, and that can be split."""
    rows: list[list[str]] = []
    for number, line in sample:
        if len(rows) < SHAPE and is_data(number, line, layout) and not is_break(line, layout):
            try:
                rows.append(cells(line, layout))
            except TaggerError:
                continue
    return rows


def usual_width(rows: Rows) -> int:
    """That of most of the rows, or 0."""
    width, n = Counter(map(len, rows)).most_common(1)[0] if rows else (0, 0)
    return width if 2 * n > len(rows) else 0


def with_header(sample: Sequence[Line], layout: Layout, hints: Hints) -> Layout:
    """The names that the first line gives the columns, if it does."""
    for number, line in sample:
        if layout.format == "conllu" and re.match(PLUS, line):
            return layout._replace(names=tuple(line.partition("=")[2].lower().split()))
        for row in rows_of([(number, line)], layout._replace(names=[""])):
            names = tuple(name.lower() for name in row)
            words = [name for name in names if name in WORD_NAMES or name == hints.word]
            others = [name for name in names if is_heading(name) or name in hints.tags]
            asked = hints.format == "csv" or isinstance(hints.word, str)
            found = (words and (others or asked)) or set(names) & set(hints.tags) - {"upos", "xpos"}
            return layout._replace(names=names, header=number) if found else layout
    return layout


def is_heading(name: str) -> bool:
    return name in (*TAG_NAMES, "id", "lemma") or bool(re.fullmatch(SENTENCE_NAMES, name))


def with_word(rows: Rows, layout: Layout, spare: int) -> Layout:
    """The word's column, and the numbers before it. At least `spare` columns must follow."""
    for column in range(1, named(layout, WORD_NAMES) or max(map(len, rows), default=0) - spare):
        values = [cell(row, column) for row in rows if not row[0].startswith("#")]
        if len(values) < 2 or not all(re.fullmatch(r"\d+([-._:]\d+)*", x) for x in values):
            break
        numbers = [int(x) for x in values if x.isdecimal() and len(x) < 12]
        steps = Counter("restart" if b <= 1 < a else b - a for a, b in zip(numbers, numbers[1:]))
        if 2 * len(numbers) < len(values):  # such as 1_1, which says all that there is to say
            layout = layout._replace(word=column + 1)
        elif steps[0] > steps[1]:
            layout = layout._replace(word=column + 1, sentence=column)
        elif steps[1] and steps[1] + steps[0] + steps["restart"] >= 0.8 * (len(numbers) - 1):
            layout = layout._replace(word=column + 1, counter=column)
        else:
            break
    if layout.word == 2 and not layout.names and min(map(len, rows), default=0) >= 12:
        layout = layout._replace(names=CONLL_2009)
    sentence = [i for i, x in enumerate(layout.names, 1) if re.fullmatch(SENTENCE_NAMES, x)]
    if sentence:
        counter = 0 if layout.counter in sentence else layout.counter
        layout = layout._replace(sentence=sentence[0], counter=counter)
    return layout._replace(word=named(layout, WORD_NAMES) or layout.word)


def named(layout: Layout, names: Sequence[str]) -> int:
    """The column with the earliest of the names, or 0."""
    return next((layout.names.index(name) + 1 for name in names if name in layout.names), 0)


def tag_column(rows: Rows, layout: Layout) -> int:
    """The one with a tag's name; or the first after the word that is no lemma and no filler."""
    columns = range(layout.word + 1, max(map(len, rows), default=0) + 1)

    def may_be(column: int) -> bool:
        pairs = [(cell(row, layout.word), cell(row, column)) for row in rows]
        values = {value for _, value in pairs}
        filler = len(pairs) > 1 and len(values) == 1 and not any(map(str.isalnum, min(values)))
        return not filler and not are_lemmas(pairs)

    return named(layout, TAG_NAMES) or next(filter(may_be, columns), layout.word + 1)


def are_lemmas(pairs: Sequence[tuple[str, str]]) -> bool:
    """Whether most of the supposed tags begin as their words do."""
    alike = [
        word == tag or (tag != "" and word.lower().startswith(tag[:2]))
        for word, tag in pairs
        if word.isalpha()
    ]
    return 2 * sum(alike) > len(alike) > 2
