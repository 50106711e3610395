"""The recursion and its rules, against worked values and the plain formula."""

from collections import Counter
from functools import partial
from math import log

import pytest
from helpers import parse
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import KneserNey, Tagger, TaggerError
from hmm_tagger.counts import Events, Level, count_table
from hmm_tagger.smoothing import rules
from hmm_tagger.smoothing.recursion import Chain, smoothed
from hmm_tagger.training import parameters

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
def test_kneser_ney_is_the_formula_and_sums_to_one(counts, d, context):
    model, tokens = KneserNey(counts, d), {ngram[-1] for ngram in counts} | {"unseen"}
    found = [model.probability(w, context) for w in tokens]
    assert found == approx([formula(counts, d, w, context) for w in tokens])
    assert sum(found) == approx(1, abs=1e-12)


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


# After D: N 3 times, J once. The tags are D, N, J and the end, so |T| + 1 = 5.
# Of 13 events, N is 4; of 9 words, dog is 3, and there are 4 different ones.
CORPUS = parse("a/D dog/N\na/D dog/N\na/D cat/N\na/D big/J dog/N")


def probability(smoothing, chain, w, before):
    model = Tagger.train(CORPUS, [], textbook=True, smoothing=smoothing)._model
    levels = model.chains[chain].levels
    return model.chains[chain].probability(w, [(before,), ()][: len(levels)])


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
    assert probability(smoothing, chain, w, before) == approx(value)


def test_laplace():
    chain = Chain([smoothed({(): {"x": 3, "y": 1}}, partial(rules.add_k, 1, 5))], 5)
    assert [chain.probability(w, [()]) for w in "xz"] == approx([4 / 9, 1 / 9])


def test_modified_discounts():
    # n1..n4 = 4, 2, 1, 1, so Y = 1/2, D1 = 1 - 2Y·2/4, D2 = 2 - 3Y·1/2, D3 = 3 - 4Y·1/1.
    table = {(): dict(enumerate([1, 1, 1, 1, 2, 2, 3, 4]))}
    lesson = parameters.Lesson([Level("t")], [table], 9, [], Events((), {}), None)
    assert parameters.modified_kneser_ney(lesson) == [[0.5, 1.25, 1.0]]


def test_the_tuning_likelihood_is_the_recursion():
    counts = Counter(zip("abacabbc", "bacabbca"))
    levels = [Level("w", ("c",)), Level("w", (), ("c",))]
    tables = [count_table(level, [Events(("c", "w"), counts)]) for level in levels]
    held_out = Events(("c", "w"), {("a", "b"): 2, ("c", "z"): 1})
    lesson = parameters.Lesson(levels, tables, 4, [], held_out, None)
    found = parameters.log_likelihood(list(lesson.statistics(held_out)), 4, 0.6, [0, 0], [0, 0])
    expected = formula(counts, 0.6, "b", ("a",)) ** 2 * formula(counts, 0.6, "z", ("c",))
    assert found == approx(log(expected))
