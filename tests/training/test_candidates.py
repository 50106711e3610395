"""Tests of hmm_tagger/training/candidates.py."""

from pytest import approx

from hmm_tagger.model.emissions import P_CASE, P_WORD
from hmm_tagger.model.model import Model


def test_stored_candidates_equal_those_computed_from_the_counts(tagger):
    stored = tagger._model
    computed = Model(stored.settings, {**stored.tables, P_WORD: {}, P_CASE: {}})
    assert ("the", "lower", "") in stored.tables[P_CASE]
    for word in stored.word_counts():
        # The choice of guesses may differ, since a stored one serves the word in any case.
        ready, scores = stored.lookup.later[word].scores, computed.lookup.later[word].scores
        for t in {next(iter(scores)), *(ready.keys() & scores.keys())}:
            assert ready[t] == approx(scores[t], abs=1e-5)
