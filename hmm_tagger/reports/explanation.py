"""Why a sentence got its tags: the decoder's own trellis, and the recursion behind each term."""

from __future__ import annotations

from functools import partial
from math import inf
from typing import Callable, Sequence, Tuple, TypedDict

from ..core.hmm import EDGE
from ..core.viterbi import Arc, State, advance, viterbi
from ..methods import sweeps
from ..model.candidates import EDGE_ENTRY
from ..model.model import Model
from ..model.pruned import Pruning, ranked
from ..search import MOST_STATES, WIDER
from .recursions import Recursion, recursions_of

TERMS = ("transition", "emission")
Terms = Callable[[int, State, str], Tuple[float, float]]  # of the arc at a step, to a tag


class Cell(TypedDict):
    """A state of the trellis, and the best arc into it. Scores are log₂."""

    state: list[str]
    tag: str
    delta: float
    back: list[str]  # the state before it
    transition: float
    emission: float
    chosen: bool


class RunnerUp(TypedDict):
    """The best path that has another tag at a word, and the term where it loses the most."""

    tag: str
    behind: float  # in bits; below 0, pruning lost a better path
    term: str  # "transition" or "emission"
    step: int  # the index of that term's word
    against: float  # what the term costs the runner-up, in bits


class Step(TypedDict):
    word: str  # "" for the end of the sentence
    tag: str
    transition: float
    emission: float
    states: list[Cell]  # best first
    recursions: dict[str, Recursion]  # for the chosen path, by chain
    runner_up: RunnerUp | None


class Explanation(TypedDict):
    words: list[str]
    tags: list[str]
    score: float  # the sum of the steps' transitions and emissions
    is_probability: bool  # whether the score is log₂ P(words, tags), or serves only to compare
    steps: list[Step]


def explain(model: Model, words: Sequence[str]) -> Explanation:
    entries, margin = model.lookup.entries(words), model.settings.margin
    terms = partial(model.hmm.terms, [*entries, EDGE_ENTRY])  # at -1, that is the start too
    pruning = Pruning(margin, MOST_STATES)
    lattice = model.lattice(entries, pruning)
    path = [lattice.start, *viterbi(*lattice)]
    tags = [state[-1] for state in path[1:-1]]
    recursions = recursions_of(model, words, entries, tags)
    wide = model.lattice(entries, Pruning(margin + WIDER, MOST_STATES))
    crossings = list(sweeps.sweep(wide, max))[::-1]

    steps: list[Step] = []
    column = {lattice.start: 0.0}
    for i, word in enumerate([*words, EDGE]):
        column, back = advance(column, lattice.steps[i](column))
        cells = []
        for state, delta in ranked(pruning.survivors(column)).items():
            transition, emission = terms(i, back[state], state[-1])
            cell = Cell(
                state=list(state),
                tag=state[-1],
                delta=delta,
                back=list(back[state]),
                transition=transition,
                emission=emission,
                chosen=state == path[i + 1],
            )
            cells.append(cell)
        (chosen,) = (cell for cell in cells if cell["chosen"])
        step = Step(
            word=word,
            tag=chosen["tag"],
            transition=chosen["transition"],
            emission=chosen["emission"],
            states=cells,
            recursions=recursions[i],
            runner_up=runner_up(terms, crossings, i, path),
        )
        steps.append(step)
    guessed = any(x["guessed"] for step in recursions for x in step.values())
    spelt = list(model.lookup.spelt(words))
    exact = not guessed and model.lookup.is_cased(spelt) and spelt == list(words)
    score = column[path[-1]]
    return Explanation(words=list(words), tags=tags, score=score, is_probability=exact, steps=steps)


def runner_up(
    terms: Terms, crossings: list[sweeps.Crossing], i: int, path: list[State]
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


def best_detour(crossings: list[sweeps.Crossing], i: int, path: list[State]) -> dict[int, Arc]:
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
