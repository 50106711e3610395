"""The stages of training: count, tune on held-out text, and fit."""

from __future__ import annotations

from typing import NamedTuple

from ..core.hmm import Corpus
from ..errors import TaggerError, format_option
from ..model.model import Model
from ..model.normalization import fold_case
from ..model.search import measure_accuracy
from ..model.settings import Settings
from . import tuning
from .counting import (
    UntaggedCounts,
)
from .fitting import count_and_tune, fit_model, list_candidates
from .held_out import hold_out, warn_of_unchecked_tags
from .options import Job

MAX_SUMMARY_TOKENS = 10_000  # the build's summary scores about this much held-out text


class HeldOutScores(NamedTuple):
    """What the build's summary says of the held-out text."""

    dev: Corpus
    is_from_train: bool  # `dev` is a part of TRAIN, and not DEV
    scored: Corpus  # the sentences of `dev` that were tagged for the summary, if any were
    accuracy: float | None  # the accuracy on `scored`
    iterations: list[float]  # the accuracy before Baum-Welch and after each pass


class TrainingResult(NamedTuple):
    """A trained model, and its scores."""

    model: Model
    scores: HeldOutScores


class _Tuned(NamedTuple):
    """All that is kept from tuning. A model of only a part of the corpus is dropped."""

    settings: Settings
    expected: UntaggedCounts
    scores: HeldOutScores
    final_model: Model | None


def train(job: Job, score: bool = False) -> TrainingResult:
    """Count the corpus, tune the settings on held-out text, and fit the model with them.

    With `score`, the accuracy on the held-out text is measured too.
    """
    if not job.corpus and not (job.dictionary and job.raw):
        remedy = f"give some, or both {format_option('dictionary')} and {format_option('raw')}"
        raise TaggerError(f"no tagged sentences to train on; {remedy}", job.name)
    if job.options.folds_case:
        job = job._replace(attested=_find_attested_forms(job.corpus))

    tuned = _tune(job, score)
    # If tuning held some of the corpus out, those sentences can now be counted too.
    model = tuned.final_model or fit_model(job, tuned.expected, tuned.settings)
    return TrainingResult(model, tuned.scores)


def _tune(job: Job, score: bool) -> _Tuned:
    """Count the text that is not held out, and choose every setting on the text that is."""
    tuning_job, dev = hold_out(job)
    if job.raw:
        from .baum_welch import drop_forbidden_pairs, run_baum_welch  # loaded only for --raw

        model, expected, iterations = run_baum_welch(tuning_job, dev)
        if tuning_job.dictionary != job.dictionary:
            expected = drop_forbidden_pairs(expected, job.dictionary, job.word_form)
    else:
        expected, iterations = UntaggedCounts({}, {}), []
        model = count_and_tune(tuning_job, expected, dev)

    is_final = len(tuning_job.corpus) == len(job.corpus)
    if is_final:
        list_candidates(job, model)
    if not job.options.textbook:
        job.report("calibrating the confidences")
        model = model.with_temperature(tuning.tune_temperature(model, dev))

    scored = tuning.sample_sentences(dev, MAX_SUMMARY_TOKENS) if score else []
    if not is_final:
        warn_of_unchecked_tags(job, scored)
    scores = HeldOutScores(dev, not is_final, scored, _score(job, model, scored), iterations)
    return _Tuned(model.settings, expected, scores, model if is_final else None)


def _score(job: Job, model: Model, sentences: Corpus) -> float | None:
    if not sentences:
        return None
    return measure_accuracy(model, job.track_progress(sentences, "tagging held-out text"))


def _find_attested_forms(corpus: Corpus) -> set[str]:
    """Return the forms of the words with no capital I, if any word has a Turkish dotless ı."""
    words = {word for sentence in corpus for word, _ in sentence}
    if not any("ı" in word for word in words):
        return set()
    return {fold_case(word) for word in words if "I" not in word}
