"""Find what the decoder did not choose: each word's runner-up, and the tags that were removed."""

from __future__ import annotations

from math import inf
from operator import itemgetter
from typing import Collection, Final, Iterator, Sequence

from ...core.hmm import EDGE
from ...core.viterbi import Arc, State
from ...model.emissions import WordEntry
from ...model.forward_backward import StepScores
from ...model.model import Model
from ...model.zeros import is_zero
from .explanation import DetourStep, Removal, RunnerUp, Terms, TrellisColumn, make_arc

SOURCE: Final = 0  # the places of the two states in an Arc
TARGET: Final = 1
TERMS = ("transition", "emission")


def find_runners_up(
    terms: Terms, step_scores: list[StepScores], path: list[State]
) -> list[RunnerUp | None]:
    """Return the runner-up at each step. `path` is the chosen one, including the start state."""
    zeros_before = [0]  # the chosen path's zeros before each step, which a runner-up shares
    for step, (source, target) in enumerate(zip(path, path[1:])):
        zeros = sum(map(is_zero, terms(step, source, target[-1])))
        zeros_before.append(zeros_before[-1] + zeros)
    return [
        _find_runner_up(terms, step_scores, i, path, zeros_before) for i in range(len(step_scores))
    ]


def _find_runner_up(
    terms: Terms, step_scores: list[StepScores], i: int, path: list[State], zeros_before: list[int]
) -> RunnerUp | None:
    detour = _find_best_detour(step_scores, i, path)
    if not detour:
        return None
    losses, steps = [], []
    zeros = zeros_before[min(detour)]
    for step, (source, target, log_p) in sorted(detour.items()):
        chosen_terms = terms(step, path[step], path[step + 1][-1])
        rival_terms = terms(step, source, target[-1])
        losses += [(a - b, term, step) for term, a, b in zip(TERMS, chosen_terms, rival_terms)]
        arc = make_arc(source, step_scores[step].before[source] + log_p, rival_terms, zeros)
        zeros = arc["zeros"]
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


def find_removals(
    model: Model,
    words: Sequence[str],
    entries: Sequence[WordEntry],
    steps: Sequence[TrellisColumn],
    terms: Terms,
) -> Iterator[list[Removal]]:
    """Yield, for each word, the tags that one would expect in its column and that it lacks.

    Those are the tags that the word was seen with, and any that the core would compute a cell for.
    """
    spelt, reached = model.lookup.respell(words), [EDGE]
    reachable = _find_reachable_tags(model, entries)
    sources = [model.hmm.start]
    for i, (word, entry, allowed) in enumerate(zip(spelt, entries, reachable)):
        tags = {cell["tag"] for cell in steps[i]["states"]}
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
            zero_term = _find_zero_term(terms, i, sources, t) if by == "pruning" else ""
            removed.append(
                Removal(tag=t, count=seen.get(t, 0), by=by, dead_end=dead_end, zero_term=zero_term)
            )
        yield removed
        sources = [tuple(cell["state"]) for cell in steps[i]["states"]]


def _find_zero_term(terms: Terms, i: int, sources: Sequence[State], t: str) -> str:
    """Return the name of the term that is 0 in every arc that gives word i the tag t, or ""."""
    if all(is_zero(terms(i, source, t)[1]) for source in sources):
        return "emission"
    if all(is_zero(terms(i, source, t)[0]) for source in sources):
        return "transition"
    return ""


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
