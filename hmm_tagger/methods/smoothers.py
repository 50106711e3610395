"""The smoothers by name. Each is a formula, and a way to learn the formula's parameters."""

from __future__ import annotations

from typing import Any, Callable, NamedTuple, Sequence

from ..core.counts import Table
from ..core.kneser_ney import Distribution, KneserNey
from . import formulas, parameters
from .parameters import KS, Lesson, Parameters, always

MOST_PARAMETER, LEAST_WEIGHT = 1_000_000, 1e-12


class Smoother(NamedTuple):
    level: Callable[..., KneserNey]  # of a table, the shorter level, |T| + 1 and the parameters
    learn: Callable[[Lesson], Parameters] = always()
    kinds: Sequence[Callable[[Any], bool]] = ()  # what each parameter in a model file must be
    parameter: str = ""  # what to call the first, if it is worth reporting
    trials: Sequence[float] = ()  # values of it at which the textbook model tags held-out text
    continuation: bool = False  # lower levels count distinct contexts, not occurrences
    lower_orders: bool = True  # if not, the N-gram sits straight on the uniform base
    sparse_contexts: bool = True  # can stand contexts so rare that most events are unseen


def kneser_ney(
    table: Table, shorter: Distribution, size: int, d: float, strength: float
) -> KneserNey:
    if strength:
        return formulas.Strengthened(table, d, shorter, strength)
    return KneserNey(table, d, shorter)


def one_count(table: Table, shorter: Distribution, size: int, k: float | None) -> KneserNey:
    if k is None:
        return formulas.OneCount(table, shorter, size)
    return formulas.AddK(table, shorter, size, k)


def is_amount(x: Any) -> bool:
    return isinstance(x, (int, float)) and 0 <= x <= MOST_PARAMETER


def is_share(x: Any) -> bool:
    return is_amount(x) and x <= 1


def is_weight(x: Any) -> bool:
    return is_share(x) and x >= LEAST_WEIGHT


def are_amounts(x: Any) -> bool:
    return isinstance(x, list) and x != [] and all(map(is_amount, x))


def is_amount_or_none(x: Any) -> bool:
    return x is None or is_amount(x)


SMOOTHERS = {
    "kneser-ney": Smoother(
        kneser_ney,
        parameters.learn_discount,
        kinds=[is_share, is_amount],
        parameter="discount",
        trials=[0.1, 0.4, 0.75, 0.95],
        continuation=True,
    ),
    "modified-kneser-ney": Smoother(
        formulas.ModifiedKneserNey,
        parameters.learn_discounts,
        kinds=[are_amounts, is_amount],
        parameter="discounts",
        continuation=True,
    ),
    "witten-bell": Smoother(
        formulas.WittenBell, parameters.mark_last, [is_share], lower_orders=False
    ),
    "one-count": Smoother(one_count, parameters.mark_unigram, [is_amount_or_none]),
    "add-k": Smoother(formulas.AddK, parameters.learn_k, [is_amount], "k", KS, lower_orders=False),
    "laplace": Smoother(formulas.AddK, always(1), [is_amount], lower_orders=False),
    "interpolation": Smoother(
        formulas.Interpolation,
        parameters.learn_weights,
        kinds=[is_weight],
        parameter="weight of the longest context",
    ),
    "none": Smoother(formulas.Interpolation, always(1), [is_weight], sparse_contexts=False),
}
