"""From evidence to a finished model."""

from __future__ import annotations

from ..chains import EMITTED, KNOWN, LEXICON, SPELLINGS, WORDS
from ..emissions import Emissions
from ..model import Model, Tuned, smoothed_chains
from ..packed import extend, pack
from ..words import CASES, EDGE, FIRST
from .counting import Corpus, Evidence, count_tables, listed
from .inputs import Job
from .tuning import sizes, tune


def estimate(job: Job, evidence: list[Evidence], dev: Corpus, tuned: Tuned | None = None) -> Model:
    """Count, tune unless settings are given, and store what known words emit."""
    options = job.options
    sources = [*evidence, listed(job.dictionary, options)]
    tables = count_tables(sources, options, job.dictionary, job.raw)
    tags, words, spellings = (tables[x.name].get((), {}) for x in (EMITTED, WORDS, SPELLINGS))
    packed = pack(tables, [EDGE, *tags, *CASES, FIRST, *words, *spellings])
    if tuned:
        tuned = tuned._replace(sizes=sizes(options, tables))
    else:
        tuned = tune(options, tables, packed, sources, dev)
    chain = smoothed_chains(options, tuned, packed)["word"]
    emissions = Emissions(options, tuned.exponents, packed, chain)
    # In the textbook model every word may take every tag, which would be too much to store.
    known = {} if options.textbook else {(w,): emissions.of(w) for (w,) in tables[LEXICON.name]}
    return Model(options, tuned, extend(packed, {KNOWN.name: known}))
