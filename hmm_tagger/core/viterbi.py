"""Viterbi's algorithm in log space. It sees scored arcs, and never words or counts.

δ(target) = max over the arcs into it of  δ(source) + log P(arc)
"""

from __future__ import annotations

from math import inf
from typing import Callable, Dict, Iterable, Tuple

State = Tuple[str, ...]  # the last tag, or the last few, oldest first
Column = Dict[State, float]  # δ: the log probability of the best path to each state
Pointers = Dict[State, State]  # where that path came from
Arc = Tuple[State, State, float]  # source, target and log probability
Step = Callable[[Column], Iterable[Arc]]  # the arcs of one word, from the states before it


def advance(column: Column, arcs: Iterable[Arc]) -> tuple[Column, Pointers]:
    """The next column of the trellis, and its back-pointers."""
    delta: Column = {}
    back: Pointers = {}
    for source, target, log_p in arcs:
        score = column[source] + log_p
        if score > delta.get(target, -inf):
            delta[target] = score
            back[target] = source
    return delta, back


def viterbi(start: State, steps: Iterable[Step]) -> list[State]:
    """The best path: a state for each step."""
    column = {start: 0.0}
    pointers = []
    for arcs_from in steps:
        column, back = advance(column, arcs_from(column))
        pointers.append(back)

    state = max(column, key=lambda state: column[state])
    path = []
    for back in reversed(pointers):
        path.append(state)
        state = back[state]
    return path[::-1]
