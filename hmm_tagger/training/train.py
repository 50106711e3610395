"""Training, start to finish."""

from __future__ import annotations

from typing import NamedTuple

from ..errors import TaggerError, warn
from ..model import Model
from .baum_welch import baum_welch, even_counts
from .counting import Corpus, Evidence, observe
from .estimate import estimate
from .inputs import Job

HELD_OUT = 10  # with no development text, every tenth sentence serves


class Trained(NamedTuple):
    model: Model
    tuned_model: Model  # the same, unless `dev` is part of the training text: then, without it
    dev: Corpus
    iterations: list[float]  # held-out accuracy before Baum-Welch and after each pass


def train(job: Job, dev: Corpus | None) -> Trained:
    options, corpus, dictionary, raw, _, name, report = job
    if not corpus and not (dictionary and raw):
        cause = "no tagged sentences to train on; give some, or both --dictionary and --raw"
        raise TaggerError(cause, name)
    opening = [pair for sentence in corpus[:500] for pair in sentence]
    if len({tag for _, tag in opening}) > max(2 * len({word for word, _ in opening}), 50):
        warn("there are far more tags than words; are they swapped?", name)
    part = corpus
    if dev is None:
        dev = corpus[HELD_OUT - 1 :: HELD_OUT]
        part = [sentence for i, sentence in enumerate(corpus, 1) if i % HELD_OUT]

    report("counting and tuning")
    tagged = observe(part, options)
    model = estimate(job, [tagged if corpus else even_counts(job)], dev)
    expected: Evidence = {}
    scores: list[float] = []
    if options.iterations:
        if not dev:
            warn("no held-out sentences can check Baum-Welch, so its last pass is kept; give DEV")
        model, expected, scores = baum_welch(job, tagged, dev, model)
    if len(part) == len(corpus):
        return Trained(model, model, dev, scores)
    report("counting all the sentences")
    final = estimate(job, [observe(corpus, options), expected], dev, model.tuned)
    return Trained(final, model, dev, scores)
