"""Tests of hmm_tagger/model/smoothing.py."""

from itertools import product

import pytest
import reference
from helpers.samples import WORKED_CORPUS, parse
from helpers.strategies import corpora, weight_lists
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.model import smoothing


def probability(chain, w, before, corpus=WORKED_CORPUS, dev=(), **options):
    model = Tagger.train(corpus, dev, textbook=True, **options)._model
    return model.transition(w, [before]) if chain == "tag" else model.emission(w, before)


@pytest.mark.parametrize(
    ("smoothing", "chain", "w", "before", "value"),
    [
        ("none", "tag", "N", "D", 3 / 4),
        ("none", "tag", "D", "D", 0),
        # c / (N + T) if seen, else T / (Z (N + T)), with N = 4, T = 2 and Z = 5 - 2.
        ("witten-bell", "tag", "N", "D", 3 / 6),
        ("witten-bell", "tag", "D", "D", 2 / (3 * 6)),
        # (c + k) / (N + k V); with nothing to tune on, k = 0.01.
        ("add-k", "tag", "N", "D", 3.01 / 4.05),
        ("laplace", "tag", "N", "D", 4 / 9),
        ("laplace", "word", "new", "N", 1 / 9),
        # (c + λ · backoff) / (N + λ), λ = 1 + 1 singleton, backoff = c(t)/n or (c(w) + 1)/(n + V).
        ("one-count", "tag", "N", "D", (3 + 2 * 4 / 13) / (4 + 2)),
        ("one-count", "word", "dog", "N", (3 + 2 * (3 + 1) / (9 + 5)) / (4 + 2)),
        # Votes, from 1 each: start D (4), D N (3) and N end (4) go to the bigram. D J scores 0 at
        # both levels and goes to the uniform 1/5; J N goes to the unigram, 3/12.
        ("interpolation", "tag", "N", "D", (12 * 3 / 4 + 2 * 4 / 13 + 2 / 5) / 16),
        # No bigram has count 2, so the discounts fall back to .5, 1, 1.5. The continuation counts
        # are D 1, N 2, J 1, end 1: P(N) = (2 - 1)/5 + (2.5/5)/5 = .3
        ("modified-kneser-ney", "tag", "N", "D", (3 - 1.5) / 4 + (2 / 4) * 0.3),
    ],
)
def test_worked_values(smoothing, chain, w, before, value):
    assert probability(chain, w, before, smoothing=smoothing) == approx(value)


def test_witten_bells_word_aware_levels_back_off_to_the_level_below():
    """Each level has seen N three times and J once, so its step is (count + 2 · lower) / 6."""
    model = Tagger.train(WORKED_CORPUS, [], smoothing="witten-bell")._model
    tags_only, with_word = {"t2": "", "t1": "D"}, {"w1": "a", "t2": "", "t1": "D"}
    assert model.probability("tag", "N", tags_only) == approx(1 / 2)
    assert model.probability("tag", "N", with_word) == approx((3 + 2 * (3 + 2 / 2) / 6) / 6)
    assert model.probability("tag", "D", tags_only) == approx(1 / 9)
    assert model.probability("tag", "D", with_word) == approx(1 / 9 * 2 / 6 * 2 / 6)


def test_k_can_be_fixed():
    dev = parse("a/D fox/N\n" * 200)
    assert probability("tag", "N", "D", dev=dev, smoothing="add-k", k=0.5) == approx(3.5 / 6.5)


def test_modified_discounts():
    # n1..n4 = 4, 2, 1, 1, so Y = 1/2, D1 = 1 - 2Y·2/4, D2 = 2 - 3Y·1/2, D3 = 3 - 4Y·1/1.
    table = {(): dict(enumerate([1, 1, 1, 1, 2, 2, 3, 4]))}
    data = smoothing.TuningData("tag", [table], [2], 9, [], None, None)
    assert smoothing._learn_discounts(data) == [[[0.5, 1.25, 1.0], 2]]


@given(corpora, st.integers(1, 4).flatmap(weight_lists), st.sampled_from([0, 0.5]))
def test_fixed_weights_and_separate_emissions_follow_their_formulas(here, corpus, weights, k):
    emissions = {"emission_smoothing": "add-k", "k": k} if k else {"emission_smoothing": "none"}
    options = {"smoothing": "interpolation", "order": len(weights), "weights": weights}
    Tagger.train(corpus, [], textbook=True, **options, **emissions).save("model")
    tagger = Tagger.load("model")
    for *context, _ in set(reference.list_tag_ngrams(corpus, len(weights))):
        for t in [*tagger.tags, ""]:
            expected = reference.interpolated_transition(corpus, weights, (*context, t))
            assert tagger.transition(t, context) == approx(expected, abs=1e-9)
    for w, t in product(["dog", "a", "new"], tagger.tags):
        assert tagger.emission(w, t) == approx(reference.add_k_emission(corpus, k, w, t))


def test_an_unseen_context_shares_its_weight_among_the_shorter_ones():
    options = {"smoothing": "interpolation", "order": 3, "weights": [0.1, 0.3, 0.5]}
    tagger = Tagger.train(WORKED_CORPUS, [], textbook=True, **options)
    expected = (0.3 * 3 / 4 + 0.1 * 4 / 13 + 0.1 / 5) / 0.5
    assert tagger.transition("N", ["N", "D"]) == approx(expected)
