"""A record of the decoder's work on a sentence: its trellis, its arcs and its runners-up."""

from __future__ import annotations

from functools import partial, reduce
from math import inf
from operator import itemgetter
from sys import maxsize
from typing import (
    Callable,
    Collection,
    Final,
    Iterable,
    Iterator,
    NamedTuple,
    Sequence,
    Tuple,
    TypedDict,
)

from ...core.hmm import EDGE, bits
from ...core.viterbi import Arc, Column, State, advance, viterbi
from ...model.emissions import EDGE_ENTRY, WordEntry
from ...model.forward_backward import (
    Lattice,
    StepScores,
    backward_step,
    forward_backward_steps,
    forward_step,
    log_add,
)
from ...model.model import Model
from ...model.pruning import Pruning, sort_best_first
from ...model.search import DECODERS, EXTRA_MARGIN, find_tags
from ...model.tables import group_by_key
from .recursions import Recursion, unroll_recursions
from .table_hmm import TableHMM

TRACED_DECODERS = ("viterbi", "exact")
# This bounds the forward algorithm, unless the decoder is exact.
MAX_ARCS_PER_WORD = 150_000

SOURCE: Final = 0  # the places of the two states in an Arc
TARGET: Final = 1
TERMS = ("transition", "emission")
# Gives an arc's log transition and log emission.
Terms = Callable[[int, State, str], Tuple[float, float]]


class ScoredArc(TypedDict):
    """An arc into a state. Here and below, scores are log₂."""

    source: list[str]
    score: float  # the source's δ, plus the transition and the emission
    transition: float
    emission: float


class TrellisCell(TypedDict):
    """One state at one word."""

    state: list[str]
    tag: str
    delta: float
    back: list[str]  # the source of its best arc
    transition: float
    emission: float
    chosen: bool
    arcs: list[ScoredArc]  # best first
    forward: float  # the sum over all paths to it, where δ is their max
    backward: float  # the sum over all paths from it to the end
    posterior: float  # the probability that the path goes through it; not a logarithm


class TrellisColumn(TypedDict):
    """Everything that happened at one word, or at the end of the sentence."""

    word: str  # "" for the end of the sentence
    tag: str
    transition: float
    emission: float
    states: list[TrellisCell]  # best first
    recursions: dict[str, Recursion]  # the terms of the chosen path, by chain
    runner_up: RunnerUp | None
    removed: list[Removal]


class Explanation(TypedDict):
    """What `explain --json` prints."""

    words: list[str]
    tags: list[str]
    score: float  # the sum of the steps' transitions and emissions
    is_probability: bool  # whether the score is log₂ P(words, tags), or serves only to compare
    likelihood: float  # the sum over all paths
    likelihood_is_whole: bool  # False: only the likeliest of too many paths were added
    steps: list[TrellisColumn]


class _Lattices(NamedTuple):
    """One sentence's lattice, pruned in three ways."""

    decoded: Lattice  # the lattice that the decoder sees
    wide: Lattice  # a lattice with room for the runners-up
    whole: Lattice  # a lattice with no sparse rule and no margin


class _PathSums(NamedTuple):
    """The results of forward-backward, with a column for each word and for the end."""

    forward: list[Column]
    backward: list[Column]
    likelihood: float


def _sum_over_paths(lattice: Lattice) -> _PathSums:
    """Run forward-backward. The arcs are scored twice, since they may be too many to keep."""
    forward = [{lattice.start: 0.0}]
    for step in lattice.steps:
        forward.append(forward_step(forward[-1], step(forward[-1]), log_add))
    backward = [dict.fromkeys(forward[-1], 0.0)]
    for i in reversed(range(1, len(lattice.steps))):
        backward.append(backward_step(backward[-1], lattice.steps[i](forward[i]), log_add))
    likelihood = reduce(log_add, forward[-1].values())
    return _PathSums(forward[1:], backward[::-1], likelihood)


