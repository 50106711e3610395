"""Tests of hmm_tagger/model/search.py: decoding around tags that are given."""

from unittest import mock

import pytest
from helpers.samples import SMALL, parse
from helpers.strategies import corpora, option_sets, sentences
from helpers.taggers import all_paths, ignore_held_out_warnings
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.model.search import DECODERS, check_search_options, decode

pytestmark = ignore_held_out_warnings


def decoded(tagger, words, tags, decoder="exact", n_best=None, confidence=False):
    search = check_search_options(decoder, None, n_best, confidence)
    return decode(tagger._model, [words], search, [tags])[0]


def obeys(path, tags):
    return all(own in ("", t) for own, t in zip(tags, path))


@settings(max_examples=150)
@given(corpora, option_sets(), sentences, st.data())
def test_given_tags_leave_exactly_the_paths_that_have_them(corpus, options, words, data):
    tagger = Tagger.train(corpus, **{**options, "sparse": False})
    paths = all_paths(tagger, words)
    tags = [data.draw(st.sampled_from(["", t])) for t in data.draw(st.sampled_from(list(paths)))]
    found = decoded(tagger, words, tags, n_best=10_000)
    obedient = {path: score for path, score in paths.items() if obeys(path, tags)}
    assert dict(zip(map(tuple, found.paths), found.numbers)) == approx(obedient)
    assert paths[tuple(decoded(tagger, words, tags).paths[0])] == approx(max(obedient.values()))


@given(corpora, option_sets(), sentences, st.sampled_from(list(DECODERS)), st.data())
def test_every_decoder_obeys_any_tag_of_the_model(corpus, options, words, decoder, data):
    tagger = Tagger.train(corpus, **options)
    tags = [data.draw(st.sampled_from(["", *tagger.tags])) for _ in words]
    entries = tagger._model.lookup.entries(words, tags)
    assert all(list(entry.scores) == [t] for entry, t in zip(entries, tags) if t)
    # The given tags are pasted into the result, which would hide a search that ignored them.
    with mock.patch("hmm_tagger.model.search._keep_given", lambda result, *_: result):
        (path,), confidences = decoded(tagger, words, tags, decoder, confidence=True)
    assert obeys(path, tags) and all(p == approx(1) for p, t in zip(confidences, tags) if t)


@pytest.mark.parametrize("decoder", DECODERS)
def test_a_given_tag_changes_its_neighbour_under_every_decoder(decoder):
    tagger = Tagger.train(parse("a/X b/P\n" * 5 + "a/Y b/Q"), [], textbook=True)
    assert decoded(tagger, ["a", "b"], ["", ""], decoder).paths == [["X", "P"]]
    assert decoded(tagger, ["a", "b"], ["Y", ""], decoder).paths == [["Y", "Q"]]


def test_confidences_are_shares_of_the_paths_that_have_the_given_tags():
    tagger = Tagger.train(SMALL, [], textbook=True, sparse=False)
    words, tags = ["the", "walks", "bark"], ["", "NNS", ""]
    paths = {path: 2**x for path, x in all_paths(tagger, words).items() if obeys(path, tags)}
    (best,), confidences = decoded(tagger, words, tags, confidence=True)
    for i, t in enumerate(best):
        share = sum(p for path, p in paths.items() if path[i] == t) / sum(paths.values())
        assert confidences[i] == approx(share)


def test_a_tag_that_the_model_lacks_is_kept_and_no_path_is_repeated():
    tagger = Tagger.train(SMALL, [], textbook=True, sparse=False)
    paths, scores = decoded(tagger, ["the", "dog"], ["", "NEW"], n_best=1000)
    assert sorted(paths) == [[t, "NEW"] for t in tagger.tags] and len(scores) == len(paths)


@given(corpora, sentences, st.integers(1, 3), st.sampled_from(["none", "laplace"]), st.booleans())
@example([[("c", "B"), ("a", "A"), ("c", "C")]], ["b", "zz", "b", "b"], 2, "none", False)
def test_exact_decoding_breaks_a_tie_as_the_n_best_do(corpus, words, order, smoothing, sparse):
    options = {"order": order, "smoothing": smoothing, "sparse": sparse}
    tagger = Tagger.train(corpus, [], textbook=True, **options)
    ((first, _score),) = tagger.tag(words, decoder="exact", n_best=1)
    assert tagger.tag(words, decoder="exact") == first
