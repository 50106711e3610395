"""The guesser's tables: what the rare words of training say about words yet to come."""

from __future__ import annotations

from bisect import bisect_left
from itertools import accumulate

from ..engine.counts import Context, Counts, Events, Level, Table, count_table
from ..methods.spelling import Vocabulary, Word
from ..methods.strategies import Strategy, View


def count_guesser(
    strategy: Strategy, rare: int | None, tokens: Events, lexicon: Table
) -> dict[str, Table]:
    vocabulary = Vocabulary(lexicon)
    seen = {w: sum(tags.values()) for (w,), tags in lexicon.items()}
    # If no word is rare enough, the rarest stand in.
    limit = max(rare, min(seen.values())) if rare else max(seen.values())
    by_word = lexicon if strategy.by_type else count_table(Level("t", ("w", "first")), tokens)
    examples: list[tuple[Word, str, float]] = []
    for (w, *first), tags in by_word.items():
        for t, n in tags.items() if seen[w] <= limit else ():
            # Leave this token out, so that the word looks as it would when met in new text.
            others = {u: m - (u == t) for u, m in lexicon[w,].items() if u != t or m > 1}
            word = Word(w, any(first), others, vocabulary)
            examples.append((word, t, min(n, 1) if strategy.by_type else n))

    prior: Counts = {}
    for _, t, n in examples:
        prior[t] = prior.get(t, 0) + n
    counts = sorted(prior.values(), reverse=True)
    covered = list(accumulate(counts))
    least = counts[bisect_left(covered, strategy.coverage * covered[-1])]
    prior = {t: n for t, n in prior.items() if n >= least}
    examples = [example for example in examples if example[1] in prior]
    tables: dict[str, Table] = {"open": {(): prior}}
    for view in strategy.views:
        tables.update(count_view(view, examples, strategy.by_type))
    return tables


def count_view(
    view: View, examples: list[tuple[Word, str, float]], continuation: bool
) -> dict[str, Table]:
    counts: dict[Context, float] = {}
    for word, t, n in examples:
        event = (*view.contexts(word), t)
        counts[event] = counts.get(event, 0) + n
    levels = view.levels()
    events = Events((*(level.context[0] for level in levels), "t"), counts)
    if continuation:
        levels[1:] = [x._replace(over=longer.context) for longer, x in zip(levels, levels[1:])]
    return {level.name: count_table(level, events) for level in levels}
