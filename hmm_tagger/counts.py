"""Dict count tables: raw counts, and the continuation counts of Kneser-Ney."""

from __future__ import annotations

from operator import itemgetter
from typing import Any, Callable, Dict, Iterable, NamedTuple, Sequence, Tuple

Context = Tuple[Any, ...]
Row = Dict[Any, float]  # token -> count, for one context; Baum-Welch makes counts fractional
Counted = Dict[Context, Row]


class Level(NamedTuple):
    """One table of a back-off chain, given by the names of the variables that it counts."""

    token: str
    context: tuple[str, ...] = ()
    over: tuple[str, ...] = ()  # count the distinct values of these, instead of occurrences
    strength: float = 0.0  # extra weight for the next level, for each type in a row

    @property
    def name(self) -> str:
        return f"{self.token}|{' '.join(self.context)}"


class Events(NamedTuple):
    """How often each combination of values of the named variables occurred."""

    names: tuple[str, ...]
    counts: dict[Context, float]

    def has(self, names: Iterable[str]) -> bool:
        return set(names) <= set(self.names)

    def picker(self, names: Sequence[str]) -> Callable[[Context], Context]:
        """A function from an event to its values of `names`."""
        places = [self.names.index(name) for name in names]
        if len(places) > 1:
            return itemgetter(*places)
        # Given one index, itemgetter would return a bare value; given a slice, a tuple.
        return itemgetter(slice(places[0], places[0] + 1) if places else slice(0))

    def marginal(self, names: Sequence[str]) -> Events:
        """Sum out every variable but `names`."""
        counts: dict[Context, float] = {}
        for event, n in zip(map(self.picker(names), self.counts), self.counts.values()):
            counts[event] = counts.get(event, 0) + n
        return Events(tuple(names), counts)

    def types(self, names: Sequence[str]) -> Events:
        """Each distinct combination of `names` once, or less if it is not expected even once."""
        if min(self.counts.values(), default=1) >= 1:  # the usual case, at twice the speed
            return Events(tuple(names), dict.fromkeys(map(self.picker(names), self.counts), 1))
        counts = self.marginal(names).counts
        return Events(tuple(names), {event: min(n, 1) for event, n in counts.items()})


def count_table(level: Level, sources: Iterable[Events]) -> Counted:
    """count(c w) at one level, added up over the sources that have its variables."""
    table: Counted = {}
    needed = (*level.context, level.token)
    for events in sources:
        if not events.has(needed):
            continue
        if any(name in events.names for name in level.over):
            events = events.types([name for name in events.names if name in needed + level.over])
        contexts = map(events.picker(level.context), events.counts)
        tokens = map(itemgetter(events.names.index(level.token)), events.counts)
        for context, token, n in zip(contexts, tokens, events.counts.values()):
            row = table.get(context)
            if row is None:
                table[context] = {token: n}
            else:
                row[token] = row.get(token, 0) + n
    return table


def ngram_levels(token: str, history: Sequence[str]) -> list[Level]:
    """The chain that drops the oldest item at each step, and counts its distinct values."""
    lower = [Level(token, tuple(history[i + 1 :]), (item,)) for i, item in enumerate(history)]
    return [Level(token, tuple(history)), *lower]
