"""Everything about a model except its counts."""

from __future__ import annotations

from typing import NamedTuple

from .smoothing import SMOOTHERS, Parameters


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

    @property
    def fractional(self) -> bool:
        """Return whether a count may be less than 1, as Baum-Welch's expected counts are."""
        return self.iterations is not None


class Settings(NamedTuple):
    """The build options, and all the numbers that training chose."""

    options: Options
    sizes: dict[str, int]  # |T| + 1, by chain
    parameters: dict[str, Parameters]  # the smoother's parameters, by chain
    exponents: list[float]  # the weight of each spelling feature
    sparse: bool  # try only the transitions that were observed
    margin: float  # Viterbi drops the states that are this many bits behind
    slack: list[float]  # the extra margin for arcs, in bits, at a common word and at a rare one
    reach: float  # a word's candidates are at most this many bits behind its best
    temperature: float  # calibrates the confidences
    adapts: bool  # ignore uninformative capitals, and try variant spellings of unknown words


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
    found = {kind: ", ".join(choices)}
    if parameter := SMOOTHERS[options.smoothing].parameter:
        tops = {chain: levels[0] for chain, levels in settings.parameters.items()}
        values = [f"{chain} {format_number(top[0])}" for chain, top in tops.items()]
        found[parameter] = ", ".join(values)
    return found


def format_number(value: float | list[float]) -> str:
    """Return a number, or a list of them, as short text."""
    if isinstance(value, list):
        return "/".join(map(format_number, value))
    return f"{value:,}" if isinstance(value, int) else f"{value:.4g}"
