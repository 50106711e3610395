"""The probability of a tagged sentence, from the same terms that the decoder adds up."""

from __future__ import annotations

from functools import partial
from itertools import chain
from math import inf
from typing import Sequence

from ...model.model import Model
from ...model.zeros import is_zero


def compute_log_probability(model: Model, words: Sequence[str], tags: Sequence[str]) -> float:
    """Return log₂ P(words, tags), or -inf if that is 0 or the model gives only a score."""
    if not model.gives_probabilities(words) or not all(map(partial(_can_emit, model), words, tags)):
        return -inf
    path = model.score_path(model.lookup.entries(words, tags), tags)
    terms = list(chain.from_iterable(path))
    return -inf if any(map(is_zero, terms)) else sum(terms)


def _can_emit(model: Model, word: str, t: str) -> bool:
    """Return whether P(word | t) is above 0. If not, the decoder would make up a score for it."""
    allowed = model.lookup.dictionary_tags(word) or model.emission_model.totals
    return t in allowed and model.hmm.emission.probability(model.lookup.form(word), (t,)) > 0
