"""Tests of hmm_tagger/ngrams.py."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import KneserNey, TaggerError
from hmm_tagger.core import kneser_ney as core

ngram_counts = st.integers(1, 5).flatmap(
    lambda n: st.dictionaries(st.tuples(*[st.sampled_from("abc")] * n), st.integers(1, 5))
)
contexts = st.lists(st.sampled_from("abcz"), max_size=5).map(tuple)


def formula(counts, d, w, context):
    """Kneser-Ney as it is printed, counting afresh at every step."""
    n = len(next(iter(counts), "x"))
    context = context[max(len(context) - n + 1, 0) :]
    vocabulary = {ngram[-1] for ngram in counts}

    def count(u):
        if len(u) == n:
            return counts.get(u, 0)
        return len({ngram[-len(u) - 1] for ngram in counts if ngram[-len(u) :] == u})

    lower = formula(counts, d, w, context[1:]) if context else 1 / (len(vocabulary) + 1)
    row = [count((*context, v)) for v in vocabulary]
    if not sum(row):
        return lower
    weight = d * sum(c > 0 for c in row) / sum(row)
    return max(count((*context, w)) - d, 0) / sum(row) + weight * lower


@given(ngram_counts, st.floats(0, 1), contexts)
def test_kneser_ney_is_the_formula(counts, d, context):
    model, tokens = KneserNey(counts, d), {ngram[-1] for ngram in counts} | {"unseen"}
    found = [model.probability(w, context) for w in tokens]
    assert found == approx([formula(counts, d, w, context) for w in tokens])


def test_kneser_ney_worked():
    model = KneserNey({("DT", "NN"): 3, ("JJ", "NN"): 1}, discount=0.75)
    # T = {NN}, which follows 2 tags: P(NN) = (2 - .75)/2 + (.75 · 1/2) · 1/2 = .8125
    assert model.probability("NN") == model.probability("NN", ("VB",)) == 0.8125
    # P(NN | DT) = (3 - .75)/3 + (.75 · 1/3) · .8125
    assert model.probability("NN", ("DT",)) == 0.953125
    assert model.probability("VB", ("DT",)) == 0.25 * 0.1875


def test_empty_table_and_true_zeros():
    assert KneserNey({}).probability("x", ("y",)) == 1
    assert KneserNey({("a", "b"): 3, ("a", "c"): 7}, 0).probability("x", ("a",)) == 0


@pytest.mark.parametrize(
    ("counts", "discount"),
    [({"ab": 1}, 0.5), ({("a",): 1, ("a", "b"): 1}, 0.5), ({("a",): -1}, 0.5), ({}, 2), ([], 0.5)],
)
def test_kneser_ney_refuses(counts, discount):
    with pytest.raises(TaggerError):
        KneserNey(counts, discount)


def test_a_string_is_not_a_context():
    with pytest.raises(TaggerError, match="tuple"):
        KneserNey({("DT", "NN"): 1}).probability("NN", "DT")


def test_a_fraction_of_a_count_may_be_any_kind_of_float():
    class Weight(float):  # as NumPy's are
        def __add__(self, other):
            return Weight(float(self) + float(other))

        __radd__ = __add__

    model = KneserNey({("a",): Weight(0.25), ("b",): Weight(1.75)}, discount=0.75)
    assert model.probability("a") == approx((0.25 + 0.75) / 2 / 3)  # α is 0, and not below it


def test_the_public_kneser_ney_is_the_cores(monkeypatch):
    model = KneserNey({("DT", "NN"): 3})
    monkeypatch.setattr(core.KneserNey, "interpolate", lambda *_: 42)
    assert model.probability("NN", ("DT",)) == 42
