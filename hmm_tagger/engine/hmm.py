"""The hidden Markov model: each arc scores log P(t | the tags before) + log P(w | t)."""

from __future__ import annotations

from functools import lru_cache
from math import inf, log2
from typing import Dict, Iterable, Mapping, Sequence, Tuple

from ..cache import Cache
from .counts import EDGE, TAG, VARIABLES, Table, Variable
from .kneser_ney import Chain, Rows, probability
from .viterbi import Arc, Column, Lattice, State, ranked, viterbi

Candidates = Dict[str, float]  # the tags that a word may take, each with log₂ P(w | t)
Tags = Tuple[str, ...]

# Stands for a probability of zero: a path that needs one loses, but the rest of it still counts.
TINY = 1e-100


def bits(p: float) -> float:
    return log2(p or TINY)


class HMM:
    """Two chains, for P(t | …) and P(w | t). A state is the last `order` - 1 tags."""

    def __init__(
        self,
        tags: Chain,
        words: Chain,
        order: int,
        sparse: SparseRule | None = None,
        variables: Mapping[str, Variable] = VARIABLES,
    ) -> None:
        self.tags, self.words, self.sparse = tags, words, sparse if order > 1 else None
        alone = words.alone()  # the level (t)
        self.by_tag: Cache[str, Rows] = Cache(lambda t: alone.rows({"t": t}))
        self.start = (EDGE,) * (order - 1)
        self.history = {
            name: x for name, x in variables.items() if x.of == TAG and 0 < x.back < order
        }
        self.known, self.transitions = Cache(self._known), Cache(self._transitions)

    def _known(self, state: State) -> dict[str, str]:
        """The variables that a state holds."""
        return {name: value(state[-back]) for name, (_, back, value) in self.history.items()}

    def _transitions(self, state: State) -> Mapping[str, float]:
        """log₂ P(t | state), for any t."""
        rows, floor = self.tags.rows(self.known[state]), 1 / self.tags.size
        return Cache(lambda t: bits(probability(t, rows, floor)))

    def emissions(self, w: str, tags: Iterable[str]) -> dict[str, float]:
        """P(w | t), for each of the tags."""
        shorter, floor = self.words.shorter, 1 / self.words.size
        lower = shorter.probability(w, {}) if shorter else floor  # which is the same for every tag
        return {t: probability(w, self.by_tag[t], lower) for t in tags}

    def lattice(self, words: Sequence[Candidates], margin: float = inf) -> Lattice:
        """With a margin, it leaves out the arcs that are that far behind the best so far."""
        steps = [*words, {EDGE: 0.0}]
        allowed = self.sparse.allowed(words) if self.sparse else {}

        def arcs(i: int, column: Column) -> list[Arc]:
            found, emission, least = [], steps[i], -inf
            for state in ranked(column):
                delta, transition = column[state][0], self.transitions[state]
                needed = least - delta
                for t in allowed[i][state[-1]] if i in allowed else emission:
                    # A transition can only lower the score, so most tags need none looked up.
                    if emission[t] >= needed and (score := transition[t] + emission[t]) >= needed:
                        found.append((state, t, score))
                        if score - margin > needed:
                            needed = score - margin
                least = delta + needed
            return found

        return Lattice(self.start, len(steps), arcs, margin)

    def tag(self, words: Sequence[str]) -> list[str]:
        """The likeliest tags of a sentence, if every word may take every tag."""
        tags = [t for (t,) in self.words.table]
        emitted = [self.emissions(w, tags) for w in words]
        return viterbi(self.lattice([{t: bits(p[t]) for t in p} for p in emitted]))


class SparseRule:
    """Try only the tags that were seen after t1. Where that leaves no path, allow the paths with
    the fewest unobserved transitions. `followers` counts t after t1.
    """

    def __init__(self, followers: Table) -> None:
        self.seen = {t1: set(counts) for (t1,), counts in followers.items()}
        self.step = lru_cache(1 << 10)(self._step)

    def allowed(self, words: Sequence[Candidates]) -> dict[int, dict[str, list[str]]]:
        """For each word, the tags to try after each t1. Working back from the end shows the dead
        ends before a decoder starts, so what it prunes cannot change the rule.
        """
        found, onward = {}, tuple(words[-1]) if words else ()
        for i in reversed(range(len(words))):
            before = tuple(words[i - 1]) if i else (EDGE,)
            found[i], onward = self.step(before, tuple(words[i]), onward)
        return found

    def _step(self, before: Tags, tags: Tags, onward: Tags) -> tuple[dict[str, list[str]], Tags]:
        """`onward` are those of a word's `tags` that reach the end with the fewest unobserved
        transitions. The result ends with the same for the word `before` it.
        """
        seen = {t1: self.seen.get(t1, ()) for t1 in before}
        after = {t1: [t for t in onward if t in seen[t1]] for t1 in before}
        clear = tuple(t1 for t1 in before if after[t1])
        for t1 in before:
            # Failing that, one more must be unobserved: this transition, or a later one.
            after[t1] = after[t1] or [t for t in tags if t in onward or t in seen[t1]]
        return after, clear or before
