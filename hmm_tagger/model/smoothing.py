"""The smoothers. Each is a step of the core's recursion, and a way to fit its parameters.

In every formula, `lower` is P(w | the shorter context). The table SMOOTHERS, at the end, lists
them.
"""

from __future__ import annotations

from collections import Counter
from functools import partial
from math import ceil
from typing import Any, Callable, Iterable, List, NamedTuple, Sequence, Union

from ..cache import Cache
from ..checks import Predicate, accept_list, accept_number, accept_optional
from ..core.counts import Context, Table
from ..core.kneser_ney import Distribution, KneserNey

Parameters = List[List[Any]]  # a list for each level of a chain, longest context first

DISCOUNT_GRID = [i / 20 for i in range(1, 20)]
K_GRID = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0]
DEFAULT_DISCOUNT, DEFAULT_K = 0.75, 0.01  # where tuning starts
# Modified Kneser-Ney falls back on these where the counts give no valid estimate.
DEFAULT_DISCOUNTS = [0.5, 1.0, 1.5]

UNSEEN = "\n"  # no table has a line break, so this stands for a token or item that was never seen

MAX_PARAMETER = 1_000_000
WEIGHT_DECIMALS = 12  # weights that sum to 1 on paper may not do so as floats
IS_AMOUNT = accept_number(0, MAX_PARAMETER)
IS_SHARE = accept_number(0, 1)


class StrengthenedKneserNey(KneserNey):
    """A level that trusts its context less: each type adds `strength` to the back-off mass."""

    def __init__(self, table: Table, d: float, shorter: Distribution, strength: float) -> None:
        super().__init__(table, d, shorter)
        self.strength = strength

    def interpolate(self, w: str, context: Context, lower: float) -> float:
        counts = self.table.get(context)
        if not counts:
            return lower
        types = float(len(counts))  # arithmetic is quicker when it is all in floats
        count = counts.get(w, 0.0)
        kept = count - self.d if count > self.d else 0.0
        freed = (self.d + self.strength) * types
        return (kept + freed * lower) / (self.totals[context] + self.strength * types)


class SmoothedLevel:
    """One order of N-grams, and the `shorter` distribution that it backs off to.

    It backs off as the core's `KneserNey` does. A subclass gives the formula of one step.
    """

    def __init__(self, table: Table, shorter: Distribution, size: int, *parameters: Any) -> None:
        self.table, self.shorter = table, shorter
        self.totals = {context: sum(counts.values()) for context, counts in table.items()}
        self.size = size  # |T| + 1
        self.parameters = parameters

    def probability(self, w: str, context: Context) -> float:
        lower = self.shorter.probability(w, context[1:])
        return self.interpolate(w, context, lower)

    def interpolate(self, w: str, context: Context, lower: float) -> float:
        counts = self.table.get(context)
        if not counts:
            return lower
        return self.formula(counts.get(w, 0), context, lower)

    def formula(self, count: float, context: Context, lower: float) -> float:
        """Return P(w | c) from count(c w), for a context that was seen."""
        raise NotImplementedError

    def extra(self, context: Context) -> float:
        """Return what the method adds to the denominator S(c)."""
        return 0.0


Level = Union[KneserNey, SmoothedLevel]  # one order of any smoother


class Interpolation(SmoothedLevel):
    """A weighted sum with one weight for each level. A weight of 1 is maximum likelihood."""

    def formula(self, count: float, context: Context, lower: float) -> float:
        weight: float = self.parameters[0]
        return weight * count / self.totals[context] + (1 - weight) * lower

    def extra(self, context: Context) -> float:
        weight: float = self.parameters[0]
        return self.totals[context] / weight - self.totals[context] if weight else 0.0


class AddK(SmoothedLevel):
    """(count + k) / (S(c) + k · size), when the level backs off to the uniform distribution."""

    def formula(self, count: float, context: Context, lower: float) -> float:
        extra = self.extra(context)
        return (count + extra * lower) / (self.totals[context] + extra)

    def extra(self, context: Context) -> float:
        k: float = self.parameters[0]
        return k * self.size


class OneCount(AddK):
    """Add-k that adds more to a context after which more tokens were seen just once."""

    def __init__(self, table: Table, shorter: Distribution, size: int) -> None:
        super().__init__(table, shorter, size)
        self.take_singletons_from(table)

    def take_singletons_from(self, table: Table) -> None:
        """Count the singletons in this table, which may leave out Baum-Welch's expected counts."""
        self.singletons: Cache[Context, int] = Cache(
            lambda c: sum(n <= 1 for n in table.get(c, {}).values())
        )

    def extra(self, context: Context) -> float:
        return 1 + self.singletons[context]


