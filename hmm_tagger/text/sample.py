"""The first lines of a file, which of them are data, and how many make a pattern."""

from __future__ import annotations

import re
from collections import Counter
from itertools import filterfalse, islice
from typing import Iterable, Sequence

from .lines import PADDING, Line
from .sentences import is_blank, is_markup, split_tokens

Sample = Sequence[Line]

MAX_SAMPLE_LINES = 2000
MAX_SHAPE_LINES = 200  # enough to show a table's shape
MAX_SAMPLED_CHARACTERS = 2000  # only the start of a long line is looked at
MAX_TITLE_LINES = 5  # a title may take this many lines above a table's header
# A file this short may well be one sentence, or all one-word sentences.
MAX_SHORT_FILE_LINES = 20
MIN_EXAMPLES = 3  # fewer lines or words than this show no pattern
MAJORITY, NEARLY_ALL = 0.5, 0.9

SETTING_COMMENT = r"# *(\S+ *=|new(doc|par)(?!\S))[^\t]*"  # matches # sent_id = 1
CAPTION_COMMENT = r"#+ +\w[\w ]*[^\W\dA-Z]:(\s|$)"  # matches # Exported: 3 May
FIRST_TOKEN = re.compile(f"[{PADDING}]*([^{PADDING}]*)")


def is_mostly(facts: Iterable[object], share: float = MAJORITY) -> bool:
    """Return whether more than this share of the facts are true."""
    counts = Counter(map(bool, facts))
    return counts[True] > share * (counts[True] + counts[False])


def is_nearly_all(facts: Iterable[object]) -> bool:
    """Return whether at least nine in ten of the facts are true."""
    counts = Counter(map(bool, facts))
    return counts[True] >= NEARLY_ALL * (counts[True] + counts[False])


def get_first_token(line: str) -> str:
    """Return the first token of a line, or "" if it is blank."""
    found = FIRST_TOKEN.match(line)
    return found[1] if found else ""


def is_annotation_line(line: str) -> bool:
    r"""Return whether a line is a comment or a document mark of TnT or CoNLL.

    A tab right after `%%` makes it a word.

    >>> [is_annotation_line(x) for x in ("%% a note", "-DOCSTART- O", "# sent_id = 1", "%%\tSYM")]
    [True, True, True, False]
    """
    first = get_first_token(line)
    if first.startswith("%%"):
        return not line.startswith(first + "\t")
    if first.startswith("#"):
        return bool(re.fullmatch(SETTING_COMMENT, line.strip()))
    return first == "-DOCSTART-"


def is_comment(line: str, width: int = 0) -> bool:
    r"""Return whether a line is a `#` and then text, and could not be a row whose word is `#`.

    `width` is the number of columns, if spaces separate them.

    >>> [is_comment(x) for x in ("# Exported: 3 May", "# notes", "#\tSYM", "# SYM")]
    [True, True, False, False]
    >>> is_comment("# sym b-np", width=3)
    False
    """
    if "#" not in line:
        return False
    text = line.strip(PADDING)
    if re.match(CAPTION_COMMENT, text):
        return True
    mark, *rest = split_tokens(text)
    if "\t" in text or not rest or not re.fullmatch(r"#+|#\w+:", mark):
        return False
    if width:
        return 1 + len(rest) != width
    return len(rest) > 1 or not _is_tag_like(rest[0])


def _is_tag_like(text: str) -> bool:
    """Return whether a cell could be a tag: it has no lower case, and is not a number.

    >>> [_is_tag_like(x) for x in ("NN", "$", "dog", "12")]
    [True, True, False, False]
    """
    return text == text.upper() and not text.isdecimal()


def is_non_data(line: str) -> bool:
    """Return whether a line is not data in any table, and so says nothing about the format."""
    return is_blank(line) or is_markup(line) or is_annotation_line(line) or is_comment(line)


def select_data_lines(sample: Sample) -> list[str]:
    """Return the first lines that may be data, each cut to a bounded length."""
    lines = (line[:MAX_SAMPLED_CHARACTERS] for _, line in sample)
    return list(islice(filterfalse(is_non_data, lines), MAX_SHAPE_LINES))
