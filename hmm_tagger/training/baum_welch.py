"""Baum-Welch's E step: the counts that a model expects in untagged text."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import Callable, Iterable, Mapping, Sequence

from ..engine.counts import Context, Events
from ..methods.sweeps import forward_backward
from ..model.model import Model
from ..model.words import FIRST, form

TOKEN = ("w", "first", "t")  # emissions are tied by tag
LEAST_COUNT = 1e-4  # smaller expected counts would fill the tables and change nothing


def expected_counts(
    model: Model, raw: Iterable[Sequence[str]], margin: float, width: int
) -> dict[str, Events]:
    transitions: dict[Context, float] = defaultdict(float)
    tokens: dict[Context, float] = defaultdict(float)
    for words in raw:
        forms = list(map(model.form, words))
        for i, arcs in forward_backward(model.lattice(words, margin, quick=True), width):
            for (state, t, _), p in arcs:
                transitions[state, t] += p
                if i < len(words):
                    tokens[forms[i], "" if i else FIRST, t] += p
    ngrams = {(*model.hmm.known[state].values(), t): n for (state, t), n in transitions.items()}
    tags, emitted = Events((*model.hmm.history, "t"), kept(ngrams)), Events(TOKEN, kept(tokens))
    return {"tag": tags, "word": emitted, "token": emitted}


def kept(counts: dict[Context, float]) -> dict[Context, float]:
    return {event: round(n, 6) for event, n in counts.items() if n >= LEAST_COUNT}


def even_counts(
    raw: Iterable[Sequence[str]], dictionary: Mapping[str, Sequence[str]], w: Callable[[str], str]
) -> dict[str, Events]:
    """A start for a model with no tagged text: each word's count, shared among its listed tags.

    Without it, a tag with few words would give each a high probability, and would capture them.
    """
    tokens: dict[Context, float] = defaultdict(float)
    for word, n in Counter(form(word) for words in raw for word in words).items():
        tags = dict.fromkeys(dictionary.get(word, ()))
        for t in tags:
            tokens[w(word), "", t] += n / len(tags)
    return dict.fromkeys(["word", "token"], Events(TOKEN, tokens))
