"""Why a sentence got its tags: the decoder's own trellis, with every arc that it scored."""

from __future__ import annotations

from functools import partial, reduce
from sys import maxsize
from typing import Iterable, NamedTuple, Sequence, TypedDict

from ..core.hmm import EDGE
from ..core.viterbi import Arc, Column, State, advance, viterbi
from ..model import forward_backward
from ..model.emissions import EDGE_ENTRY
from ..model.forward_backward import Lattice
from ..model.given import GivenHMM
from ..model.model import Model
from ..model.pruning import Pruning, ranked
from ..model.search import DECODERS, WIDER
from .recursions import Recursion, recursions_of
from .removals import Removal, removals
from .rivals import RunnerUp, Terms, runner_up

TRACED = ("viterbi", "exact")  # the decoders that can be explained
MOST_ARCS = 150_000  # a word, in the forward algorithm, unless the decoder is exact


class Way(TypedDict):
    """An arc into a state. Here and below, scores are log₂."""

    source: list[str]
    score: float  # the source's δ, plus these two:
    transition: float
    emission: float


class Cell(TypedDict):
    """A state of the trellis."""

    state: list[str]
    tag: str
    delta: float
    back: list[str]  # the source of its best arc, whose terms follow
    transition: float
    emission: float
    chosen: bool
    arcs: list[Way]  # best first
    forward: float  # the sum over all paths to it, where δ is their max


class Step(TypedDict):
    word: str  # "" for the end of the sentence
    tag: str
    transition: float
    emission: float
    states: list[Cell]  # best first
    recursions: dict[str, Recursion]  # for the chosen path, by chain
    runner_up: RunnerUp | None
    removed: list[Removal]


class Explanation(TypedDict):
    words: list[str]
    tags: list[str]
    score: float  # the sum of the steps' transitions and emissions
    is_probability: bool  # whether the score is log₂ P(words, tags), or serves only to compare
    likelihood: float  # the sum over all paths
    likelihood_is_whole: bool  # if not, there were too many paths, and it is of the likeliest
    steps: list[Step]


class Searches(NamedTuple):
    """Three ways through one sentence."""

    decoded: Lattice  # as the decoder sees it
    wide: Lattice  # with room for the runners-up
    whole: Lattice  # with no sparse rule and no margin


def explain(model: Model, words: Sequence[str], decoder: str = "viterbi") -> Explanation:
    entries = model.lookup.entries(words)
    terms = partial(model.hmm.terms, [*entries, EDGE_ENTRY])  # at -1, that is the start too
    pruning = DECODERS[decoder].pruning(model, quick=False)
    most_tags = max((len(entry.scores) for entry in entries), default=1)
    most_states = maxsize if decoder == "exact" else MOST_ARCS // most_tags
    searches = Searches(
        model.lattice(entries, pruning),
        model.lattice(entries, pruning._replace(margin=pruning.margin + WIDER)),
        model.lattice(entries, Pruning(width=most_states), sparse=False),
    )
    found = traced(words, searches, terms, pruning, most_states)

    recursions = recursions_of(model, words, entries, found["tags"])
    kept = [{cell["tag"] for cell in step["states"]} for step in found["steps"]]
    for step, own in zip(found["steps"], recursions):
        step["recursions"] = own
    for step, removed in zip(found["steps"], removals(model, words, entries, kept)):
        step["removed"] = removed
    guessed = any(x["guessed"] for step in recursions for x in step.values())
    spelt = list(model.lookup.spelt(words))
    found["is_probability"] = not guessed and model.lookup.is_cased(spelt) and spelt == list(words)
    return found


def explain_given(hmm: GivenHMM, words: Sequence[str]) -> Explanation:
    """Nothing is pruned, and nothing is smoothed."""
    lattice = hmm.lattice(words)
    searches = Searches(lattice, lattice, lattice)
    return traced(words, searches, partial(hmm.terms, [*words, EDGE]), Pruning(), maxsize)


def traced(
    words: Sequence[str], searches: Searches, terms: Terms, pruning: Pruning, most_states: int
) -> Explanation:
    start = searches.decoded.start
    path = [start, *viterbi(*searches.decoded)]
    crossings = list(forward_backward.sweep(searches.wide, max))[::-1]
    steps: list[Step] = []
    column, forward, is_whole = {start: 0.0}, {start: 0.0}, True
    for i, word in enumerate([*words, EDGE]):
        arcs = list(searches.decoded.steps[i](column))
        ways = ways_into(arcs, column, terms, i)
        column, _ = advance(column, arcs)
        is_whole = is_whole and len(forward) <= most_states
        forward = forward_backward.onward(
            forward, searches.whole.steps[i](forward), forward_backward.log_add
        )
        cells = [
            cell_of(state, ways[state], forward.get(state, delta), state == path[i + 1])
            for state, delta in ranked(pruning.survivors(column)).items()
        ]
        steps.append(step_of(word, cells, runner_up(terms, crossings, i, path)))
    return Explanation(
        words=list(words),
        tags=[step["tag"] for step in steps[:-1]],
        score=column[path[-1]],
        is_probability=True,
        likelihood=reduce(forward_backward.log_add, forward.values()),
        likelihood_is_whole=is_whole,
        steps=steps,
    )


def ways_into(arcs: Iterable[Arc], before: Column, terms: Terms, i: int) -> dict[State, list[Way]]:
    """The arcs of step i, by target."""
    ways: dict[State, list[Way]] = {}
    for source, target, log_p in arcs:
        transition, emission = terms(i, source, target[-1])
        score = before[source] + log_p
        way = Way(source=list(source), score=score, transition=transition, emission=emission)
        ways.setdefault(target, []).append(way)
    return ways


def best_first(ways: Iterable[Way]) -> list[Way]:
    return sorted(ways, key=lambda way: way["score"], reverse=True)


def cell_of(state: State, ways: list[Way], forward: float, chosen: bool) -> Cell:
    arcs = best_first(ways)
    best = arcs[0]
    return Cell(
        state=list(state),
        tag=state[-1],
        delta=best["score"],
        back=best["source"],
        transition=best["transition"],
        emission=best["emission"],
        chosen=chosen,
        arcs=arcs,
        forward=forward,
    )


def step_of(word: str, cells: list[Cell], rival: RunnerUp | None) -> Step:
    (chosen,) = (cell for cell in cells if cell["chosen"])
    return Step(
        word=word,
        tag=chosen["tag"],
        transition=chosen["transition"],
        emission=chosen["emission"],
        states=cells,
        recursions={},
        runner_up=rival,
        removed=[],
    )
