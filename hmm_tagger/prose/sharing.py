"""Read prose in several processes. Paragraphs do not depend on each other."""

from __future__ import annotations

from functools import partial
from itertools import chain, groupby, islice
from typing import Callable, Iterable, Iterator, List, Union

from ..model.search import batches, spread
from ..text.lines import Line
from ..text.sentences import Sentence
from .atoms import runs_of

Read = Callable[[Iterable[Line]], Iterator[Sentence]]
Part = Union[List[Line], Sentence]  # a paragraph to be read, or a sentence that has been

MOST_LINES = 200  # of a paragraph that is sent whole. A longer one is read here, as it streams
CHARACTERS_A_TOKEN = 5


def shared(read: Read, lines: Iterable[Line], jobs: int) -> Iterator[Sentence]:
    """The same sentences as read(lines)."""
    if jobs == 1:
        return read(lines)
    parts = batches(parts_of(read, lines), size)
    return chain.from_iterable(spread(partial(read_all, read), parts, jobs))


def parts_of(read: Read, lines: Iterable[Line]) -> Iterator[Part]:
    for _, paragraph in groupby(lines, has_text):
        head = list(islice(paragraph, MOST_LINES))
        if len(head) < MOST_LINES:
            yield head
        else:
            yield from read(chain(head, paragraph))  # noqa: B031 - it goes on after the head


def has_text(line: Line) -> bool:
    _, text = line
    return any(runs_of(text))


def size(part: Part) -> int:
    if isinstance(part, Sentence):
        return len(part.words)
    return sum(len(text) for _, text in part) // CHARACTERS_A_TOKEN


def read_all(read: Read, parts: list[Part]) -> list[Sentence]:
    sentences: list[Sentence] = []
    for part in parts:
        sentences += [part] if isinstance(part, Sentence) else read(part)
    return sentences
