"""Tests of hmm_tagger/training/baum_welch.py."""

from itertools import product
from math import log2
from unittest import mock

import pytest
import reference
from helpers.samples import SMALL, coarsen, dictionary_of, parse
from helpers.taggers import ignore_held_out_warnings, make_job, tag_string
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.model.pruning import Pruning
from hmm_tagger.model.smoothing import SMOOTHERS
from hmm_tagger.text.layout import Layout
from hmm_tagger.training import baum_welch
from hmm_tagger.training.baum_welch import compute_expected_counts, share_counts_evenly
from hmm_tagger.training.fitting import count_and_tune
from hmm_tagger.training.train import train as run_training


@pytest.mark.parametrize("textbook", [False, True])
def test_a_dictionary_overrules_the_counts(train, textbook):
    tagger = Tagger.train(train, [], textbook=textbook, dictionary={"dog": ["X"], "blick": ["JJ"]})
    assert tag_string(tagger, "The blick dog") == "DT JJ X"


def test_with_no_smoothing_the_dictionary_adds_one_to_each_listed_pair():
    options = {"textbook": True, "smoothing": "none", "dictionary": {"a": ["N"], "b": ["N"]}}
    words = Tagger.train(parse("a/N a/N c/V"), [], **options)._model.levels["w|t"]
    assert [words.probability(w, ("N",)) for w in "abc"] == [3 / 4, 1 / 4, 0]


@pytest.mark.parametrize("textbook", [False, True])
@pytest.mark.parametrize("smoothing", [name for name in SMOOTHERS if name != "none"])
def test_a_dictionary_leaves_the_counts_of_train_alone(smoothing, textbook):
    options = {"textbook": textbook, "smoothing": smoothing}
    plain = Tagger.train(SMALL, [], **options)
    listed = Tagger.train(SMALL, [], dictionary=dictionary_of(SMALL), **options)
    for name in ["lexicon", *plain._model.levels]:
        assert listed._model.tables[name] == plain._model.tables[name]
    assert listed.emission("tire", "VBP") == approx(plain.emission("tire", "VBP"))


def test_raw_words_join_the_vocabulary_with_no_iterations():
    options = {"textbook": True, "smoothing": "one-count", "raw": [["x", "y"]], "iterations": 0}
    words = Tagger.train(parse("a/N a/N"), [], **options)._model.levels["w|"]
    assert words.probability("a", ()) == approx((2 + 1) / (2 + 4))  # a, x, y and the slot


@ignore_held_out_warnings
@pytest.mark.parametrize("iterations", [0, 1, 2])
@pytest.mark.parametrize("has_dictionary", [False, True])
def test_one_count_with_baum_welch_agrees_with_the_reference(here, has_dictionary, iterations):
    corpus = parse("the/D dog/N runs/V\nthe/D runs/N end/V\na/D cat/N runs/V\ndogs/N run/V")
    raw = [["the", "cat", "runs"], ["a", "fox", "naps"], ["dogs", "end"], ["the", "fox"]]
    dictionary = dictionary_of(corpus) if has_dictionary else {}
    options = {"textbook": True, "smoothing": "one-count", "raw": raw, "iterations": iterations}
    Tagger.train(corpus, [], dictionary=dictionary or None, **options).save("model")
    tagger, oracle = Tagger.load("model"), reference.OneCount(corpus, raw)
    for _ in range(iterations):
        oracle.reestimate(dictionary)
    for t1, t in product(["", *oracle.tags], repeat=2):
        assert tagger.transition(t, [t1]) == approx(oracle.probability("tag", t1, t), rel=1e-3)
    for w in [*oracle.words, "new"]:
        for t in dictionary.get(w, oracle.tags):
            assert tagger.emission(w, t) == approx(oracle.probability("word", t, w), rel=1e-3)


