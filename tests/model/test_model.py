"""Tests of hmm_tagger/model/model.py."""

import gc
import sys
import weakref
from itertools import product

import pytest
import reference
from helpers.samples import SMALL, parse
from helpers.strategies import corpora, sentences
from helpers.taggers import all_paths, ignore_held_out_warnings
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.core import counts, hmm, kneser_ney, viterbi

pytestmark = ignore_held_out_warnings


def test_transitions_and_emissions_are_those_of_the_formula():
    textbook, oracle = Tagger.train(SMALL, [], textbook=True), reference.Textbook(SMALL, 0.75)
    for w, t, t1 in [("dog", "NN", "DT"), ("The", "DT", ""), ("zorb", "VBZ", "IN")]:
        expected = list(oracle.factors({"w": w, "t": t, "t1": t1}))
        assert [textbook.transition(t, ("X", t1)), textbook.emission(w, t)] == approx(expected)

    default, oracle = Tagger.train(SMALL, [], discount=0.6), reference.Default(SMALL, 0.6)
    here = {"w": "cat", "t": "NN", "t1": "DT", "t2": "IN", "family": "DT", "first": False}
    for context, levels in [(["IN", "DT"], 2), (["DT"], 3), ([], 5)]:
        floor = 1 / (len(default.tags) + 2)
        expected = reference.kneser_ney(oracle.steps, "t", reference.TAG[levels:], 0.6, here, floor)
        assert default.transition("NN", context) == approx(expected)
    start = reference.positions(["a"], ["DT"], str)[0]
    assert default.transition("DT", ["", ""]) == approx(next(oracle.factors(start, True)))
    for t in ("NN", "NNP", "CD"):  # the last is no candidate
        here.update(t=t, case="title")
        case = reference.kneser_ney(oracle.tokens, "case", reference.CASE, 0.6, here, 1 / 6)
        assert default.emission("Cat", t) == approx(oracle.emission(here) * case, rel=1e-2)


@settings(max_examples=150)
@given(corpora, st.floats(0.01, 1), sentences, st.booleans())
def test_the_textbook_model_is_its_formula(corpus, d, words, sparse):
    tagger = Tagger.train(corpus, [], textbook=True, discount=d, sparse=sparse)
    assert all_paths(tagger, words) == approx(reference.Textbook(corpus, d).paths(words, sparse))


@pytest.mark.parametrize(
    "text", ["The cat walks", "Walks tire the Cat", "A zorb walks to Lisbon", "Rex hums 7 rats"]
)
def test_the_default_model_is_its_formula(text):
    paths = all_paths(Tagger.train(SMALL, [], discount=0.6), text.split())
    oracle = reference.Default(SMALL, 0.6)
    for tags in list(paths)[:3]:
        # A known word's factors are stored to seven digits.
        assert paths[tags] == approx(oracle.score(text.split(), tags), abs=1e-5)


@pytest.mark.parametrize(("order", "distance"), list(product([1, 2, 3, 4], [1, 2, 3])))
def test_the_order_is_how_far_back_tags_are_seen(order, distance):
    gap = " m/M" * (distance - 1)
    corpus = parse(f"a/A{gap} x/X\nb/B{gap} x/Y\n" * 9)
    assert (Tagger.train(corpus, [], order=order).accuracy(corpus) == 1) == (distance < order)


def test_order_2_is_a_true_bigram_model():
    corpus = parse("a/A x/X\nb/A x/Y\n" * 9)  # only the previous word tells X from Y
    assert Tagger.train(corpus, []).accuracy(corpus) == 1
    assert Tagger.train(corpus, [], order=2).accuracy(corpus) == 0.75


def test_caches_are_bounded(train, gold):
    accuracy = Tagger.train(train, []).accuracy(gold)
    tagger = Tagger.train(train, [])
    caches = [tagger._model.hmm.log_transitions, tagger._model.lookup.later]
    for cache in caches:
        cache.limit = 20
    assert tagger.accuracy(gold) == accuracy
    assert all(0 < len(cache) <= 20 for cache in caches)


@pytest.mark.parametrize("options", [{}, {"textbook": True}, {"smoothing": "one-count"}])
def test_a_model_is_freed_without_the_garbage_collector(train, gold, options):
    """The command turns it off, and cross-validation makes many models."""
    gc.disable()
    try:
        tagger = Tagger.train(train, **options)
        tagger.accuracy(gold)
        model = tagger._model
        parts = [model, model.hmm, model.emission_model, model.guesser, *model.levels.values()]
        references = list(map(weakref.ref, parts))
        del tagger, model, parts
        assert not any(part() for part in references)
    finally:
        gc.enable()


CORE = [counts.raw_counts, counts.continuation_counts, viterbi.viterbi, viterbi.advance]
CORE += [kneser_ney.KneserNey.probability, kneser_ney.KneserNey.interpolate, hmm.HMM.log_transition]
TEXTBOOK = [hmm.HMM.arcs, hmm.HMM.emissions, hmm.HMM.tags_after]


@pytest.mark.parametrize(("textbook", "functions"), [(False, CORE), (True, CORE + TEXTBOOK)])
def test_the_core_is_the_code_that_runs(train, textbook, functions):
    called, profiler = set(), sys.getprofile()
    sys.setprofile(lambda frame, *_: called.add(frame.f_code))
    try:
        Tagger.train(train[:20], [], textbook=textbook).tag(["The", "zorb", "barks"])
    finally:
        sys.setprofile(profiler)
    assert [function for function in functions if function.__code__ not in called] == []
