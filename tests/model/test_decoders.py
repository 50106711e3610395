"""Tests of hmm_tagger/model/decoders.py."""

from itertools import product
from math import log2

import reference
from helpers.samples import parse
from helpers.strategies import corpora, option_sets, sentences
from helpers.taggers import all_paths, ignore_held_out_warnings, tags_of
from hypothesis import given, settings
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.model.decoders import decode_forward, decode_two_way, decode_viterbi
from hmm_tagger.model.forward_backward import Lattice
from hmm_tagger.model.search import DECODERS

pytestmark = ignore_held_out_warnings


@settings(max_examples=200)
@given(corpora, option_sets(), sentences)
def test_decoders_agree_with_the_list_of_all_paths(corpus, options, words):
    tagger = Tagger.train(corpus, [], **options)
    paths = all_paths(tagger, words)
    best, close = max(paths.values()), {"abs": 1e-4}
    assert list(paths.values()) == sorted(paths.values(), reverse=True)
    for search in ({"decoder": "exact"}, {"beam_size": 1000}):
        assert paths[tags_of(tagger.tag(words, **search))] == approx(best)
    ranked = tagger.tag(words, decoder="exact", n_best=3)
    assert [x for _, x in ranked] == approx(list(paths.values())[:3])

    def posterior(i, tag):
        weights = {path: 2 ** (x - best) for path, x in paths.items()}
        return sum(x for path, x in weights.items() if path[i] == tag) / sum(weights.values())

    for i, (_, tag, p) in enumerate(tagger.tag(words, decoder="exact", confidence=True)):
        assert p == approx(posterior(i, tag), **close)
    if best > -200 and options["order"] < 4:  # no zero or crowd of states defeats the pruning
        for i, (_, tag) in enumerate(tagger.tag(words, decoder="posterior")):
            assert posterior(i, tag) == approx(max(posterior(i, x[i]) for x in paths), **close)
    for decoder in DECODERS:
        assert [word for word, _ in tagger.tag(words, decoder=decoder)] == words


@given(corpora, sentences)
def test_forward_takes_the_best_state_at_each_word(corpus, words):
    oracle = reference.Textbook(corpus, 0.75)
    tagger = Tagger.train(corpus, [], textbook=True, sparse=False)
    for i, (_, tag) in enumerate(tagger.tag(words, decoder="forward"), 1):
        delta = {}
        for tags in product(oracle.tags, repeat=i):
            steps = reference.positions(words[:i], tags, str)[:-1]
            p = reference.prod(p for x in steps for p in oracle.factors(x))
            delta[tags[-1]] = max(p, delta.get(tags[-1], 0))
        assert delta[tag] == approx(max(delta.values()))


def test_greedy_search_misses_the_best_path_of_a_garden_path_sentence():
    tagger = Tagger.train(parse("x/A y/C\n" * 5 + "x/B z/D\n" * 3), [], textbook=True)
    assert tags_of(tagger.tag(["x", "z"], decoder="greedy")) == ("A", "C")
    assert tags_of(tagger.tag(["x", "z"], decoder="forward")) == ("A", "D")  # which is no path
    for decoder in ("viterbi", "beam", "posterior", "two-way"):
        assert tagger.tag(["x", "z"], decoder=decoder) == [("x", "B"), ("z", "D")]


def test_confidence_weighs_paths_that_viterbi_prunes():
    corpus = parse("x/A y/C\n" * 400 + "x/B z/D\n" * 8)
    tagger = Tagger.train(corpus, [], order=2)
    assert tagger.tag(["x", "z"])[0] == ("x", "A")  # B was too far behind after one word
    assert tagger.tag(["x", "z"], decoder="posterior")[0] == ("x", "B")


def make_lattice(*steps):
    """Each step maps a pair of tags, such as "AB", to its arc's probability. "-" is the edge."""
    arcs = [[((a,), (b,), log2(p)) for (a, b), p in step.items()] for step in steps]
    return Lattice(("-",), [lambda column, own=own: own for own in arcs])


def test_two_way_takes_the_tag_of_the_surer_side():
    first, second = {"-A": 0.6, "-B": 0.4}, {"AA": 0.5, "AB": 0.1, "BA": 0.1, "BB": 0.9}
    # Word 1. From the left, A has .6 of the scores. From the right, B has .36 / (.3 + .36) = .55.
    # Word 2. From the left, B has .55. From the right, B has .9 / (.5 + .9).
    lattice = make_lattice(first, second, {"A-": 1, "B-": 1})
    assert (decode_two_way(lattice), decode_viterbi(lattice)) == (["A", "B"], ["B", "B"])
    # Word 2 now has, from the right, A with .1 / (.1 + .045) = .69. That beats the left's .55 for
    # B, although its raw score of .1 is less than the left's .36.
    lattice = make_lattice(first, second, {"A-": 0.2, "B-": 0.05})
    assert (decode_two_way(lattice), decode_forward(lattice)) == (["A", "A"], ["A", "B"])
