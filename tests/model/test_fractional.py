"""Tests of hmm_tagger/model/fractional.py."""

from itertools import product

import pytest
from helpers.samples import WORKED_CORPUS
from helpers.taggers import make_job
from pytest import approx

from hmm_tagger.core.kneser_ney import Uniform
from hmm_tagger.model.fractional import FractionalKneserNey, FractionalWittenBell
from hmm_tagger.model.smoothing import SMOOTHERS
from hmm_tagger.training.counting import UntaggedCounts
from hmm_tagger.training.fitting import count_and_tune

WORDS = ["a", "dog", "cat", "big", "new"]


def test_the_strength_is_added_for_each_partial_type():
    level = FractionalKneserNey({(): {"a": 1.25, "b": 0.25}}, Uniform(2), 3, [0.5, 1.0], 2)
    # a gives up 0.5, as a singleton would, and b all that it has. There are 1.25 types.
    assert level.probability("a", ()) == approx((0.75 + (0.75 + 2 * 1.25) / 3) / (1.5 + 2 * 1.25))


def test_witten_bell_takes_a_fraction_of_a_count_for_that_fraction_of_a_type():
    table = {("N",): {"dog": 3, "cat": 0.5, "fox": 0.001}}
    level = FractionalWittenBell(table, Uniform(4), 5, True)
    types, total = 1.501, 3.501
    share = types / (5 - types)
    expected = [3, 0.5 + 0.5 * share, 0.001 + 0.999 * share, share, share]
    found = [level.probability(w, ("N",)) for w in ("dog", "cat", "fox", "new", "other")]
    assert found == approx([x / (total + types) for x in expected]) and sum(found) == approx(1)
    # This part stands beside the guess from spelling, which it must not cancel.
    assert level.interpolate("cat", ("N",), 0.0) == approx(0.5 / (total + types))


@pytest.mark.parametrize("name", SMOOTHERS)
def test_many_tiny_counts_change_almost_nothing(name):
    job = make_job(WORKED_CORPUS, smoothing=name, raw=[WORDS])
    tiny = UntaggedCounts({}, {(w, ""): {"N": 1e-4, "J": 1e-4} for w in ["a", "big", "cat"]})
    before, after = (count_and_tune(job, x, []) for x in (UntaggedCounts({}, {}), tiny))
    for w, t in product(WORDS, "DNJ"):
        p, q = (model.probability("word", w, {"t": t}) for model in (before, after))
        assert q == approx(p, rel=0.01, abs=1e-3)
