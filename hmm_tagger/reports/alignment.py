"""Line up a tagger's output with the answers, word for word."""

from __future__ import annotations

from itertools import zip_longest
from typing import Iterator, Sequence

from ..errors import TaggerError, quote
from ..model.words import form
from ..text.formats import SCORES, Layout, Sentence, cells
from ..text.hints import Hints
from ..text.lines import display
from ..text.tagged import tagged_sentences
from .metrics import Outcome


def aligned(out: str, answer: str, hints: Hints, trained: Layout | None) -> Iterator[Outcome]:
    _, givens = tagged_sentences(out, hints, trained, ours=True)
    _, rights = tagged_sentences(answer, hints, trained)
    empty = True
    for given, right in zip_longest(givens, rights):
        if not given or not right:
            longer, shorter = (out, answer) if given else (answer, out)
            cause = f"{display(shorter)} ends before this sentence; compare files of the same text"
            raise TaggerError(cause, display(longer), place(given or right, 0))
        for i, (a, b) in enumerate(zip_longest(given.words, right.words, fillvalue="")):
            if a != b and form(a) != form(b):
                a, b = (quote(word) if word else "the end of a sentence" for word in (a, b))
                there = f"{display(answer)}:{place(right, i)}"
                cause = f"found {a} where {there} has {b}; compare files of the same text"
                raise TaggerError(cause, display(out), place(given, i))
        empty = False
        yield Outcome(right.words, right.tags, paths(given))
    if empty:
        raise TaggerError("there are no tagged words to score; check the files", display(answer))


def place(sentence: Sentence, word: int) -> int:
    return sentence.start + sentence.places[min(word, len(sentence.places) - 1)]


def paths(sentence: Sentence) -> Sequence[Sequence[str]]:
    """N-best output has a column for each path."""
    if not any(line.startswith(SCORES) for line in sentence.lines[: sentence.places[0]]):
        return [sentence.tags]
    return list(zip(*(map(form, cells(sentence.lines[i])[1:]) for i in sentence.places)))
