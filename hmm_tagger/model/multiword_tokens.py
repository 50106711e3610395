"""The tables of multiword tokens, such as French `au` for the words `à le`."""

from __future__ import annotations

from typing import Mapping, NamedTuple

from ..core.counts import Table
from .normalization import fold_case
from .tables import group_by_key

# Three tables, which a model has only if its corpus had multiword tokens. A context is what was
# written, and then the words that it stands for. An ending's first item is what it adds to its
# stem, if anything.
WHOLE_FORMS, BEGINNINGS, ENDINGS = "contractions", "beginnings", "endings"
# Where the words begin in a context of each table.
FIRST_WORD_INDEX = {WHOLE_FORMS: 1, BEGINNINGS: 1, ENDINGS: 2}
CONTRACTED, ADJACENT = "contracted", "adjacent"  # the two counts of a row
MIN_STEM_LETTERS = 2


class MultiwordAnalysis(NamedTuple):
    """One sequence of words that a written form may stand for."""

    words: tuple[str, ...]
    times: float
    share: float  # P(written so | those words)


def multiword_key(written: str) -> str:
    """Return the spelling under which a multiword token, or one of its words, is counted."""
    return fold_case(written).replace("’", "'")


def group_by_form(tables: Mapping[str, Table], name: str) -> dict[str, list[MultiwordAnalysis]]:
    """Return the analyses in one of the three tables, grouped by what was written."""
    return group_by_key(
        (written, MultiwordAnalysis(tuple(words), row[CONTRACTED], row[CONTRACTED] / row[ADJACENT]))
        for (written, *words), row in sorted(tables.get(name, {}).items())
    )
