"""Viterbi over a paragraph, a run at a time. A state is the last word and the last tags.

A branch holds the states that share a last word, so it is a column of the ordinary trellis.
"""

from __future__ import annotations

from math import inf
from typing import Iterable, Iterator, NamedTuple, Sequence

from ...core.hmm import EDGE
from ...core.viterbi import Column, State, advance
from ...model.emissions import EDGE_ENTRY, WordEntry
from ...model.model import Model
from ...model.pruning import Pruning
from ...model.search import MOST_STATES
from .segmentations import Reading

RIVALS_MARGIN = 5.0  # bits, in place of the model's margin, where a run has several readings


class Start:
    """Where a sentence began."""

    def __init__(self, position: int, finished: Path | None = None) -> None:
        self.position = position  # in runs
        self.finished = finished  # the sentence before, until it has been given out


class Path(NamedTuple):
    """A sentence so far, from its last word back."""

    start: Start
    initial: str = ""  # its first letter, once it has one
    before: Path | None = None
    tag: str = EDGE
    reading: Reading | None = None  # at the first word of each run


class Branch(NamedTuple):
    last: WordEntry
    column: Column
    paths: dict[State, Path]  # the best to each state


class Rival(NamedTuple):
    branch: Branch
    pruning: Pruning


def initial_of(word: str) -> str:
    return next(filter(str.isalpha, word), "")


def best_of(branches: Iterable[Branch]) -> tuple[float, Path]:
    best, found = -inf, None
    for _, column, paths in branches:
        for state, delta in column.items():
            if delta > best:
                best, found = delta, paths[state]
    assert found, "some path always survives"
    return best, found


def within(branches: list[Branch], margin: float) -> list[Rival]:
    """Those that are not too far behind the best, each with what is left of the margin."""
    bests = [max(branch.column.values()) for branch in branches]
    least = max(bests) - margin
    rivals = zip(branches, (Pruning(best - least, MOST_STATES) for best in bests))
    return [Rival(branch, pruning) for branch, pruning in rivals if pruning.margin >= 0]


def merged(branches: Sequence[Branch]) -> Branch:
    """Branches that have come to the same word: each state keeps its better path."""
    last, column, paths = branches[0]
    for other in branches[1:]:
        for state, delta in other.column.items():
            if delta > column.get(state, -inf):
                column[state], paths[state] = delta, other.paths[state]
    return Branch(last, column, paths)


class Trellis:
    def __init__(self, model: Model) -> None:
        self.hmm, self.lookup = model.hmm, model.lookup
        self.pruning = Pruning(model.settings.margin, MOST_STATES)
        self.unrivalled = self.pruning._replace(quick=True)

    def begun(self, start: Start, delta: float = 0.0) -> Branch:
        state = self.hmm.start
        return Branch(EDGE_ENTRY, {state: delta}, {state: Path(start)})

    def extended(
        self, branch: Branch, word: str, reading: Reading | None, pruning: Pruning
    ) -> Branch:
        """One step of Viterbi. `reading` is the one that begins with this word, if any."""
        entries = self.lookup.first if branch.last is EDGE_ENTRY else self.lookup.later
        entry = entries[word]
        arcs = self.hmm.step(pruning, {}, (branch.last, entry), 1, branch.column)
        column, back = advance(branch.column, arcs)
        paths = {}
        for state, source in back.items():
            path = branch.paths[source]
            initial = path.initial or initial_of(word)
            paths[state] = Path(path.start, initial, path, state[-1], reading)
        return Branch(entry, column, paths)

    def onward(self, branches: list[Branch], readings: list[Reading]) -> list[Branch]:
        """Through one run: from every branch, by every reading."""
        if len(branches) == len(readings) == 1:
            return [self.read([Rival(branches[0], self.unrivalled)], readings[0])]
        rivals = [Rival(branch, self.pruning) for branch in branches]
        if len(readings) > 1:
            rivals = within(branches, RIVALS_MARGIN)
        found = []
        for reading in readings:
            branch = self.read(rivals, reading)
            for state in branch.column:
                branch.column[state] += reading.weight
            found.append(branch)
        return [branch for branch, _ in within(found, self.pruning.margin)]

    def read(self, rivals: list[Rival], reading: Reading) -> Branch:
        first, *others = reading.spelt
        branch = merged([self.extended(x, first, reading, pruning) for x, pruning in rivals])
        widest = max(pruning for _, pruning in rivals)
        for word in others:
            branch = self.extended(branch, word, None, widest)
        return branch

    def endings(self, branches: Iterable[Branch]) -> Iterator[tuple[float, Path]]:
        """For each state, δ + log P(end | state), and its path."""
        for last, column, paths in branches:
            for state, delta in column.items():
                yield delta + self.log_end(last, state), paths[state]

    def log_end(self, last: WordEntry, state: State) -> float:
        transition, _ = self.hmm.terms((last, EDGE_ENTRY), 1, state, EDGE)
        return transition
