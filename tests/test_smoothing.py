"""The recursion and its rules, against worked values and the plain formula."""

import pytest
from helpers import WORKED_CORPUS
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import KneserNey, Tagger, TaggerError
from hmm_tagger.core import kneser_ney as core
from hmm_tagger.model import smoothing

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


def test_k_can_be_fixed():
    assert probability("tag", "N", "D", dev=WORKED_CORPUS, smoothing="add-k", k=0.5) == approx(
        3.5 / 6.5
    )


def test_modified_discounts():
    # n1..n4 = 4, 2, 1, 1, so Y = 1/2, D1 = 1 - 2Y·2/4, D2 = 2 - 3Y·1/2, D3 = 3 - 4Y·1/1.
    table = {(): dict(enumerate([1, 1, 1, 1, 2, 2, 3, 4]))}
    lesson = smoothing.Lesson("tag", [table], [2], 9, [], None, None)
    assert smoothing.learn_discounts(lesson) == [[[0.5, 1.25, 1.0], 2]]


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
