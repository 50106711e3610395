"""From evidence to a model. This is where the options become plain values."""

from __future__ import annotations

from itertools import chain

from ..engine.counts import Corpus, Table
from ..methods.smoothers import SMOOTHERS
from ..methods.strategies import STRATEGIES
from ..model.contexts import Chains, contexts, variables_of
from ..model.model import Model, Settings
from ..model.words import CASES
from . import tuning
from .counting import Evidence, count_tables, evidence_of, listed, pooled
from .inputs import Job
from .rare_words import count_guesser

TEXTBOOK_MARGIN = 16.0  # every word tries every tag, so it pays to drop only the hopeless
SLACK = [2.0, 0.0]  # bits: see Rescorer
REACH = 1.6  # times the margin: a tag that is no candidate can get no share of the confidence


def chains_of(job: Job) -> Chains:
    options, tokens = job.options, sum(map(len, job.corpus))
    return contexts(options.order, options.textbook, SMOOTHERS[options.smoothing], tokens)


def counted(job: Job, tagged: Evidence, expected: Evidence) -> dict[str, Table]:
    """All the tables."""
    chains, strategy = chains_of(job), STRATEGIES[job.options.unknown]
    others = [expected, listed(job.dictionary, chains)]
    job.report("making the tables")
    tables = count_tables(chains, tagged, others)
    job.report("counting the spellings of rare words")
    tokens = pooled(("w", "first", "t"), [x["token"] for x in (tagged, *others) if x])
    tables.update(count_guesser(strategy, job.options.rare, tokens, tables["lexicon"]))
    tables["dictionary"] = {(w,): dict.fromkeys(tags, 1) for w, tags in job.dictionary.items()}
    return tables


def sizes_of(job: Job, tables: dict[str, Table]) -> dict[str, int]:
    """|T| + 1 for each chain: the tokens that it can predict, and one slot for anything unseen."""
    chains, words = chains_of(job), {w for (w,) in tables["lexicon"]}
    words.update(map(variables_of(chains)["w"].value, set(chain(*job.raw))))
    tags = len(tables["emitted"][()]) + 1  # and the end of a sentence
    types = {"tag": tags, "word": len(words), "case": len(CASES)}
    return {name: types[name] + 1 for name in chains}


def estimate(job: Job, tagged: Evidence, expected: Evidence, dev: Corpus) -> Model:
    """Count, and tune on `dev`."""
    options, chains, smoother = job.options, chains_of(job), SMOOTHERS[job.options.smoothing]
    tables = counted(job, tagged, expected)
    sizes, held_out = sizes_of(job, tables), evidence_of(tuning.sample(dev), chains)
    fixed = options.k if options.discount is None else options.discount
    parameters = {}
    for name, levels in chains.items():
        job.report(f"tuning the {name} chain")
        training = [x[name] for x in (tagged, expected) if name in x]
        parameters[name] = tuning.learn(
            smoother, levels, tables, sizes[name], training, held_out[name], fixed
        )
    margin = TEXTBOOK_MARGIN if options.textbook else tuning.margin(tables["lexicon"])
    settings = Settings(
        options._asdict(),
        chains,
        sizes,
        parameters,
        exponents=[view.exponent for view in STRATEGIES[options.unknown].views],
        sparse=options.sparse,
        margin=margin,
        slack=SLACK,
        reach=round(REACH * margin, 1),
        temperature=1.0,
        adapts=not options.textbook,
    )
    model = Model(settings, tables)
    if options.textbook and smoother.trials and dev and fixed is None:
        model = tuning.by_experiment(model, smoother.trials, dev, job.report)
    job.report("tuning the guesser")
    return model.but(exponents=tuning.exponents(model, dev))