def explain(model: Model, words: Sequence[str], decoder: str = "viterbi") -> Explanation:
    """Return the explanation of a sentence under a trained model."""
    entries = model.lookup.entries(words)
    terms = partial(model.hmm.terms, [*entries, EDGE_ENTRY])  # index -1 is the start too
    _, pruning = find_tags(model, entries, decoder, DECODERS[decoder].pruning(model, quick=False))
    pruning = pruning._replace(best_arcs_only=False)
    most_tags = max((len(entry.scores) for entry in entries), default=1)
    most_states = maxsize if decoder == "exact" else MAX_ARCS_PER_WORD // most_tags
    lattices = _Lattices(
        model.lattice(entries, pruning),
        model.lattice(entries, pruning._replace(margin=pruning.margin + EXTRA_MARGIN)),
        model.lattice(entries, Pruning(width=most_states), sparse=False),
    )
    found = _trace_lattices(words, lattices, terms, pruning, most_states)

    recursions = unroll_recursions(model, words, entries, found["tags"])
    kept = [{cell["tag"] for cell in step["states"]} for step in found["steps"]]
    removals = [*_find_removals(model, words, entries, kept), []]  # the end has none
    for step, own, removed in zip(found["steps"], recursions, removals):
        step["recursions"], step["removed"] = own, removed
    found["is_probability"] = model.gives_probabilities(words)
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
    step_scores = list(forward_backward_steps(lattices.wide, max))[::-1]
    steps: list[TrellisColumn] = []
    column, sums = {start: 0.0}, _sum_over_paths(lattices.whole)
    for i, word in enumerate([*words, EDGE]):
        arcs = list(lattices.decoded.steps[i](column))
        scored_arcs = group_by_key(
            (target, _score_arc(source, column[source] + log_p, terms(i, source, target[-1])))
            for source, target, log_p in arcs
        )
        column, _ = advance(column, arcs)
        cells = [
            _make_cell(state, scored_arcs[state], sums, i, state == path[i + 1])
            for state in sort_best_first(pruning.survivors(column))
        ]
        steps.append(_make_column(word, cells, _find_runner_up(terms, step_scores, i, path)))
    return Explanation(
        words=list(words),
        tags=[step["tag"] for step in steps[:-1]],
        score=column[path[-1]],
        is_probability=True,
        likelihood=sums.likelihood,
        likelihood_is_whole=all(len(forward) <= most_states for forward in sums.forward[:-1]),
        steps=steps,
    )


def _score_arc(source: State, score: float, terms: tuple[float, float]) -> ScoredArc:
    transition, emission = terms
    return ScoredArc(source=list(source), score=score, transition=transition, emission=emission)


def sort_arcs(scored_arcs: Iterable[ScoredArc]) -> list[ScoredArc]:
    """Return the arcs, best first."""
    return sorted(scored_arcs, key=lambda arc: arc["score"], reverse=True)


def _make_cell(
    state: State, scored_arcs: list[ScoredArc], sums: _PathSums, i: int, chosen: bool
) -> TrellisCell:
    arcs = sort_arcs(scored_arcs)
    best = arcs[0]
    forward = sums.forward[i].get(state, best["score"])
    backward = sums.backward[i].get(state)
    if backward is None:  # no path goes on from here, and JSON has no number for log₂ 0
        backward, posterior = sums.likelihood + bits(0), 0.0
    else:
        posterior = min(2 ** (forward + backward - sums.likelihood), 1.0)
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
        backward=backward,
        posterior=posterior,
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


class DetourStep(TypedDict):
    """One state of a runner-up's path, with the arc that leads into it."""

    step: int  # the index of its word
    state: list[str]
    arc: ScoredArc


class RunnerUp(TypedDict):
    """The best path with another tag at a word, and the term where it loses most."""

    tag: str
    behind: float  # the bits that it loses by; below 0, pruning lost a better path
    term: str  # "transition" or "emission"
    step: int  # the index of that term's word
    against: float  # what the term costs the runner-up, in bits
    detour: list[DetourStep]  # the part of its path that differs from the chosen one


