"""Tune the smoothing, the guesser and the temperature on held-out text."""

from __future__ import annotations

from collections import Counter
from functools import partial
from math import exp, log
from operator import mul
from typing import Callable, Iterable, Iterator, Mapping, NamedTuple, Sequence

from ..core.counts import Table
from ..core.hmm import TINY, Corpus
from ..model import forward_backward
from ..model.chains import (
    context_names,
    define_chains,
    history_names,
    interpolate_chain,
    smooth_chain,
    token_name,
)
from ..model.decoders import decode_viterbi
from ..model.model import Model
from ..model.pruning import Pruning
from ..model.search import MAX_STATES
from ..model.settings import Options
from ..model.smoothing import Event, Parameters, TuningData
from ..model.tables import estimate_unknown_share, iterate_ngrams
from ..model.unknown_words import STRATEGIES, Guesser, Word
from .columns import Columns
from .counting import UntaggedCounts

MIN_WORDS_GAINED = 4  # a gain that a small development file seldom shows by chance
# A narrow beam will do for tagging that only chooses a setting.
TRIAL_PRUNING = Pruning(margin=8.0, width=MAX_STATES, skips_forced_arcs=True)

MAX_TUNING_TOKENS = 6000  # more held-out text would take longer, and choose the same
# A small development file seldom shows gains as large as these by chance.
MIN_GAIN_NATS, MIN_BRIER_GAIN = 2.0, 0.5
MAX_UNKNOWN_WORDS = 600
EXPONENT_GRID = [i / 10 for i in range(16)]
MAX_COMPARED_TAGS = 10  # an unknown word's right tag is compared with this many guesses
TEMPERATURE_GRID = [i / 10 for i in range(7, 31)]
DEFAULT_TEMPERATURE = 1.4
CALIBRATION_PRUNING = Pruning(margin=10.0, width=MAX_STATES, skips_forced_arcs=True)
# Margins are in bits.
BASE_MARGIN, MARGIN_PER_UNKNOWN_SHARE, MIN_MARGIN, MAX_MARGIN = 3.5, 50, 5.4, 10.0


class TuningTexts(NamedTuple):
    """The corpora from which a smoother may fit its parameters."""

    training: Corpus
    expected: UntaggedCounts
    held_out: Corpus
    word_form: Callable[[str], str]


def tune_smoothing(
    options: Options, tables: Mapping[str, Table], sizes: dict[str, int], texts: TuningTexts
) -> dict[str, Parameters]:
    """Return the smoother's parameters for each chain."""
    held_out = Columns(texts.held_out, texts.word_form)
    found = {}
    for name, strengths in define_chains(options).items():
        names, size = list(strengths), sizes[name]
        events = _collect_events(held_out, names)
        rows = _select_rows(events, names, tables)
        score = partial(_compute_log_likelihood, options, name, names, rows, size, events)
        data = TuningData(
            name,
            tables=[tables[table] for table in names],
            strengths=list(strengths.values()),
            size=size,
            training=_iterate_training_events(texts, names, options.order),
            fixed=options.get_fixed_parameter(name),
            maximize_likelihood=partial(_maximize_likelihood, score),
        )
        found[name] = options.get_smoother(name).learn(data)
    return found


def _select_rows(
    events: Iterable[Event], names: list[str], tables: Mapping[str, Table]
) -> dict[str, Table]:
    """Return only the rows that the events read, since each trial sums every row that it gets."""
    rows: dict[str, Table] = {name: {} for name in names}
    for event in events:
        for name, context in zip(names, event.contexts):
            if context in tables[name]:
                rows[name][context] = tables[name][context]
    return rows


def _maximize_likelihood(
    score: Callable[[Parameters], float],
    parameters_at: Callable[[float], Parameters],
    grid: Sequence[float],
    start: float,
) -> float:
    return _hill_climb(lambda value: score(parameters_at(value)), grid, start)


def _compute_log_likelihood(
    options: Options,
    chain: str,
    names: list[str],
    tables: Mapping[str, Table],
    size: int,
    events: Iterable[Event],
    parameters: Parameters,
) -> float:
    """Return the log likelihood of the events under one chain.

    If there are fewer parameters than levels, only the lowest levels are used.
    """
    levels = list(smooth_chain(options, chain, names, tables, size, parameters).values())
    total = 0.0
    for token, contexts, times in events:
        p = interpolate_chain(levels, token, reversed(contexts), size)
        total += times * log(p or TINY)
    return total


def _collect_events(text: Columns, names: list[str]) -> list[Event]:
    """Return the events of the chain with these tables. Only the tag chain predicts an end."""
    token = token_name(names[0])
    (tokens,) = text.named([token])
    rows = zip(tokens, zip(*map(text.contexts, names)))
    counts = Counter(row for row, t in zip(rows, text.t) if t or token == "t")
    return [Event(w, contexts, times) for (w, contexts), times in counts.items()]


def _iterate_training_events(texts: TuningTexts, names: list[str], order: int) -> Iterator[Event]:
    """Yield the training events lazily, since few smoothers ask for them."""
    yield from _collect_events(Columns(texts.training, texts.word_form), names)
    token, table = token_name(names[0]), texts.expected.tokens
    items = ["w", "first", "t"]
    if token == "t":
        items, table = [*history_names(order), "t"], texts.expected.transitions
    contexts = list(map(context_names, names))
    if not set(items).issuperset({token}.union(*contexts)):
        return  # the expected counts cannot give this chain's contexts
    for ngram, times in iterate_ngrams(table):
        known = dict(zip(items, ngram))
        yield Event(known[token], [tuple(known[x] for x in own) for own in contexts], times)


