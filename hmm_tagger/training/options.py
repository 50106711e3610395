"""The build options: their defaults, and the combinations that have no meaning."""

from __future__ import annotations

from typing import Any, Mapping, NamedTuple

from ..arguments import boolean, number, one_of, whole
from ..errors import UsageError, option
from ..methods.smoothers import SMOOTHERS
from ..methods.strategies import STRATEGIES


class Options(NamedTuple):
    textbook: bool
    order: int
    smoothing: str
    discount: float | None  # None: tuned
    k: float | None  # None: tuned
    sparse: bool
    unknown: str
    rare: int | None  # None: this strategy for unknown words learns nothing from rare ones
    dictionary: bool
    iterations: int | None  # None: no untagged text


def build_options(given: Mapping[str, Any]) -> Options:
    """Check what the user chose, and fill in the rest. What was not chosen is None."""
    textbook, order, smoothing, discount, k, sparse, unknown, rare, dictionary, iterations = map(
        given.get, Options._fields
    )
    textbook = boolean("textbook", textbook)
    sparse = textbook if sparse is None else boolean("sparse", sparse)
    order = whole("order", order, default=2 if textbook else 3, least=1, most=4)
    smoothing = one_of("smoothing", smoothing, SMOOTHERS, default="kneser-ney")
    unknown = one_of("unknown", unknown, STRATEGIES, "smoothed" if textbook else "spelling")
    discount = None if discount is None else number("discount", discount)
    k = None if k is None else number("k", k, most=1_000_000)
    for name, value, owner in [("discount", discount, "kneser-ney"), ("k", k, "add-k")]:
        if value is not None and SMOOTHERS[smoothing].parameter != name:
            cause = f"{option('smoothing', smoothing)} has no single {name} to fix"
            raise UsageError(f"{cause}; drop {option(name)}, or give {option('smoothing', owner)}")
    usual = STRATEGIES[unknown].rare
    if usual is not None:
        rare = whole("rare", rare, default=usual, least=1)
    elif rare is not None:
        cause = f"{option('unknown', unknown)} learns nothing from rare words"
        raise UsageError(f"{cause}; drop {option('rare')}")
    if given.get("raw") is not None:
        iterations = whole("iterations", iterations, default=10, least=0)
    elif iterations is not None:
        cause = f"{option('iterations')} counts passes over untagged text"
        raise UsageError(f"{cause}; give it with {option('raw')}")
    listed = dictionary is not None
    return Options(
        textbook, order, smoothing, discount, k, sparse, unknown, rare, listed, iterations
    )
