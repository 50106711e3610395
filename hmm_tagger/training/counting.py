"""Count tagged text into tables: those of the chains, and then the guesser's."""

from __future__ import annotations

from operator import add
from typing import Callable, Iterable, Iterator, NamedTuple

from ..core.counts import Context, Counts, Table, continuation_counts, raw_counts
from ..model.chains import (
    context_names,
    define_chains,
    history_names,
    singleton_table_name,
    table_name,
)
from ..model.normalization import tag_family
from ..model.settings import Options
from ..model.tables import (
    build_table,
    drop_rare_contexts,
    fractional_continuation_counts,
    iterate_ngrams,
    total_counts,
)
from ..model.unknown_words import STRATEGIES, SpellingFeature, UnknownWordStrategy, Vocabulary, Word
from .columns import Columns
from .options import Dictionary

Shorten = Callable[[Table], Table]  # takes a table, and returns the one an order down

# A context with the previous word must occur tokens / 200,000 times, clamped to these bounds.
TOKENS_PER_OCCURRENCE, MIN_THRESHOLD, MAX_THRESHOLD = 200_000, 2, 5


class UntaggedCounts(NamedTuple):
    """Counts from a dictionary or from Baum-Welch, which do not record the neighbouring words.

    So they are not added to the word-aware levels, which would overfit the model's own guesses.
    """

    transitions: Table  # t after the tags before it
    tokens: Table  # t after (w, first)