def tune_by_accuracy(model: Model, dev: Corpus, report: Callable[[str], None]) -> Model:
    """Move each chain's discount, or k, while clearly more held-out words get the right tag.

    Where a known word may take any tag, the likeliest setting smooths too much to tag well.
    """
    options = model.settings.options

    def with_parameter(name: str, value: float) -> Model:
        parameters = model.settings.parameters
        levels = [[value, *others] for _, *others in parameters[name]]
        return model.with_settings(parameters={**parameters, name: levels})

    def count_correct(name: str, value: float) -> float:
        report(f"trying {value:g} for the {name} chain")
        trial = with_parameter(name, value)
        # Word entries do not depend on the tag chain, so reuse their cache.
        lookup = model.lookup if name == "tag" else trial.lookup
        right = 0
        for sentence in dev:
            words, tags = zip(*sentence)
            given = decode_viterbi(trial.lattice(lookup.entries(words), TRIAL_PRUNING))
            right += sum(map(str.__eq__, given, tags))
        return right

    for name in ("word", "tag"):
        grid = options.get_smoother(name).trials
        if grid and dev and options.get_fixed_parameter(name) is None:
            (start, *_), *_ = model.settings.parameters[name]
            best = _hill_climb(partial(count_correct, name), grid, start, MIN_WORDS_GAINED)
            model = with_parameter(name, best)
    return model


def sample_sentences(dev: Corpus, max_tokens: int = MAX_TUNING_TOKENS) -> Corpus:
    """Return sentences from all over `dev`, with no more than about `max_tokens` tokens."""
    tokens = sum(map(len, dev))
    return dev[:: tokens // max_tokens + 1]


def _hill_climb(
    gain: Callable[[float], float],
    grid: Sequence[float],
    start: float,
    min_gain: float = MIN_GAIN_NATS,
) -> float:
    """Walk along the grid from `start`, for as long as each step gains more than `min_gain`."""
    distances = [abs(value - start) for value in grid]
    i = origin = distances.index(min(distances))
    best = gain(grid[i])
    for step in (1, -1):
        while 0 <= i + step < len(grid):
            new = gain(grid[i + step])
            if new <= best + min_gain:
                break
            i, best = i + step, new
        if i != origin:
            break
    return grid[i]


def choose_margin(lexicon: Table) -> float:
    """Return the beam's margin. It is wider for a model that will meet more unknown words."""
    wanted = BASE_MARGIN + MARGIN_PER_UNKNOWN_SHARE * estimate_unknown_share(lexicon)
    return round(min(max(wanted, MIN_MARGIN), MAX_MARGIN), 1)


class _CandidateTag(NamedTuple):
    """A tag that an unknown word might have, with the evidence for it."""

    prior: float
    log_ratios: list[float]  # log (P(t | feature) / P(t)), for each feature


def tune_exponents(
    options: Options, tables: Mapping[str, Table], dev: Corpus, word_form: Callable[[str], str]
) -> list[float]:
    """Tune each spelling feature's exponent, by the likelihood of held-out unknown words' tags."""
    found = [feature.exponent for feature in STRATEGIES[options.unknown].features]
    if len(found) < 2:
        return found
    guesser = Guesser(options, found, tables)
    pairs = dict.fromkeys(pair for sentence in dev for pair in sentence)
    forms = dict.fromkeys((word_form(word), t) for word, t in pairs)
    known, open_tags = guesser.vocabulary.known, guesser.tags
    unknown = [(w, t) for w, t in forms if w not in known and t in open_tags]
    unknown = unknown[:: len(unknown) // MAX_UNKNOWN_WORDS + 1]
    words = [_collect_candidates(guesser, w, t) for w, t in unknown]

    def gain(feature: int, exponent: float) -> float:
        trial = found.copy()
        trial[feature] = exponent
        total = 0.0
        for candidates in words:
            weights = [prior * exp(sum(map(mul, trial, ratios))) for prior, ratios in candidates]
            total += log(weights[0] / sum(weights))
        return total

    for i in range(len(found)):
        found[i] = _hill_climb(partial(gain, i), EXPONENT_GRID, found[i])
    return found


def _collect_candidates(guesser: Guesser, w: str, t: str) -> list[_CandidateTag]:
    """Return an unknown word's right tag, followed by the guesser's best guesses."""
    word = Word(w, False, {}, guesser.vocabulary)
    weights = guesser.weights(word)
    best = sorted(range(len(weights)), key=weights.__getitem__)[-MAX_COMPARED_TAGS:]
    features = [
        feature_model(*feature.contexts(word)).own
        for feature, feature_model in guesser.feature_models.items()
    ]
    places = dict.fromkeys([guesser.tags.index(t), *best])
    return [
        _CandidateTag(guesser.prior[i], [log(ratios[i]) for ratios in features]) for i in places
    ]


def tune_temperature(model: Model, dev: Corpus) -> float:
    """Return the temperature at which confidences best predict which held-out tags are right."""
    guesses = []
    for sentence in sample_sentences(dev):
        words, tags = zip(*sentence)
        for i, p in forward_backward.tag_posteriors(
            model.lattice(model.lookup.entries(words), CALIBRATION_PRUNING)
        ):
            t = max(p, key=p.__getitem__)
            if len(p) > 1:
                guesses.append((p, t, t == tags[i]))

    def compute_brier_score(temperature: float) -> float:
        """Return the Brier score. Log loss would be dominated by a few confident errors."""
        return sum(
            (forward_backward.calibrate_confidence(p, t, temperature) - right) ** 2
            for p, t, right in guesses
        )

    best = _hill_climb(
        lambda x: -compute_brier_score(x), TEMPERATURE_GRID, DEFAULT_TEMPERATURE, min_gain=0.0
    )
    return best if compute_brier_score(best) < compute_brier_score(1.0) - MIN_BRIER_GAIN else 1.0
