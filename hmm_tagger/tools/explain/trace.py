"""A record of the decoder's work on a sentence: its trellis, its arcs and its runners-up."""

from __future__ import annotations

from functools import partial, reduce
from sys import maxsize
from typing import (
    NamedTuple,
    Sequence,
)

from ...core.hmm import EDGE, bits
from ...core.viterbi import Column, State, advance, viterbi
from ...model.emissions import EDGE_ENTRY
from ...model.forward_backward import (
    Lattice,
    backward_step,
    forward_backward_steps,
    forward_step,
    log_add,
)
from ...model.model import Model
from ...model.pruning import Pruning, sort_best_first
from ...model.search import DECODERS, EXTRA_MARGIN, find_tags
from ...model.tables import group_by_key
from .alternatives import find_removals, find_runner_up
from .explanation import (
    Explanation,
    RunnerUp,
    ScoredArc,
    Terms,
    TrellisCell,
    TrellisColumn,
    make_arc,
    sort_arcs,
)
from .recursions import unroll_recursions
from .table_hmm import TableHMM

TRACED_DECODERS = ("viterbi", "exact")
# This bounds the forward algorithm, unless the decoder is exact.
MAX_ARCS_PER_WORD = 150_000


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
    removals = [*find_removals(model, words, entries, kept), []]  # the end has none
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
            (target, make_arc(source, column[source] + log_p, terms(i, source, target[-1])))
            for source, target, log_p in arcs
        )
        column, _ = advance(column, arcs)
        cells = [
            _make_cell(state, scored_arcs[state], sums, i, state == path[i + 1])
            for state in sort_best_first(pruning.survivors(column))
        ]
        steps.append(_make_column(word, cells, find_runner_up(terms, step_scores, i, path)))
    return Explanation(
        words=list(words),
        tags=[step["tag"] for step in steps[:-1]],
        score=column[path[-1]],
        is_probability=True,
        likelihood=sums.likelihood,
        likelihood_is_whole=all(len(forward) <= most_states for forward in sums.forward[:-1]),
        steps=steps,
    )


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
