"""Every smoother, in both models, with a dictionary and with one pass of Baum-Welch."""

from functools import partial

import pytest
from helpers.samples import coarsen, dictionary_of
from helpers.taggers import ignore_held_out_warnings
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.model.smoothing import SMOOTHERS

pytestmark = ignore_held_out_warnings


def unseen_share(tagger, t):
    return tagger._model.probability("word", "never-seen", {"t": t})


@pytest.mark.parametrize("textbook", [True, False], ids=["textbook", "default"])
@pytest.mark.parametrize("smoothing", SMOOTHERS)
def test_a_dictionary_and_a_pass_do_no_harm(train, smoothing, textbook):
    corpus = coarsen(train)
    tagged, gold, dictionary = corpus[::3], corpus[1::3], dictionary_of(corpus[::3])
    raw = [[word for word, _ in sentence] for sentence in gold]
    build = partial(Tagger.train, textbook=textbook, smoothing=smoothing, raw=raw)
    start, after, listed, both = (
        build(tagged, [], dictionary=x, iterations=n) for x in (None, dictionary) for n in (0, 1)
    )

    # TRAIN as its own dictionary leaves the singletons, and so the share of unseen words, alone.
    assert unseen_share(listed, "N") == approx(unseen_share(start, "N"))
    # Each new word gets a tiny count for the tag `.`, which must not make that an open class.
    if (smoothing, textbook) != ("modified-kneser-ney", True):  # its discounts change as well
        assert unseen_share(after, ".") <= 1.5 * unseen_share(start, ".")
        assert unseen_share(both, ".") <= 1.5 * unseen_share(start, ".")
    assert after.accuracy(gold) > start.accuracy(gold) - 0.05
    assert both.accuracy(gold) > listed.accuracy(gold) - 0.05
    # A held-out word that the dictionary listed would nearly always be right.
    folds = partial(Tagger.cross_validate, tagged[:30], 2, textbook=textbook, smoothing=smoothing)
    assert folds(dictionary=dictionary_of(tagged[:30]))["mean"] < 0.9
