"""From evidence to a finished model."""

from __future__ import annotations

from functools import partial

from ..chains import EMITTED, KNOWN_CASE, KNOWN_WORD, LEXICON, chains
from ..counts import Counted
from ..model import Model, Tuned
from ..options import Options
from ..smoothing.recursion import Rule, kneser_ney
from ..smoothing.rules import SMOOTHERS
from ..unknown.strategies import STRATEGIES
from ..words import CASES, EDGE, FIRST
from .counting import Corpus, Evidence, count_tables, events_of, listed
from .inputs import Job
from .packing import Packer
from .tuning import by_experiment, exponents, sizes, tune

MOST_KNOWN = 25_000  # rarer words turn up too seldom to repay working them out in advance


def estimate(job: Job, evidence: list[Evidence], dev: Corpus, given: Tuned | None = None) -> Model:
    """Count, tune unless the settings are given, and smooth."""
    options = job.options
    sources = [*evidence, listed(job.dictionary, options)]
    counted = count_tables(sources, options, job.dictionary)
    size = sizes(options, counted, job.raw)
    words = sorted(w for (w,) in counted[LEXICON.name])
    packer = Packer([EDGE, *counted[EMITTED.name][()], *CASES, FIRST, *words], counted.values())

    def smoothed(tuned: Tuned) -> Model:
        rule = rules(options, tuned)
        tables = {name: packer.pack(table, rule.get(name)) for name, table in counted.items()}
        return Model(options, tuned, tables)

    if given:
        model = smoothed(given._replace(sizes=size))
    else:
        tuned = tune(options, counted, size, sources, dev)
        if options.textbook:
            tuned = by_experiment(options, tuned, smoothed, dev)
        model = smoothed(tuned)
        model = Model(options, tuned._replace(exponents=exponents(model, dev)), model.tables)
    if options.textbook:  # every word may take every tag, which is not worth storing
        return model
    counted.clear()
    known = zip((KNOWN_WORD.name, KNOWN_CASE.name), map(packer.pack, known_words(model, sources)))
    return Model(options, model.tuned, {**model.tables, **dict(known)})


def known_words(model: Model, sources: list[Evidence]) -> tuple[Counted, Counted]:
    """What `Emissions.of` gives for the commonest words, as two tables."""
    p_word: Counted = {}
    p_case: Counted = {}
    for events in events_of(sources, "case"):
        counts = events.marginal(KNOWN_WORD.context).counts
        for context in sorted(counts, key=counts.__getitem__)[-MOST_KNOWN:]:
            tags, p, q = zip(*model.emissions.of(*context))
            p_word[context], p_case[context] = dict(zip(tags, p)), dict(zip(tags, q))
    return p_word, p_case


def rules(options: Options, tuned: Tuned) -> dict[str, Rule]:
    """The rule that gives α and γ, for each table that is smoothed."""
    smoother = SMOOTHERS[options.smoothing]
    found: dict[str, Rule] = {}
    for name, levels in chains(options).items():
        size = [tuned.sizes[name]] if smoother.sized else []
        for level, parameters in zip(levels, tuned.parameters[name]):
            found[level.name] = partial(smoother.rule, *parameters, *size)
    for view in STRATEGIES[options.unknown].views:
        found.update(dict.fromkeys(view.names(), partial(kneser_ney, view.discount, 0)))
    return found
