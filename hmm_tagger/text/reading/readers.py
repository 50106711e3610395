"""The reader for each layout."""

from __future__ import annotations

from typing import Iterable, Iterator

from ..layout import TREES, Layout
from ..lines import Line
from ..sentences import Sentence, limited
from .chunks import read_chunks
from .slash import read_slash
from .table import ranges_in, read_table
from .trees import read_trees


def read_sentences(lines: Iterable[Line], layout: Layout, name: str) -> Iterator[Sentence]:
    penn = read_trees if layout.separator == TREES.separator else read_chunks
    read = {"slash": read_slash, "penn": penn}.get(layout.format, read_table)
    sentences = limited(read(lines, layout), name)
    if layout.counter:
        return (x._replace(ranges=ranges_in(x, layout)) for x in sentences)
    return sentences
