"""Tests of hmm_tagger/training/tuning.py."""

from itertools import product
from math import log

import pytest
import reference
from helpers.samples import WORKED_CORPUS, parse
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.core import kneser_ney as core
from hmm_tagger.model import smoothing
from hmm_tagger.training import tuning


def test_a_temperature_calibrates_and_changes_no_tag():
    """x is A nine times in ten in training, but only seven in ten on DEV."""
    corpus = parse("x/A ./.\n" * 180 + "x/B ./.\n" * 20)
    dev = parse("x/A !/.\n" * 70 + "x/B !/.\n" * 30)
    options = {"order": 2, "discount": 0.75, "dictionary": {"!": ["."]}}
    (_, tag, raw), (_, same, p) = (
        Tagger.train(corpus, x, **options).tag(["x", "!"], confidence=True)[0] for x in ([], dev)
    )
    assert tag == same == "A" and raw > 0.88 and p == approx(0.7, abs=0.01)
    textbook = Tagger.train(corpus, dev, textbook=True, discount=0.75)
    assert textbook.tag(["x", "."], confidence=True)[0][2] == approx(0.9, abs=0.01)


@pytest.mark.parametrize(("dev", "k"), [("a/D fox/N\n" * 200, 0.001), ("dog/N a/D\n" * 200, 3)])
def test_k_is_tuned(dev, k):
    """Text like the training text wants less smoothing; its reverse wants all that there is."""
    chosen = Tagger.train(
        WORKED_CORPUS, parse(dev), order=2, smoothing="add-k"
    )._model.settings.parameters
    assert chosen["tag"] == [[k]] != [[smoothing.DEFAULT_K]]


def test_the_discount_is_the_likeliest():
    corpus = parse("a/A b/B\na/A c/C\n" * 2 + "b/B a/A")
    dev = parse("x/A b/B") * 2500 + parse("c/C b/B") * 400
    steps = [x for sentence in corpus for x in reference.positions(*zip(*sentence), str)]
    levels = [("t1", "", 0.8, 1), *reference.TAG[-2:]]

    def likelihood(d):
        return sum(
            n * log(reference.kneser_ney(steps, "t", levels, d, here, 1 / 5))
            for sentence, n in [(dev[0], 2500), (dev[-1], 400)]
            for here in reference.positions(*zip(*sentence), str)
        )

    best = max((i / 20 for i in range(1, 20)), key=likelihood)
    assert best < 0.6
    chosen = Tagger.train(corpus, dev, order=2)._model.settings.parameters["tag"][0][0]
    assert chosen == approx(best, abs=0.051)  # the last step may gain too little to be taken


def test_modified_kneser_ney_with_one_discount_is_the_plain_one():
    table, base = {(): {"x": 3, "y": 1, "z": 0.25}}, core.Uniform(3)
    modified = smoothing.ModifiedKneserNey(table, base, 4, [0.5] * 3, 2)
    for level in (modified, smoothing.make_fractional_kneser_ney(table, base, 4, 0.5, 2)):
        assert [level.interpolate(w, (), 0) for w in "xyz"] == [2.5 / 10.25, 0.5 / 10.25, 0]
        assert level.interpolate("new", (), 1) == 7.25 / 10.25


def test_dev_tunes_but_is_never_counted(train, dev):
    tagger = Tagger.train(train, [*dev, [("zorblat", "ONLY-IN-DEV")]])
    assert "ONLY-IN-DEV" not in tagger._model.tags
    assert tagger.evaluate([[("zorblat", "NN")]])["unknown_tokens"] == 1
    # On nearly its own training text, a model does best with the least smoothing.
    near, fresh = (
        Tagger.train(train, x)._model.settings.parameters["word"][0][0]
        for x in ([sentence[:-1] for sentence in train if len(sentence) > 2], dev)
    )
    assert near < 0.75 <= fresh


def test_a_tiny_dev_leaves_the_settings_at_their_defaults(train, dev):
    assert Tagger.train(train, dev[:1])._model.settings == Tagger.train(train, [])._model.settings


@pytest.mark.parametrize("tokens", [900, 6000, 25_000, 120_000])
def test_tuning_sees_thousands_of_tokens_from_all_over_dev(tokens):
    dev = [[(str(i), "X")] * 10 for i in range(tokens // 10)]
    sample = tuning.sample_sentences(dev)
    assert min(tokens, 3000) <= sum(map(len, sample)) <= 6000
    assert dev.index(sample[-1]) > 0.9 * len(dev)


@pytest.mark.parametrize("telling", ["suffix", "prefix"])
def test_an_informative_feature_gets_a_larger_exponent(telling):
    """In training both ends of a word give its tag. On DEV, one of them misleads."""
    stems = ["".join(x) for x in product("klmnp", repeat=3)]
    corpus = [[(f"{c * 4}{stem}{c * 4}", c.upper())] for stem in stems[:60] for c in "ab"]
    ends = [("b", "a"), ("a", "b")] if telling == "suffix" else [("a", "b"), ("b", "a")]
    dev = [[(f"{x * 4}{stem}{y * 4}", t)] for stem in stems[60:] for (x, y), t in zip(ends, "AB")]
    tagger = Tagger.train(corpus, dev)
    suffix, prefix = tagger._model.settings.exponents[:2]
    assert (suffix > prefix) == (telling == "suffix") and (suffix, prefix) != (0.8, 0.4)
    assert tagger.accuracy(dev) == 1


def test_the_textbook_discount_is_tuned_by_tagging():
    """Likelihood wants much smoothing for the new words, at which the rare "odd" goes astray."""
    corpus = parse("".join(f"the/D n{i}/N\n" for i in range(20)) + "the/D odd/J\nthe/D big/J\n")
    corpus += [[(f"x{i}", "X")] for i in range(100)]
    dev = parse("".join(f"the/D m{i}/N\n" for i in range(400)) + "the/D odd/J\n" * 6)
    assert Tagger.train(corpus, dev, textbook=True, discount=0.95).accuracy(dev) < 1
    assert Tagger.train(corpus, dev, textbook=True).accuracy(dev) == 1


@pytest.mark.parametrize(("once", "margin"), [(1, 5.4), (10, 8.5), (50, 10)])
def test_the_margin_grows_with_the_share_of_new_words(once, margin):
    corpus = [[(f"w{i}" if i < once else "a", "X")] for i in range(100)]
    assert Tagger.train(corpus, [])._model.settings.margin == margin  # 3.5 + 50 · share, bounded
