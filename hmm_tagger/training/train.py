"""Training, from top to bottom: count, tune the discounts, learn the spellings, calibrate."""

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
from ..model.search import MOST_STATES, measure_accuracy
from ..model.settings import Settings
from . import tuning
from .baum_welch import even_counts, expected_counts, listed_counts
from .candidates import candidate_tables
from .columns import Columns
from .counting import Untagged, count_guesser, count_tables, merge
from .multiword_tokens import contraction_tables
from .options import Job

HELD_OUT = 10  # with no development text, every tenth sentence serves
MOST_SCORED = 10_000  # held-out tokens, for the summary
PATIENCE = 2  # iterations of Baum-Welch in a row with no better held-out accuracy
EXPECTATION_MARGIN = 4.0  # bits beyond the model's margin, for Baum-Welch
TEXTBOOK_MARGIN = 16.0  # every word tries every tag, so it pays to drop only the hopeless
SLACK = [2.0, 0.0]  # bits: the word-aware levels know more of a common word than of a rare one
REACH = 1.6  # times the margin: a tag that is no candidate can get no share of the confidence


class Training(NamedTuple):
    model: Model
    dev: Corpus
    scored: Corpus  # those of `dev` that were tagged for the summary, if one was asked for
    accuracy: float | None  # on them
    iterations: list[float]  # held-out accuracy before Baum-Welch and after each pass


def train(job: Job, dev: Corpus | None, score: bool = False) -> Training:
    check(job)
    if not job.options.textbook:  # which folds no word
        job = job._replace(attested=attested(job.corpus))
    part = job.corpus
    if dev is None:
        dev = job.corpus[HELD_OUT - 1 :: HELD_OUT]
        part = [sentence for i, sentence in enumerate(job.corpus, 1) if i % HELD_OUT]
    is_whole = len(part) == len(job.corpus)

    expected = Untagged({}, {})
    if not job.corpus:
        expected = even_counts(job.raw, job.dictionary, looked_up(job))
    model = estimate(job, part, expected, dev)
    iterations: list[float] = []
    if job.options.iterations:
        model, expected, iterations = baum_welch(job, model, part, expected, dev)
    if is_whole:
        list_candidates(job, model)

    if not job.options.textbook:
        job.report("calibrating the confidences")
        model.settings = model.settings._replace(temperature=tuning.temperature(model, dev))
    scored = tuning.sample(dev, MOST_SCORED) if score else []
    result = (
        measure_accuracy(model, job.tracked(scored, "tagging held-out text")) if scored else None
    )

    if not is_whole:  # the held-out sentences have done their work, and can now be counted
        settings = model.settings
        del model  # or two would be in memory at once
        tables = count(job, job.corpus, expected)
        model = Model(settings._replace(sizes=sizes_of(job, tables)), tables)
        list_candidates(job, model)
    return Training(model, dev, scored, result, iterations)


def estimate(job: Job, corpus: Corpus, expected: Untagged, dev: Corpus) -> Model:
    """Count the corpus, and tune on `dev`."""
    options = job.options
    tables = count(job, corpus, expected)
    sizes = sizes_of(job, tables)

    job.report("tuning the smoothing")
    texts = tuning.Texts(corpus, expected, tuning.sample(dev), looked_up(job))
    parameters = tuning.likeliest_parameters(options, tables, sizes, texts)

    job.report("tuning the guesser")
    exponents = tuning.exponents(options, tables, dev, looked_up(job))

    margin = TEXTBOOK_MARGIN if options.textbook else tuning.margin(tables["lexicon"])
    settings = Settings(
        options,
        sizes,
        parameters,
        exponents,
        sparse=options.sparse,
        margin=margin,
        slack=SLACK,
        reach=round(REACH * margin, 1),
        temperature=1.0,
        adapts=not options.textbook,
    )
    model = Model(settings, tables)
    if options.textbook:
        return tuning.by_experiment(model, tuning.sample(dev), job.report)
    return model


def count(job: Job, corpus: Corpus, expected: Untagged) -> dict[str, Table]:
    job.report("counting")
    text = Columns(corpus, looked_up(job))
    untagged = Untagged(expected.transitions, {})
    merge(untagged.tokens, expected.tokens)
    merge(untagged.tokens, listed_counts(job.dictionary, looked_up(job)))
    tables = count_tables(text, untagged, job.options)

    job.report("counting the spellings of rare words")
    tables.update(count_guesser(text, untagged, tables["lexicon"], job.options))
    tables["dictionary"] = {(w,): dict.fromkeys(tags, 1) for w, tags in job.dictionary.items()}
    return {**tables, **contraction_tables(corpus), P_WORD: {}, P_CASE: {}}


def list_candidates(job: Job, model: Model) -> None:
    model.tables.update(candidate_tables(job, model))
    model.lookup.clear_caches()


def baum_welch(
    job: Job, model: Model, corpus: Corpus, expected: Untagged, dev: Corpus
) -> tuple[Model, Untagged, list[float]]:
    """The best model on held-out text, the expected counts in it, and each iteration's accuracy.

    The method raises likelihood, not accuracy, so the best model may be the one it started from.
    With no held-out text it is the last.
    """
    if not dev:
        warn("no held-out sentences can check Baum-Welch, so its last pass is kept; give DEV")
    iterations = job.options.iterations or 0
    best = (model, expected)
    scores = [measure_accuracy(model, dev)] if dev else []
    for iteration in range(1, iterations + 1):
        raw = job.tracked(job.raw, f"Baum-Welch, iteration {iteration} of at most {iterations}")
        pruning = Pruning(model.settings.margin + EXPECTATION_MARGIN, MOST_STATES, quick=True)
        dense = model.with_settings(sparse=False)  # the sparse rule would keep new transitions out
        expected = expected_counts(dense, raw, pruning)
        model = estimate(job, corpus, expected, dev)
        if dev:
            scores.append(measure_accuracy(model, dev))
        if not dev or scores[-1] > max(scores[:-1]):
            best = (model, expected)
        elif iteration - scores.index(max(scores)) >= PATIENCE:
            break
    return (*best, scores)


def check(job: Job) -> None:
    if not job.corpus and not (job.dictionary and job.raw):
        remedy = f"give some, or both {format_option('dictionary')} and {format_option('raw')}"
        raise TaggerError(f"no tagged sentences to train on; {remedy}", job.name)


def looked_up(job: Job) -> Callable[[str], str]:
    """From a word to its form w. With no chain for the capitals, a word keeps them."""
    return normalize_form if job.options.textbook else partial(fold_case, known=job.attested)


def attested(corpus: Corpus) -> set[str]:
    """The forms of the words with no capital I, if any word has a dotless ı."""
    words = {word for sentence in corpus for word, _ in sentence}
    if not any("ı" in word for word in words):
        return set()
    return {fold_case(word) for word in words if "I" not in word}


def sizes_of(job: Job, tables: dict[str, Table]) -> dict[str, int]:
    """|T| + 1 for each chain: the tokens that it can predict, and one slot for anything unseen."""
    words = {w for (w,) in tables["lexicon"]}
    words.update(map(looked_up(job), set(chain(*job.raw))))
    tags = len(tables["emitted"][()]) + 1  # and the end of a sentence
    types = {"tag": tags, "word": len(words), "case": len(CASES)}
    return {name: types[name] + 1 for name in define_chains(job.options)}
