"""Each smoother's formula in its own terms, as docs/methods.md writes it."""

from __future__ import annotations

from typing import NamedTuple

from ...model.chains import context_names
from ...model.model import Model
from .recursions import Backoff


class Notation(NamedTuple):
    """How to write one level of a recursion."""

    formula: str  # for P, where `lower` is the P below
    columns: tuple[str, ...]  # the terms that it needs, besides the count


def _write_kneser_ney(alpha: str, weight: str, *columns: str) -> Notation:
    formula = f"α + λ · (the P below)     α = {alpha}     λ = {weight}"
    return Notation(formula, ("S(c)", "types", *columns, "α", "λ"))


KNESER_NEY = _write_kneser_ney("max(count − d, 0) / S(c)", "d · types / S(c)", "d")
STRENGTHENED = _write_kneser_ney(
    "max(count − d, 0) / (S(c) + κ · types)", "(d + κ) · types / (S(c) + κ · types)", "d", "κ"
)
MODIFIED = _write_kneser_ney("(count − d) / S(c)", "freed / S(c)", "d", "freed")
MODIFIED_STRENGTHENED = _write_kneser_ney(
    "(count − d) / (S(c) + κ · types)",
    "(freed + κ · types) / (S(c) + κ · types)",
    "d",
    "freed",
    "κ",
)
WITTEN_BELL = Notation(
    "count / (S + types) if count > 0 else types / (S + types) / (V − types)", ("S", "types", "V")
)
FRACTIONAL_WITTEN_BELL = Notation(
    "(count + (1 − min(count, 1)) · types / (V − types)) / (S + types)", ("S", "types", "V")
)
UNSMOOTHED = Notation("count / S", ("S",))
LAPLACE = Notation("(count + 1) / (S + V)", ("S", "V"))

# The lowest level of a chain has only the uniform base below it, which simplifies some formulas.
LOWEST_LEVELS = {
    "witten-bell": WITTEN_BELL,
    "add-k": Notation("(count + k) / (S + k · V)", ("S", "k", "V")),
    "laplace": LAPLACE,
}
OTHER_LEVELS = {
    "witten-bell": Notation("(count + types · lower) / (S + types)", ("S", "types")),
    "one-count": Notation("(count + extra · lower) / (S + extra)", ("S", "extra")),
    "add-k": Notation("(count + k · V · lower) / (S + k · V)", ("S", "k", "V")),
    "laplace": Notation("(count + V · lower) / (S + V)", ("S", "V")),
    "interpolation": Notation("(1 − λ) · count / S + λ · lower", ("S", "λ")),
    "none": UNSMOOTHED,
}
# For a smoother that a reader has added.
GENERAL = Notation("α + λ · lower", ("S", "α", "λ"))

MEANINGS = {
    "count": "how often the token came after c. With Kneser-Ney, under a longer context, it is a\n"
    "continuation count: after how many distinct items they came together.",
    "S(c)": "the sum of the counts after c.",
    "S": "the sum of the counts after c.",
    "types": "how many distinct tokens came after c.",
    "V": "|T| + 1, which is the number of known tokens and one more for the unseen.",
    "k": "what is added to each count.",
    "extra": "1 + the number of tokens that were seen just once after c.",
    "d": "the discount that this count gives up.",
    "freed": "what all the counts after c give up.",
    "κ": "the level's strength; with κ = 0 this is the lecture's formula.",
    "α": "the part of P that the count earns.",
    "λ": "the weight of the line below; some books call it γ.",
}


def choose_notation(model: Model, chain: str, name: str) -> Notation:
    """Return the notation for the level of a chain that has this name."""
    options = model.settings.options
    smoothing = options.get_smoothing(chain)
    if smoothing == "kneser-ney" and not options.fractional:
        return STRENGTHENED if options.has_strengths else KNESER_NEY
    if smoothing in ("kneser-ney", "modified-kneser-ney"):
        return MODIFIED_STRENGTHENED if options.has_strengths else MODIFIED
    if smoothing == "one-count" and not context_names(name):
        return LAPLACE if chain == "word" else UNSMOOTHED
    if name == model.chains[chain][-1] and smoothing in LOWEST_LEVELS:
        is_fractional = smoothing == "witten-bell" and options.partial_types
        return FRACTIONAL_WITTEN_BELL if is_fractional else LOWEST_LEVELS[smoothing]
    return OTHER_LEVELS.get(smoothing, GENERAL)


def format_terms(level: Backoff, size: int) -> dict[str, str]:
    """Return the value of each term that a formula may name. `size` is |T| + 1."""
    total, types, extra = level["total"], level["types"], level["extra"]
    exact = {"count": level["count"], "S(c)": total, "S": total, "types": types}
    if types:  # in a context that was never seen, no other term is used
        freed = round(level["gamma"] * (total + extra) - extra, 7) + 0.0  # never -0
        exact.update(d=level["discount"], κ=extra / types, freed=freed)
        exact.update(extra=extra, k=extra / size, V=size)
    rounded = {"α": level["alpha"], "λ": level["gamma"], "P": level["probability"]}
    return {
        **{name: f"{x:.7g}" for name, x in exact.items()},
        **{name: f"{x:.4g}" for name, x in rounded.items()},
    }
