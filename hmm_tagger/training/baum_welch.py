"""Baum-Welch: count the tags that the model expects in untagged text, and estimate again."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import Sequence

from ..chains import family, history
from ..counts import Context, Events
from ..decoding.alternatives import forward_backward, lay_out
from ..decoding.search import MOST_STATES
from ..decoding.viterbi import Pruning
from ..evaluation.metrics import accuracy
from ..model import Model
from ..words import EDGE, FIRST, form
from .counting import TOKEN, Corpus, Evidence
from .estimate import estimate
from .inputs import Job

PATIENCE = 2  # iterations in a row with no better held-out accuracy
LEAST_COUNT = 1e-4  # smaller expected counts would fill the tables and change nothing


def expected_counts(
    model: Model, raw: Sequence[Sequence[str]], pruning: Pruning
) -> tuple[Evidence, float]:
    """The E step, and the log likelihood of the text.

    Emissions are tied by tag: no count has a word in its context. If one did, the model would
    learn its own guesses by heart.
    """
    transitions: dict[Context, float] = defaultdict(float)
    tokens: dict[Context, float] = defaultdict(float)
    likelihood = 0.0
    for words in raw:
        # The sparse rule is a short cut for decoding. Here it would keep new transitions out.
        steps = lay_out(model.lattice(words, sparse=False), pruning)
        weights, total = forward_backward(steps)
        likelihood += total
        forms = [model.options.form(word) for word in words]
        for i, (w, arcs) in enumerate(zip([*forms, EDGE], steps)):
            for (state, _, t, _), weight in zip(arcs, weights[i]):
                transitions[state, t] += weight
                if w != EDGE:
                    tokens[w, "" if i else FIRST, t] += weight

    ngrams: dict[Context, float] = {}
    for (state, t), n in transitions.items():
        past = model.symbols.decode(state)
        ngrams[(family(past[-1] if past else EDGE), *past, t)] = n
    tags = Events(("family", *history(model.options.order), "t"), trimmed(ngrams))
    emitted = Events(TOKEN, trimmed(tokens))
    return {"tag": tags, "word": emitted, "token": emitted}, likelihood


def even_counts(job: Job) -> Evidence:
    """A start for a model with no tagged text: each word's count, shared among its listed tags.

    Without it, a tag with few words would give each a high probability, and would capture them.
    """
    tokens: dict[Context, float] = defaultdict(float)
    for word, n in Counter(form(word) for words in job.raw for word in words).items():
        tags = dict.fromkeys(job.dictionary.get(word, ()))
        for t in tags:
            tokens[job.options.form(word), "", t] += n / len(tags)
    return {"word": Events(TOKEN, tokens), "token": Events(TOKEN, tokens)}


def trimmed(counts: dict[Context, float]) -> dict[Context, float]:
    return {event: round(n, 6) for event, n in counts.items() if n >= LEAST_COUNT}


def baum_welch(
    job: Job, tagged: Evidence, dev: Corpus, start: Model
) -> tuple[Model, Evidence, list[float]]:
    """The best model on held-out text, the expected counts in it, and each iteration's accuracy.

    The method raises likelihood, not accuracy, so the best model may be the one it started from.
    With no held-out text it is the last.
    """
    iterations = job.options.iterations or 0
    best: tuple[Model, Evidence] = (start, {})
    model, scores = start, [accuracy(start, dev)] if dev else []
    for iteration in range(1, iterations + 1):
        job.report(f"Baum-Welch, iteration {iteration} of at most {iterations}")
        expected, _ = expected_counts(model, job.raw, Pruning(model.tuned.margin + 4, MOST_STATES))
        model = estimate(job, [tagged, expected], dev)
        if dev:
            scores.append(accuracy(model, dev))
        if not dev or scores[-1] > max(scores[:-1]):
            best = (model, expected)
        elif iteration - scores.index(max(scores)) >= PATIENCE:
            break
    return (*best, scores)
