"""Make a model from a corpus: count it, and then tune the settings or take those given."""

from __future__ import annotations

from itertools import chain

from ..core.counts import Table
from ..core.hmm import Corpus
from ..model.chains import define_chains
from ..model.emissions import P_CASE, P_WORD
from ..model.model import Model
from ..model.normalization import CASES
from ..model.settings import Settings
from . import tuning
from .candidates import build_candidate_tables
from .columns import Columns
from .counting import (
    UntaggedCounts,
    count_dictionary_pairs,
    count_guesser,
    count_tables,
    find_singletons,
    merge_counts,
)
from .multiword_tokens import count_multiword_tokens
from .options import Job

TEXTBOOK_MARGIN = 16.0  # in bits; wide, so that it almost never changes the best path
# The slack at a common word and at a rare one. The word-aware levels change the first one more.
SLACK_BITS = [2.0, 0.0]
# The candidates' margin is wider than Viterbi's, because only candidates get any confidence.
CANDIDATE_MARGIN_FACTOR = 1.6


def count_and_tune(job: Job, expected: UntaggedCounts, dev: Corpus) -> Model:
    """Count the corpus, and tune the settings on `dev`."""
    options = job.options
    tables = _count_corpus(job, expected)
    sizes = _count_chain_sizes(job, tables)

    job.report("tuning the smoothing")
    texts = tuning.TuningTexts(job.corpus, expected, tuning.sample_sentences(dev), job.word_form)
    parameters = tuning.tune_smoothing(options, tables, sizes, texts)

    job.report("tuning the guesser")
    exponents = tuning.tune_exponents(options, tables, dev, job.word_form)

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


def fit_model(job: Job, expected: UntaggedCounts, settings: Settings) -> Model:
    """Count the corpus, and return its model with settings that were tuned on a part of it."""
    tables = _count_corpus(job, expected)
    model = Model(settings._replace(sizes=_count_chain_sizes(job, tables)), tables)
    list_candidates(job, model)
    return model


def _count_corpus(job: Job, expected: UntaggedCounts) -> dict[str, Table]:
    job.report("counting")
    text = Columns(job.corpus, job.word_form)
    untagged = UntaggedCounts(expected.transitions, {})
    merge_counts(untagged.tokens, expected.tokens)
    # With no smoother, the dictionary adds one to every pair. A smoother needs the true counts.
    counted = () if job.options.get_smoothing("word") == "none" else zip(text.w, text.t)
    listed = count_dictionary_pairs(job.dictionary, job.word_form, counted)
    merge_counts(untagged.tokens, listed)
    tables = count_tables(text, untagged, job.options)
    if any(expected):
        tables.update(find_singletons(text, listed, tables, job.options))

    job.report("counting the spellings of rare words")
    tables.update(count_guesser(text, untagged, tables["lexicon"], job.options))
    tables["dictionary"] = {(w,): dict.fromkeys(tags, 1) for w, tags in job.dictionary.items()}
    return {**tables, **count_multiword_tokens(job.corpus), P_WORD: {}, P_CASE: {}}


def list_candidates(job: Job, model: Model) -> None:
    """Add the tables of candidates to a model whose counts and settings are final."""
    model.tables.update(build_candidate_tables(job, model))
    model.lookup.clear_caches()


def _count_chain_sizes(job: Job, tables: dict[str, Table]) -> dict[str, int]:
    """Return |T| + 1 for each chain: the tokens that it predicts, and a slot for the unseen."""
    words = {w for (w,) in tables["lexicon"]}
    words.update(map(job.word_form, set(chain(*job.raw))))
    tags = len(tables["emitted"][()]) + 1  # the end of a sentence counts as a tag
    types = {"tag": tags, "word": len(words), "case": len(CASES)}
    return {name: types[name] + 1 for name in define_chains(job.options)}
