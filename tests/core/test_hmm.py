"""Tests of hmm_tagger/core/hmm.py."""

import reference
from helpers.samples import parse
from helpers.strategies import corpora, sentences
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger.core.hmm import train


@given(corpora, st.floats(0.01, 1), sentences)
def test_the_hmm_takes_the_likeliest_path_of_observed_transitions(corpus, d, words):
    oracle = reference.Textbook(corpus, d)
    paths = oracle.paths(words)
    seen = {(x["t1"], x["t"]) for x in oracle.steps}
    some = next(iter(paths))
    assume(seen.issuperset(zip(("", *some), some)))
    assert paths[tuple(train(corpus, d).tag(words))] == approx(max(paths.values()))


def test_a_dead_end_and_a_true_zero_still_give_tags():
    assert train(parse("a/A\nb/B"), 0.75).tag(["a", "b", "a"]) == ["A", "B", "A"]
    assert train(parse("a/A b/B c/C\nb/B c/C"), 0).tag(["a", "new", "c"]) == ["A", "B", "C"]
