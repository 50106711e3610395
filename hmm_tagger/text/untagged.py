"""Recognise a text to be tagged that plainly has a sentence on each line, and needs no detection.

The rule is cautious. A text that fails it goes to detection, which may still find sentences.
"""

from __future__ import annotations

import re
from itertools import islice
from typing import Collection, NamedTuple

from .layout import SLASH, Column, FileOptions, TrainingConventions
from .lines import LineStream
from .sample import MAX_SAMPLE_LINES, MAX_SAMPLED_CHARACTERS, MAX_TITLE_LINES, get_first_token
from .sentences import is_blank, split_tokens

MAX_TAGGED_ROW_COLUMNS = 4  # a longer line is a sentence, even if its second word is a tag
# How a comment, markup, JSON, or the lines that a spreadsheet puts above its header may start.
NOT_A_SENTENCE = r'[\s",;]*([#%<[{]|sep=|-DOCSTART-|$)'
JOINED_CELLS = r"(?<!\d)[,;]|[,;](?!\d)"  # matches word,tag but not 1,000


class GivenTagOptions(NamedTuple):
    """The options about the tags that are already in TEST."""

    keep: bool = False
    columns: tuple[Column, ...] = ()  # the columns to read; `FileOptions.tags` are those to write


def has_plain_sentences(
    stream: LineStream, options: FileOptions, conventions: TrainingConventions
) -> bool:
    """Return whether nothing suggests another format. The stream keeps the lines that were seen."""
    has_options = options.format not in ("auto", SLASH) or options.separator or options.imply_table
    if has_options or conventions.has_word_per_row:
        return False
    opening = []
    for number, line in islice(stream, MAX_SAMPLE_LINES):
        opening.append((number, line))
        if not is_blank(line):
            break
    later = stream.take_arrived(2 * MAX_TITLE_LINES)
    stream.put_back([*opening, *later])
    if not opening:
        return True
    _, first = opening[-1]
    if not _is_sentence(first, conventions.tags):
        return False
    return not any(_may_be_below_title(line) for _, line in later)


def _is_sentence(line: str, tags: Collection[str]) -> bool:
    r"""Return whether a line could not be a row, a header, a comment or markup.

    >>> [_is_sentence(x, {"DT"}) for x in ("Yes , 1,000 left", "The DT", "1 The", "id,word", "# a")]
    [True, False, False, False, False]
    """
    if re.match(NOT_A_SENTENCE, line[:MAX_SAMPLED_CHARACTERS]) or "\t" in line:
        return False
    tokens = split_tokens(line)
    if "_" in tokens or any(map(_has_cells, tokens)):  # CoNLL-U fills an empty field with _
        return False
    is_short = 1 < len(tokens) <= MAX_TAGGED_ROW_COLUMNS
    is_numbered = len(tokens) == 2 and tokens[0][0].isdecimal()
    return not (is_numbered or (is_short and tokens[1] in tags))


def _has_cells(token: str) -> bool:
    return len(token) > 1 and bool(re.search(JOINED_CELLS, token))


def _may_be_below_title(line: str) -> bool:
    """Return whether a line could be a header of CSV, or XML. The first would then be a title."""
    return _has_cells(get_first_token(line)) or line.lstrip().startswith("<")
