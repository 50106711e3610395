"""The table of contexts: what each distribution is conditioned on.

Counting, the model file and the decoder all read it, so a new context is one more `Level`.
"""

from __future__ import annotations

from typing import Dict, List, Mapping, Sequence

from ..engine import counts
from ..engine.counts import EDGE, TAG, WORD, Level, Variable, ngram_levels
from ..methods.smoothers import Smoother
from .words import FIRST, case, folded, form

Chains = Dict[str, List[Level]]

VARIABLES = {
    **counts.VARIABLES,
    "w": Variable(WORD, 0, folded),
    "w1": Variable(WORD, 1, folded),
    "word": Variable(WORD, 0, form),  # as it was written
    "case": Variable(WORD, 0, case),
    "first": Variable(WORD, 1, lambda w1: "" if w1 else FIRST),
    "family": Variable(TAG, 1, lambda t1: t1[:2]),  # related tags tend to begin alike
}


def contexts(order: int, textbook: bool, smoother: Smoother, tokens: int) -> Chains:
    """The back-off chain of each distribution, from the longest context to the shortest."""
    past = ("t3", "t2", "t1")[4 - order :]
    tag, word = ngram_levels("t", past), ngram_levels("w", ["t"])
    if past and not textbook:
        tag = [level._replace(strength=0.8) for level in tag]
        tag.insert(-1, Level("t", ("family",), over=("t1",)))
    if not smoother.lower_orders:
        tag, word = tag[:1], word[:1]
    if order > 2 and not textbook and smoother.sparse_contexts:
        # Most of the longest contexts are too rare to say much; the more tokens, the more so.
        least = min(max(round(tokens / 200_000), 2), 5)
        tag[:1] = [
            Level("t", ("w1", *past), strength=5.0, least=least),
            Level("t", ("w1", "t1"), strength=4.5, least=least // 2),
            Level("t", past, over=("w1",), strength=0.8),
        ]
        word[:1] = [
            Level("w", ("w1", "t1", "t"), strength=2.4, least=least),
            Level("w", ("t1", "t"), over=("w1",), strength=2.2),
            Level("w", ("t",), over=("w1", "t1"), strength=0.8),
        ]
    chains = {"tag": tag, "word": word}
    if not textbook:
        # The word chain produces a lower-case form, and this one gives it its capitals.
        shared = Level("case", ("first", "t"), over=("w",))
        own = Level("case", ("w", "first", "t"), strength=1.0)
        chains["case"] = [own, shared] if smoother.sparse_contexts else [shared]
    if not smoother.continuation:
        return {name: [level._replace(over=()) for level in chains[name]] for name in chains}
    return chains


def variables_of(chains: Chains) -> dict[str, Variable]:
    """Those that a model uses. With no chain for the capitals, a word keeps them."""
    names = ["first", "word", *(name for levels in chains.values() for name in names_in(levels))]
    used = {name: VARIABLES[name] for name in names}
    if "case" in chains:
        return used
    return {name: x._replace(value=form) if x.value is folded else x for name, x in used.items()}


def known_at(variables: Mapping[str, Variable], words: Sequence[str], i: int) -> dict[str, str]:
    """The variables that the words give at a step."""
    return {
        name: value(words[i - back] if 0 <= i - back < len(words) else EDGE)
        for name, (of, back, value) in variables.items()
        if of == WORD
    }


def upper_levels(name: str, levels: list[Level]) -> int:
    """How many levels of a chain must be looked up for each arc. Those below them need only a
    state, or only a word and its tag, so what they give can be kept.
    """
    history = [name for name, variable in VARIABLES.items() if variable.of == TAG and variable.back]
    kept = {"tag": history, "word": ["t"], "case": ["w", "first", "t"]}[name]
    needy = [i for i, level in enumerate(levels, 1) if not set(level.context).issubset(kept)]
    return max(needy, default=0)


def names_in(levels: list[Level]) -> list[str]:
    """The variables that some levels need."""
    names = (name for level in levels for name in (*level.context, *level.over, level.token))
    return list(dict.fromkeys(names))
