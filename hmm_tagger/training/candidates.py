"""Precompute the candidate tags of the words that were seen more than once."""

from __future__ import annotations

from ..core.counts import Table
from ..model.case_aware_emissions import CaseAwareEmissionModel
from ..model.emissions import P_CASE, P_WORD, ByTag, EmissionModel
from ..model.model import Model
from ..model.normalization import NO_CASE, classify_case
from .options import Job

MAX_CASE_FACTOR_RATIO = 16  # capitals seldom favour one tag over another by more than this


def build_candidate_tables(job: Job, model: Model) -> dict[str, Table]:
    """Return the tables of candidates for words seen more than once."""
    emission_model = model.emission_model
    p_word: Table = {}
    lexicon = list(model.tables["lexicon"].items())
    for (w,), seen in job.track_progress(lexicon, "listing candidates"):
        recurs = round(sum(seen.values())) > 1
        # The textbook model gives its common words every tag, which is too much to store.
        has_every_tag = job.options.textbook and not emission_model.is_rare(seen)
        if recurs and not has_every_tag:
            p_word[w,] = _round_row(_compute_caseless_emissions(emission_model, w))
    p_case = _build_case_table(model, p_word) if job.options.folds_case else {}
    return {P_WORD: p_word, P_CASE: p_case}


def _build_case_table(model: Model, p_word: Table) -> Table:
    """Return the candidates, with their case factors, of each spelling seen more than once."""
    emission_model = model.emission_model
    assert isinstance(emission_model, CaseAwareEmissionModel)
    p_case: Table = {}
    for word, n in model.word_counts().items():
        if n == 1:
            continue
        w, case = model.lookup.form(word), classify_case(word)
        if (w,) in p_word:
            candidates = emission_model.select_candidates(w, case, "", p_word[w,])
            p_case[w, case, ""] = _round_row(candidates)
    return p_case


def _compute_caseless_emissions(emission_model: EmissionModel, w: str) -> ByTag:
    """Return P(w | t), without the guesses that are negligible beside the word's own counts."""
    seen, p_word = emission_model.vocabulary.tags(w), emission_model.emissions(w, NO_CASE, "")
    min_count = max(seen.values()) * emission_model.min_candidate_ratio / MAX_CASE_FACTOR_RATIO
    weights = {t: p * emission_model.totals[t] for t, p in p_word.items()}  # scaled to counts
    return {t: p_word[t] for t, weight in weights.items() if t in seen or weight >= min_count}


def _round_row(row: ByTag) -> ByTag:
    return {t: float(f"{p:.7g}") for t, p in row.items()}
