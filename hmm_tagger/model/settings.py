"""Everything about a model except its counts."""

from __future__ import annotations

from math import floor
from typing import NamedTuple

from .smoothing import SMOOTHERS, Parameters, Smoother
from .tables import group_by_key

WEIGHT_STEPS = 100_000  # weights are shown to five decimals


class Options(NamedTuple):
    """The user's choices when a model was built."""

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
    partial_types: bool  # a count under 1 is a fraction of a type; off in models before 1.4
    emission_smoothing: str | None = None  # None: emissions follow `smoothing`
    weights: list[float] | None = None  # the transitions' weights, from the unigram up; None: tuned

    @property
    def fractional(self) -> bool:
        """Return whether a count may be less than 1, as Baum-Welch's expected counts are."""
        return self.iterations is not None

    @property
    def folds_case(self) -> bool:
        """Return whether words are looked up in lower case, with a chain for their capitals."""
        return not self.textbook

    @property
    def has_strengths(self) -> bool:
        """Return whether Kneser-Ney's levels have strengths."""
        return not self.textbook

    @property
    def is_word_aware(self) -> bool:
        """Return whether the chains have contexts that hold the previous word."""
        is_supported = SMOOTHERS[self.smoothing].supports_word_contexts
        return self.order > 2 and not self.textbook and is_supported

    def get_smoothing(self, chain: str) -> str:
        """Return the name of one chain's smoother."""
        if chain == "word" and self.emission_smoothing:
            return self.emission_smoothing
        return self.smoothing

    def get_smoother(self, chain: str) -> Smoother:
        """Return one chain's smoother."""
        return SMOOTHERS[self.get_smoothing(chain)]

    def get_fixed_parameter(self, chain: str) -> float | list[float] | None:
        """Return the discount, k or weights that the user fixed for one chain, or None."""
        weights = self.weights if chain == "tag" else None
        fixed = {"kneser-ney": self.discount, "add-k": self.k, "interpolation": weights}
        return fixed.get(self.get_smoothing(chain))


class Settings(NamedTuple):
    """The build options, and all the numbers that training chose."""

    options: Options
    sizes: dict[str, int]  # |T| + 1, by chain
    parameters: dict[str, Parameters]  # the smoother's parameters, by chain
    exponents: list[float]  # the weight of each spelling feature
    sparse: bool  # try only the transitions that were observed
    margin: float  # Viterbi drops the states that are this many bits behind
    slack: list[float]  # the extra margin for arcs, in bits, at a common word and at a rare one
    candidate_margin: float  # a word's candidates are at most this many bits behind its best
    temperature: float  # calibrates the confidences
    normalizes: bool  # ignore uninformative capitals, and try variant spellings of unknown words

    @property
    def guesses_symbols(self) -> bool:
        """Return whether a symbol that training never saw is guessed from its Unicode category."""
        return self.normalizes and self.options.unknown == "spelling"

    @property
    def unifies_apostrophes(self) -> bool:
        """Return whether every apostrophe inside a word is read as the corpus's usual one."""
        return not self.options.textbook


def describe_settings(settings: Settings) -> dict[str, str]:
    """Return the main settings in words, for the build's summary and for `inspect`."""
    options = settings.options
    kind = "textbook model" if options.textbook else "default model"
    choices = [
        f"order {options.order}",
        f"smoothing {options.smoothing}",
        f"unknown words {options.unknown}",
        f"sparse transitions {'on' if settings.sparse else 'off'}",
    ]
    if options.emission_smoothing:
        choices.insert(2, f"emission smoothing {options.emission_smoothing}")
    if options.rare is not None:
        choices.insert(-1, f"rare {options.rare}")
    found = {kind: ", ".join(choices)}
    for chain, levels in settings.parameters.items():
        if chain == "tag" and options.weights:
            weights = ", ".join(map(format_number, options.weights))
            found["fixed weights, from the unigram up"] = weights
        elif options.get_smoothing(chain) == "interpolation":
            weights = ",".join(f"{weight:g}" for weight in _list_weights(levels))
            found[f"learnt {chain} weights, shortest context first"] = weights
    values = (
        (options.get_smoother(chain).parameter, f"{chain} {format_number(levels[0][0])}")
        for chain, levels in settings.parameters.items()
        if options.get_smoother(chain).parameter
    )
    for parameter, by_chain in group_by_key(values).items():
        found[parameter] = ", ".join(by_chain)
    return found


def _list_weights(levels: Parameters) -> list[float]:
    """Return the weights of interpolation as --weights takes them.

    A level's parameter is its share of what the longer contexts have left. The weights are rounded
    down, so that they never sum to more than 1.

    >>> _list_weights([[0.5], [0.75]])
    [0.375, 0.5]
    """
    weights, left = [], 1.0
    for (share,) in levels:
        weights.append(floor(left * share * WEIGHT_STEPS) / WEIGHT_STEPS)
        left *= 1 - share
    return weights[::-1]


def format_number(value: float | list[float]) -> str:
    """Return a number, or a list of them, as short text."""
    if isinstance(value, list):
        return "/".join(map(format_number, value))
    return f"{value:,}" if isinstance(value, int) else f"{value:.4g}"
