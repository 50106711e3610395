"""Find the probabilities that are 0. In a score, the core's TINY stands for each of them."""

from __future__ import annotations

from typing import Sequence

from ..core.hmm import bits
from .emissions import EDGE_ENTRY, WordEntry
from .model import Model

MAX_ZERO_BITS = bits(0) + 1  # a term below this stands for a probability of 0


def is_zero(term: float) -> bool:
    """Return whether the log₂ of one transition or emission stands for a probability of 0."""
    return term < MAX_ZERO_BITS


def has_avoidable_zero(model: Model, entries: Sequence[WordEntry], tags: Sequence[str]) -> bool:
    """Return whether a path has a zero that another path might not have.

    If no tag emits a word, then every path has that zero.
    """
    if not model.can_give_zero:
        return False
    for entry, (transition, emission) in zip(
        [*entries, EDGE_ENTRY], model.score_path(entries, tags)
    ):
        if is_zero(transition) or (is_zero(emission) and not is_zero(max(entry.scores.values()))):
            return True
    return False
