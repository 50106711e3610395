"""Baum-Welch: learn from untagged text, by the counts that forward-backward expects in it."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import Callable, Iterable, NamedTuple, Sequence

from ..core.counts import Context, Table
from ..core.hmm import Corpus
from ..errors import warn
from ..model.forward_backward import arc_posteriors
from ..model.model import Model
from ..model.normalization import FIRST, normalize_form
from ..model.pruning import Pruning
from ..model.search import MAX_STATES, measure_accuracy
from ..model.tables import build_table, iterate_ngrams
from .counting import UntaggedCounts, count_dictionary_pairs
from .fitting import count_and_tune
from .options import Dictionary, Job

MIN_KEPT_COUNT = 1e-4  # smaller expected counts would fill the tables and change nothing
COUNT_DECIMALS = 6
PATIENCE = 2  # Baum-Welch stops after this many passes with no better held-out accuracy
EXPECTATION_MARGIN = 4.0  # the E step adds this many bits to the model's margin


class BestPass(NamedTuple):
    """The pass of Baum-Welch that is kept."""

    model: Model
    expected: UntaggedCounts  # what the untagged text added to its counts
    accuracies: list[float]  # on held-out text, at the start and after each pass


def run_baum_welch(job: Job, dev: Corpus) -> BestPass:
    """Learn from the untagged text, and return the pass that is most accurate on `dev`.

    The method raises likelihood, not accuracy, so the best model may be the one it started from.
    With no held-out text it is the last.
    """
    expected = UntaggedCounts({}, {})
    if not job.corpus:
        expected = share_counts_evenly(job.raw, job.dictionary, job.word_form)
    model = count_and_tune(job, expected, dev)
    iterations = job.options.iterations
    if not iterations:
        return BestPass(model, expected, [])
    if not dev:
        warn("no held-out sentences can check Baum-Welch, so its last pass is kept; give DEV")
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
        model = count_and_tune(job, expected, dev)
        if dev:
            scores.append(measure_accuracy(model, dev))
        if not dev or scores[-1] > max(scores[:-1]):
            best = (model, expected)
        elif iteration - scores.index(max(scores)) >= PATIENCE:
            break
    return BestPass(*best, scores)


def compute_expected_counts(
    model: Model, raw: Iterable[Sequence[str]], pruning: Pruning
) -> UntaggedCounts:
    """Run the E step. Emissions are tied by tag, so they ignore the neighbouring tags and words."""
    order = model.settings.options.order
    transitions: dict[Context, float] = defaultdict(float)
    tokens: dict[Context, float] = defaultdict(float)
    for words in raw:
        lattice = model.lattice(model.lookup.entries(words), pruning)
        forms = list(map(model.lookup.form, words))
        for i, arcs in arc_posteriors(lattice):
            for (source, target, _), p in arcs:
                t = target[-1]
                transitions[(source + (t,))[-order:]] += p
                if i < len(words):
                    tokens[forms[i], "" if i else FIRST, t] += p
    return UntaggedCounts(_drop_tiny_counts(transitions), _drop_tiny_counts(tokens))


def _drop_tiny_counts(counts: dict[Context, float]) -> Table:
    return build_table(
        (ngram, round(n, COUNT_DECIMALS)) for ngram, n in counts.items() if n >= MIN_KEPT_COUNT
    )


def share_counts_evenly(
    raw: Iterable[Sequence[str]], dictionary: Dictionary, word_form: Callable[[str], str]
) -> UntaggedCounts:
    """Share each word's count among its listed tags, to start a model that has no tagged text.

    Without it, a tag with few words would give each a high probability, and so would always win.
    """
    tokens = []
    for word, n in Counter(normalize_form(word) for words in raw for word in words).items():
        tags = dict.fromkeys(dictionary.get(word, ()))
        for t in tags:
            tokens.append(((word_form(word), "", t), n / len(tags)))
    return UntaggedCounts({}, build_table(tokens))


def drop_forbidden_pairs(
    expected: UntaggedCounts, dictionary: Dictionary, word_form: Callable[[str], str]
) -> UntaggedCounts:
    """Return the expected counts, without the pairs that this dictionary forbids."""
    listed = count_dictionary_pairs(dictionary, word_form)
    allowed = (
        ((w, first, t), n)
        for (w, first, t), n in iterate_ngrams(expected.tokens)
        if (w, "") not in listed or t in listed[w, ""]
    )
    return expected._replace(tokens=build_table(allowed))
