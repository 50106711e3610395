"""The beam and the sparse rule, which decide which arcs Viterbi is offered."""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache, partial
from math import inf
from operator import itemgetter
from sys import maxsize
from typing import Dict, Iterable, List, Mapping, NamedTuple, Sequence, Tuple

from ..cache import Cache, RowCache
from ..core.hmm import EDGE, HMM, Move
from ..core.viterbi import Arc, Column, State
from .emissions import WordEntry

# A word is rare if its log₂ P(w | t) is at most this. The word-aware levels then change its score
# little, so its arcs need less slack.
MAX_RARE_LOG_EMISSION = -9.0

Tags = Tuple[str, ...]
Allowed = Dict[str, List[str]]  # the tags that may follow each t1 at one word

MAX_CACHED_STEPS = 1024
TIE_BITS = 1e-6  # sums that are this close may differ only in their rounding


class Pruning(NamedTuple):
    """The beam: how much of the trellis a decoder may drop."""

    margin: float = inf  # drop what is this many bits behind the best
    width: int = maxsize  # keep at most this many states
    skips_forced_arcs: bool = False  # do not score an arc that every path takes
    best_arcs_only: bool = False  # in place of a beam, offer only the arcs that may win a state

    def survivors(self, column: Column) -> Column:
        """Return the states that are within the margin, and among the `width` best."""
        threshold = max(column.values()) - self.margin
        kept = {state: delta for state, delta in column.items() if delta >= threshold}
        if len(kept) > self.width:
            for state in list(sort_best_first(kept))[self.width :]:
                del kept[state]
        return kept


def sort_best_first(column: Column) -> Column:
    """Return the states of a column, best first."""
    return dict(sorted(column.items(), key=itemgetter(1), reverse=True))


