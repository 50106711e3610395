"""Tests of hmm_tagger/model/zeros.py: pruning never costs a path its whole probability."""

import pytest
from helpers.commands import tag
from helpers.samples import WORKED_CORPUS, parse
from helpers.strategies import corpora, option_sets, sentences
from helpers.taggers import all_paths, ignore_held_out_warnings, tags_of
from hypothesis import given
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.model.smoothing import SMOOTHERS
from hmm_tagger.model.zeros import is_zero

pytestmark = ignore_held_out_warnings

# After two words, B is 22 bits behind A. But only B can go on to z.
CORPUS = parse("x/A x/A y/C\n" * 150 + "x/B x/B z/D\n" + "w/B " * 150)
WORDS = ["x", "x", "z"]


@pytest.mark.parametrize("textbook", [False, True])
def test_the_only_possible_path_survives_the_margin(here, textbook):
    options = {"smoothing": "none", "sparse": False, "unknown": "smoothed", "order": 2}
    tagger = Tagger.train(CORPUS, [], textbook=textbook, **options)
    for decoder in ("viterbi", "posterior"):
        tagged = tagger.tag(WORDS, decoder=decoder, confidence=True)
        assert tagged == [(w, t, approx(1)) for w, t in zip(WORDS, "BBD")]
    assert tagger.tag(WORDS, decoder="greedy", confidence=True)[0] == ("x", "A", approx(0))
    assert tagger.explain(WORDS)["tags"] == list("BBD")
    tagger.save("model")
    assert tag("model", "x x z", "--format", "prose")[0] == "x/B x/B z/D\n"


@given(corpora, sentences)
def test_the_path_has_the_fewest_zeros_at_any_margin(corpus, words):
    tagger = Tagger.train(corpus, [], textbook=True, sparse=False, smoothing="none")
    tagger._model.settings = tagger._model.settings._replace(margin=0.0)
    paths = all_paths(tagger, words)
    assert paths[tags_of(tagger.tag(words))] > max(paths.values()) - 100


@pytest.mark.parametrize("textbook", [False, True])
def test_only_an_unsmoothed_model_looks_for_zeros(textbook):
    models = {x: Tagger.train(WORKED_CORPUS, [], textbook=textbook, smoothing=x) for x in SMOOTHERS}
    assert [name for name, tagger in models.items() if tagger._model.can_give_zero] == ["none"]


@given(corpora, option_sets(), sentences)
def test_a_model_that_gives_a_zero_knows_that_it_can(corpus, options, words):
    if 0 < (options.get("discount") or 0) < 1e-9:
        options["discount"] = 0  # so small a discount gives less than TINY, which is not 0
    tagger = Tagger.train(corpus, [], **options)
    model, (*_, worst) = tagger._model, all_paths(tagger, words)
    terms = model.score_path(model.lookup.entries(words), worst)
    assert model.can_give_zero or not any(is_zero(min(pair)) for pair in terms)
