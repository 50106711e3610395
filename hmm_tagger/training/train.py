"""Training, start to finish."""

from __future__ import annotations

import gc
from typing import NamedTuple

from ..engine.counts import Corpus
from ..errors import TaggerError, option, warn
from ..model.contexts import variables_of
from ..model.model import Model
from ..reports.metrics import accuracy
from ..search import MOST_STATES
from ..text.checks import compare_tags
from . import tuning
from .baum_welch import even_counts, expected_counts
from .counting import Evidence, evidence_of
from .entries import with_entries
from .estimate import chains_of, counted, estimate, sizes_of
from .inputs import Job

HELD_OUT = 10  # with no development text, every tenth sentence serves
MOST_SCORED = 10_000  # held-out tokens, for the summary
PATIENCE = 2  # iterations of Baum-Welch in a row with no better held-out accuracy


class Trained(NamedTuple):
    model: Model
    dev: Corpus
    scored: Corpus  # those of `dev` that were tagged for the summary, if one was asked for
    accuracy: float | None  # on them
    iterations: list[float]  # held-out accuracy before Baum-Welch and after each pass


def train(job: Job, dev: Corpus | None, score: bool = False) -> Trained:
    corpus, chains = job.corpus, chains_of(job)
    if not corpus and not (job.dictionary and job.raw):
        remedy = f"give some, or both {option('dictionary')} and {option('raw')}"
        raise TaggerError(f"no tagged sentences to train on; {remedy}", job.name)
    compare_tags(corpus, (t for x in dev or () for _, t in x), "DEV", getattr(dev, "name", None))
    part = corpus
    if dev is None:
        dev = corpus[HELD_OUT - 1 :: HELD_OUT]
        part = [sentence for i, sentence in enumerate(corpus, 1) if i % HELD_OUT]

    job.report("counting")
    tagged = evidence_of(part, chains)
    expected = (
        {} if corpus else even_counts(job.raw, job.dictionary, variables_of(chains)["w"].value)
    )
    model = estimate(job, tagged, expected, dev)
    scores: list[float] = []
    if job.options.iterations:
        model, expected, scores = baum_welch(job, model, tagged, expected, dev)
    if len(part) == len(corpus):
        model = with_entries(job, model)
    settings = model.settings
    if not job.options.textbook:
        job.report("calibrating the confidences")
        settings = settings._replace(temperature=tuning.temperature(model, dev))
    scored = tuning.sample(dev, MOST_SCORED) if score else []
    result = accuracy(model, job.tracked(scored, "tagging held-out text")) if scored else None
    if len(part) == len(corpus):
        return Trained(Model(settings, model.tables), dev, scored, result, scores)

    del model, tagged
    gc.collect()  # a model's caches refer back to it, and the command turns the collector off
    job.report("counting all the sentences")
    tables = counted(job, evidence_of(corpus, chains), expected)
    model = with_entries(job, Model(settings._replace(sizes=sizes_of(job, tables)), tables))
    return Trained(model, dev, scored, result, scores)


def baum_welch(
    job: Job, model: Model, tagged: Evidence, expected: Evidence, dev: Corpus
) -> tuple[Model, Evidence, list[float]]:
    """The best model on held-out text, the expected counts in it, and each iteration's accuracy.

    The method raises likelihood, not accuracy, so the best model may be the one it started from.
    With no held-out text it is the last.
    """
    if not dev:
        warn("no held-out sentences can check Baum-Welch, so its last pass is kept; give DEV")
    iterations = job.options.iterations or 0
    best, scores = (model, expected), [accuracy(model, dev)] if dev else []
    for iteration in range(1, iterations + 1):
        raw = job.tracked(job.raw, f"Baum-Welch, iteration {iteration} of at most {iterations}")
        # The sparse rule would keep new transitions out.
        dense, margin = model.but(sparse=False), model.settings.margin + 4
        expected = expected_counts(dense, raw, margin, MOST_STATES)
        model = estimate(job, tagged, expected, dev)
        gc.collect()
        if dev:
            scores.append(accuracy(model, dev))
        if not dev or scores[-1] > max(scores[:-1]):
            best = (model, expected)
        elif iteration - scores.index(max(scores)) >= PATIENCE:
            break
    return (*best, scores)
