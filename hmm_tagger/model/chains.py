"""The back-off chains: which count tables a model has, and the smoothed level over each.

A table's name says what it counts: "t|w1 t1" is the tag t, after the word w1 and the tag t1.
"""

from __future__ import annotations

from typing import Iterable, Mapping

from ..core.counts import Context, Table
from ..core.kneser_ney import Distribution, Uniform
from .settings import Options
from .smoothing import SMOOTHERS, Level, OneCount, Parameters, make_fractional_kneser_ney

TAG_STRENGTH = 0.8


def history_names(order: int) -> list[str]:
    """Return the names of the tags that a state holds, oldest first.

    >>> history_names(3)
    ['t2', 't1']
    """
    return [f"t{back}" for back in range(order - 1, 0, -1)]


def table_name(token: str, *context: str) -> str:
    """Return the name of the table that counts a token after a context."""
    return f"{token}|{' '.join(context)}"


def singleton_table_name(name: str) -> str:
    """Return the name of the optional table that lists the singletons of a level."""
    return f"singletons {name}"


def context_names(name: str) -> list[str]:
    """Return the variables of a table's context: ["w1", "t1"] for "t|w1 t1"."""
    return name.partition("|")[2].split()


def token_name(name: str) -> str:
    """Return the variable that a table predicts: "t" for "t|w1 t1"."""
    return name.partition("|")[0]


def describe_levels(names: Iterable[str]) -> list[dict[str, object]]:
    """Return the token and the context of each of a chain's tables, as a model file has them."""
    return [{"token": token_name(name), "context": context_names(name)} for name in names]


def define_chains(options: Options) -> dict[str, dict[str, float]]:
    """Return the tables of each chain, longest context first, each with its strength."""
    smoother, history = options.get_smoother("tag"), history_names(options.order)
    strength = TAG_STRENGTH if history and options.has_strengths else 0.0
    tag = {table_name("t", *history): strength}
    word = {"w|t": 0.0}
    if smoother.lower_orders:
        for oldest in range(1, len(history)):
            tag[table_name("t", *history[oldest:])] = strength
        if history and not options.textbook:
            tag["t|family"] = 0.0
        tag["t|"] = strength
    if options.get_smoother("word").lower_orders:
        word["w|"] = 0.0
    if options.textbook:
        return {"tag": tag, "word": word}

    if options.is_word_aware:
        tag = {table_name("t", "w1", *history): 5.0, "t|w1 t1": 4.5, **tag}
        word = {"w|w1 t1 t": 2.4, "w|t1 t": 2.2, **word}
        word["w|t"] = 0.8
    # The word chain produces a lower-case form, and this one gives it its capitals.
    own = {"case|w first t": 1.0} if smoother.supports_word_contexts else {}
    return {"tag": tag, "word": word, "case": {**own, "case|first t": 0.0}}


def smooth_chain(
    options: Options,
    chain: str,
    names: list[str],
    tables: Mapping[str, Table],
    size: int,
    parameters: Parameters,
) -> dict[str, Level]:
    """Return the levels of one chain by name, lowest first. Each backs off to the one before it."""
    smoothing = options.get_smoothing(chain)
    level = SMOOTHERS[smoothing].level
    if options.partial_types:
        from .fractional import FRACTIONAL_LEVELS  # loaded only for Baum-Welch's models

        level = FRACTIONAL_LEVELS.get(smoothing, level)
    elif smoothing == "kneser-ney" and options.fractional:
        level = make_fractional_kneser_ney
    levels: dict[str, Level] = {}
    shorter: Distribution = Uniform(size - 1)
    for name, own in zip(reversed(names), reversed(parameters)):
        shorter = levels[name] = level(tables[name], shorter, size, *own)
        if isinstance(shorter, OneCount) and singleton_table_name(name) in tables:
            shorter.take_singletons_from(tables[singleton_table_name(name)])
    return levels


def interpolate_chain(
    levels: Iterable[Level], token: str, contexts: Iterable[Context], size: int
) -> float:
    """Return P(token), going up from the uniform 1 / size through each level and its context.

    This is the core's recursion, for a chain whose contexts are not just shorter and shorter.
    """
    p = 1 / size
    for level, context in zip(levels, contexts):
        p = level.interpolate(token, context, p)
    return p
