"""Counts without tagged text: those that a dictionary lists, and those that Baum-Welch expects."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import Callable, Iterable, Sequence

from ..core.counts import Context, Table
from ..model.forward_backward import arc_posteriors
from ..model.model import Model
from ..model.normalization import FIRST, normalize_form
from ..model.pruning import Pruning
from ..model.tables import build_table
from .counting import Untagged
from .options import Dictionary

LEAST_COUNT = 1e-4  # smaller expected counts would fill the tables and change nothing
DIGITS = 6


def expected_counts(model: Model, raw: Iterable[Sequence[str]], pruning: Pruning) -> Untagged:
    """The E step. Emissions are tied by tag: they ignore the tags and words around."""
    order = model.settings.options.order
    transitions: dict[Context, float] = defaultdict(float)
    tokens: dict[Context, float] = defaultdict(float)
    for words in raw:
        lattice = model.lattice(model.lookup.entries(words), pruning)
        forms = list(map(model.lookup.form, words))
        for i, arcs in arc_posteriors(lattice):
            for (source, target, _), p in arcs:
                t = target[-1]
                transitions[(source + (t,))[-order:]] += p
                if i < len(words):
                    tokens[forms[i], "" if i else FIRST, t] += p
    return Untagged(kept(transitions), kept(tokens))


def kept(counts: dict[Context, float]) -> Table:
    return build_table((ngram, round(n, DIGITS)) for ngram, n in counts.items() if n >= LEAST_COUNT)


def even_counts(
    raw: Iterable[Sequence[str]], dictionary: Dictionary, looked_up: Callable[[str], str]
) -> Untagged:
    """A start for a model with no tagged text: each word's count, shared among its listed tags.

    Without it, a tag with few words would give each a high probability, and would capture them.
    """
    tokens = []
    for word, n in Counter(normalize_form(word) for words in raw for word in words).items():
        tags = dict.fromkeys(dictionary.get(word, ()))
        for t in tags:
            tokens.append(((looked_up(word), "", t), n / len(tags)))
    return Untagged({}, build_table(tokens))


def listed_counts(dictionary: Dictionary, looked_up: Callable[[str], str]) -> Table:
    """Add one within the dictionary: each pair that it allows counts as seen once."""
    pairs = {(looked_up(word), "", t): 1 for word, tags in dictionary.items() for t in tags}
    return build_table(pairs.items())
