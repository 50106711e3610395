"""A tag dictionary: a word and its tags on each line, or the pairs of some tagged text."""

from __future__ import annotations

import os
from itertools import chain, islice
from typing import Iterable, Sequence

from ..errors import TaggerError, quote
from .layout import VERTICAL, Hints, Layout
from .lines import Line, read_lines
from .paths import Path, display
from .recognising.formats import recognise
from .recognising.sample import MOST, NEARLY_ALL, SAMPLE, rows_of
from .recognising.with_tags import share_joined
from .rows import cells, first_token
from .sentences import is_markup, tokens
from .tagged import gathered, read_corpus, source_of
from .tags import TagSet


def read_dictionary(path: Path, encoding: str | None, trained: Layout) -> dict[str, list[str]]:
    """Tagged text has its tags where the `trained` text has them."""
    name, hints = display(path), Hints(encoding=encoding)
    if trained.joined and trained.separator not in "/_ ":
        hints = hints._replace(separator=trained.separator)
    lines = read_lines(path, encoding)
    sample = [] if os.path.isdir(path) else list(islice(lines, SAMPLE))
    pairs: Iterable[tuple[str, str]]
    if os.path.isdir(path):
        pairs = chain.from_iterable(read_corpus(path, hints, trained))
    elif is_text(sample, recognise(sample, hints)):
        source = source_of(name, chain(sample, lines), hints, trained)
        pairs = chain.from_iterable(gathered([source], name, hints))
    else:
        pairs = listed_pairs(chain(sample, lines), name)
    dictionary: dict[str, list[str]] = {}
    for word, tag in dict.fromkeys(pairs):
        dictionary.setdefault(word, []).append(tag)
    if not dictionary:
        raise TaggerError("the dictionary is empty; put a word and its tags on each line", name)
    return dictionary


def is_text(sample: Sequence[Line], layout: Layout | None) -> bool:
    if layout is None:
        return False
    if layout.format in ("slash", "vertical") and layout.joined:
        firsts = [first_token(line) for _, line in sample if not is_markup(line)]
        return share_joined(firsts, layout.separator) > MOST
    if layout.format != "vertical" or layout.names or layout.word > 1:
        return True
    # Running text repeats itself, where a dictionary has no need to.
    rows = [tuple(row) for row in rows_of(sample, layout)]
    return not rows or len(set(rows)) < NEARLY_ALL * len(rows)


def listed_pairs(lines: Iterable[Line], name: str) -> Iterable[tuple[str, str]]:
    """Before a tab, the word may hold spaces."""
    tags = TagSet()
    for number, line in lines:
        word, *rest = cells(line, VERTICAL) or [""]
        try:
            if word and not rest:
                raise TaggerError(f"{quote(word)} has no tags; list them after it")
            yield from [(word, tags[tag]) for tag in tokens(" ".join(rest))]
        except TaggerError as error:
            raise TaggerError(str(error), name, number) from None