@given(
    st.lists(st.lists(st.sampled_from("abcd"), min_size=1, max_size=5), min_size=1, max_size=6),
    st.integers(1, 3),
)
def test_unsmoothed_baum_welch_never_lowers_the_likelihood(raw, order):
    dictionary = {"a": ["X", "Y"], "b": ["Y", "Z"], "c": ["X"], "d": ["X", "Y", "Z"]}
    options = {"textbook": True, "smoothing": "none", "order": order, "sparse": False}
    job = make_job([], dictionary=dictionary, raw=raw, **options)
    expected = share_counts_evenly(raw, dictionary, str)
    likelihoods = []
    for _ in range(5):
        # After the start there is no dictionary: adding one to its pairs would be smoothing.
        model = count_and_tune(
            job._replace(dictionary={} if likelihoods else dictionary), expected, []
        )
        ranked = Tagger(model, Layout()).tag_sents(raw, decoder="exact", n_best=999)
        likelihoods.append(sum(log2(sum(2**score for _, score in paths)) for paths in ranked))
        expected = compute_expected_counts(model, raw, Pruning())
        assert all(t in dictionary[w] for (w, _), tags in expected.tokens.items() for t in tags)
        total = sum(sum(tags.values()) for tags in expected.tokens.values())
        assert total == approx(sum(map(len, raw)), abs=0.01)
    assert all(b >= a - 1e-3 for a, b in zip(likelihoods, likelihoods[1:]))


@pytest.mark.parametrize("tagged", [0, 5])
def test_baum_welch_improves_on_its_start(train, tagged):
    train = coarsen(train)
    raw = [[word for word, _ in sentence] for sentence in train]
    options = {"dictionary": dictionary_of(train), "raw": raw, "textbook": bool(tagged)}
    start, best = (Tagger.train(train[:tagged], train, iterations=n, **options) for n in (0, 3))
    assert best.accuracy(train) > start.accuracy(train)


def test_baum_welch_keeps_its_start_when_it_does_harm():
    """The untagged text has x only after a, where X is expected. On DEV it stands alone, as Y."""
    corpus, dev = parse("a/A x/X\n" * 5 + "x/Y x/Y\n" * 6 + "z/X\n" * 5), parse("x/Y")
    options = {"textbook": True, "discount": 0.1, "raw": [["a", "x"]] * 500}
    with pytest.warns(UserWarning, match="no held-out"):
        assert Tagger.train(corpus, [], **options).accuracy(dev) == 0
    assert Tagger.train(corpus, dev, **options).accuracy(dev) == 1


def test_baum_welch_can_learn_a_transition_that_the_sparse_rule_forbids():
    corpus, dev = parse("a/A b/B\nb/B b/B\na/A\n" * 20), parse("b/B a/A")
    start, after = (
        Tagger.train(corpus, dev, textbook=True, raw=[["b", "a"]] * 50, iterations=n)
        for n in (0, 1)
    )
    assert (start.accuracy(dev), after.accuracy(dev)) == (0.5, 1)


def test_with_no_tagged_text_the_dictionary_shows_one_count_which_tags_are_open():
    dictionary = {"the": ["D"], **{f"noun{i}": ["N"] for i in range(9)}}
    options = {"dictionary": dictionary, "raw": [["the", "noun0"]] * 5, "iterations": 0}
    tagger = Tagger.train([], [], textbook=True, smoothing="one-count", **options)
    # Each listed pair counts 1, and the text adds 5 to two of them. Eight nouns are singletons.
    unseen = 1 / (20 + 11)
    assert tagger.emission("new", "N") == approx(9 * unseen / (14 + 9))
    assert tagger.emission("new", "D") == approx(1 * unseen / (6 + 1))


def test_baum_welch_survives_one_bad_pass_and_stops_after_two():
    accuracies = [0.5, 0.4, 0.6, 0.6, 0.5, 0.9]
    job = make_job(parse("a/A b/B"), textbook=True, raw=[["a", "b"]])._replace(dev=parse("b/B"))
    with mock.patch.object(baum_welch, "measure_accuracy", side_effect=accuracies) as measure:
        result = run_training(job)
    assert result.scores.iterations == [0.5, 0.4, 0.6, 0.6, 0.5]
    models = [call.args[0] for call in measure.call_args_list]
    assert result.model is models[2]
