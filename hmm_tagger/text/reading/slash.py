"""A sentence a line, as word/TAG or as bare words."""

from __future__ import annotations

from functools import partial
from typing import Iterable, Iterator

from ...cache import Cache
from ...errors import TaggerError
from ..layout import Layout
from ..lines import Line
from ..sentences import Sentence, is_markup, split_token, tokens

CACHED_TOKENS = 1 << 17


def read_slash(lines: Iterable[Line], layout: Layout) -> Iterator[Sentence]:
    pairs = Cache(partial(split_token, layout.separator), CACHED_TOKENS)
    for number, line in lines:
        words = [] if layout.markup and is_markup(line) else tokens(line)
        tags, faults = [], []
        if layout.tagged and words:
            try:
                words, tags = map(list, zip(*map(pairs.__getitem__, words)))
            except TaggerError as error:
                faults.append((number, str(error)))
        yield Sentence(number, [line], [0] * len(words), words, tags, faults)
