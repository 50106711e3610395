"""The runner-up at a word: the best path that gives it another tag."""

from __future__ import annotations

from functools import partial
from math import inf
from typing import Callable, Tuple, TypedDict

from ..core.viterbi import Arc, State
from ..model import forward_backward

TERMS = ("transition", "emission")
Terms = Callable[[int, State, str], Tuple[float, float]]  # of the arc at a step, to a tag


class RunnerUp(TypedDict):
    """The best path that has another tag at a word, and the term where it loses the most."""

    tag: str
    behind: float  # in bits; below 0, pruning lost a better path
    term: str  # "transition" or "emission"
    step: int  # the index of that term's word
    against: float  # what the term costs the runner-up, in bits


def runner_up(
    terms: Terms, crossings: list[forward_backward.Crossing], i: int, path: list[State]
) -> RunnerUp | None:
    """`path` is the chosen one, from the start state on."""
    detour = best_detour(crossings, i, path)
    if not detour:
        return None
    losses = []
    for step, (source, target, _) in detour.items():
        ours = terms(step, path[step], path[step + 1][-1])
        theirs = terms(step, source, target[-1])
        losses += [(a - b, term, step) for term, a, b in zip(TERMS, ours, theirs)]
    against, term, step = max(losses)
    behind = sum(loss for loss, _, _ in losses)
    _, rival, _ = detour[i]
    return RunnerUp(tag=rival[-1], behind=behind, term=term, step=step, against=against)


def best_detour(
    crossings: list[forward_backward.Crossing], i: int, path: list[State]
) -> dict[int, Arc]:
    """The arcs, by step, where the best path with another tag at step i is off the chosen one."""

    def best(step: int, is_wanted: Callable[[State, State], bool]) -> Arc | None:
        found, best_score = None, -inf
        for arc, score in zip(crossings[step].arcs, crossings[step].through()):
            source, target, _ = arc
            if score > best_score and is_wanted(source, target):
                found, best_score = arc, score
        return found

    rival = best(i, lambda _, target: target[-1] != path[i + 1][-1])
    if rival is None:
        return {}
    detour = {i: rival}
    first, last, _ = rival
    step = i
    while first != path[step] and (arc := best(step - 1, partial(reaches, first))):
        step -= 1
        detour[step] = arc
        first, _, _ = arc
    for step in range(i + 1, len(crossings)):
        if last == path[step] or not (arc := best(step, partial(leaves, last))):
            break
        detour[step] = arc
        _, last, _ = arc
    return detour


def reaches(state: State, source: State, target: State) -> bool:
    return target == state


def leaves(state: State, source: State, target: State) -> bool:
    return source == state
