"""Every smoother, in both models, with a dictionary and with one pass of Baum-Welch."""

from functools import partial
from itertools import product

import pytest
from helpers.commands import cli
from helpers.files import write
from helpers.samples import WORKED_CORPUS, coarsen, dictionary_of, parse, slash_text
from helpers.taggers import ignore_held_out_warnings
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.model.smoothing import SMOOTHERS

pytestmark = ignore_held_out_warnings


def unseen_share(tagger, t):
    return tagger._model.probability("word", "never-seen", {"t": t})


@pytest.mark.parametrize("textbook", [True, False], ids=["textbook", "default"])
@pytest.mark.parametrize("smoothing", SMOOTHERS)
def test_a_dictionary_and_one_baum_welch_pass_do_not_lower_the_accuracy(train, smoothing, textbook):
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


@pytest.mark.parametrize("extras", [{}, {"dictionary": {"a": ["D", "J"]}, "raw": [["new"]]}])
@pytest.mark.parametrize("emission_smoothing", SMOOTHERS)
def test_each_chain_is_as_it_would_be_if_both_had_its_smoother(emission_smoothing, extras):
    extras = {**extras, "iterations": 0} if extras else {}
    build = partial(Tagger.train, WORKED_CORPUS, [], textbook=True, **extras)
    words = build(smoothing=emission_smoothing)
    for smoothing in SMOOTHERS:
        tags = build(smoothing=smoothing)
        mixed = build(smoothing=smoothing, emission_smoothing=emission_smoothing)
        for t, other in product("DNJ", ["D", "N", ""]):
            assert mixed.transition(t, [other]) == tags.transition(t, [other])
        for w, t in product(["a", "dog", "new"], "DNJ"):
            assert mixed.emission(w, t) == words.emission(w, t)


@pytest.mark.parametrize("fixed", [{"k": 0.5}, {"discount": 0.3}, {"k": 0.5, "discount": 0.3}])
def test_a_parameter_is_fixed_in_the_chain_that_has_it_and_the_other_is_tuned(fixed):
    dev = parse("a/D fox/N\n" * 200)
    options = {"textbook": True, "smoothing": "add-k", "emission_smoothing": "kneser-ney"}
    chosen = Tagger.train(WORKED_CORPUS, dev, **options, **fixed)._model.settings.parameters
    assert chosen["tag"][0][0] == fixed.get("k", 0.001)
    assert chosen["word"][0][0] == fixed.get("discount", 0.95)


@pytest.mark.parametrize("other", ["--sparse", "--unknown affix", "--raw raw", "--dictionary dev"])
def test_the_summary_and_inspect_show_weights_and_emission_smoothing(here, other):
    write("train", slash_text(WORKED_CORPUS)), write("dev", "a/D fox/N"), write("raw", "a cat")
    options = "--textbook --smoothing interpolation --weights .4,.6 --emission-smoothing laplace"
    built = cli("build", "train", "dev", "model", *options.split(), *other.split())
    for text in (built.stderr, cli("inspect", "model").stdout):
        assert b"emission smoothing laplace" in text and b"0.4, 0.6" in text
    assert Tagger.load("model").tag(["a", "dog"]) == [("a", "D"), ("dog", "N")]
