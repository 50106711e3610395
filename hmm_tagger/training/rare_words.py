"""The guesser's tables: what the rare words of training say about words yet to come."""

from __future__ import annotations

from bisect import bisect_left
from itertools import accumulate

from ..chains import RARE
from ..counts import Context, Counted, Events, Level, Row, count_table
from ..unknown.spelling import Vocabulary, Word
from ..unknown.strategies import Strategy, View


def count_guesser(
    strategy: Strategy, rare: int | None, tokens: Counted, lexicon: Counted
) -> dict[str, Counted]:
    """The guesser's tables, from the counts of t by (w, first), and by w alone."""
    vocabulary = Vocabulary((w for (w,) in lexicon), lexicon.get)
    seen = {w: sum(tags.values()) for (w,), tags in lexicon.items()}
    # If no word is rare enough, the rarest stand in.
    limit = max(rare, min(seen.values())) if rare else max(seen.values())
    examples: list[tuple[Word, str, float]] = []
    for (w, *first), tags in (lexicon if strategy.by_type else tokens).items():
        for t, n in tags.items() if seen[w] <= limit else ():
            # Leave this token out, so that the word looks as it would when met in new text.
            others = {u: m - (u == t) for u, m in lexicon[w,].items() if u != t or m > 1}
            word = Word(w, any(first), others, vocabulary)
            examples.append((word, t, min(n, 1) if strategy.by_type else n))

    prior: Row = {}
    for _, t, n in examples:
        prior[t] = prior.get(t, 0) + n
    counts = sorted(prior.values(), reverse=True)
    covered = list(accumulate(counts))
    least = counts[bisect_left(covered, strategy.coverage * covered[-1])]
    prior = {t: n for t, n in prior.items() if n >= least}
    examples = [example for example in examples if example[1] in prior]
    tables: dict[str, Counted] = {RARE.name: {(): prior}}
    for view in strategy.views:
        tables.update(count_view(view, examples, strategy.by_type))
    return tables


def count_view(
    view: View, examples: list[tuple[Word, str, float]], continuation: bool
) -> dict[str, Counted]:
    names = view.names()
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