class WittenBell(SmoothedLevel):
    """count / (S(c) + types) for a seen token. The unseen tokens share the rest."""

    def formula(self, count: float, context: Context, lower: float) -> float:
        (last,) = self.parameters
        types = len(self.table[context])
        total = self.totals[context] + types
        if not last:
            return (count + types * lower) / total
        # The uniform base gives a share to every token. Subtract that share from each seen token.
        share = types / (self.size - types)
        kept = count - share if count else 0
        return (kept + share * self.size * lower) / total

    def extra(self, context: Context) -> float:
        return len(self.table[context])


class ModifiedKneserNey(SmoothedLevel):
    """Kneser-Ney with separate discounts for counts of 1, 2, and 3 or more."""

    round_count: Callable[[float], int] = ceil  # chooses the discount of a fractional count

    def __init__(
        self,
        table: Table,
        shorter: Distribution,
        size: int,
        discounts: Sequence[float],
        strength: float,
    ) -> None:
        super().__init__(table, shorter, size)
        self.strength = strength
        self.discount_for = discount_for = partial(_choose_discount, discounts, self.round_count)
        self.freed: Cache[Context, float] = Cache(
            lambda context: sum(map(discount_for, table[context].values()))
        )

    def formula(self, count: float, context: Context, lower: float) -> float:
        kept = count - self.discount_for(count)
        extra = self.extra(context)
        return (kept + (self.freed[context] + extra) * lower) / (self.totals[context] + extra)

    def extra(self, context: Context) -> float:
        return self.strength * len(self.table[context])


def compute_backoff_weight(level: Level, context: Context) -> float:
    """Return λ(c) for any smoother. Its step is α + λ · lower, and an unseen token has no α."""
    return level.interpolate(UNSEEN, context, lower=1.0)


def compute_extra_mass(level: Level, context: Context) -> float:
    """Return what any level adds to the denominator S(c), for a context that it has seen."""
    if isinstance(level, StrengthenedKneserNey):
        return level.strength * len(level.table[context])
    return level.extra(context) if isinstance(level, SmoothedLevel) else 0.0


def _choose_discount(
    discounts: Sequence[float], round_count: Callable[[float], int], count: float
) -> float:
    """Return the discount of a count, or the whole count if that is smaller."""
    rank = min(round_count(count) or 1, len(discounts))
    return min(count, discounts[rank - 1])


def make_fractional_kneser_ney(
    table: Table,
    shorter: Distribution,
    size: int,
    d: float,
    strength: float,
    kind: type[ModifiedKneserNey] = ModifiedKneserNey,
) -> ModifiedKneserNey:
    """Return a level of Kneser-Ney for counts that may be less than the discount d.

    Such a count cannot give up all of d, so λ(c) must add up what was really taken.
    """
    return kind(table, shorter, size, [d], strength)


class Event(NamedTuple):
    """A token of some text, with its context at each level of a chain."""

    token: str
    contexts: Sequence[Context]
    times: float


class TuningData(NamedTuple):
    """The data that a smoother may use to fit the parameters of one chain."""

    chain: str  # "tag", "word" or "case"
    tables: list[Table]  # longest context first
    strengths: list[float]
    size: int  # |T| + 1
    training: Iterable[Event]
    fixed: Any  # the user's discount, k or weights, or None
    # Searches a grid, from a start, for the value whose parameters best fit held-out text.
    maximize_likelihood: Callable[[Callable[[float], Parameters], Sequence[float], float], float]


def _fix_parameters(*parameters: float) -> Callable[[TuningData], Parameters]:
    return lambda data: [list(parameters) for _ in data.tables]


def _learn_discount(data: TuningData) -> Parameters:
    """Choose one discount for the whole chain, by the likelihood of held-out text."""

    def parameters(d: float) -> Parameters:
        return [[d, strength] for strength in data.strengths]

    if data.fixed is not None:
        return parameters(data.fixed)
    return parameters(data.maximize_likelihood(parameters, DISCOUNT_GRID, DEFAULT_DISCOUNT))


def _learn_discounts(data: TuningData) -> Parameters:
    levels = zip(data.tables, data.strengths)
    return [[_estimate_discounts(table), strength] for table, strength in levels]


def _estimate_discounts(table: Table) -> list[float]:
    """Return Chen and Goodman's three discounts, from n[i], the number of N-grams seen i times."""
    n = Counter(round(count) for counts in table.values() for count in counts.values())
    if not (n[1] and n[2] and n[3]):
        return DEFAULT_DISCOUNTS
    y = n[1] / (n[1] + 2 * n[2])
    discounts = [
        1 - 2 * y * n[2] / n[1],
        2 - 3 * y * n[3] / n[2],
        3 - 4 * y * n[4] / n[3],
    ]
    is_valid = all(0 < d < i for i, d in enumerate(discounts, 1))
    return discounts if is_valid else DEFAULT_DISCOUNTS


