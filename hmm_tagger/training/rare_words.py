"""The guesser's tables: what the rare words of training say about words yet to come."""

from __future__ import annotations

from typing import Iterator, NamedTuple

from ..core.counts import Counts, Table, raw_counts
from ..model.columns import Columns
from ..model.settings import Options
from ..model.tables import common, fractional_continuation_counts, table_of
from ..model.unknown_words import STRATEGIES, Strategy, View, Vocabulary, Word
from .counting import Untagged, merge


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
    for view in strategy.views:
        tables.update(count_view(view, examples, strategy.by_type))
    return tables


def rare_examples(
    by_word: Table, lexicon: Table, rare: int | None, strategy: Strategy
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
    prior = table_of(((t,), times) for _, t, times in examples)[()]
    counts = sorted(prior.values(), reverse=True)
    wanted, covered = coverage * sum(counts), 0.0
    for least in counts:
        covered += least
        if covered >= wanted:
            break
    return {t: n for t, n in prior.items() if n >= least}


def count_view(view: View, examples: list[Example], continuation: bool) -> dict[str, Table]:
    """With `continuation`, a shorter context counts the different longer ones that it was in."""
    seen = table_of((view.contexts(word) + (t,), times) for word, t, times in examples)
    tables = {}
    for depth, (name, least) in enumerate(zip(view.names(), view.least)):
        if continuation and depth:
            pairs = regrouped(seen, slice(depth - 1, depth + 1))
            table = fractional_continuation_counts(pairs)
        else:
            table = regrouped(seen, slice(depth, depth + 1))
        tables[name] = common(table, least)
    return tables


def regrouped(table: Table, part: slice) -> Table:
    """By a part of each context."""
    found: Table = {}
    for context, counts in table.items():
        merge(found, {context[part]: counts})
    return found