class PrunedHMM(HMM):
    """The core's HMM with cached transitions, which offers only the likely arcs.

    A state is the last `order` - 1 tags. At order 1 it is the last tag, which nothing reads.
    """

    refines_scores = False  # whether an arc's score is more than its two cached terms

    def __init__(self, plain: HMM, order: int, slack: Sequence[float] = (0.0, 0.0)) -> None:
        super().__init__(plain.transition, plain.emission, plain.followers)
        self.start = (EDGE,) * max(order - 1, 1)
        self.slack = slack
        self.log_transitions: Cache[State, Cache[str, float]] = RowCache(plain.log_transition)

    def log_transition(self, state: State, t: str) -> float:
        return self.log_transitions[state][t]

    def step(
        self,
        pruning: Pruning,
        allowed: Allowed | None,
        words: Sequence[WordEntry],
        i: int,
        column: Column,
    ) -> Iterable[Arc]:
        """Return the arcs of word i that are worth scoring. With no `allowed`, any tag may come."""
        scores = words[i].scores
        if len(column) == len(scores) == 1:
            moves = list(zip(column, scores))
        elif pruning.best_arcs_only and not self.refines_scores:
            return self._find_best_arcs(column, scores, allowed)
        else:
            moves = self._select_moves(column, scores, allowed, pruning)
        if pruning.skips_forced_arcs and len(moves) == 1:
            ((state, t),) = moves
            return [(state, state[1:] + (t,), 0.0)]
        return self.score_moves(moves, words, i)

    def _select_moves(
        self, column: Column, scores: dict[str, float], allowed: Allowed | None, pruning: Pruning
    ) -> list[Move]:
        """Return the moves whose approximate score is within the margin of the best so far.

        The approximate score uses only the cached terms. Where other levels will refine it, the
        margin gets some slack.
        """
        if len(column) > pruning.width:
            column = pruning.survivors(column)
        # With the best state first, most moves from the others need no lookup. But approximate
        # scores would then tighten the beam, and drop arcs that their refinement could rescue.
        if not self.refines_scores:
            column = sort_best_first(column)
        margin, (common_slack, rare_slack) = pruning.margin, self.slack
        min_delta = max(column.values()) - margin
        moves, threshold = [], -inf
        for state, delta in column.items():
            if delta < min_delta:
                continue
            log_transition = self.log_transitions[state]
            for t in scores if allowed is None else allowed[state[-1]]:
                estimate = delta + scores[t]
                if estimate < threshold:
                    continue  # a transition could only lower it further
                estimate += log_transition[t]
                if estimate < threshold:
                    continue
                moves.append((state, t))
                slack = common_slack if scores[t] > MAX_RARE_LOG_EMISSION else rare_slack
                if estimate - margin - slack > threshold:
                    threshold = estimate - margin - slack
        return moves

    def _find_best_arcs(
        self, column: Column, scores: dict[str, float], allowed: Allowed | None
    ) -> list[Arc]:
        """Return the arcs that may be the best into each state. Nothing is approximated.

        A log transition is at most 0. So once a source's δ is below a target's best δ + log
        transition so far, it cannot win the target. Arcs that tie are all kept, in the order that
        a search over every arc has them, so that Viterbi chooses the same one.
        """
        # Sources lead to the same targets if they differ only in their oldest tag.
        floors: dict[State, dict[str, float]] = defaultdict(lambda: dict.fromkeys(scores, -inf))
        arcs = []
        for source, delta in sort_best_first(column).items():
            kept_tags, log_transition = source[1:], self.log_transitions[source]
            floor = floors[kept_tags]
            for t in scores if allowed is None else allowed[source[-1]]:
                if delta > floor[t] and delta + log_transition[t] > floor[t]:
                    floor[t] = delta + log_transition[t] - TIE_BITS
                    arcs.append((source, kept_tags + (t,), log_transition[t] + scores[t]))
        return arcs

    def score_moves(
        self, moves: Iterable[Move], words: Sequence[WordEntry], i: int
    ) -> Iterable[Arc]:
        """Return the arcs of these moves, with their log probabilities."""
        return self.arcs(moves, words[i].scores)

    def terms(
        self, words: Sequence[WordEntry], i: int, state: State, t: str
    ) -> tuple[float, float]:
        """Return the log transition and log emission of the arc that gives word i the tag t."""
        return self.log_transition(state, t), words[i].scores[t]


class SparseRule:
    """The rule that tries only the tags that were seen after t1.

    Where that leaves no path, it allows the paths with the fewest unobserved transitions.
    """

    def __init__(self, hmm: HMM) -> None:
        seen: Cache[str, set[str]] = Cache(lambda t1: set(hmm.tags_after(t1)))
        self.step_back = lru_cache(MAX_CACHED_STEPS)(partial(_step_back, seen))

    def allowed(self, candidates: Sequence[Iterable[str]]) -> list[Allowed]:
        """Return, for each word, the tags that may follow each previous tag.

        Working back from the end finds the dead ends before a decoder starts, so what the decoder
        prunes cannot change the rule.
        """
        tags = [(EDGE,), *map(tuple, candidates)]
        found, onward = [], tags[-1]
        for i in reversed(range(1, len(tags))):
            allowed, onward = self.step_back(tags[i - 1], tags[i], onward)
            found.append(allowed)
        return found[::-1]


def _step_back(
    seen: Mapping[str, set[str]], before: Tags, tags: Tags, onward: Tags
) -> tuple[Allowed, Tags]:
    """Return the transitions that are allowed into one word, and `onward` for the word before.

    `onward` are those of the word's `tags` that reach the end of the sentence with the fewest
    unobserved transitions. `before` are the candidates of the previous word.
    """
    allowed, clear = {}, []
    for t1 in before:
        followers = seen[t1]
        allowed[t1] = [t for t in onward if t in followers]
        if allowed[t1]:
            clear.append(t1)
        else:  # this transition, or a later one, must be one more that is unobserved
            allowed[t1] = [t for t in tags if t in onward or t in followers]
    return allowed, tuple(clear) or before
