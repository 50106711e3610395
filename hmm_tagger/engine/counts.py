"""From tagged sentences to dict count tables: raw counts, and Kneser-Ney's continuation counts."""

from __future__ import annotations

from collections import Counter
from itertools import compress
from operator import itemgetter
from typing import Any, Callable, Dict, Iterator, Mapping, NamedTuple, Sequence, Tuple

from ..cache import Cache

Corpus = Sequence[Sequence[Tuple[str, str]]]  # sentences of (word, tag)
Context = Tuple[Any, ...]
Counts = Dict[Any, float]  # w -> count(c w), for one context c
Table = Mapping[Context, Counts]

# No word or tag is empty, so none can collide with the edge of a sentence. In a context it is the
# start, and as a predicted tag it is the end.
EDGE = ""
WORD, TAG = 0, 1


class Variable(NamedTuple):
    """The word or the tag so many places back, or some function of it."""

    of: int
    back: int
    value: Callable[[str], str] = str


VARIABLES = {
    "w": Variable(WORD, 0),
    "t": Variable(TAG, 0),
    "t1": Variable(TAG, 1),
    "t2": Variable(TAG, 2),
    "t3": Variable(TAG, 3),
}


class Level(NamedTuple):
    """One table of a back-off chain: it counts the variable `token` after those of `context`."""

    token: str
    context: tuple[str, ...] = ()
    over: tuple[str, ...] = ()  # count the distinct values of these, instead of occurrences
    strength: float = 0.0  # extra weight for the level below; the textbook has none
    least: int = 0  # leave out the contexts whose S(c) is less than this

    @property
    def name(self) -> str:
        return f"{self.token}|{' '.join(self.context)}"


def ngram_levels(token: str, history: Sequence[str]) -> list[Level]:
    """The chain that drops the oldest item at each step, and counts its distinct values."""
    lower = [Level(token, tuple(history[i + 1 :]), (item,)) for i, item in enumerate(history)]
    return [Level(token, tuple(history)), *lower]


class Events(NamedTuple):
    """How often each combination of values of the named variables occurred."""

    names: tuple[str, ...]
    counts: Mapping[Context, float]

    def values(self, names: Sequence[str]) -> Iterator[Context]:
        """Each event's values of some of the variables."""
        return map(picker([self.names.index(name) for name in names]), self.counts)


def columns(corpus: Corpus, variables: Mapping[str, Variable] = VARIABLES) -> dict[str, list[str]]:
    """The value of each variable at each word, and at the end of each sentence."""
    pairs = [pair for sentence in corpus for pair in (*sentence, (EDGE, EDGE))]
    text = [word for word, _ in pairs], [tag for _, tag in pairs]
    found = {}
    for name, (of, back, value) in variables.items():
        column = text[of]
        for step in range(back):
            earlier = [EDGE, *column[:-1]]
            # The past stops at the start of the sentence.
            column = [x and y for x, y in zip(column, earlier)] if step else earlier
        if value is not str:
            column = list(map(Cache(value, len(pairs)).__getitem__, column))
        found[name] = column
    return found


def observe(values: Mapping[str, list[str]], names: Sequence[str], ends: bool = False) -> Events:
    """Count some columns together. The end of a sentence is a tag, but emits no word."""
    events = zip(*(values[name] for name in names))
    return Events(tuple(names), Counter(events if ends else compress(events, values["t"])))


def count_table(level: Level, events: Events) -> dict[Context, Counts]:
    """count(c w) at one level: how often it occurred, or after how many different things."""
    if level.over:
        events = distinct(events, (*level.over, *level.context, level.token))
    table: dict[Context, Counts] = {}
    tokens = map(itemgetter(events.names.index(level.token)), events.counts)
    for context, w, n in zip(events.values(level.context), tokens, events.counts.values()):
        counts = table.get(context)
        if counts is None:
            table[context] = {w: n}
        else:
            counts[w] = counts.get(w, 0) + n
    if level.least:
        return {c: counts for c, counts in table.items() if sum(counts.values()) >= level.least}
    return table


def distinct(events: Events, names: tuple[str, ...]) -> Events:
    """Each combination of `names` once, or less if Baum-Welch expects only a fraction of it."""
    if min(events.counts.values(), default=1) >= 1:
        if set(names) == set(events.names):  # they are distinct already
            return Events(events.names, dict.fromkeys(events.counts, 1))
        return Events(names, dict.fromkeys(events.values(names), 1))
    counts: dict[Context, float] = {}
    for event, n in zip(events.values(names), events.counts.values()):
        counts[event] = min(counts.get(event, 0) + n, 1)
    return Events(names, counts)


def picker(keys: Sequence[Any]) -> Callable[[Any], Context]:
    """A function from a dict or a tuple to its values at `keys`, always as a tuple."""
    if len(keys) > 1:
        return itemgetter(*keys)
    return (lambda values: (values[keys[0]],)) if keys else (lambda values: ())
