"""Tests of hmm_tagger/tools/explain/trace.py."""

import itertools
import json
from math import log2

import pytest
import reference
from helpers.samples import SMALL, parse
from helpers.strategies import corpora, option_sets, sentences
from helpers.taggers import all_paths, ignore_held_out_warnings
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.core import hmm as core
from hmm_tagger.core.viterbi import advance
from hmm_tagger.tools.explain import trace

pytestmark = [ignore_held_out_warnings, pytest.mark.usefixtures("here")]


STORED = 1e-7  # a model keeps its candidates to seven digits


@settings(max_examples=200)
@given(corpora, option_sets(), sentences)
def test_the_terms_of_an_explanation_sum_to_its_score(corpus, options, words):
    tagger = Tagger.train(corpus, **options)
    found = json.loads(json.dumps(tagger.explain(words), allow_nan=False))
    steps, paths = found["steps"], all_paths(tagger, words)
    assert found["score"] == approx(sum(x["transition"] + x["emission"] for x in steps))
    assert found["score"] == approx(paths[tuple(found["tags"])])
    assert found["score"] == approx(paths[tuple(t for _, t in tagger.tag(words))])
    assert found["best_score"] == approx(max(paths.values()))
    deltas = {tuple(steps[0]["states"][0]["back"]): 0}
    for step in steps:
        for x in step["states"]:
            assert x["delta"] == approx(deltas[tuple(x["back"])] + x["transition"] + x["emission"])
        deltas = {tuple(x["state"]): x["delta"] for x in step["states"]}
        for recursion in step["recursions"].values():
            p, guessed = recursion["floor"], recursion["guessed"]
            for x in reversed(recursion["levels"]):
                alpha = x["count"] and (x["count"] - x["discount"]) / (x["total"] + x["extra"])
                p, guessed = alpha + (1 if guessed else x["gamma"]) * p, False
                assert (x["alpha"], x["probability"]) == approx((alpha, p), abs=STORED)
        product = reference.prod(x["probability"] for x in step["recursions"].values())
        if product:
            assert step["transition"] + step["emission"] == approx(
                log2(product), rel=1e-6, abs=10 * STORED
            )


@given(corpora, sentences)
def test_the_runner_up_is_the_best_path_with_another_tag(corpus, words):
    found = Tagger.train(corpus, [], textbook=True).explain(words)
    paths = reference.Textbook(corpus, 0.75).paths(words)
    assert found["is_probability"]
    for i, step in enumerate(found["steps"][:-1]):
        others = [score for tags, score in paths.items() if tags[i] != step["tag"]]
        assert bool(others) == bool(step["runner_up"])
        if others:
            assert step["runner_up"]["behind"] == approx(found["score"] - max(others), abs=1e-9)


def test_the_deciding_term_is_named():
    corpus = parse("x/A y/C\n" * 5 + "x/B z/D\n" * 3 + "z/A z/D")
    runner_up = Tagger.train(corpus, [], textbook=True).explain(["x", "z"])["steps"][0]["runner_up"]
    assert (runner_up["tag"], runner_up["term"], runner_up["step"]) == ("A", "transition", 1)
    # P(D | B) over P(D | A). Of the 7 continuation counts, D has 2, and there are 5 types.
    lower = 1.25 / 7 + 0.75 * 5 / 7 / 6
    assert runner_up["against"] == approx(log2((0.75 + 0.25 * lower) / (0.25 / 6 + 0.25 * lower)))


def test_a_score_with_a_guessed_word_is_not_called_a_probability():
    tagger = Tagger.train(SMALL, [], textbook=True, unknown="classes")
    assert [tagger.explain([w])["is_probability"] for w in ("dog", "zorb")] == [True, False]


