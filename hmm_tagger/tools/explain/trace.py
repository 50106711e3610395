"""Trace the decoder through a sentence: its trellis, its arcs and its runners-up."""

from __future__ import annotations

from functools import partial, reduce
from math import inf
from sys import maxsize
from typing import Callable, Collection, Iterable, Iterator, NamedTuple, Sequence, Tuple, TypedDict

from ...core.hmm import EDGE
from ...core.viterbi import Arc, Column, State, advance, viterbi
from ...model import forward_backward
from ...model.emissions import EDGE_ENTRY, WordEntry
from ...model.forward_backward import Lattice
from ...model.model import Model
from ...model.pruning import Pruning, sort_best_first
from ...model.search import DECODERS, EXTRA_MARGIN
from .recursions import Recursion, unroll_recursions
from .table_hmm import TableHMM

TRACED = ("viterbi", "exact")  # the decoders that can be explained
MOST_ARCS = 150_000  # for each word in the forward algorithm, unless the decoder is exact

TERMS = ("transition", "emission")
# Gives an arc's log transition and log emission.
Terms = Callable[[int, State, str], Tuple[float, float]]


class ScoredArc(TypedDict):
    """A ScoredArc is an arc into a state. Here and below, scores are log₂."""

    source: list[str]
    score: float  # the source's δ, plus these two:
    transition: float
    emission: float


class TrellisCell(TypedDict):
    """A TrellisCell is one state at one word."""

    state: list[str]
    tag: str
    delta: float
    back: list[str]  # the source of its best arc, whose terms follow
    transition: float
    emission: float
    chosen: bool
    arcs: list[ScoredArc]  # best first
    forward: float  # the sum over all paths to it, where δ is their max


class TrellisColumn(TypedDict):
    """A TrellisColumn is everything that happened at one word, or at the end of the sentence."""

    word: str  # "" for the end of the sentence
    tag: str
    transition: float
    emission: float
    states: list[TrellisCell]  # best first
    recursions: dict[str, Recursion]  # for the chosen path, by chain
    runner_up: RunnerUp | None
    removed: list[Removal]


class Explanation(TypedDict):
    """An Explanation is what `explain --json` prints."""

    words: list[str]
    tags: list[str]
    score: float  # the sum of the steps' transitions and emissions
    is_probability: bool  # whether the score is log₂ P(words, tags), or serves only to compare
    likelihood: float  # the sum over all paths
    likelihood_is_whole: bool  # if not, there were too many paths, and it is of the likeliest
    steps: list[TrellisColumn]


class _Lattices(NamedTuple):
    """These are three lattices of one sentence, each pruned differently."""

    decoded: Lattice  # as the decoder sees it
    wide: Lattice  # with room for the runners-up
    whole: Lattice  # with no sparse rule and no margin


def explain(model: Model, words: Sequence[str], decoder: str = "viterbi") -> Explanation:
    """Return the explanation of a sentence under a trained model."""
    entries = model.lookup.entries(words)
    terms = partial(model.hmm.terms, [*entries, EDGE_ENTRY])  # at -1, that is the start too
    pruning = DECODERS[decoder].pruning(model, quick=False)
    most_tags = max((len(entry.scores) for entry in entries), default=1)
    most_states = maxsize if decoder == "exact" else MOST_ARCS // most_tags
    lattices = _Lattices(
        model.lattice(entries, pruning),
        model.lattice(entries, pruning._replace(margin=pruning.margin + EXTRA_MARGIN)),
        model.lattice(entries, Pruning(width=most_states), sparse=False),
    )
    found = _trace_lattices(words, lattices, terms, pruning, most_states)

    recursions = unroll_recursions(model, words, entries, found["tags"])
    kept = [{cell["tag"] for cell in step["states"]} for step in found["steps"]]
    for step, own in zip(found["steps"], recursions):
        step["recursions"] = own
    for step, removed in zip(found["steps"], _find_removals(model, words, entries, kept)):
        step["removed"] = removed
    guessed = any(x["guessed"] for step in recursions for x in step.values())
    spelt = list(model.lookup.respell(words))
    found["is_probability"] = not guessed and model.lookup.is_cased(spelt) and spelt == list(words)
    return found


def explain_table_hmm(hmm: TableHMM, words: Sequence[str]) -> Explanation:
    """Return the explanation of a sentence under given tables, with no pruning or smoothing."""
    lattice = hmm.lattice(words)
    lattices = _Lattices(lattice, lattice, lattice)
    return _trace_lattices(words, lattices, partial(hmm.terms, [*words, EDGE]), Pruning(), maxsize)


def _trace_lattices(
    words: Sequence[str], lattices: _Lattices, terms: Terms, pruning: Pruning, most_states: int
) -> Explanation:
    start = lattices.decoded.start
    path = [start, *viterbi(*lattices.decoded)]
    step_scores = list(forward_backward.forward_backward_steps(lattices.wide, max))[::-1]
    steps: list[TrellisColumn] = []
    column, forward, is_whole = {start: 0.0}, {start: 0.0}, True
    for i, word in enumerate([*words, EDGE]):
        arcs = list(lattices.decoded.steps[i](column))
        scored_arcs = _group_arcs_by_target(arcs, column, terms, i)
        column, _ = advance(column, arcs)
        is_whole = is_whole and len(forward) <= most_states
        forward = forward_backward.forward_step(
            forward, lattices.whole.steps[i](forward), forward_backward.log_add
        )
        cells = [
            _make_cell(state, scored_arcs[state], forward.get(state, delta), state == path[i + 1])
            for state, delta in sort_best_first(pruning.survivors(column)).items()
        ]
        steps.append(_make_column(word, cells, _find_runner_up(terms, step_scores, i, path)))
    return Explanation(
        words=list(words),
        tags=[step["tag"] for step in steps[:-1]],
        score=column[path[-1]],
        is_probability=True,
        likelihood=reduce(forward_backward.log_add, forward.values()),
        likelihood_is_whole=is_whole,
        steps=steps,
    )


