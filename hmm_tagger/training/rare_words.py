"""The guesser's tables: what the rare words of training say about words yet to come."""

from __future__ import annotations

from ..chains import RARE
from ..counts import Context, Counted, Events, Level, Row, count_table
from ..unknown.spelling import Vocabulary, Word
from ..unknown.strategies import Strategy, View


def count_guesser(
    strategy: Strategy, rare: int | None, tokens: Row, vocabulary: Vocabulary
) -> dict[str, Counted]:
    """The guesser's tables, from the counts of (w, first, t) in `tokens`."""
    examples: list[tuple[Word, str, float]] = []
    if strategy.by_type:
        pairs = ((w, t, n) for w in vocabulary.words for t, n in vocabulary.tags(w).items())
        tokens = {(w, False, t): min(n, 1) for w, t, n in pairs}
    seen = {w: sum(vocabulary.tags(w).values()) for w in vocabulary.words}
    # If no word is rare enough, the rarest stand in.
    limit = max(rare, min(filter(None, seen.values()))) if rare else max(seen.values())
    for (w, first, t), n in tokens.items():
        if seen[w] <= limit:
            # Leave this token out, so that the word looks as it would when met in new text.
            others = {u: m - (u == t) for u, m in vocabulary.tags(w).items() if u != t or m > 1}
            examples.append((Word(w, bool(first), others, vocabulary), t, n))

    prior: Row = {}
    for _, t, n in examples:
        prior[t] = prior.get(t, 0) + n
    least = min(strategy.open_share * sum(prior.values()), max(prior.values()))
    prior = {t: n for t, n in prior.items() if n >= least}
    examples = [example for example in examples if example[1] in prior]
    tables: dict[str, Counted] = {RARE.name: {(): prior}}
    for view in strategy.views:
        tables.update(count_view(view, examples, strategy.by_type))
    return tables


def count_view(
    view: View, examples: list[tuple[Word, str, float]], continuation: bool
) -> dict[str, Counted]:
    names = [view.table_name(depth) for depth in range(len(view.least))]
    counts: dict[Context, float] = {}
    for word, t, n in examples:
        event = (*view.contexts(word), t)
        counts[event] = counts.get(event, 0) + n
    events = Events((*names, "t"), counts)
    tables: dict[str, Counted] = {}
    for depth, (name, least) in enumerate(zip(names, view.least)):
        over = (names[depth - 1],) if depth and continuation else ()
        table = count_table(Level("t", (name,), over), [events])
        tables[name] = {c: row for c, row in table.items() if sum(row.values()) >= least}
    return tables