@given(corpora, sentences)
def test_every_arc_is_shown_and_the_likelihood_is_the_sum_of_all_paths(corpus, words):
    tagger = Tagger.train(corpus, [], textbook=True, sparse=False)
    found = tagger.explain(words, decoder="exact")
    oracle = reference.Textbook(corpus, 0.75)
    paths = itertools.product(tagger.tags, repeat=len(words))
    total = log2(sum(2 ** oracle.score(words, tags) for tags in paths))
    sparse = Tagger.train(corpus, [], textbook=True).explain(words)
    assert (found["likelihood"], sparse["likelihood"]) == approx((total, total))
    deltas = {"": 0.0}
    for step in found["steps"]:
        for cell in step["states"]:
            t = cell["tag"]
            emission = tagger.emission(step["word"], t) if t else 1
            sums = {t1: x + log2(tagger.transition(t, [t1]) * emission) for t1, x in deltas.items()}
            assert {arc["source"][0]: arc["score"] for arc in cell["arcs"]} == approx(sums)
            assert cell["arcs"][0]["score"] == cell["delta"] == approx(max(sums.values()))
        deltas = {cell["tag"]: cell["delta"] for cell in step["states"]}


@given(corpora, option_sets(), sentences)
def test_forward_backward_and_posterior_agree_with_brute_force(corpus, options, words):
    tagger = Tagger.train(corpus, **{**options, "sparse": False})
    found, paths = tagger.explain(words, decoder="exact"), all_paths(tagger, words)
    best = max(paths.values())
    total = sum(2 ** (score - best) for score in paths.values())
    for i, step in enumerate(found["steps"]):
        for cell in step["states"]:
            state, n = tuple(cell["state"]), len(cell["state"])
            through = [
                x for tags, x in paths.items() if (("",) * n + tags + ("",))[i + 1 :][:n] == state
            ]
            share = sum(2 ** (score - best) for score in through) / total
            assert cell["posterior"] == approx(share, abs=1e-9)
            if share > 1e-50:
                assert cell["forward"] + cell["backward"] == approx(log2(share * total) + best)


def test_the_likelihood_is_marked_as_partial_if_there_are_too_many_paths(tagger, monkeypatch):
    words = ["zorb", "blick", "frell"]
    monkeypatch.setattr(trace, "MAX_ARCS_PER_WORD", 60)
    part, whole = tagger.explain(words), tagger.explain(words, decoder="exact")
    assert (part["likelihood_is_whole"], whole["likelihood_is_whole"]) == (False, True)
    assert part["likelihood"] < whole["likelihood"]


def test_it_says_what_removed_a_tag_that_the_word_was_seen_with(tagger):
    def removed(tagger, words, **options):
        return [
            (x["tag"], x["by"]) for x in tagger.explain(words, **options)["steps"][1]["removed"]
        ]

    corpus, words = parse("the/D can/N\nwe/P can/M"), ["They", "can", "fish", "."]
    assert removed(tagger, words) == [("NN", "pruning")]
    assert removed(tagger, words, decoder="exact") == []
    listed = {"the": ["D"], "can": ["N", "M"]}
    textbook = Tagger.train(corpus, [], textbook=True, dictionary=listed)
    assert removed(textbook, ["the", "can"], decoder="exact") == [("M", "sparse")]
    default = Tagger.train(corpus, [], dictionary={"can": ["N"]})
    assert removed(default, ["the", "can"]) == [("M", "dictionary")]


@given(corpora, sentences, st.sampled_from(["viterbi", "exact"]))
def test_every_cell_of_the_core_is_shown_or_listed_as_removed(corpus, words, decoder):
    steps = Tagger.train(corpus, [], textbook=True).explain(words, decoder=decoder)["steps"]
    hmm, column = core.train(corpus, 0.75), {("",): 0.0}
    for w, step in zip(words, steps):
        column, _ = advance(column, hmm.word_arcs(w, column))
        shown, removed = ([x["tag"] for x in step[key]] for key in ("states", "removed"))
        assert {t for (t,) in column} <= {*shown, *removed} and not set(shown) & set(removed)
        assert all((x["tag"],) in column for x in step["removed"] if x["dead_end"])
