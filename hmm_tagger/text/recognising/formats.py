"""The layout of a tagged file, from its first lines."""

from __future__ import annotations

import re
from collections import Counter
from typing import Sequence

from ..layout import TREEBANK, TREES, VERTICAL, Hints, Layout
from ..lines import Line
from ..reading.penn import has_chunks, has_trees
from ..reading.table import read_table
from ..rows import HASHES, cell, is_break, is_remark
from ..sentences import has_stopped, is_markup, tokens
from .columns import (
    PLUS,
    SHAPE,
    TAG_NAMES,
    named,
    rows_of,
    tag_column,
    usual_width,
    with_header,
    with_word,
)

SAMPLE = 2000  # lines
LONG_FILE = 20  # lines: with no more than this, one sentence, or many of one word, is no surprise


def recognise(sample: Sequence[Line], hints: Hints) -> Layout | None:
    """None if it does not look tagged."""
    layout = format_of(sample, hints)
    if layout is None:
        return None
    if layout.format != "conllu":
        layout = layout._replace(markup=True)
    if not layout.joined and layout.format != "conllu":
        rows = rows_of(sample, layout)
        layout = with_word(rows, layout, spare=1)
        word = layout.column(hints.word or (2 if 1 in hints.tags else layout.word))
        layout = layout._replace(word=word)
        # Tags that are not after the word are before it.
        tags = tag_column(rows, layout) if word < usual_width(rows) or word == 1 else word - 1
        layout = layout._replace(tags=(named(layout, TAG_NAMES) or tags,))
    return layout


def format_of(sample: Sequence[Line], hints: Hints) -> Layout | None:
    lines = [line for _, line in sample if not is_markup(line)]
    data = [line for line in lines if tokens(line[:100]) and not is_remark(line)][:SHAPE]
    wanted = hints.format
    if wanted == "conllu" or (wanted == "auto" and any(map(is_conllu, lines[:SHAPE]))):
        return treebank(sample, hints)
    if wanted in ("auto", "csv", "vertical") and (table := headed_table(sample, hints)):
        return table
    if wanted == "csv" or (wanted == "auto" and not hints.separator and is_bare_csv(data)):
        return csv_layout(sample, hints)
    if wanted in ("auto", "penn") and has_trees(data):
        return TREES
    slash = share_joined(data, "/")
    separator = hints.separator or (
        "_" if slash <= 0.5 and share_joined(data, "_") > slash else "/"
    )
    joined = separator != "\t" and share_joined(data, separator) > 0.5
    if wanted == "penn" or (wanted == "auto" and joined and has_chunks(data)):
        return Layout("penn", separator)
    if wanted == "slash" or joined:
        vertical = wanted == "vertical" or (wanted == "auto" and is_token_a_line(lines, separator))
        return Layout("vertical" if vertical else "slash", separator)
    return VERTICAL if wanted == "vertical" or has_columns(sample, data) else None


def is_conllu(line: str) -> bool:
    """Ten fields that start with an ID, even if tabs have become spaces; or CoNLL-U Plus."""
    row = tokens(line[:5000])
    numbered = len(row) >= 9 and row[0].replace("-", "").replace(".", "").isdecimal()
    ten = line.rstrip().count("\t") == 9 or (len(row) == 10 and row.count("_") >= 3)
    return (numbered and ten) or bool(re.match(PLUS, line))


def treebank(sample: Sequence[Line], hints: Hints) -> Layout:
    layout = with_header(sample, TREEBANK, hints)
    word, tag = named(layout, ["form"]) or 1, named(layout, TAG_NAMES)
    return layout._replace(word=word, tags=(tag or word + 1,), counter=named(layout, ["id"]))


def headed_table(sample: Sequence[Line], hints: Hints, plain: Layout = VERTICAL) -> Layout | None:
    """A table whose first line names its columns."""
    layouts = {"vertical": [plain], "csv": csv_layouts(hints)}
    sample = [(number, line) for number, line in sample[:SHAPE] if not is_remark(line)]
    found = [
        with_header(sample, layout._replace(markup=True), hints)
        for layout in layouts.get(hints.format, [plain, *layouts["csv"]])
    ]
    best = max(found, key=lambda layout: len(layout.names))
    return best if len(best.names) > (hints.format != "csv") else None


def csv_layouts(hints: Hints) -> list[Layout]:
    signs = [hints.separator] if hints.separator else [",", ";", "\t"]
    return [Layout("csv", sign) for sign in signs if len(sign) == 1 and sign != '"']