def _count_word_aware_tables(
    text: Columns, history: list[str], shorten: Shorten
) -> dict[str, Table]:
    """Count the default model's tables, from the longest contexts down to (t2, t1) and to (t)."""
    tag_after_all = raw_counts(zip(text.w1, *text.named(history), text.t))
    tag_after_word = raw_counts(zip(text.w1, text.t1, text.t))
    word_after_all = raw_counts(text.at_words(text.w1, text.t1, text.t, text.w))
    word_after_tags = shorten(word_after_all)
    min_count = _choose_context_threshold(sum(map(bool, text.t)))
    return {
        table_name("t", "w1", *history): drop_rare_contexts(tag_after_all, min_count),
        "t|w1 t1": drop_rare_contexts(tag_after_word, min_count // 2),
        table_name("t", *history): shorten(tag_after_all),
        "w|w1 t1 t": drop_rare_contexts(word_after_all, min_count),
        "w|t1 t": word_after_tags,
        "w|t": total_counts(word_after_tags),  # the distinct (w1, t1) before each pair
    }


def _choose_context_threshold(tokens: int) -> int:
    """Return how often a context with the previous word must occur in order to be kept.

    Most such contexts are too rare to be useful, and a larger corpus can afford to drop more.
    """
    return min(max(round(tokens / TOKENS_PER_OCCURRENCE), MIN_THRESHOLD), MAX_THRESHOLD)


def _count_plain_tables(text: Columns, history: list[str]) -> dict[str, Table]:
    """Count the textbook's two tables."""
    return {
        table_name("t", *history): raw_counts(zip(*text.named(history), text.t)),
        "w|t": raw_counts(text.at_words(text.t, text.w)),
    }


def _count_lower_orders(
    tables: dict[str, Table], history: list[str], options: Options
) -> dict[str, Table]:
    """Derive the table of each order below (t) for words, and below (t2, t1) for tags."""
    shorten = _choose_lower_order_counts(options, "word")
    lower = {"w|": shorten(tables["w|t"])}
    shorten = _choose_lower_order_counts(options, "tag")
    table = tables[table_name("t", *history)]
    for oldest in range(1, len(history) + 1):
        if oldest == len(history):  # the table is that of (t1)
            lower["t|family"] = shorten({(t1, tag_family(t1)): row for (t1,), row in table.items()})
        table = lower[table_name("t", *history[oldest:])] = shorten(table)
    return lower


def _count_case_tables(text: Columns, shorten: Shorten) -> dict[str, Table]:
    own = raw_counts(text.at_words(text.w, text.first, text.t, text.case))
    return {"case|w first t": own, "case|first t": shorten(own)}


def _count_chains(text: Columns, untagged: UntaggedCounts, options: Options) -> dict[str, Table]:
    """Return the table of every level of every chain."""
    history, shorten = history_names(options.order), _choose_lower_order_counts(options, "tag")
    if options.is_word_aware:
        tables = _count_word_aware_tables(text, history, shorten)
    else:
        tables = _count_plain_tables(text, history)

    # Expected counts do not record the previous word, so take the maximum and not the sum.
    continuation = options.is_word_aware and options.get_smoother("word").continuation
    join = max if continuation else add
    emissions = build_table(((t, w), n) for (w, _, t), n in iterate_ngrams(untagged.tokens))
    merge_counts(tables["w|t"], emissions, join)
    merge_counts(tables[table_name("t", *history)], untagged.transitions, join)

    tables.update(_count_lower_orders(tables, history, options))
    if options.folds_case:
        tables.update(_count_case_tables(text, shorten))
    return {name: tables[name] for chain in define_chains(options).values() for name in chain}


def find_singletons(
    text: Columns, listed: Table, tables: dict[str, Table], options: Options
) -> dict[str, Table]:
    """Return the singletons of each level of one-count that also has expected counts.

    They are those of the tagged text, and the `listed` pairs that neither text has. With little
    tagged text, those pairs are the only sign of which tags take new words.
    """
    names = [
        name
        for chain, levels in define_chains(options).items()
        for name in levels
        if options.get_smoothing(chain) == "one-count" and context_names(name)
    ]
    if not names:
        return {}
    tagged = _count_chains(text, UntaggedCounts({}, {}), options)
    pairs = [(t, w) for (w, _first, t), _count in iterate_ngrams(listed)]
    emissions = tables["w|t"]
    unused = [(t, w) for t, w in pairs if round(emissions[t,][w]) == 1]
    merge_counts(tagged["w|t"], raw_counts(unused))
    found = {}
    for name in names:
        if tagged[name] != tables[name]:
            singletons = ((ngram, n) for ngram, n in iterate_ngrams(tagged[name]) if n == 1)
            found[singleton_table_name(name)] = build_table(singletons)
    return found


def count_tables(text: Columns, untagged: UntaggedCounts, options: Options) -> dict[str, Table]:
    """Return the tables of the chains, and the few tables that are not smoothed."""
    tables = _count_chains(text, untagged, options)
    tables["lexicon"] = raw_counts(text.at_words(text.w, text.t))
    expected = [((w, t), n) for (w, _, t), n in iterate_ngrams(untagged.tokens)]
    merge_counts(tables["lexicon"], build_table(expected))
    tables["followers"] = {}
    if options.order > 1:
        tables["followers"] = raw_counts(zip(text.t1, text.t))
        bigrams = build_table((ngram[-2:], n) for ngram, n in iterate_ngrams(untagged.transitions))
        merge_counts(tables["followers"], bigrams)
    tables["written"] = raw_counts(text.at_words(text.word))
    totals = {t: sum(row.values()) for (t,), row in tables["w|t"].items()}
    tables["emitted"] = {(): totals}
    return tables


def _choose_lower_order_counts(options: Options, chain: str) -> Shorten:
    if not options.get_smoother(chain).continuation:
        return total_counts
    return fractional_continuation_counts if options.fractional else continuation_counts


def merge_counts(table: Table, more: Table, join: Callable[[float, float], float] = add) -> None:
    """Add the counts of `more` to `table`, or combine them by another `join`."""
    for context, counts in more.items():
        row = table.setdefault(context, {})
        for w, count in counts.items():
            row[w] = join(row.get(w, 0), count)


class _RareWordExample(NamedTuple):
    word: Word
    t: str
    times: float


def count_guesser(
    text: Columns, untagged: UntaggedCounts, lexicon: Table, options: Options
) -> dict[str, Table]:
    """Return the guesser's tables, which count the tags of rare words by each spelling feature."""
    strategy = STRATEGIES[options.unknown]
    by_word = lexicon
    if not strategy.by_type:
        by_word = raw_counts(text.at_words(text.w, text.first, text.t))
        merge_counts(by_word, untagged.tokens)
    examples = list(_find_rare_words(by_word, lexicon, options.rare, strategy))
    prior = _find_open_tags(examples, strategy.coverage)
    examples = [example for example in examples if example.t in prior]
    tables: dict[str, Table] = {"open": {(): prior}}
    for feature in strategy.features:
        tables.update(_count_feature(feature, examples, strategy.by_type))
    return tables


def _find_rare_words(
    by_word: Table, lexicon: Table, rare: int | None, strategy: UnknownWordStrategy
) -> Iterator[_RareWordExample]:
    vocabulary = Vocabulary(lexicon)
    seen = {w: round(sum(tags.values())) for (w,), tags in lexicon.items()}
    # If no word is rare enough, use the rarest.
    limit = max(rare, min(seen.values())) if rare else max(seen.values())
    for (w, *first), tags in by_word.items():
        if seen[w] > limit:
            continue
        for t, n in tags.items():
            # Baum-Welch may share one token among several tags, and all of it must be left out.
            others = _leave_one_out(lexicon[w,], t) if seen[w] > 1 else {}
            word = Word(w, any(first), others, vocabulary)
            yield _RareWordExample(word, t, min(n, 1) if strategy.by_type else n)


def _leave_one_out(tags: Counts, t: str) -> Counts:
    """Remove one token from a word's counts, so that it looks as it would in new text."""
    others = {**tags, t: tags[t] - 1}
    if others[t] <= 0:
        del others[t]
    return others


def _find_open_tags(examples: list[_RareWordExample], coverage: float) -> Counts:
    """Return the commonest tags, which together cover this share of the examples."""
    prior = build_table(((t,), times) for _, t, times in examples)[()]
    counts = sorted(prior.values(), reverse=True)
    wanted, covered = coverage * sum(counts), 0.0
    for min_count in counts:
        covered += min_count
        if covered >= wanted:
            break
    return {t: n for t, n in prior.items() if n >= min_count}


def _count_feature(
    feature: SpellingFeature, examples: list[_RareWordExample], continuation: bool
) -> dict[str, Table]:
    """Return the tables of one spelling feature.

    With `continuation`, a shorter context counts the distinct longer ones that it was part of.
    """
    seen = build_table((feature.contexts(word) + (t,), times) for word, t, times in examples)
    tables = {}
    for depth, (name, min_count) in enumerate(zip(feature.table_names(), feature.min_counts)):
        if continuation and depth:
            table = fractional_continuation_counts(_regroup(seen, slice(depth - 1, depth + 1)))
        else:
            table = _regroup(seen, slice(depth, depth + 1))
        tables[name] = drop_rare_contexts(table, min_count)
    return tables


def _regroup(table: Table, part: slice) -> Table:
    """Return the table with each context cut to a part of it, and the counts added up."""
    found: Table = {}
    for context, counts in table.items():
        merge_counts(found, {context[part]: counts})
    return found


def count_dictionary_pairs(
    dictionary: Dictionary, word_form: Callable[[str], str], counted: Iterable[Context] = ()
) -> Table:
    """Give a count of 1 to each listed pair (w, t), except those that are already `counted`."""
    pairs = dict.fromkeys((word_form(word), t) for word, tags in dictionary.items() for t in tags)
    old = set(counted) if pairs else ()
    return build_table(((w, "", t), 1) for w, t in pairs if (w, t) not in old)
