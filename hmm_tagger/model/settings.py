"""All of a model but its counts."""

from __future__ import annotations

from typing import NamedTuple

from .smoothing import SMOOTHERS, Parameters


class Options(NamedTuple):
    """Those that it was built with."""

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

    @property
    def fractional(self) -> bool:
        """Whether a count may be less than 1, as those that Baum-Welch expects are."""
        return self.iterations is not None


class Settings(NamedTuple):
    options: Options
    sizes: dict[str, int]  # |T| + 1, by chain
    parameters: dict[str, Parameters]  # of the smoother, by chain
    exponents: list[float]  # of the guesser's views
    sparse: bool  # try only the transitions that were observed
    margin: float  # Viterbi drops the states that are this many bits behind
    slack: list[float]  # and arcs this much further behind, at a common word and at a rare one
    reach: float  # a word's candidates are at most this many bits behind its best
    temperature: float  # of confidences
    adapts: bool  # to capitals that say nothing, and to other spellings of a sign


def settings_of(settings: Settings) -> dict[str, str]:
    """In words."""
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
        values = [f"{chain} {number(top[0])}" for chain, top in tops.items()]
        found[parameter] = ", ".join(values)
    return found


def number(value: float | list[float]) -> str:
    if isinstance(value, list):
        return "/".join(map(number, value))
    return f"{value:,}" if isinstance(value, int) else f"{value:.4g}"
