"""Cross-validation: train on all the folds but one, test on that one, and repeat."""

from __future__ import annotations

from statistics import mean, stdev
from typing import TypedDict

from ...checks import check_integer
from ...errors import TaggerError, format_option
from ...model.search import measure_accuracy
from ...training.options import Job
from ...training.train import train


class Folds(TypedDict):
    """The results of cross-validation."""

    folds: list[float]  # the accuracy on each fold
    mean: float
    standard_deviation: float


def cross_validate(job: Job, folds: int | None) -> Folds:
    """Return the accuracy on each fold, with their mean and standard deviation.

    A fold is a run of consecutive sentences. Shuffled folds would share documents, and flatter the
    tagger.
    """
    corpus, n = job.corpus, check_integer("folds", folds, default=10, least=2)
    if len(corpus) < n:
        raise TaggerError(
            f"{len(corpus)} sentences cannot make {n} folds; lower {format_option('folds')}",
            job.name,
        )
    scores: list[float] = []
    bounds = [len(corpus) * i // n for i in range(n + 1)]
    for start, end in zip(bounds, bounds[1:]):
        rest = job.restrict_to([*corpus[:start], *corpus[end:]])._replace(
            report=lambda message: job.report(f"fold {len(scores) + 1} of {n}: {message}")
        )
        scores.append(measure_accuracy(train(rest).model, corpus[start:end]))
    return {"folds": scores, "mean": mean(scores), "standard_deviation": stdev(scores)}
