"""Viterbi over a paragraph, one chunk at a time. A state is the last word and the last tags.

A branch holds the states that share a last word, so it is a column of the ordinary trellis.
"""

from __future__ import annotations

from math import inf
from typing import Iterable, Iterator, NamedTuple, Sequence

from ...core.hmm import EDGE
from ...core.viterbi import Column, State, advance
from ...model.emissions import EDGE_ENTRY, WordEntry
from ...model.model import Model
from ...model.normalization import FIRST
from ...model.pruning import Pruning
from ...model.search import MAX_STATES
from .segmentations import Segmentation

# In bits. It replaces the model's margin where a chunk has several segmentations.
AMBIGUOUS_MARGIN = 5.0


class SentenceStart:
    """The chunk at which a sentence began."""

    def __init__(self, position: int, finished: Hypothesis | None = None) -> None:
        self.position = position  # the index of the chunk
        self.finished = finished  # the sentence before, until it has been yielded


class Hypothesis(NamedTuple):
    """A sentence so far, as a linked list from its last word back."""

    start: SentenceStart
    initial: str = ""  # its first letter, once it has one
    before: Hypothesis | None = None
    tag: str = EDGE
    segmentation: Segmentation | None = None  # set only at the first word of a chunk


class Branch(NamedTuple):
    """A column of the trellis whose states share their last word."""

    last: WordEntry
    column: Column
    paths: dict[State, Hypothesis]  # the best hypothesis that ends in each state


class _LiveBranch(NamedTuple):
    """A branch that survived pruning, with what is left of the margin for it."""

    branch: Branch
    pruning: Pruning


def find_first_letter(word: str) -> str:
    """Return the first letter of a word, or "" if it has none."""
    return next(filter(str.isalpha, word), "")


def find_best_hypothesis(branches: Iterable[Branch]) -> tuple[float, Hypothesis]:
    """Return the best score in any of the branches, and its hypothesis."""
    best, found = -inf, None
    for _, column, paths in branches:
        for state, delta in column.items():
            if delta > best:
                best, found = delta, paths[state]
    assert found, "some path always survives"
    return best, found


def _prune_branches(branches: list[Branch], margin: float) -> list[_LiveBranch]:
    """Return the branches that are within the margin of the best one."""
    bests = [max(branch.column.values()) for branch in branches]
    threshold = max(bests) - margin
    live = zip(branches, (Pruning(best - threshold, MAX_STATES) for best in bests))
    return [_LiveBranch(branch, pruning) for branch, pruning in live if pruning.margin >= 0]


def _merge_branches(branches: Sequence[Branch]) -> Branch:
    """Merge branches that have come to the same word. Each state keeps its better hypothesis."""
    last, column, paths = branches[0]
    for other in branches[1:]:
        for state, delta in other.column.items():
            if delta > column.get(state, -inf):
                column[state], paths[state] = delta, other.paths[state]
    return Branch(last, column, paths)


class SegmentationLattice:
    """Extends hypotheses through the segmentations of each chunk."""

    def __init__(self, model: Model) -> None:
        self.hmm, self.lookup = model.hmm, model.lookup
        self.pruning = Pruning(model.settings.margin, MAX_STATES)
        self.single_branch_pruning = self.pruning._replace(skips_forced_arcs=True)

    def begin(self, start: SentenceStart, delta: float = 0.0) -> Branch:
        """Return the branch that begins a sentence with this score."""
        state = self.hmm.start
        return Branch(EDGE_ENTRY, {state: delta}, {state: Hypothesis(start)})

    def extend(
        self, branch: Branch, segmentation: Segmentation, i: int, pruning: Pruning
    ) -> Branch:
        """Take one step of Viterbi, to word i of a segmentation."""
        word, is_first = segmentation.spelt[i], branch.last is EDGE_ENTRY
        entry = (self.lookup.first if is_first else self.lookup.later)[word]
        if segmentation.given:
            case, first = self.lookup.case[word], FIRST if is_first else ""
            entry = self.lookup.restrict(entry, segmentation.given[i], case, first)
        begun = None if i else segmentation
        arcs = self.hmm.step(pruning, None, (branch.last, entry), 1, branch.column)
        column, back = advance(branch.column, arcs)
        paths = {}
        for state, source in back.items():
            path = branch.paths[source]
            initial = path.initial or find_first_letter(word)
            paths[state] = Hypothesis(path.start, initial, path, state[-1], begun)
        return Branch(entry, column, paths)

    def advance_chunk(
        self, branches: list[Branch], segmentations: list[Segmentation]
    ) -> list[Branch]:
        """Go through one chunk: from every branch, by every segmentation."""
        if len(branches) == len(segmentations) == 1:
            only = _LiveBranch(branches[0], self.single_branch_pruning)
            return [self._follow([only], segmentations[0])]
        live = [_LiveBranch(branch, self.pruning) for branch in branches]
        if len(segmentations) > 1:
            live = _prune_branches(branches, AMBIGUOUS_MARGIN)
        found = []
        for segmentation in segmentations:
            branch = self._follow(live, segmentation)
            for state in branch.column:
                branch.column[state] += segmentation.weight
            found.append(branch)
        return [branch for branch, _ in _prune_branches(found, self.pruning.margin)]

    def _follow(self, live: list[_LiveBranch], segmentation: Segmentation) -> Branch:
        branch = _merge_branches([self.extend(x, segmentation, 0, pruning) for x, pruning in live])
        for i in range(1, len(segmentation.spelt)):
            widest = max(pruning for _, pruning in live)
            branch = self.extend(branch, segmentation, i, widest)
        return branch

    def score_endings(self, branches: Iterable[Branch]) -> Iterator[tuple[float, Hypothesis]]:
        """Yield δ + log P(end | state) for each state, with its hypothesis."""
        for last, column, paths in branches:
            for state, delta in column.items():
                yield delta + self.log_end(last, state), paths[state]

    def log_end(self, last: WordEntry, state: State) -> float:
        """Return log₂ P(end | the last word and tags)."""
        transition, _ = self.hmm.terms((last, EDGE_ENTRY), 1, state, EDGE)
        return transition
