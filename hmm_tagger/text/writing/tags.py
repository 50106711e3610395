"""Put the tags into the lines of a sentence."""

from __future__ import annotations

from typing import Sequence

from ..layout import Layout
from ..rows import HASHES, cells, is_break, parts_of
from ..sentences import Sentence
from ..spreadsheet import cell_for, raw_cells


def write_slash(sentence: Sentence, tags: Sequence[str], layout: Layout) -> list[str]:
    if not sentence.words and "".join(sentence.lines).strip(" \t"):
        return sentence.lines  # markup
    return [" ".join(map(layout.separator.join, zip(sentence.words, tags)))]


def write_table(sentence: Sentence, tags: Sequence[str], layout: Layout) -> list[str]:
    """Named columns are kept, and the tag's are filled. Otherwise the tag follows the word."""
    lines = sentence.lines.copy()
    if layout.format == "vertical" and is_break(lines[-1], layout._replace(markup=False)):
        lines[-1] = lines[-1].strip(" \t") and HASHES + layout.separator + HASHES
    place = layout.header - sentence.start
    if layout.header and 0 <= place < len(lines) and max(layout.tags) > len(layout.names):
        lines[place] = filled(lines[place], ["pos"], layout)
    for place, tag in zip(sentence.places, tags):
        if layout.names:
            lines[place] = filled(lines[place], parts_of(tag, len(layout.tags)), layout)
        else:
            lines[place] = after_word(lines[place], tag, layout)
    return lines


def filled(line: str, parts: list[str], layout: Layout) -> str:
    """The other cells stay exactly as they were."""
    if layout.format == "csv":
        row = raw_cells(line, layout.separator)
        parts = [cell_for(part, layout.separator) for part in parts]
    else:
        row = line.split("\t") if "\t" in line.strip(" \t") else cells(line, layout)
    row += [""] * (max(layout.tags) - len(row))
    for column, part in zip(layout.tags, parts):
        row[column - 1] = part
    return layout.separator.join(row)


def after_word(line: str, tag: str, layout: Layout) -> str:
    if layout.format == "csv":
        row = raw_cells(line, layout.separator)
        row.insert(layout.word, cell_for(tag, layout.separator))
    else:
        row = [*cells(line, layout)[: layout.word], tag]
    return layout.separator.join(row)