def _find_runner_up(
    terms: Terms, step_scores: list[StepScores], i: int, path: list[State]
) -> RunnerUp | None:
    """Return the runner-up at word i. `path` is the chosen one, including the start state."""
    detour = _find_best_detour(step_scores, i, path)
    if not detour:
        return None
    losses, steps = [], []
    for step, (source, target, log_p) in sorted(detour.items()):
        ours = terms(step, path[step], path[step + 1][-1])
        theirs = terms(step, source, target[-1])
        losses += [(a - b, term, step) for term, a, b in zip(TERMS, ours, theirs)]
        arc = _score_arc(source, step_scores[step].before[source] + log_p, theirs)
        steps.append(DetourStep(step=step, state=list(target), arc=arc))
    against, term, step = max(losses)
    return RunnerUp(
        tag=detour[i][TARGET][-1],
        behind=sum(loss for loss, _, _ in losses),
        term=term,
        step=step,
        against=against,
        detour=steps,
    )


def _find_best_detour(step_scores: list[StepScores], i: int, path: list[State]) -> dict[int, Arc]:
    """Return, by step, the arcs where the runner-up at step i leaves the chosen path."""

    def rank_arcs(step: int) -> list[Arc]:
        """Return the arcs of a step that are on some complete path, best first."""
        scored = zip(step_scores[step].path_scores(), step_scores[step].arcs)
        return [arc for x, arc in sorted(scored, key=itemgetter(0), reverse=True) if x > -inf]

    def find_arc(step: int, end: int, state: State) -> Arc | None:
        return next((arc for arc in rank_arcs(step) if arc[end] == state), None)

    chosen = path[i + 1][-1]
    others = [arc for arc in rank_arcs(i) if arc[TARGET][-1] != chosen]
    if not others:
        return {}
    detour = {i: others[0]}
    for step in reversed(range(i)):
        state = detour[step + 1][SOURCE]
        if state == path[step + 1] or not (arc := find_arc(step, TARGET, state)):
            break
        detour[step] = arc
    for step in range(i + 1, len(step_scores)):
        state = detour[step - 1][TARGET]
        if state == path[step] or not (arc := find_arc(step, SOURCE, state)):
            break
        detour[step] = arc
    return detour


class Removal(TypedDict):
    """A tag that a word's column of the trellis lacks, with the reason."""

    tag: str
    count: float  # how often the word had it
    by: str  # "dictionary", "candidates", "sparse" or "pruning"
    dead_end: bool  # an observed transition reaches it, but the sparse rule looked ahead


def _find_removals(
    model: Model,
    words: Sequence[str],
    entries: Sequence[WordEntry],
    kept: Sequence[Collection[str]],
) -> Iterator[list[Removal]]:
    """Yield, for each word, the tags that one would expect in its column and that it lacks.

    Those are the tags that the word was seen with, and any that the core would compute a cell for.
    """
    spelt, reached = model.lookup.respell(words), [EDGE]
    reachable = _find_reachable_tags(model, entries)
    for word, entry, allowed, tags in zip(spelt, entries, reachable, kept):
        seen = model.guesser.vocabulary.tags(entry.w)
        expected = list(seen)
        if model.settings.options.textbook:
            reached = _find_core_tags(model, reached) if model.sparse else list(entry.scores)
            expected += [t for t in reached if t not in seen]
        removed = []
        for t in (t for t in expected if t not in tags):
            if t not in entry.scores:
                by = "dictionary" if model.lookup.dictionary_tags(word) else "candidates"
            else:
                by = "pruning" if t in allowed else "sparse"
            dead_end = by == "sparse" and t in reached
            removed.append(Removal(tag=t, count=seen.get(t, 0), by=by, dead_end=dead_end))
        yield removed


def _find_core_tags(model: Model, before: Sequence[str]) -> list[str]:
    """Return the tags of the column that `HMM.word_arcs` makes from a column with these tags."""
    followers = (t for t1 in before for t in model.hmm.tags_after(t1))
    return list(dict.fromkeys(followers)) or model.hmm.tags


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