def csv_layout(sample: Sequence[Line], hints: Hints) -> Layout:
    """With no header, the delimiter is the one that makes the most columns."""
    return max(csv_layouts(hints), key=lambda layout: usual_width(rows_of(sample, layout)))


def is_bare_csv(lines: Sequence[str]) -> bool:
    """With no header, every line must have the delimiter, and hardly any a space."""
    packed = 10 * sum(len(tokens(line[:2000])) == 1 for line in lines) >= 9 * len(lines)
    return packed and len(lines) > 2 and any(all(x in line for line in lines) for x in ",;")


def share_joined(lines: Sequence[str], separator: str) -> float:
    """The share of tokens that could be a word and a tag with the separator between them."""
    sample = [token for line in lines for token in tokens(line[:2000])]
    sample = [token for token in sample if token not in ("[", "]") and token.strip("=")]
    return sum(separator in token[1:-1] for token in sample) / max(len(sample), 1)


def is_token_a_line(lines: Sequence[str], separator: str) -> bool:
    """One word/TAG a line, with ###/###, blank lines or final punctuation between sentences."""
    sizes = Counter(len(tokens(line[:2000])) for line in lines[:SHAPE])
    words = [line.strip().rpartition(separator)[0] for line in lines[:SHAPE]]
    parted = sizes[1] > max(LONG_FILE, 2 * sizes[0]) and (sizes[0] or inner_stops(words) > 1)
    hashes = any(line.strip() == HASHES + separator + HASHES for line in lines[:SHAPE])
    return 10 * sizes[1] >= 9 * (sum(sizes.values()) - sizes[0]) and bool(hashes or parted)


def inner_stops(words: Sequence[str]) -> int:
    return sum(has_stopped(words[max(i - 4, 0) : i], word) for i, word in enumerate(words))


def has_columns(sample: Sequence[Line], lines: Sequence[str]) -> bool:
    """Whether most lines have the same columns, and it is not just prose of even length."""
    rows = rows_of(sample, VERTICAL._replace(markup=True))
    tabs, width = 2 * sum("\t" in line.strip() for line in lines) > len(lines), usual_width(rows)
    widths = set(map(len, rows))
    if width < 2 and not (tabs and min(widths, default=0) > 1 and len(widths) < 4):
        return False
    rows = [row for row in rows if len(row) == width or tabs]
    if 2 * sum("/" in cell(row, 2)[1:-1] for row in rows) > len(rows):
        return False  # slash text that has lost some tags

    def capitals(column: int) -> bool:
        tags = [cell(row, column) for row in rows]
        return 2 * sum(x == x.upper() for x in tags) > len(rows) and any(map(str.isupper, tags))

    filled = "".join("x" if tokens(line[:100]) else " " for _, line in sample[:SHAPE])
    even = "xx " in filled and (len(rows) == len(lines) or len(rows) > LONG_FILE)
    return tabs or even or any(map(capitals, range(2, min(width, 5) + 1)))


def with_stops(sample: Sequence[Line], layout: Layout, tagged: bool) -> Layout:
    """A table that would be one long sentence is split at its final punctuation."""
    if layout.format not in ("vertical", "csv"):
        return layout
    sentences = (sentence for sentence in read_table(sample, layout, tagged) if sentence.words)
    first = next(sentences, None)
    if not first or next(sentences, None):
        return layout
    unlikely = len(first.words) > LONG_FILE or not is_break(first.lines[-1], layout)
    return layout._replace(stops=unlikely and inner_stops(first.words) > 1)


def title_in(sample: Sequence[Line], layout: Layout) -> Line | None:
    """A line above the header; or one with as many columns as the data, but written unlike it."""
    if layout.names:
        return None
    if any(headed_table(sample[i : i + 1], Hints()) for i in range(1, 6)):
        return sample[0]
    if layout.joined:
        return None
    column = layout.tags[0]
    rows = [(line, row) for line in sample[:SHAPE] for row in rows_of([line], layout)]
    data = [(line, row[column - 1]) for line, row in rows if len(row) >= column]
    if len(data) > 2:
        (line, tag), *others = data
        spaced = "\t" not in line[1] and all("\t" in other for (_, other), _ in others)
        lower = tag != tag.upper() and all(other == other.upper() for _, other in others)
        if all(tag != other for _, other in others) and (spaced or lower):
            return line
    return None
