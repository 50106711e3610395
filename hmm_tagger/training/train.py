"""The stages of training: count, tune the smoothing and the guesser, and calibrate."""

from __future__ import annotations

from functools import partial
from itertools import chain
from typing import Callable, NamedTuple

from ..core.counts import Table
from ..core.hmm import Corpus
from ..errors import TaggerError, format_option, warn
from ..model.chains import define_chains
from ..model.emissions import P_CASE, P_WORD
from ..model.model import Model
from ..model.normalization import CASES, fold_case, normalize_form
from ..model.pruning import Pruning
from ..model.search import MAX_STATES, measure_accuracy
from ..model.settings import Settings
from . import tuning
from .baum_welch import (
    compute_expected_counts,
    count_dictionary_pairs,
    drop_forbidden_pairs,
    share_counts_evenly,
)
from .candidates import build_candidate_tables
from .columns import Columns
from .counting import UntaggedCounts, count_guesser, count_tables, find_singletons, merge_counts
from .held_out import hold_out
from .multiword_tokens import count_multiword_tokens
from .options import Job

MAX_SUMMARY_TOKENS = 10_000  # the build's summary scores about this much held-out text
PATIENCE = 2  # Baum-Welch stops after this many passes with no better held-out accuracy
EXPECTATION_MARGIN = 4.0  # the E step adds this many bits to the model's margin
TEXTBOOK_MARGIN = 16.0  # in bits; wide, so that it almost never changes the best path
# The slack at a common word and at a rare one. The word-aware levels change the first one more.
SLACK_BITS = [2.0, 0.0]
# The candidates' margin is wider than Viterbi's, because only candidates get any confidence.
CANDIDATE_MARGIN_FACTOR = 1.6


class TrainingResult(NamedTuple):
    """The model, and the held-out scores for the build's summary."""

    model: Model
    dev: Corpus
    scored: Corpus  # the sentences of `dev` that were tagged for the summary, if any were
    accuracy: float | None  # the accuracy on `scored`
    iterations: list[float]  # held-out accuracy before Baum-Welch and after each pass


def train(job: Job, score: bool = False) -> TrainingResult:
    """Train a model, and tune it on held-out text.

    With `score`, the accuracy on the held-out text is measured too.
    """
    if not job.corpus and not (job.dictionary and job.raw):
        remedy = f"give some, or both {format_option('dictionary')} and {format_option('raw')}"
        raise TaggerError(f"no tagged sentences to train on; {remedy}", job.name)
    if job.options.folds_case:
        job = job._replace(attested=_find_attested_forms(job.corpus))
    part, dev = hold_out(job)
    is_whole = len(part.corpus) == len(job.corpus)

    expected = UntaggedCounts({}, {})
    if not job.corpus:
        expected = share_counts_evenly(job.raw, job.dictionary, _choose_word_form(job))
    model = _estimate_model(part, expected, dev)
    iterations: list[float] = []
    if job.options.iterations:
        model, expected, iterations = _run_baum_welch(part, model, expected, dev)
    if is_whole:
        _list_candidates(job, model)

    if not job.options.textbook:
        job.report("calibrating the confidences")
        model.settings = model.settings._replace(temperature=tuning.tune_temperature(model, dev))
    scored = tuning.sample_sentences(dev, MAX_SUMMARY_TOKENS) if score else []
    result = (
        measure_accuracy(model, job.track_progress(scored, "tagging held-out text"))
        if scored
        else None
    )

    if not is_whole:  # tuning is over, so the held-out sentences can now be counted
        settings = model.settings
        del model  # two models need not be in memory at once
        if part.dictionary != job.dictionary:
            expected = drop_forbidden_pairs(expected, job.dictionary, _choose_word_form(job))
        tables = _count_corpus(job, expected)
        model = Model(settings._replace(sizes=_count_chain_sizes(job, tables)), tables)
        _list_candidates(job, model)
    return TrainingResult(model, dev, scored, result, iterations)


