"""The tags that a word was seen with and that its column of the trellis lacks, and why."""

from __future__ import annotations

from typing import Collection, Iterator, Sequence, TypedDict

from ..core.hmm import EDGE
from ..model.emissions import Entry
from ..model.model import Model


class Removal(TypedDict):
    tag: str
    count: float  # how often the word had it
    by: str  # "dictionary", "candidates", "sparse" or "pruning"


def removals(
    model: Model, words: Sequence[str], entries: Sequence[Entry], kept: Sequence[Collection[str]]
) -> Iterator[list[Removal]]:
    """For each word."""
    spelt = model.lookup.spelt(words)
    for word, entry, allowed, tags in zip(spelt, entries, reachable(model, entries), kept):
        removed = []
        for t, count in model.guesser.vocabulary.tags(entry.w).items():
            if t not in entry.scores:
                by = "dictionary" if model.lookup.listed(word) else "candidates"
            else:
                by = "pruning" if t in allowed else "sparse"
            if t not in tags:
                removed.append(Removal(tag=t, count=count, by=by))
        yield removed


def reachable(model: Model, entries: Sequence[Entry]) -> Iterator[Collection[str]]:
    """For each word, the tags that the sparse rule lets some path take."""
    candidates = [entry.scores for entry in entries]
    if not model.sparse:
        yield from candidates
        return
    tags = {EDGE}
    for allowed in model.sparse.allowed(candidates):
        tags = {t for t1 in tags for t in allowed[t1]}
        yield tags
