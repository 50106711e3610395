"""Record the decoder's work on a sentence: its trellis, its arcs and its runners-up."""

from __future__ import annotations

from collections import defaultdict
from functools import partial, reduce
from operator import itemgetter
from sys import maxsize
from typing import Iterator, NamedTuple, Sequence

from ...core.hmm import EDGE, bits
from ...core.viterbi import Arc, Column, State, Step, advance
from ...model.decoders import decode_viterbi
from ...model.emissions import EDGE_ENTRY, WordEntry
from ...model.forward_backward import (
    Add,
    Lattice,
    backward_step,
    forward_backward_steps,
    forward_step,
    log_add,
)
from ...model.model import Model
from ...model.pruning import Pruning, sort_best_first
from ...model.search import DECODERS, EXTRA_MARGIN, find_tags
from .alternatives import find_removals, find_runners_up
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


def _sum_over_paths(lattice: Lattice, add: Add) -> _PathSums:
    """Run forward-backward. The arcs are scored twice, since they may be too many to keep."""
    forward = [{lattice.start: 0.0}]
    for step in lattice.steps:
        forward.append(forward_step(forward[-1], step(forward[-1]), add))
    backward = [dict.fromkeys(forward[-1], 0.0)]
    for i in reversed(range(1, len(lattice.steps))):
        backward.append(backward_step(backward[-1], lattice.steps[i](forward[i]), add))
    likelihood = reduce(add, forward[-1].values())
    return _PathSums(forward[1:], backward[::-1], likelihood)


def _count_fewest_zeros(lattice: Lattice, sums: _PathSums) -> _PathSums:
    """Return, for each of the sums, the fewest zeros that any path in it has.

    A score cannot show that, since a long sentence is less likely than the core's TINY.
    """

    def count_zeros(step: Step, column: Column, _: Column) -> Iterator[Arc]:
        return ((source, target, round(log_p / bits(0))) for source, target, log_p in step(column))

    columns = [{lattice.start: 0.0}, *sums.forward]
    steps = [partial(count_zeros, step, column) for step, column in zip(lattice.steps, columns)]
    return _sum_over_paths(Lattice(lattice.start, steps), min)


def explain(model: Model, words: Sequence[str], decoder: str = "viterbi") -> Explanation:
    """Return the explanation of a sentence under a trained model."""
    entries = model.lookup.entries(words)
    terms = partial(model.hmm.terms, [*entries, EDGE_ENTRY])  # index -1 is the start too
    tags, pruning = find_tags(
        model, entries, decoder, DECODERS[decoder].pruning(model, skips_forced_arcs=False)
    )
    pruning = pruning._replace(best_arcs_only=False)  # an explanation shows every arc
    most_tags = max((len(entry.scores) for entry in entries), default=1)
    most_states = maxsize if decoder == "exact" else MAX_ARCS_PER_WORD // most_tags
    lattices = _Lattices(
        model.lattice(entries, pruning),
        model.lattice(entries, pruning._replace(margin=pruning.margin + EXTRA_MARGIN)),
        model.lattice(entries, Pruning(width=most_states), sparse=False),
    )
    sums = _sum_over_paths(lattices.whole, log_add)
    zeros = _count_fewest_zeros(lattices.whole, sums) if model.can_give_zero else None
    found = _trace_lattices(words, tags, lattices, terms, pruning, sums, zeros)
    found["is_probability"] = model.gives_probabilities(words)
    found["likelihood_is_whole"] = all(len(column) <= most_states for column in sums.forward[:-1])
    if decoder != "exact":  # if all the paths were few enough to add up, they can be searched
        is_affordable = found["likelihood_is_whole"]
        found["best_score"] = _compute_best_score(model, entries) if is_affordable else None

    recursions = unroll_recursions(model, words, entries, tags)
    removals = [*find_removals(model, words, entries, found["steps"], terms), []]  # none at the end
    for step, own, removed in zip(found["steps"], recursions, removals):
        step["recursions"], step["removed"] = own, removed
    return found


def _compute_best_score(model: Model, entries: Sequence[WordEntry]) -> float:
    tags, _ = find_tags(model, entries, "exact", Pruning())
    return sum(map(sum, model.score_path(entries, tags)))


def explain_table_hmm(hmm: TableHMM, words: Sequence[str]) -> Explanation:
    """Return the explanation of a sentence under given tables, with no pruning or smoothing."""
    lattice, terms = hmm.lattice(words), partial(hmm.terms, [*words, EDGE])
    tags, sums = decode_viterbi(lattice), _sum_over_paths(lattice, log_add)
    return _trace_lattices(
        words, tags, _Lattices(lattice, lattice, lattice), terms, Pruning(), sums
    )


def _trace_lattices(
    words: Sequence[str],
    tags: list[str],
    lattices: _Lattices,
    terms: Terms,
    pruning: Pruning,
    sums: _PathSums,
    zeros: _PathSums | None = None,
) -> Explanation:
    """Record the trellis in which these tags were chosen. `zeros` is None if it has no zero."""
    path = [lattices.decoded.start]
    for t in [*tags, EDGE]:
        path.append(path[-1][1:] + (t,))
    step_scores = list(forward_backward_steps(lattices.wide, max))[::-1]
    runners_up = find_runners_up(terms, step_scores, path)
    steps: list[TrellisColumn] = []
    column, zeros_in_delta = {path[0]: 0.0}, {path[0]: 0}
    for i, word in enumerate([*words, EDGE]):
        arcs = list(lattices.decoded.steps[i](column))
        arcs_into: dict[State, list[ScoredArc]] = defaultdict(list)
        for source, target, log_p in arcs:
            score, own_terms = column[source] + log_p, terms(i, source, target[-1])
            arcs_into[target].append(make_arc(source, score, own_terms, zeros_in_delta[source]))
        column, _ = advance(column, arcs)
        cells = []
        for state in sort_best_first(pruning.survivors(column)):
            ranked, is_chosen = sort_arcs(arcs_into[state]), state == path[i + 1]
            if is_chosen:  # among equal arcs, the one that the decoder took comes first
                ranked.sort(key=lambda arc: tuple(arc["source"]) != path[i])
            cells.append(_make_cell(state, ranked, sums, zeros, i, is_chosen))
        zeros_in_delta = {
            state: max(x, key=itemgetter("score"))["zeros"] for state, x in arcs_into.items()
        }
        steps.append(_make_column(word, cells, runners_up[i]))
    return Explanation(
        words=list(words),
        tags=tags,
        score=column[path[-1]],
        best_score=column[path[-1]],
        is_probability=True,
        likelihood=sums.likelihood,
        likelihood_is_whole=True,
        likelihood_is_zero=zeros is not None and zeros.likelihood > 0,
        steps=steps,
    )


def _make_cell(
    state: State,
    arcs: list[ScoredArc],
    sums: _PathSums,
    zeros: _PathSums | None,
    i: int,
    chosen: bool,
) -> TrellisCell:
    best = arcs[0]
    forward = sums.forward[i].get(state, best["score"])
    backward = sums.backward[i].get(state)
    zeros_before = zeros.forward[i].get(state, best["zeros"]) if zeros else 0
    zeros_after = zeros.backward[i].get(state, 0) if zeros else 0
    if backward is None:  # no path goes on from here, and JSON has no number for log₂ 0
        backward, posterior, zeros_after = sums.likelihood + bits(0), 0.0, 1
    elif zeros and zeros_before + zeros_after > zeros.likelihood:
        posterior = 0.0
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
        forward_is_zero=zeros_before > 0,
        backward_is_zero=zeros_after > 0,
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
