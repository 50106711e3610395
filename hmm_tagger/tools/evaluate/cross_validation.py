"""Cross-validation: train on all the folds but one, test on that one, and repeat."""

from __future__ import annotations

from collections import Counter
from statistics import mean, stdev
from typing import Sequence, TypedDict

from ...checks import check_integer
from ...core.hmm import Corpus
from ...errors import TaggerError, format_option, make_warner
from ...model.search import Search, tag_gold
from ...training.held_out import (
    MAX_REPEATED_SHARE,
    drop_repeats,
    select_new_sentences,
    warn_of_unchecked_tags,
)
from ...training.options import Job
from ...training.train import train
from .metrics import ConfusionCounts, compute_accuracy

MIN_FOLDS = 2


class Folds(TypedDict):
    """The results of cross-validation."""

    folds: list[float]  # the accuracy on each fold
    mean: float
    standard_deviation: float
    known_accuracy: float | None  # over the words of all the folds; None if there are none
    unknown_accuracy: float | None


def cross_validate(job: Job, folds: int | None) -> Folds:
    """Return the accuracy on each fold, with their mean and standard deviation.

    A fold is a run of consecutive sentences. Shuffled folds would share documents, and inflate the
    score.
    """
    corpus, n = job.corpus, check_integer("folds", folds, default=10, minimum=MIN_FOLDS)
    if len(corpus) < MIN_FOLDS:
        cause = "there is only one sentence" if corpus else "there are no sentences"
        raise TaggerError(f"{cause}; give more tagged text", job.name)
    if len(corpus) < n:
        raise TaggerError(
            f"{len(corpus)} sentences cannot make {n} folds; lower {format_option('folds')}",
            job.name,
        )
    job = job._replace(warn=make_warner(only_first=True))  # or each fold would repeat the warning
    scores: list[float] = []
    totals: Counter[str] = Counter()
    scored: list[Sequence[tuple[str, str]]] = []
    bounds = [len(corpus) * i // n for i in range(n + 1)]
    for number, (start, end) in enumerate(zip(bounds, bounds[1:]), 1):
        training, test = _split_off_fold(job, start, end, f"fold {number}")
        rest = job.restrict_to(training)._replace(
            report=lambda message: job.report(f"fold {len(scores) + 1} of {n}: {message}")
        )
        model = train(rest).model
        counts = ConfusionCounts(tag_gold(model, test, Search()), model)
        scores.append(counts.accuracy())
        totals.update(counts.n)
        scored += test
        totals["new"] += sum(map(len, select_new_sentences(test, training)))
    _warn_if_known_words_are_repeats(job, totals)
    warn_of_unchecked_tags(job, scored)
    return Folds(
        folds=scores,
        mean=mean(scores),
        standard_deviation=stdev(scores),
        known_accuracy=compute_accuracy(totals, "known"),
        unknown_accuracy=compute_accuracy(totals, "unknown"),
    )


def _warn_if_known_words_are_repeats(job: Job, totals: Counter[str]) -> None:
    """Warn if the few repeated sentences that were scored hold many of the known words."""
    repeated = totals["known"] + totals["unknown"] - totals["new"]
    if repeated > MAX_REPEATED_SHARE * totals["known"]:
        cause = f"{repeated:,} scored tokens are in sentences that the training text also has"
        job.warn(f"{cause}, and only {totals['known']:,} are known words, so those score too high")


def _split_off_fold(job: Job, start: int, end: int, role: str) -> tuple[Corpus, Corpus]:
    """Return the sentences to train on, and those of one fold to score."""
    fold = job.corpus[start:end]
    others = [*job.corpus[:start], *job.corpus[end:]]
    if test := drop_repeats(job, fold, others, role):
        return others, test
    # The other folds repeat all of this one. It can be scored only if they lose their copies.
    if training := select_new_sentences(others, fold):
        return training, fold
    cause = f"every sentence is also in {role}, so none is left to train on"
    raise TaggerError(f"{cause}; give a corpus with more distinct sentences", job.name)