def _estimate_model(job: Job, expected: UntaggedCounts, dev: Corpus) -> Model:
    """Count the corpus, and tune the settings on `dev`."""
    options = job.options
    tables = _count_corpus(job, expected)
    sizes = _count_chain_sizes(job, tables)

    job.report("tuning the smoothing")
    texts = tuning.TuningTexts(
        job.corpus, expected, tuning.sample_sentences(dev), _choose_word_form(job)
    )
    parameters = tuning.tune_smoothing(options, tables, sizes, texts)

    job.report("tuning the guesser")
    exponents = tuning.tune_exponents(options, tables, dev, _choose_word_form(job))

    margin = TEXTBOOK_MARGIN if options.textbook else tuning.choose_margin(tables["lexicon"])
    settings = Settings(
        options,
        sizes,
        parameters,
        exponents,
        sparse=options.sparse,
        margin=margin,
        slack=SLACK_BITS,
        candidate_margin=round(CANDIDATE_MARGIN_FACTOR * margin, 1),
        temperature=1.0,
        normalizes=not options.textbook,
    )
    model = Model(settings, tables)
    if options.textbook:
        return tuning.tune_by_accuracy(model, tuning.sample_sentences(dev), job.report)
    return model


def _count_corpus(job: Job, expected: UntaggedCounts) -> dict[str, Table]:
    job.report("counting")
    text = Columns(job.corpus, _choose_word_form(job))
    untagged = UntaggedCounts(expected.transitions, {})
    merge_counts(untagged.tokens, expected.tokens)
    # With no smoother, the dictionary adds one to every pair. A smoother needs the true counts.
    counted = () if job.options.get_smoothing("word") == "none" else zip(text.w, text.t)
    listed = count_dictionary_pairs(job.dictionary, _choose_word_form(job), counted)
    merge_counts(untagged.tokens, listed)
    tables = count_tables(text, untagged, job.options)
    if any(expected):
        tables.update(find_singletons(text, listed, tables, job.options))

    job.report("counting the spellings of rare words")
    tables.update(count_guesser(text, untagged, tables["lexicon"], job.options))
    tables["dictionary"] = {(w,): dict.fromkeys(tags, 1) for w, tags in job.dictionary.items()}
    return {**tables, **count_multiword_tokens(job.corpus), P_WORD: {}, P_CASE: {}}


def _list_candidates(job: Job, model: Model) -> None:
    model.tables.update(build_candidate_tables(job, model))
    model.lookup.clear_caches()


def _run_baum_welch(
    job: Job, model: Model, expected: UntaggedCounts, dev: Corpus
) -> tuple[Model, UntaggedCounts, list[float]]:
    """Return the best model on held-out text, its expected counts, and each pass's accuracy.

    The method raises likelihood, not accuracy, so the best model may be the one it started from.
    With no held-out text it is the last.
    """
    if not dev:
        warn("no held-out sentences can check Baum-Welch, so its last pass is kept; give DEV")
    iterations = job.options.iterations or 0
    best = (model, expected)
    scores = [measure_accuracy(model, dev)] if dev else []
    for iteration in range(1, iterations + 1):
        raw = job.track_progress(
            job.raw, f"Baum-Welch, iteration {iteration} of at most {iterations}"
        )
        pruning = Pruning(
            model.settings.margin + EXPECTATION_MARGIN, MAX_STATES, skips_forced_arcs=True
        )
        dense = model.with_settings(sparse=False)  # the sparse rule would keep new transitions out
        expected = compute_expected_counts(dense, raw, pruning)
        model = _estimate_model(job, expected, dev)
        if dev:
            scores.append(measure_accuracy(model, dev))
        if not dev or scores[-1] > max(scores[:-1]):
            best = (model, expected)
        elif iteration - scores.index(max(scores)) >= PATIENCE:
            break
    return (*best, scores)


def _choose_word_form(job: Job) -> Callable[[str], str]:
    """Return the function from a word to its form w. Only the textbook model keeps capitals."""
    return partial(fold_case, known=job.attested) if job.options.folds_case else normalize_form


def _find_attested_forms(corpus: Corpus) -> set[str]:
    """Return the forms of the words with no capital I, if any word has a Turkish dotless ı."""
    words = {word for sentence in corpus for word, _ in sentence}
    if not any("ı" in word for word in words):
        return set()
    return {fold_case(word) for word in words if "I" not in word}


def _count_chain_sizes(job: Job, tables: dict[str, Table]) -> dict[str, int]:
    """Return |T| + 1 for each chain: the tokens that it predicts, and a slot for the unseen."""
    words = {w for (w,) in tables["lexicon"]}
    words.update(map(_choose_word_form(job), set(chain(*job.raw))))
    tags = len(tables["emitted"][()]) + 1  # the end of a sentence counts as a tag
    types = {"tag": tags, "word": len(words), "case": len(CASES)}
    return {name: types[name] + 1 for name in define_chains(job.options)}
