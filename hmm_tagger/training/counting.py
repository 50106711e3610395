"""From sentences to events, and from events to all the tables of a model."""

from __future__ import annotations

from collections import Counter
from itertools import compress
from typing import Dict, Iterable, Mapping, Sequence, Tuple, cast

from ..chains import (
    DICTIONARY,
    EMITTED,
    FOLLOWERS,
    KNOWN_CASE,
    KNOWN_WORD,
    LEXICON,
    SPELLINGS,
    chains,
    family,
)
from ..counts import Context, Counted, Events, Level, count_table
from ..options import Options
from ..unknown.strategies import STRATEGIES
from ..words import EDGE, FIRST, case, form
from .rare_words import count_guesser

Corpus = Sequence[Sequence[Tuple[str, str]]]
Dictionary = Mapping[str, Sequence[str]]
Evidence = Dict[str, Events]  # the events of each chain, and of "token" for the look-up tables

TOKEN = ("w", "first", "t")


def columns(sentences: Corpus, options: Options) -> dict[str, list[str]]:
    """The value of each variable at each position, with one position for each sentence's end."""
    words: list[str] = []
    t: list[str] = []
    for sentence in sentences:
        words += [word for word, _ in sentence] + [EDGE]
        t += [tag for _, tag in sentence] + [EDGE]
    types = set(words) - {EDGE}

    def each(values: dict[str, str], column: list[str]) -> list[str]:
        return list(map({EDGE: EDGE, **values}.__getitem__, column))

    def before(column: list[str]) -> list[str]:
        return [EDGE, *column[:-1]]

    found = {"t": t, "t1": before(t), "word": each({word: form(word) for word in types}, words)}
    for nearer, further in [("t1", "t2"), ("t2", "t3")][: max(options.order - 2, 0)]:
        # A history stops at the start of its sentence.
        found[further] = [t1 and tag for t1, tag in zip(found["t1"], before(found[nearer]))]
    found["family"] = each({tag: family(tag) for tag in set(t)}, found["t1"])
    found["first"] = ["" if t1 else FIRST for t1 in found["t1"]]
    found["w"] = each({word: options.form(word) for word in types}, words)
    found["w1"] = before(found["w"])
    found["case"] = each({word: case(word) for word in types}, words)
    return found


def observe(sentences: Corpus, options: Options) -> Evidence:
    """Count each chain's variables together; all of its levels are then derived from that."""
    values = columns(sentences, options)
    levels = chains(options)

    def count(variables: Iterable[str], ends: bool) -> Events:
        names = tuple(dict.fromkeys(variables))
        events = zip(*(values[name] for name in names))
        counts = Counter(events if ends else compress(events, values["t"]))
        return Events(names, cast("dict[Context, float]", counts))

    tag, word = (
        [name for level in levels[chain] for name in (*level.context, *level.over, level.token)]
        for chain in ("tag", "word")
    )
    # The end of a sentence is a tag, but emits nothing.
    tokens = count([*TOKEN, "word", "case"], ends=False)
    return {
        "tag": count(tag, ends=True),
        "word": count(word, ends=False),
        "case": tokens,
        "token": tokens,
    }


def listed(dictionary: Dictionary, options: Options) -> Evidence:
    """Add one within the dictionary: each pair that it allows counts as seen once."""
    pairs = {(options.form(word), "", t): 1 for word, tags in dictionary.items() for t in tags}
    tokens = Events(TOKEN, cast("dict[Context, float]", pairs))
    return {"word": tokens, "token": tokens}


def events_of(sources: Sequence[Evidence], name: str) -> list[Events]:
    """One chain's events, from each source that has any."""
    return [source[name] for source in sources if name in source]


def count_tables(
    sources: Sequence[Evidence], options: Options, dictionary: Dictionary
) -> dict[str, Counted]:
    tokens = events_of(sources, "token")
    tables: dict[str, Counted] = {KNOWN_WORD.name: {}, KNOWN_CASE.name: {}}  # filled in later
    for name, levels in chains(options).items():
        for level in levels:
            table = count_table(level, events_of(sources, name))
            if level is levels[0] and "w1" in level.context:
                # Half of the longest contexts were seen just once, and say next to nothing.
                table = {c: row for c, row in table.items() if sum(row.values()) > 1}
            tables[level.name] = table
    tables[LEXICON.name] = lexicon = count_table(LEXICON, tokens)
    tables[SPELLINGS.name] = count_table(SPELLINGS, tokens)
    tables[FOLLOWERS.name] = count_table(FOLLOWERS._replace(token="t"), events_of(sources, "tag"))
    tables[DICTIONARY.name] = {(word,): dict.fromkeys(dictionary[word], 1) for word in dictionary}
    by_tag = tables[Level("w", ("t",)).name]
    tables[EMITTED.name] = {(): {t: sum(row.values()) for (t,), row in by_tag.items()}}
    by_place = count_table(Level("t", ("w", "first")), tokens)
    return {**tables, **count_guesser(STRATEGIES[options.unknown], options.rare, by_place, lexicon)}