def _group_arcs_by_target(
    arcs: Iterable[Arc], before: Column, terms: Terms, i: int
) -> dict[State, list[ScoredArc]]:
    """Return the arcs of step i, grouped by their target."""
    scored_arcs: dict[State, list[ScoredArc]] = {}
    for source, target, log_p in arcs:
        transition, emission = terms(i, source, target[-1])
        score = before[source] + log_p
        arc = ScoredArc(source=list(source), score=score, transition=transition, emission=emission)
        scored_arcs.setdefault(target, []).append(arc)
    return scored_arcs


def sort_arcs(scored_arcs: Iterable[ScoredArc]) -> list[ScoredArc]:
    """Return the arcs, best first."""
    return sorted(scored_arcs, key=lambda arc: arc["score"], reverse=True)


def _make_cell(
    state: State, scored_arcs: list[ScoredArc], forward: float, chosen: bool
) -> TrellisCell:
    arcs = sort_arcs(scored_arcs)
    best = arcs[0]
    return TrellisCell(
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


def _make_column(word: str, cells: list[TrellisCell], runner_up: RunnerUp | None) -> TrellisColumn:
    (chosen,) = (cell for cell in cells if cell["chosen"])
    return TrellisColumn(
        word=word,
        tag=chosen["tag"],
        transition=chosen["transition"],
        emission=chosen["emission"],
        states=cells,
        recursions={},
        runner_up=runner_up,
        removed=[],
    )


class RunnerUp(TypedDict):
    """A RunnerUp is the best path with another tag at a word, and the term where it loses most."""

    tag: str
    behind: float  # in bits; below 0, pruning lost a better path
    term: str  # "transition" or "emission"
    step: int  # the index of that term's word
    against: float  # what the term costs the runner-up, in bits


def _find_runner_up(
    terms: Terms, step_scores: list[forward_backward.StepScores], i: int, path: list[State]
) -> RunnerUp | None:
    """Return the runner-up at word i. `path` is the chosen one, including the start state."""
    detour = _find_best_detour(step_scores, i, path)
    if not detour:
        return None
    losses = []
    for step, (source, target, _) in detour.items():
        ours = terms(step, path[step], path[step + 1][-1])
        theirs = terms(step, source, target[-1])
        losses += [(a - b, term, step) for term, a, b in zip(TERMS, ours, theirs)]
    against, term, step = max(losses)
    behind = sum(loss for loss, _, _ in losses)
    _, runner_up, _ = detour[i]
    return RunnerUp(tag=runner_up[-1], behind=behind, term=term, step=step, against=against)


def _find_best_detour(
    step_scores: list[forward_backward.StepScores], i: int, path: list[State]
) -> dict[int, Arc]:
    """Return, by step, the arcs where the runner-up at step i leaves the chosen path."""

    def best(step: int, is_wanted: Callable[[State, State], bool]) -> Arc | None:
        found, best_score = None, -inf
        for arc, score in zip(step_scores[step].arcs, step_scores[step].path_scores()):
            source, target, _ = arc
            if score > best_score and is_wanted(source, target):
                found, best_score = arc, score
        return found

    runner_up = best(i, lambda _, target: target[-1] != path[i + 1][-1])
    if runner_up is None:
        return {}
    detour = {i: runner_up}
    first, last, _ = runner_up
    step = i
    while first != path[step] and (arc := best(step - 1, partial(_reaches, first))):
        step -= 1
        detour[step] = arc
        first, _, _ = arc
    for step in range(i + 1, len(step_scores)):
        if last == path[step] or not (arc := best(step, partial(_leaves, last))):
            break
        detour[step] = arc
        _, last, _ = arc
    return detour


def _reaches(state: State, source: State, target: State) -> bool:
    return target == state


def _leaves(state: State, source: State, target: State) -> bool:
    return source == state


class Removal(TypedDict):
    """A Removal is a tag that a word's column of the trellis lacks, with the reason."""

    tag: str
    count: float  # how often the word had it
    by: str  # "dictionary", "candidates", "sparse" or "pruning"


def _find_removals(
    model: Model,
    words: Sequence[str],
    entries: Sequence[WordEntry],
    kept: Sequence[Collection[str]],
) -> Iterator[list[Removal]]:
    """Yield, for each word, the tags that it was seen with and that its column lacks."""
    spelt = model.lookup.respell(words)
    for word, entry, allowed, tags in zip(
        spelt, entries, _find_reachable_tags(model, entries), kept
    ):
        removed = []
        for t, count in model.guesser.vocabulary.tags(entry.w).items():
            if t not in entry.scores:
                by = "dictionary" if model.lookup.dictionary_tags(word) else "candidates"
            else:
                by = "pruning" if t in allowed else "sparse"
            if t not in tags:
                removed.append(Removal(tag=t, count=count, by=by))
        yield removed


def _find_reachable_tags(model: Model, entries: Sequence[WordEntry]) -> Iterator[Collection[str]]:
    """Yield, for each word, the tags that the sparse rule lets some path take."""
    candidates = [entry.scores for entry in entries]
    if not model.sparse:
        yield from candidates
        return
    tags = {EDGE}
    for allowed in model.sparse.allowed(candidates):
        tags = {t for t1 in tags for t in allowed[t1]}
        yield tags
