"""From sentences to events, and from events to all the tables of a model."""

from __future__ import annotations

from collections import Counter
from itertools import compress
from typing import Dict, List, Mapping, Sequence, Tuple, cast

from ..chains import (
    DICTIONARY,
    EMITTED,
    FOLLOWERS,
    LEXICON,
    SPELLINGS,
    WORDS,
    chains,
    family,
    previous_case,
    table_name,
)
from ..counts import Context, Counted, Events, Level, count_table
from ..options import Options
from ..unknown.spelling import Vocabulary
from ..unknown.strategies import STRATEGIES
from ..words import EDGE, FIRST, case, form
from .rare_words import count_guesser

Corpus = Sequence[Sequence[Tuple[str, str]]]
Dictionary = Mapping[str, Sequence[str]]
Evidence = Dict[str, Events]  # the events of each chain, and "token": counts of (w, first, t)

TOKEN = ("w", "first", "t")


def columns(sentences: Corpus, options: Options) -> dict[str, List[str]]:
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
    found["w"] = each({word: form(word, not options.textbook) for word in types}, words)
    found["w1"] = before(found["w"])
    found["case"] = each({word: case(word) for word in types}, words)
    seen_as = {kind: previous_case(kind, options.word_aware) for kind in set(found["case"])}
    found["case1"] = each(seen_as, before(found["case"]))
    return found


def observe(sentences: Corpus, options: Options) -> Evidence:
    """Count each chain's variables together; all of its levels are then derived from that."""
    values = columns(sentences, options)
    wanted = {
        name: [v for level in levels for v in (*level.context, *level.over, level.token)]
        for name, levels in chains(options).items()
    }
    evidence = {}
    for name, variables in {**wanted, "token": [*TOKEN, "word"]}.items():
        names = tuple(dict.fromkeys(variables))
        events = zip(*(values[variable] for variable in names))
        # The end of a sentence is a tag, but emits nothing.
        counts = Counter(events if name == "tag" else compress(events, values["t"]))
        evidence[name] = Events(names, cast("dict[Context, float]", counts))
    return evidence


def listed(dictionary: Dictionary, options: Options) -> Evidence:
    """Add one within the dictionary: each pair that it allows counts as seen once."""
    fold = not options.textbook
    pairs = {(form(word, fold), "", t): 1 for word, tags in dictionary.items() for t in tags}
    tokens = Events(TOKEN, cast("dict[Context, float]", pairs))
    return {"word": tokens, "token": tokens}


def count_tables(
    sources: Sequence[Evidence],
    options: Options,
    dictionary: Dictionary,
    raw: Sequence[Sequence[str]],
) -> dict[str, Counted]:
    def events(name: str) -> list[Events]:
        return [source[name] for source in sources if name in source]

    tables: dict[str, Counted] = {
        table_name(name, level): count_table(level, events(name))
        for name, levels in chains(options).items()
        for level in levels
    }
    if options.word_aware:
        # Half of the longest contexts were seen just once, and say next to nothing.
        name = table_name("tag", chains(options)["tag"][0])
        tables[name] = {c: row for c, row in tables[name].items() if sum(row.values()) > 1}
    for level in (WORDS, SPELLINGS, LEXICON):
        tables[level.name] = count_table(level, events("token"))
    tables[FOLLOWERS.name] = count_table(FOLLOWERS, events("tag"))
    tables[DICTIONARY.name] = {(word,): dict.fromkeys(dictionary[word], 1) for word in dictionary}
    by_tag = tables[table_name("word", Level("w", ("t",)))]
    tables[EMITTED.name] = {(): {t: sum(row.values()) for (t,), row in by_tag.items()}}
    words = tables[WORDS.name][()]
    for word in dict.fromkeys(word for sentence in raw for word in sentence):
        words.setdefault(form(word, not options.textbook), 0)  # it joins the vocabulary
    vocabulary = Vocabulary(words, tables[LEXICON.name])
    tables[WORDS.name] = {(): {w: words[w] for w in vocabulary.words}}  # sorted once, here
    tokens: dict[Context, float] = {}
    for source in events("token"):
        for token, n in source.marginal(TOKEN).counts.items():
            tokens[token] = tokens.get(token, 0) + n
    tables.update(count_guesser(STRATEGIES[options.unknown], options.rare, tokens, vocabulary))
    return tables
