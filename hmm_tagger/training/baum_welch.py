"""Counts without tagged text: from a dictionary, and from the E step of Baum-Welch."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import Callable, Iterable, Sequence

from ..core.counts import Context, Table
from ..model.forward_backward import arc_posteriors
from ..model.model import Model
from ..model.normalization import FIRST, normalize_form
from ..model.pruning import Pruning
from ..model.tables import build_table, iterate_ngrams
from .counting import UntaggedCounts
from .options import Dictionary

MIN_KEPT_COUNT = 1e-4  # smaller expected counts would fill the tables and change nothing
COUNT_DECIMALS = 6


def compute_expected_counts(
    model: Model, raw: Iterable[Sequence[str]], pruning: Pruning
) -> UntaggedCounts:
    """Run the E step. Emissions are tied by tag, so they ignore the neighbouring tags and words."""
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
    return UntaggedCounts(_drop_tiny_counts(transitions), _drop_tiny_counts(tokens))


def _drop_tiny_counts(counts: dict[Context, float]) -> Table:
    return build_table(
        (ngram, round(n, COUNT_DECIMALS)) for ngram, n in counts.items() if n >= MIN_KEPT_COUNT
    )


def share_counts_evenly(
    raw: Iterable[Sequence[str]], dictionary: Dictionary, word_form: Callable[[str], str]
) -> UntaggedCounts:
    """Share each word's count among its listed tags, to start a model that has no tagged text.

    Without it, a tag with few words would give each a high probability, and so would always win.
    """
    tokens = []
    for word, n in Counter(normalize_form(word) for words in raw for word in words).items():
        tags = dict.fromkeys(dictionary.get(word, ()))
        for t in tags:
            tokens.append(((word_form(word), "", t), n / len(tags)))
    return UntaggedCounts({}, build_table(tokens))


def count_dictionary_pairs(
    dictionary: Dictionary, word_form: Callable[[str], str], counted: Iterable[Context] = ()
) -> Table:
    """Give a count of 1 to each listed pair (w, t), except those that are already `counted`."""
    pairs = dict.fromkeys((word_form(word), t) for word, tags in dictionary.items() for t in tags)
    old = set(counted) if pairs else ()
    return build_table(((w, "", t), 1) for w, t in pairs if (w, t) not in old)


def drop_forbidden_pairs(
    expected: UntaggedCounts, dictionary: Dictionary, word_form: Callable[[str], str]
) -> UntaggedCounts:
    """Return the expected counts, without the pairs that this dictionary forbids."""
    listed = count_dictionary_pairs(dictionary, word_form)
    allowed = (
        ((w, first, t), n)
        for (w, first, t), n in iterate_ngrams(expected.tokens)
        if (w, "") not in listed or t in listed[w, ""]
    )
    return expected._replace(tokens=build_table(allowed))
