"""The parts of an explanation. They are plain dicts, which `explain --json` prints."""

from __future__ import annotations

from typing import Callable, Iterable, Tuple, TypedDict

from ...core.viterbi import State
from ...model.zeros import is_zero
from .recursions import Recursion

# Gives the log transition and log emission of the arc that leaves a state with a tag, at a step.
Terms = Callable[[int, State, str], Tuple[float, float]]


class ScoredArc(TypedDict):
    """An arc into a state. Here and below, scores are log₂."""

    source: list[str]
    score: float  # the source's δ, plus the transition and the emission
    transition: float
    emission: float
    zeros: int  # how many terms in that score stand for a probability of 0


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
    # The sum over all paths from it to the end. If there are none, it is the likelihood plus
    # log₂ 10⁻¹⁰⁰, and the posterior is 0.
    backward: float
    posterior: float  # the probability that the path goes through it; not a logarithm
    forward_is_zero: bool  # whether that sum stands for a probability of 0
    backward_is_zero: bool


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
    best_score: float | None  # that of the best path, which pruning may lose; None if not known
    is_probability: bool  # whether the score is log₂ P(words, tags), or serves only to compare
    likelihood: float  # the sum over all paths
    likelihood_is_whole: bool  # False: only the likeliest of too many paths were added
    likelihood_is_zero: bool  # every path has a term that is 0
    steps: list[TrellisColumn]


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


class Removal(TypedDict):
    """A tag that a word's column of the trellis lacks, with the reason."""

    tag: str
    count: float  # how often the word had it
    by: str  # "dictionary", "candidates", "sparse" or "pruning"
    dead_end: bool  # an observed transition reaches it, but the sparse rule looked ahead
    zero_term: str  # "transition" or "emission", if it was pruned because that term is 0; or ""


def make_arc(
    source: State, score: float, terms: tuple[float, float], source_zeros: int
) -> ScoredArc:
    """Return an arc, given its log transition and log emission and the zeros in its source's δ."""
    transition, emission = terms
    return ScoredArc(
        source=list(source),
        score=score,
        transition=transition,
        emission=emission,
        zeros=source_zeros + is_zero(transition) + is_zero(emission),
    )


def sort_arcs(scored_arcs: Iterable[ScoredArc]) -> list[ScoredArc]:
    """Return the arcs, best first."""
    return sorted(scored_arcs, key=lambda arc: arc["score"], reverse=True)
