"""From tagged text to the tables of a model, with the core's two ways of counting."""

from __future__ import annotations

from operator import add
from typing import Callable, Iterator, NamedTuple

from ..core.counts import Counts, Table, continuation_counts, raw_counts
from ..model.chains import define_chains, history_names, is_word_aware, table_name
from ..model.normalization import tag_family
from ..model.settings import Options
from ..model.smoothing import SMOOTHERS
from ..model.tables import (
    build_table,
    drop_rare_contexts,
    fractional_continuation_counts,
    iterate_ngrams,
    total_counts,
)
from ..model.unknown_words import STRATEGIES, SpellingFeature, UnknownWordStrategy, Vocabulary, Word
from .columns import Columns

Shorten = Callable[[Table], Table]  # from a table to the one that is an order down

# A context with the previous word must be seen once in so many tokens, within these bounds.
TOKENS_A_SIGHTING, FEWEST_SIGHTINGS, MOST_SIGHTINGS = 200_000, 2, 5


class Untagged(NamedTuple):
    """The counts that come from a dictionary and from Baum-Welch, which know no neighbouring words.

    So they never reach the word-aware levels, where a model could learn its own guesses by heart.
    """

    transitions: Table  # t after the tags before it
    tokens: Table  # t after (w, first)


def word_aware_tables(text: Columns, history: list[str], shorten: Shorten) -> dict[str, Table]:
    """The default model's tables, from the longest contexts down to (t2, t1) and to (t)."""
    tag_after_all = raw_counts(zip(text.w1, *text.named(history), text.t))
    tag_after_word = raw_counts(zip(text.w1, text.t1, text.t))
    word_after_all = raw_counts(text.at_words(text.w1, text.t1, text.t, text.w))
    word_after_tags = shorten(word_after_all)
    least = least_sightings(sum(map(bool, text.t)))
    return {
        table_name("t", "w1", *history): drop_rare_contexts(tag_after_all, least),
        "t|w1 t1": drop_rare_contexts(tag_after_word, least // 2),
        table_name("t", *history): shorten(tag_after_all),
        "w|w1 t1 t": drop_rare_contexts(word_after_all, least),
        "w|t1 t": word_after_tags,
        "w|t": total_counts(word_after_tags),  # the different (w1, t1) before each pair
    }


def least_sightings(tokens: int) -> int:
    """Most of the longest contexts are too rare to say much; the more tokens, the more so."""
    return min(max(round(tokens / TOKENS_A_SIGHTING), FEWEST_SIGHTINGS), MOST_SIGHTINGS)


def plain_tables(text: Columns, history: list[str]) -> dict[str, Table]:
    """The textbook's two tables."""
    return {
        table_name("t", *history): raw_counts(zip(*text.named(history), text.t)),
        "w|t": raw_counts(text.at_words(text.t, text.w)),
    }


def lower_tables(
    tables: dict[str, Table], history: list[str], shorten: Shorten
) -> dict[str, Table]:
    """Each order below (t2, t1) and below (t)."""
    lower = {"w|": shorten(tables["w|t"])}
    table = tables[table_name("t", *history)]
    for oldest in range(1, len(history) + 1):
        if oldest == len(history):  # the table is that of (t1)
            lower["t|family"] = shorten({(t1, tag_family(t1)): row for (t1,), row in table.items()})
        table = lower[table_name("t", *history[oldest:])] = shorten(table)
    return lower


def case_tables(text: Columns, shorten: Shorten) -> dict[str, Table]:
    own = raw_counts(text.at_words(text.w, text.first, text.t, text.case))
    return {"case|w first t": own, "case|first t": shorten(own)}


def count_chains(text: Columns, untagged: Untagged, options: Options) -> dict[str, Table]:
    """The table of every level of every chain."""
    history, shorten = history_names(options.order), way_down(options)
    if is_word_aware(options):
        tables = word_aware_tables(text, history, shorten)
    else:
        tables = plain_tables(text, history)

    # A pair gets no second continuation count from a source that cannot say what came before it.
    continuation = is_word_aware(options) and SMOOTHERS[options.smoothing].continuation
    join = max if continuation else add
    emissions = build_table(((t, w), n) for (w, _, t), n in iterate_ngrams(untagged.tokens))
    merge(tables["w|t"], emissions, join)
    merge(tables[table_name("t", *history)], untagged.transitions, join)

    tables.update(lower_tables(tables, history, shorten))
    if not options.textbook:
        tables.update(case_tables(text, shorten))
    return {name: tables[name] for chain in define_chains(options).values() for name in chain}


def count_tables(text: Columns, untagged: Untagged, options: Options) -> dict[str, Table]:
    """Those of the chains, and the few that are not smoothed."""
    tables = count_chains(text, untagged, options)
    tables["lexicon"] = raw_counts(text.at_words(text.w, text.t))
    expected = [((w, t), n) for (w, _, t), n in iterate_ngrams(untagged.tokens)]
    merge(tables["lexicon"], build_table(expected))
    tables["followers"] = {}
    if options.order > 1:
        tables["followers"] = raw_counts(zip(text.t1, text.t))
        bigrams = build_table((ngram[-2:], n) for ngram, n in iterate_ngrams(untagged.transitions))
        merge(tables["followers"], bigrams)
    tables["written"] = raw_counts(text.at_words(text.word))
    totals = {t: sum(row.values()) for (t,), row in tables["w|t"].items()}
    tables["emitted"] = {(): totals}
    return tables


def way_down(options: Options) -> Shorten:
    if not SMOOTHERS[options.smoothing].continuation:
        return total_counts
    return fractional_continuation_counts if options.fractional else continuation_counts


def merge(table: Table, more: Table, join: Callable[[float, float], float] = add) -> None:
    for context, counts in more.items():
        row = table.setdefault(context, {})
        for w, count in counts.items():
            row[w] = join(row.get(w, 0), count)


class Example(NamedTuple):
    word: Word
    t: str
    times: float


def count_guesser(
    text: Columns, untagged: Untagged, lexicon: Table, options: Options
) -> dict[str, Table]:
    strategy = STRATEGIES[options.unknown]
    by_word = lexicon
    if not strategy.by_type:
        by_word = raw_counts(text.at_words(text.w, text.first, text.t))
        merge(by_word, untagged.tokens)
    examples = list(rare_examples(by_word, lexicon, options.rare, strategy))
    prior = open_tags(examples, strategy.coverage)
    examples = [example for example in examples if example.t in prior]
    tables: dict[str, Table] = {"open": {(): prior}}
    for feature in strategy.features:
        tables.update(count_view(feature, examples, strategy.by_type))
    return tables


def rare_examples(
    by_word: Table, lexicon: Table, rare: int | None, strategy: UnknownWordStrategy
) -> Iterator[Example]:
    vocabulary = Vocabulary(lexicon)
    seen = {w: sum(tags.values()) for (w,), tags in lexicon.items()}
    # If no word is rare enough, the rarest stand in.
    limit = max(rare, min(seen.values())) if rare else max(seen.values())
    for (w, *first), tags in by_word.items():
        if seen[w] > limit:
            continue
        for t, n in tags.items():
            word = Word(w, any(first), without_one(lexicon[w,], t), vocabulary)
            yield Example(word, t, min(n, 1) if strategy.by_type else n)


def without_one(tags: Counts, t: str) -> Counts:
    """Leave one token out, so that the word looks as it would when met in new text."""
    others = {**tags, t: tags[t] - 1}
    if others[t] <= 0:
        del others[t]
    return others


def open_tags(examples: list[Example], coverage: float) -> Counts:
    """The commonest tags, which between them have this share of the examples."""
    prior = build_table(((t,), times) for _, t, times in examples)[()]
    counts = sorted(prior.values(), reverse=True)
    wanted, covered = coverage * sum(counts), 0.0
    for least in counts:
        covered += least
        if covered >= wanted:
            break
    return {t: n for t, n in prior.items() if n >= least}


def count_view(
    feature: SpellingFeature, examples: list[Example], continuation: bool
) -> dict[str, Table]:
    """With `continuation`, a shorter context counts the different longer ones that it was in."""
    seen = build_table((feature.contexts(word) + (t,), times) for word, t, times in examples)
    tables = {}
    for depth, (name, least) in enumerate(zip(feature.table_names(), feature.least)):
        if continuation and depth:
            pairs = regrouped(seen, slice(depth - 1, depth + 1))
            table = fractional_continuation_counts(pairs)
        else:
            table = regrouped(seen, slice(depth, depth + 1))
        tables[name] = drop_rare_contexts(table, least)
    return tables


def regrouped(table: Table, part: slice) -> Table:
    """By a part of each context."""
    found: Table = {}
    for context, counts in table.items():
        merge(found, {context[part]: counts})
    return found
