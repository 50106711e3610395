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
from .counting import Corpus, Evidence, count_tables, listed
from .inputs import Job
from .packing import Packer
from .tuning import sizes, tune, tune_exponents

MOST_KNOWN = 25_000  # rarer words turn up too seldom to repay working them out in advance


def estimate(job: Job, evidence: list[Evidence], dev: Corpus, given: Tuned | None = None) -> Model:
    """Count, tune unless the settings are given, smooth, and store what known words emit."""
    options = job.options
    sources = [*evidence, listed(job.dictionary, options)]
    counted = count_tables(sources, options, job.dictionary)
    size = sizes(options, counted, job.raw)
    tuned = given._replace(sizes=size) if given else tune(options, counted, size, sources, dev)

    words = sorted(w for (w,) in counted[LEXICON.name])
    packer = Packer([EDGE, *counted[EMITTED.name][()], *CASES, FIRST, *words], counted.values())
    rule = rules(options, tuned)
    tables = {name: packer.pack(counted.pop(name), rule.get(name)) for name in list(counted)}
    if not given:
        tuned = tuned._replace(exponents=tune_exponents(options, tables, dev))

    # The textbook model has no short lists of tags that are worth storing.
    emissions = Model(options, tuned, tables).emissions
    p_word: Counted = {}
    p_case: Counted = {}
    for events in (
        source["case"] for source in sources if "case" in source and not options.textbook
    ):
        counts = events.marginal(KNOWN_WORD.context).counts
        for context in sorted(counts, key=counts.__getitem__)[-MOST_KNOWN:]:
            tags, p, q = zip(*emissions.of(*context))
            p_word[context], p_case[context] = dict(zip(tags, p)), dict(zip(tags, q))
    known = {KNOWN_WORD.name: packer.pack(p_word), KNOWN_CASE.name: packer.pack(p_case)}
    return Model(options, tuned, {**tables, **known})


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
