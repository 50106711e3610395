"""Tune the smoother's parameters, such as Kneser-Ney's discounts, on held-out sentences."""

from __future__ import annotations

from collections import Counter
from functools import partial
from itertools import chain
from math import log
from typing import Callable, Iterable, Iterator, Mapping, NamedTuple, Sequence

from ..core.counts import Table
from ..core.hmm import TINY, Corpus
from ..model.chains import chains_of, context_of, past_of, smoothed, token_of
from ..model.columns import Columns
from ..model.decoders import best_path
from ..model.model import Model
from ..model.pruning import Pruning
from ..model.search import MOST_STATES
from ..model.settings import Options
from ..model.smoothing import SMOOTHERS, Event, Lesson, Parameters
from ..model.tables import ngrams_of
from .counting import Untagged
from .tuning import climb

LEAST_WORDS = 4  # a gain that a small development file seldom shows by chance
TRIAL = Pruning(margin=8.0, width=MOST_STATES, quick=True)  # this tagging only chooses a setting


class Texts(NamedTuple):
    training: Corpus
    expected: Untagged
    held_out: Corpus
    looked_up: Callable[[str], str]


def likeliest_parameters(
    options: Options, tables: Mapping[str, Table], sizes: dict[str, int], texts: Texts
) -> dict[str, Parameters]:
    held_out = Columns(texts.held_out, texts.looked_up)
    found = {}
    for name, strengths in chains_of(options).items():
        names, size = list(strengths), sizes[name]
        events = events_in(held_out, names)
        rows = rows_for(events, names, tables)
        score = partial(log_likelihood, options, names, rows, size, events)
        lesson = Lesson(
            name,
            tables=[tables[table] for table in names],
            strengths=list(strengths.values()),
            size=size,
            training=training_events(texts, names, options.order),
            fixed=options.k if options.discount is None else options.discount,
            likeliest=partial(likeliest, score),
        )
        found[name] = SMOOTHERS[options.smoothing].learn(lesson)
    return found


def rows_for(
    events: Iterable[Event], names: list[str], tables: Mapping[str, Table]
) -> dict[str, Table]:
    """Only those that the events read, since each trial sums every row that it is given."""
    rows: dict[str, Table] = {name: {} for name in names}
    for event in events:
        for name, context in zip(names, event.contexts):
            if context in tables[name]:
                rows[name][context] = tables[name][context]
    return rows


def likeliest(
    score: Callable[[Parameters], float],
    parameters_at: Callable[[float], Parameters],
    grid: Sequence[float],
    start: float,
) -> float:
    return climb(lambda value: score(parameters_at(value)), grid, start)


def log_likelihood(
    options: Options,
    names: list[str],
    tables: Mapping[str, Table],
    size: int,
    events: Iterable[Event],
    parameters: Parameters,
) -> float:
    """Of the events, under one chain. Fewer parameters than levels are those of the lowest."""
    levels = list(smoothed(options, names, tables, size, parameters).values())
    total = 0.0
    for token, contexts, times in events:
        p = 1 / size
        for level, context in zip(levels, reversed(contexts)):
            p = level.interpolate(token, context, p)
        total += times * log(p or TINY)
    return total


def events_in(text: Columns, names: list[str]) -> list[Event]:
    """For the chain of these tables. Only the tag chain predicts the end of a sentence."""
    token = token_of(names[0])
    (tokens,) = text.named([token])
    rows = zip(tokens, zip(*map(text.contexts, names)))
    counts = Counter(row for row, t in zip(rows, text.t) if t or token == "t")
    return [Event(w, contexts, times) for (w, contexts), times in counts.items()]


def training_events(texts: Texts, names: list[str], order: int) -> Iterator[Event]:
    """Those that were counted. Few smoothers ask for them, so they are made only then."""
    yield from events_in(Columns(texts.training, texts.looked_up), names)
    token, table = token_of(names[0]), texts.expected.tokens
    items = ["w", "first", "t"]
    if token == "t":
        items, table = [*past_of(order), "t"], texts.expected.transitions
    contexts = list(map(context_of, names))
    if not set(items).issuperset(chain([token], *contexts)):
        return  # the expected counts cannot give this chain's contexts
    for ngram, times in ngrams_of(table):
        known = dict(zip(items, ngram))
        yield Event(known[token], [tuple(known[x] for x in own) for own in contexts], times)


def by_experiment(model: Model, dev: Corpus, report: Callable[[str], None]) -> Model:
    """Move each chain's discount, or k, for as long as clearly more held-out words come out right.

    Where a known word may take any tag, the likeliest setting smooths too much to tag well.
    """
    options = model.settings.options
    grid = SMOOTHERS[options.smoothing].trials
    if not (grid and dev) or options.discount is not None or options.k is not None:
        return model

    def changed(name: str, value: float) -> Model:
        parameters = model.settings.parameters
        levels = [[value, *others] for _, *others in parameters[name]]
        return model.but(parameters={**parameters, name: levels})

    def correct(name: str, value: float) -> float:
        report(f"trying {value:g} for the {name} chain")
        trial = changed(name, value)
        lookup = model.lookup if name == "tag" else trial.lookup  # whose entries still hold
        right = 0
        for sentence in dev:
            words, tags = zip(*sentence)
            given = best_path(trial.lattice(lookup.entries(words), TRIAL))
            right += sum(map(str.__eq__, given, tags))
        return right

    for name in ("word", "tag"):
        (start, *_), *_ = model.settings.parameters[name]
        model = changed(name, climb(partial(correct, name), grid, start, LEAST_WORDS))
    return model
