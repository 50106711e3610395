"""Put the tags into the lines of a sentence."""

from __future__ import annotations

from typing import Sequence

from ..layout import Layout
from ..lines import PADDING
from ..rows import HASHES, cells, is_break, parts_at_spaces, parts_of
from ..sentences import Sentence, is_blank
from ..spreadsheet import cell_for, raw_cells


def write_slash(sentence: Sentence, tags: Sequence[str], layout: Layout) -> list[str]:
    if not sentence.words and not is_blank("".join(sentence.lines)):
        return sentence.lines  # markup
    return [" ".join(map(layout.separator.join, zip(sentence.words, tags)))]


def write_table(sentence: Sentence, tags: Sequence[str], layout: Layout) -> list[str]:
    """Named columns are kept, and the tag's are filled. Otherwise the tag follows the word."""
    lines = sentence.lines.copy()
    if layout.format == "vertical" and is_break(lines[-1], layout._replace(markup=False)):
        lines[-1] = "" if is_blank(lines[-1]) else HASHES + layout.separator + HASHES
    place = layout.header - sentence.start
    if layout.added and 0 <= place < len(lines):
        lines[place] = widened(lines[place], layout)
    for place, tag in zip(sentence.places, tags):
        if layout.names:
            lines[place] = filled(lines[place], parts_of(tag, len(layout.tags)), layout)
        else:
            lines[place] = after_word(lines[place], tag, layout)
    return lines


def widened(header: str, layout: Layout) -> str:
    """With the names of the columns that are added."""
    if layout.format == "conllu":
        return " ".join([header.rstrip(), *map(str.upper, layout.added)])
    return filled(header, list(layout.added), layout)


def filled(line: str, parts: list[str], layout: Layout) -> str:
    """The other cells stay exactly as they were."""
    if layout.format == "csv":
        row = raw_cells(line, layout.separator)
        parts = [cell_for(part, layout.separator) for part in parts]
    elif layout.format == "conllu":
        row, parts = line.split("\t"), [part.replace(" ", "_") for part in parts]
    else:
        is_spaced = "\t" not in line.strip(PADDING) and parts_at_spaces(layout)
        row = cells(line, layout) if is_spaced else line.split("\t")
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
