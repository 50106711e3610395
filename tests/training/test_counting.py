"""Tests of hmm_tagger/training/counting.py."""

import pytest
from helpers.samples import parse
from helpers.taggers import ignore_held_out_warnings, make_job
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.training.counting import UntaggedCounts, _choose_context_threshold
from hmm_tagger.training.fitting import count_and_tune

pytestmark = ignore_held_out_warnings


@pytest.mark.parametrize(("tokens", "least"), [(10, 2), (400_000, 2), (600_000, 3), (10**7, 5)])
def test_a_larger_corpus_drops_more_of_the_longest_contexts(tokens, least):
    assert _choose_context_threshold(tokens) == least


@pytest.mark.parametrize("textbook", [False, True])
@pytest.mark.parametrize("more", [{"dictionary": {"a": ["N"]}}, {"raw": [["a"]], "iterations": 1}])
@ignore_held_out_warnings
def test_a_pair_that_was_seen_gets_no_second_continuation_count(textbook, more):
    corpus = parse("a/N b/V\n" * 30)
    tables = Tagger.train(corpus, [], textbook=textbook, unknown="single", **more)._model.tables
    assert tables["w|"][()] == approx({"a": 1, "b": 1}, abs=0.01)
    assert tables["t|"][()]["N"] == approx(1, abs=0.01)
    # In the textbook model these are raw counts, and in the default, continuation counts.
    raw_count = 31 if "raw" in more else 30
    assert tables["w|t"]["N",]["a"] == approx(raw_count if textbook else 1, abs=0.01)


def test_a_word_is_left_out_of_its_own_example():
    """With one A taken away, "x" has mostly been B, which it was first; with one B, mostly A."""
    tables = Tagger.train(parse("x/B x/A x/A"), [])._model.tables
    assert tables["t|usual_tag-0"] == {("A",): {"B": 1}, ("B",): {"A": 1}}


def test_a_token_that_baum_welch_shares_among_tags_is_one_singleton():
    corpus = parse("a/D dog/N runs/V\n" * 9 + "a/D §/N")
    job = make_job(corpus, raw=[["cut", "†"]])
    tokens = {("cut", ""): {"N": 0.6, "V": 0.400001}, ("†", ""): {"N": 0.999, "V": 0.001}}
    model = count_and_tune(job, UntaggedCounts({}, tokens), [])
    assert model.tables["t|usual_tag-0"]["",] == approx({"N": 2.599, "V": 0.401}, abs=1e-3)
    assert model.settings.margin == round(3.5 + 50 * 3 / 31, 1)  # 3 singletons in 31 tokens
    assert model.emission_model.guess_symbol("‡") == approx({"N": 1})
