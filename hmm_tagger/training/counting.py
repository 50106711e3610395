"""From sentences to events, and from events to all the tables of a model."""

from __future__ import annotations

from collections import defaultdict
from typing import Dict, Mapping, Sequence

from ..engine.counts import (
    Context,
    Corpus,
    Events,
    Level,
    Table,
    columns,
    count_table,
    distinct,
    observe,
)
from ..model.contexts import Chains, names_in, upper_levels, variables_of

Dictionary = Mapping[str, Sequence[str]]
Evidence = Dict[str, Events]  # for each chain, and "token" for the tables that are not smoothed


def evidence_of(corpus: Corpus, chains: Chains) -> Evidence:
    """Count each chain's variables together. All of its levels are then derived from that."""
    values = columns(corpus, variables_of(chains))
    names = dict.fromkeys(["w", "first", "t", "word", *names_in(chains.get("case", []))])
    tokens = observe(values, list(names))
    return {
        "tag": observe(values, names_in(chains["tag"]), ends=True),
        "word": observe(values, names_in(chains["word"])),
        "case": tokens,
        "token": tokens,
    }


def listed(dictionary: Dictionary, chains: Chains) -> Evidence:
    """Add one within the dictionary: each pair that it allows counts as seen once."""
    form = variables_of(chains)["w"].value
    pairs: dict[Context, float] = {(form(w), "", t): 1 for w in dictionary for t in dictionary[w]}
    return dict.fromkeys(["word", "token"], Events(("w", "first", "t"), pairs)) if pairs else {}


def count_tables(chains: Chains, tagged: Evidence, others: list[Evidence]) -> dict[str, Table]:
    """The `others`, a dictionary and Baum-Welch, know no neighbouring words, so they reach only
    the lower levels. There, a model cannot learn its own guesses by heart.
    """

    def sources(kind: str) -> list[Events]:
        return [evidence[kind] for evidence in (tagged, *others) if kind in evidence]

    tables: dict[str, Table] = {}
    for name, levels in chains.items():
        events, *more = sources(name)
        for i, level in enumerate(levels):
            names = tuple(names_in(levels[i:]))
            if all(x.over for x in levels[i:]) and len(names) < len(events.names):
                events = distinct(events, names)  # which are far fewer
            upper = i < upper_levels(name, levels)
            tables[level.name] = count_all(level, [events] if upper else [events, *more])
    tables["lexicon"] = count_all(Level("t", ("w",)), sources("token"))
    bigrams = sources("tag") if "t1" in tagged["tag"].names else []
    tables["followers"] = count_all(Level("t", ("t1",)), bigrams)
    tables["written"] = count_table(Level("word"), tagged["token"])
    tables["emitted"] = {(): {t: sum(counts.values()) for (t,), counts in tables["w|t"].items()}}
    return tables


def count_all(level: Level, sources: list[Events]) -> Table:
    """One level, from several sources. No pair gets a second continuation count from another."""
    whole = [events for events in sources if set(level.over) <= set(events.names)]
    table = count_table(level, pooled((*level.over, *level.context, level.token), whole))
    # A source that cannot say what came before a pair gives only the least that its count can be.
    rest = pooled((*level.context, level.token), [x for x in sources if x not in whole])
    for context, counts in count_table(level._replace(over=()), rest).items():
        row = table.setdefault(context, {})
        row.update({w: max(n, row.get(w, 0)) for w, n in counts.items()})
    return table


def pooled(names: tuple[str, ...], sources: list[Events]) -> Events:
    if len(sources) == 1:
        return sources[0]
    counts: dict[Context, float] = defaultdict(int)
    for events in sources:
        for event, n in zip(events.values(names), events.counts.values()):
            counts[event] += n
    return Events(names, counts)
