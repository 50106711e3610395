"""How an explanation writes its states and its numbers, in tables and in the drawing alike."""

from __future__ import annotations

from math import log10
from typing import Sequence

from .explanation import Step, Way, best_first

START, END = "(start)", "(end)"
LEAST_BITS = -1000  # below this, a float cannot hold the probability


def source_name(state: Sequence[str]) -> str:
    return " ".join(t or START for t in state)


def state_name(state: Sequence[str]) -> str:
    *before, t = state
    return source_name([*before, t or END])


def label(step: Step) -> str:
    return step["word"] or END


def probability(bits: float, digits: int = 4) -> str:
    """2 to that power.

    >>> probability(-2), probability(-10_000)
    ('0.25', '5.012e-3011')
    """
    if bits > LEAST_BITS:
        return f"{2**bits:.{digits}g}"
    exponent, fraction = divmod(bits * log10(2), 1)
    return f"{10**fraction:.{digits}g}e{exponent:.0f}"


def source_delta(way: Way) -> float:
    """Worked back from the arc's sum, and never -0."""
    return round(way["score"] - way["transition"] - way["emission"], 9) + 0.0


def is_guessed(step: Step) -> bool:
    """If so, its emissions are scores and not probabilities."""
    return any(x["guessed"] for x in step["recursions"].values())


def contest(step: Step) -> list[Way]:
    """The arcs that competed for the best path's cell. At the end, all of them did."""
    cells = [cell for cell in step["states"] if cell["chosen"] or not step["word"]]
    return best_first(way for cell in cells for way in cell["arcs"])