def _mark_lowest_level(data: TuningData) -> Parameters:
    return [[table is data.tables[-1]] for table in data.tables]


def _learn_k(data: TuningData) -> Parameters:
    """Choose a k for each level, from the lowest up."""
    if data.fixed is not None:
        return _fix_parameters(data.fixed)(data)
    found: Parameters = []
    for _ in data.tables:
        best = data.maximize_likelihood(lambda k: [[k], *found], K_GRID, DEFAULT_K)
        found.insert(0, [best])
    return found


def _mark_unigram(data: TuningData) -> Parameters:
    """Give one-count's unigram level its k: 0 for tags, and 1 for words. Other levels get None."""
    k = 1 if data.chain == "word" else 0
    return [[k if () in table else None] for table in data.tables]


def _learn_weights(data: TuningData) -> Parameters:
    """Return the weights of a sum over the levels, as the recursion needs them.

    There, a level's weight is its share of what the levels above it have left.
    """
    if data.fixed is None:
        weights = _count_votes(data)
    else:
        weights = [*reversed(data.fixed), compute_uniform_weight(data.fixed)]
    parameters = []
    for level in range(len(data.tables)):
        left = sum(weights[level:])
        # If nothing is left, the level is used only where the longer contexts were never seen.
        parameters.append([weights[level] / left if left else 1.0])
    return parameters


def compute_uniform_weight(weights: Sequence[float]) -> float:
    """Return what some fixed weights leave for the uniform base."""
    return round(1 - sum(weights), WEIGHT_DECIMALS)


def _count_votes(data: TuningData) -> list[float]:
    """Return the votes of deleted interpolation for each level, and then for the uniform base.

    Each training event votes for the level that predicts it best when it is left out of the counts.
    """
    totals = [{c: sum(table[c].values()) for c in table} for table in data.tables]
    votes = [1.0] * (len(data.tables) + 1)  # the last is the uniform term's; none may be 0
    for token, contexts, times in data.training:
        winner, best = len(data.tables), 1 / data.size
        for level, context in reversed(list(enumerate(contexts))):
            others = totals[level].get(context, 0) - 1
            if others >= 1:
                count = data.tables[level][context].get(token, 0)
                if (count - 1) / others > best:
                    winner, best = level, (count - 1) / others
        votes[winner] += times
    return votes


class Smoother(NamedTuple):
    """One method of smoothing: how to build a level, and how to fit and check its parameters."""

    level: Callable[..., Level]  # takes a table, the shorter level, |T| + 1 and parameters
    learn: Callable[[TuningData], Parameters] = _fix_parameters()
    parameter_checks: Sequence[Predicate] = ()  # what each parameter in a model file must be
    parameter: str = ""  # the name of the first parameter, if it is worth reporting
    trials: Sequence[float] = ()  # values of `parameter` that the textbook model tries by tagging
    continuation: bool = False  # lower levels count distinct contexts, not occurrences
    lower_orders: bool = True  # False: the N-gram backs off straight to the uniform base
    supports_word_contexts: bool = True  # False: it would give most events there a zero


def _make_kneser_ney(
    table: Table, shorter: Distribution, size: int, d: float, strength: float
) -> KneserNey:
    if strength:
        return StrengthenedKneserNey(table, d, shorter, strength)
    return KneserNey(table, d, shorter)


def _make_one_count(table: Table, shorter: Distribution, size: int, k: float | None) -> AddK:
    if k is None:
        return OneCount(table, shorter, size)
    return AddK(table, shorter, size, k)


SMOOTHERS = {
    "kneser-ney": Smoother(
        _make_kneser_ney,
        _learn_discount,
        parameter_checks=[IS_SHARE, IS_AMOUNT],
        parameter="discount",
        trials=[0.1, 0.4, 0.75, 0.95],
        continuation=True,
    ),
    "modified-kneser-ney": Smoother(
        ModifiedKneserNey,
        _learn_discounts,
        parameter_checks=[accept_list(IS_AMOUNT, minimum=1), IS_AMOUNT],
        parameter="discounts",
        continuation=True,
    ),
    "witten-bell": Smoother(WittenBell, _mark_lowest_level, [IS_SHARE], lower_orders=False),
    "one-count": Smoother(_make_one_count, _mark_unigram, [accept_optional(IS_AMOUNT)]),
    "add-k": Smoother(AddK, _learn_k, [IS_AMOUNT], "k", K_GRID, lower_orders=False),
    "laplace": Smoother(AddK, _fix_parameters(1), [IS_AMOUNT], lower_orders=False),
    "interpolation": Smoother(Interpolation, _learn_weights, [IS_SHARE]),
    "none": Smoother(Interpolation, _fix_parameters(1), [IS_SHARE], supports_word_contexts=False),
}
