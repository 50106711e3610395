"""What a treebank's range lines say: that `au` is written for the words `à le`."""

from __future__ import annotations

from typing import Mapping, NamedTuple

from ..core.counts import Table
from .normalization import folded

# Three tables, which a model has only if its corpus had ranges. A context is what was written and
# then the words that it stands for. An ending's first item is what it adds to its stem, if any.
WHOLE_FORMS, BEGINNINGS, ENDINGS = "contractions", "beginnings", "endings"
FIRST_WORD = {WHOLE_FORMS: 1, BEGINNINGS: 1, ENDINGS: 2}  # its place in a context
CONTRACTED, ADJACENT = "contracted", "adjacent"  # the two counts of a row
SHORTEST_STEM = 2  # letters


class Contraction(NamedTuple):
    words: tuple[str, ...]
    times: float
    share: float  # P(written so | those words)


def key_of(written: str) -> str:
    return folded(written).replace("’", "'")


def by_written(tables: Mapping[str, Table], name: str) -> dict[str, list[Contraction]]:
    found: dict[str, list[Contraction]] = {}
    for (written, *words), row in sorted(tables.get(name, {}).items()):
        times = row[CONTRACTED]
        contraction = Contraction(tuple(words), times, times / row[ADJACENT])
        found.setdefault(written, []).append(contraction)
    return found
