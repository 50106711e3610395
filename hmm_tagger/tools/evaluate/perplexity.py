"""The probability of a tagged sentence, from the same terms that the decoder adds up."""

from __future__ import annotations

from functools import partial
from math import inf
from typing import Sequence

from ...core.hmm import EDGE, bits
from ...model.emissions import EDGE_ENTRY
from ...model.model import Model

ZERO_BITS = bits(0) + 1  # a term below this stands for a probability of 0


def compute_log_probability(model: Model, words: Sequence[str], tags: Sequence[str]) -> float:
    """Return log₂ P(words, tags), or -inf if that is 0 or the model gives only a score."""
    if not model.gives_probabilities(words) or not all(map(partial(_can_emit, model), words, tags)):
        return -inf
    entries = [EDGE_ENTRY, *model.lookup.entries(words, tags), EDGE_ENTRY]
    state = model.hmm.start
    terms: list[float] = []
    for i, t in enumerate([*tags, EDGE], 1):
        terms += model.hmm.terms(entries, i, state, t)
        state = state[1:] + (t,)
    return sum(terms) if min(terms) > ZERO_BITS else -inf


def _can_emit(model: Model, word: str, t: str) -> bool:
    """Return whether P(word | t) is above 0. If not, the decoder would make up a score for it."""
    allowed = model.lookup.dictionary_tags(word) or model.emission_model.totals
    return t in allowed and model.hmm.emission.probability(model.lookup.form(word), (t,)) > 0
