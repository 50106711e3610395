"""Each smoother's step of the core's recursion. `lower` is P(w | the shorter context)."""

from __future__ import annotations

from collections import Counter
from functools import partial
from math import ceil
from typing import Any, Callable, Iterable, List, NamedTuple, Sequence

from ..cache import Cache
from ..core.counts import Context, Table
from ..core.kneser_ney import Distribution, KneserNey

Parameters = List[List[Any]]  # for each level of a chain, longest context first

DISCOUNTS = [i / 20 for i in range(1, 20)]
KS = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0]
USUAL_DISCOUNT, USUAL_K = 0.75, 0.01  # where tuning starts
USUAL_DISCOUNTS = [0.5, 1.0, 1.5]  # of modified Kneser-Ney, where the counts cannot tell

MOST_PARAMETER, LEAST_WEIGHT = 1_000_000, 1e-12


class Strengthened(KneserNey):
    """Kneser-Ney that trusts its context less: each type adds `strength` to the lower share."""

    def __init__(self, table: Table, d: float, shorter: Distribution, strength: float) -> None:
        super().__init__(table, d, shorter)
        self.strength = strength

    def interpolate(self, w: str, context: Context, lower: float) -> float:
        counts = self.table.get(context)
        if not counts:
            return lower
        types = len(counts)
        kept = max(counts[w] - self.d, 0) if w in counts else 0
        freed = (self.d + self.strength) * types
        return (kept + freed * lower) / (self.totals[context] + self.strength * types)


class Formula(KneserNey):
    """The core's recursion, with another method's step. A subclass gives only `formula`."""

    def __init__(self, table: Table, shorter: Distribution, size: int, *parameters: Any) -> None:
        super().__init__(table, 0.0, shorter)
        self.size = size  # |T| + 1
        self.parameters = parameters

    def interpolate(self, w: str, context: Context, lower: float) -> float:
        counts = self.table.get(context)
        if not counts:
            return lower
        return self.formula(counts.get(w, 0), context, lower)

    def formula(self, count: float, context: Context, lower: float) -> float:
        """P(w | c), from count(c w), for a context that was seen."""
        raise NotImplementedError

    def extra(self, context: Context) -> float:
        """What the method adds to S(c)."""
        return 0.0


class Interpolation(Formula):
    """With a weight of 1 it is maximum likelihood, which is no smoothing at all."""

    def formula(self, count: float, context: Context, lower: float) -> float:
        weight: float = self.parameters[0]
        return weight * count / self.totals[context] + (1 - weight) * lower

    def extra(self, context: Context) -> float:
        weight: float = self.parameters[0]
        return self.totals[context] / weight - self.totals[context]


class AddK(Formula):
    """Over the uniform base, this is (count + k) / (S(c) + k · size)."""

    def formula(self, count: float, context: Context, lower: float) -> float:
        extra = self.extra(context)
        return (count + extra * lower) / (self.totals[context] + extra)

    def extra(self, context: Context) -> float:
        k: float = self.parameters[0]
        return k * self.size


class OneCount(AddK):
    """The same, with more added where more tokens were seen just once."""

    def __init__(self, table: Table, shorter: Distribution, size: int) -> None:
        super().__init__(table, shorter, size)
        self.singletons = Cache(partial(singletons, table))

    def extra(self, context: Context) -> float:
        return 1 + self.singletons[context]


class WittenBell(Formula):
    """Seen: count / (S(c) + types). The unseen tokens share types / (S(c) + types)."""

    def formula(self, count: float, context: Context, lower: float) -> float:
        (last,) = self.parameters
        types = len(self.table[context])
        total = self.totals[context] + types
        if not last:
            return (count + types * lower) / total
        # The uniform base gives a share to every token, so a seen one hands its own back.
        share = types / (self.size - types)
        kept = count - share if count else 0
        return (kept + share * self.size * lower) / total

    def extra(self, context: Context) -> float:
        return len(self.table[context])


class ModifiedKneserNey(Formula):
    """A discount each for counts of 1, 2, and 3 or more. The lower share is what they take."""

    def __init__(
        self,
        table: Table,
        shorter: Distribution,
        size: int,
        discounts: Sequence[float],
        strength: float,
    ) -> None:
        super().__init__(table, shorter, size)
        self.discounts, self.strength = discounts, strength
        self.freed = Cache(partial(all_taken, table, discounts))

    def formula(self, count: float, context: Context, lower: float) -> float:
        kept = count - taken(count, self.discounts)
        extra = self.extra(context)
        return (kept + (self.freed[context] + extra) * lower) / (self.totals[context] + extra)

    def extra(self, context: Context) -> float:
        return self.strength * len(self.table[context])


def extra_of(level: KneserNey, context: Context) -> float:
    """What any level adds to S(c), for a context that it has seen."""
    if isinstance(level, Strengthened):
        return level.strength * len(level.table[context])
    return level.extra(context) if isinstance(level, Formula) else 0.0


def taken(count: float, discounts: Sequence[float]) -> float:
    """A count's discount, or all of it if that is less."""
    rank = min(ceil(count), len(discounts))
    return min(count, discounts[rank - 1])


def all_taken(table: Table, discounts: Sequence[float], context: Context) -> float:
    return sum(taken(count, discounts) for count in table[context].values())


def singletons(table: Table, context: Context) -> int:
    return sum(count <= 1 for count in table[context].values())


def fractional_kneser_ney(
    table: Table, shorter: Distribution, size: int, d: float, strength: float
) -> KneserNey:
    """A count under d cannot give all of d, so λ(c) must add up what was really taken."""
    return ModifiedKneserNey(table, shorter, size, [d], strength)


