"""The other smoothers. Each gives α and γ from its parameters and one row of counts."""

from __future__ import annotations

from math import ceil
from typing import Callable, NamedTuple

from .recursion import Counts, Smoothed, kneser_ney


def add_weight(weight: float, counts: Counts) -> Smoothed:
    """(count + weight · lower) / (S + weight): the shape that several methods share."""
    total = sum(counts) + weight
    return [count / total for count in counts], weight / total


def add_k(k: float, size: int, counts: Counts) -> Smoothed:
    """Over the uniform base this is (count + k) / (S + k · size)."""
    return add_weight(k * size, counts)


def one_count(k: float | None, size: int, counts: Counts) -> Smoothed:
    """λ = 1 + singletons. The unigram, which has a k, is add-k instead."""
    if k is not None:
        return add_k(k, size, counts)
    return add_weight(1 + sum(count <= 1 for count in counts), counts)


def witten_bell(last: bool, size: int, counts: Counts) -> Smoothed:
    """Seen: count / (N + T). Unseen: T / (N + T), shared out by the level below."""
    alpha, unseen = add_weight(len(counts), counts)
    if not last:
        return alpha, unseen
    # Each of the Z unseen tokens gets T / (Z (N + T)). So do the seen ones, and α takes it back.
    share = unseen / (size - len(counts))
    return [p - share for p in alpha], share * size


def modified_kneser_ney(d1: float, d2: float, d3: float, counts: Counts) -> Smoothed:
    """A discount each for counts of 1, 2, and 3 or more; γ is the mass that they remove."""
    total = sum(counts)
    taken = [min(count, (d1, d2, d3)[min(ceil(count), 3) - 1]) for count in counts]
    return [(count - d) / total for count, d in zip(counts, taken)], sum(taken) / total


def interpolation(weight: float, counts: Counts) -> Smoothed:
    """weight · maximum likelihood + (1 - weight) · lower."""
    total = sum(counts)
    return [weight * count / total for count in counts], 1 - weight


class Smoother(NamedTuple):
    rule: Callable[..., Smoothed]  # its parameters are learned in training/parameters.py
    parameter: str = ""  # what to call the first of them, if it is worth reporting
    sized: bool = False  # the rule also needs |T| + 1
    continuation: bool = False  # lower levels count distinct contexts, not occurrences
    lower_orders: bool = True  # if not, the n-gram sits straight on the uniform base
    sparse_contexts: bool = True  # can stand contexts so rare that most events are unseen


SMOOTHERS = {
    "kneser-ney": Smoother(kneser_ney, "discount", continuation=True),
    "modified-kneser-ney": Smoother(
        modified_kneser_ney, "discount of singletons", continuation=True
    ),
    "witten-bell": Smoother(witten_bell, sized=True, lower_orders=False),
    "one-count": Smoother(one_count, sized=True),
    "add-k": Smoother(add_k, "k", sized=True, lower_orders=False),
    "interpolation": Smoother(interpolation, "weight of the longest context"),
    "none": Smoother(interpolation, sparse_contexts=False),  # with a weight of 1
}
