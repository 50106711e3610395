"""The back-off chains: which tables a model has, and the smoothed level over each.

A table's name says what it counts: "t|w1 t1" is the tag t, after the word w1 and the tag t1.
"""

from __future__ import annotations

from typing import Mapping

from ..core.counts import Table
from ..core.kneser_ney import Distribution, KneserNey, Uniform
from .settings import Options
from .smoothing import SMOOTHERS, Parameters, fractional_kneser_ney

TAG_STRENGTH = 0.8


def past_of(order: int) -> list[str]:
    """The tags that a state holds, oldest first.

    >>> past_of(3)
    ['t2', 't1']
    """
    return [f"t{back}" for back in range(order - 1, 0, -1)]


def name_of(token: str, *context: str) -> str:
    return f"{token}|{' '.join(context)}"


def context_of(name: str) -> list[str]:
    return name.partition("|")[2].split()


def token_of(name: str) -> str:
    return name.partition("|")[0]


def is_word_aware(options: Options) -> bool:
    """Whether the chains have contexts that hold the previous word."""
    sparse_contexts = SMOOTHERS[options.smoothing].sparse_contexts
    return options.order > 2 and not options.textbook and sparse_contexts


def chains_of(options: Options) -> dict[str, dict[str, float]]:
    """The tables of each chain, longest context first, each with its strength."""
    smoother, past = SMOOTHERS[options.smoothing], past_of(options.order)
    strength = TAG_STRENGTH if past and not options.textbook else 0.0
    tag = {name_of("t", *past): strength}
    word = {"w|t": 0.0}
    if smoother.lower_orders:
        for oldest in range(1, len(past)):
            tag[name_of("t", *past[oldest:])] = strength
        if past and not options.textbook:
            tag["t|family"] = 0.0
        tag["t|"] = strength
        word["w|"] = 0.0
    if options.textbook:
        return {"tag": tag, "word": word}

    if is_word_aware(options):
        tag = {name_of("t", "w1", *past): 5.0, "t|w1 t1": 4.5, **tag}
        word = {"w|w1 t1 t": 2.4, "w|t1 t": 2.2, **word}
        word["w|t"] = 0.8
    # The word chain produces a lower-case form, and this one gives it its capitals.
    own = {"case|w first t": 1.0} if smoother.sparse_contexts else {}
    return {"tag": tag, "word": word, "case": {**own, "case|first t": 0.0}}


def smoothed(
    options: Options,
    names: list[str],
    tables: Mapping[str, Table],
    size: int,
    parameters: Parameters,
) -> dict[str, KneserNey]:
    """The levels of one chain, by name, from the lowest up. Each backs off to the one before."""
    level = SMOOTHERS[options.smoothing].level
    if options.smoothing == "kneser-ney" and options.fractional:
        level = fractional_kneser_ney
    levels: dict[str, KneserNey] = {}
    shorter: Distribution = Uniform(size - 1)
    for name, own in zip(reversed(names), reversed(parameters)):
        shorter = levels[name] = level(tables[name], shorter, size, *own)
    return levels