class Event(NamedTuple):
    """A token of some text, and its context at each level of a chain."""

    token: str
    contexts: Sequence[Context]
    times: float


class Lesson(NamedTuple):
    """One chain, and all that there is to learn its parameters from."""

    chain: str  # "tag", "word" or "case"
    tables: list[Table]  # longest context first
    strengths: list[float]
    size: int  # |T| + 1
    training: Iterable[Event]
    fixed: float | None  # the user's discount or k
    # Given the parameters for each value on a grid, and a start: the likeliest on held-out text.
    likeliest: Callable[[Callable[[float], Parameters], Sequence[float], float], float]


def always(*parameters: float) -> Callable[[Lesson], Parameters]:
    return lambda lesson: [list(parameters) for _ in lesson.tables]


def learn_discount(lesson: Lesson) -> Parameters:
    """One discount for the whole chain."""

    def parameters(d: float) -> Parameters:
        return [[d, strength] for strength in lesson.strengths]

    if lesson.fixed is not None:
        return parameters(lesson.fixed)
    return parameters(lesson.likeliest(parameters, DISCOUNTS, USUAL_DISCOUNT))


def learn_discounts(lesson: Lesson) -> Parameters:
    levels = zip(lesson.tables, lesson.strengths)
    return [[three_discounts(table), strength] for table, strength in levels]


def three_discounts(table: Table) -> list[float]:
    """Chen and Goodman's estimates, from n[i], the number of N-grams that were seen i times."""
    n = Counter(round(count) for counts in table.values() for count in counts.values())
    if not (n[1] and n[2] and n[3]):
        return USUAL_DISCOUNTS
    y = n[1] / (n[1] + 2 * n[2])
    discounts = []
    for i in (1, 2, 3):
        d = i - (i + 1) * y * n[i + 1] / n[i]
        if not 0 < d < i:
            return USUAL_DISCOUNTS
        discounts.append(d)
    return discounts


def mark_last(lesson: Lesson) -> Parameters:
    return [[table is lesson.tables[-1]] for table in lesson.tables]


def learn_k(lesson: Lesson) -> Parameters:
    """A k for each level, lowest first."""
    if lesson.fixed is not None:
        return always(lesson.fixed)(lesson)
    found: Parameters = []
    for _ in lesson.tables:
        best = lesson.likeliest(lambda k: [[k], *found], KS, USUAL_K)
        found.insert(0, [best])
    return found


def mark_unigram(lesson: Lesson) -> Parameters:
    """One-count's unigram is add-k: the tags are left as they are, and the words get add-one."""
    k = 1 if lesson.chain == "word" else 0
    return [[k if () in table else None] for table in lesson.tables]


def learn_weights(lesson: Lesson) -> Parameters:
    """Deleted interpolation: each event votes for the level that best predicts it without it."""
    totals = [{c: sum(table[c].values()) for c in table} for table in lesson.tables]
    votes = [1.0] * (len(lesson.tables) + 1)  # the uniform term last; none may be zero
    for token, contexts, times in lesson.training:
        winner, best = len(lesson.tables), 1 / lesson.size
        for level, context in reversed(list(enumerate(contexts))):
            others = totals[level].get(context, 0) - 1
            if others > 0:
                count = lesson.tables[level][context].get(token, 0)
                if (count - 1) / others > best:
                    winner, best = level, (count - 1) / others
        votes[winner] += times
    # A weighted sum, written as the recursion: a level's weight is its share of what is left.
    return [[votes[level] / sum(votes[level:])] for level in range(len(lesson.tables))]


class Smoother(NamedTuple):
    level: Callable[..., KneserNey]  # of a table, the shorter level, |T| + 1 and the parameters
    learn: Callable[[Lesson], Parameters] = always()
    kinds: Sequence[Callable[[Any], bool]] = ()  # what each parameter in a model file must be
    parameter: str = ""  # what to call the first, if it is worth reporting
    trials: Sequence[float] = ()  # values of it at which the textbook model tags held-out text
    continuation: bool = False  # lower levels count distinct contexts, not occurrences
    lower_orders: bool = True  # if not, the N-gram sits straight on the uniform base
    sparse_contexts: bool = True  # can stand contexts so rare that most events are unseen


def make_kneser_ney(
    table: Table, shorter: Distribution, size: int, d: float, strength: float
) -> KneserNey:
    if strength:
        return Strengthened(table, d, shorter, strength)
    return KneserNey(table, d, shorter)


def make_one_count(table: Table, shorter: Distribution, size: int, k: float | None) -> KneserNey:
    if k is None:
        return OneCount(table, shorter, size)
    return AddK(table, shorter, size, k)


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
        make_kneser_ney,
        learn_discount,
        kinds=[is_share, is_amount],
        parameter="discount",
        trials=[0.1, 0.4, 0.75, 0.95],
        continuation=True,
    ),
    "modified-kneser-ney": Smoother(
        ModifiedKneserNey,
        learn_discounts,
        kinds=[are_amounts, is_amount],
        parameter="discounts",
        continuation=True,
    ),
    "witten-bell": Smoother(WittenBell, mark_last, [is_share], lower_orders=False),
    "one-count": Smoother(make_one_count, mark_unigram, [is_amount_or_none]),
    "add-k": Smoother(AddK, learn_k, [is_amount], "k", KS, lower_orders=False),
    "laplace": Smoother(AddK, always(1), [is_amount], lower_orders=False),
    "interpolation": Smoother(
        Interpolation,
        learn_weights,
        kinds=[is_weight],
        parameter="weight of the longest context",
    ),
    "none": Smoother(Interpolation, always(1), [is_weight], sparse_contexts=False),
}
