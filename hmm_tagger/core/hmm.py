"""The bigram tagger: the tags that maximise  Π P(t | t1) · P(w | t)  ·  P(end | the last tag)."""

from __future__ import annotations

from functools import partial
from math import log2
from typing import Iterable, Iterator, Sequence, Tuple

from .counts import Table, raw_counts
from .kneser_ney import Distribution, kneser_ney
from .viterbi import Arc, Column, State, viterbi

Corpus = Sequence[Sequence[Tuple[str, str]]]  # sentences of (word, tag) pairs
Move = Tuple[State, str]  # from a state, with a tag

EDGE = ""  # the start and the end of a sentence; no word or tag is empty
TINY = 1e-100  # stands for zero: a path that needs it loses, but the rest of it still counts


def bits(p: float) -> float:
    return log2(p or TINY)


class HMM:
    def __init__(self, transition: Distribution, emission: Distribution, followers: Table) -> None:
        self.transition = transition  # P(t | t1)
        self.emission = emission  # P(w | t)
        self.followers = followers  # the tags that were seen after each t1
        self.tags = [t for (t,) in followers if t != EDGE]

    def tag(self, words: Sequence[str]) -> list[str]:
        steps = [partial(self.word_arcs, w) for w in words]
        *path, _end = viterbi((EDGE,), [*steps, self.end_arcs])
        return [t for (t,) in path]

    def word_arcs(self, w: str, column: Column) -> Iterator[Arc]:
        """Sparse: try only the transitions that were seen, unless that is a dead end."""
        moves = [(state, t) for state in column for t in self.tags_after(state[-1])]
        if not moves:
            moves = [(state, t) for state in column for t in self.tags]
        log_emission = {t: bits(p) for t, p in self.emissions(w, self.tags).items()}
        return self.arcs(moves, log_emission)

    def end_arcs(self, column: Column) -> Iterator[Arc]:
        """Any tag may end a sentence, and the end emits no word."""
        return self.arcs([(state, EDGE) for state in column], {EDGE: 0.0})

    def arcs(self, moves: Iterable[Move], log_emission: dict[str, float]) -> Iterator[Arc]:
        for state, t in moves:
            target = state[1:] + (t,)
            yield state, target, self.log_transition(state, t) + log_emission[t]

    def log_transition(self, state: State, t: str) -> float:
        return bits(self.transition.probability(t, state))

    def emissions(self, w: str, tags: Iterable[str]) -> dict[str, float]:
        return {t: self.emission.probability(w, (t,)) for t in tags}

    def tags_after(self, t1: str) -> list[str]:
        return [t for t in self.followers.get((t1,), {}) if t != EDGE]


def train(corpus: Corpus, d: float) -> HMM:
    """Count, and smooth with the discount d."""
    transitions: list[tuple[str, str]] = []
    emissions: list[tuple[str, str]] = []
    for sentence in corpus:
        tags = [t for _, t in sentence]
        transitions += zip([EDGE, *tags], [*tags, EDGE])
        emissions += [(t, w) for w, t in sentence]
    followers = raw_counts(transitions)
    return HMM(kneser_ney(followers, d), kneser_ney(raw_counts(emissions), d), followers)
