"""Tests of hmm_tagger/core/viterbi.py."""

from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from hmm_tagger.core.viterbi import viterbi

STATES = [("a",), ("b",), ("c",)]
step_scores = st.fixed_dictionaries({pair: st.integers(-9, 0) for pair in product(STATES, STATES)})


@given(st.lists(step_scores, max_size=4))
def test_viterbi_finds_the_best_of_all_paths(scores):
    def step(own):
        return lambda column: [(a, b, own[a, b]) for a in column for b in STATES]

    def total(path):
        return sum(own[pair] for own, pair in zip(scores, zip([("a",), *path], path)))

    best = max(map(total, product(STATES, repeat=len(scores))))
    path = viterbi(("a",), map(step, scores))
    assert (len(path), total(path)) == (len(scores), best)
