"""Tests of hmm_tagger/model/pruning.py."""

import pytest
import reference
from helpers.samples import parse
from helpers.strategies import WORDS, corpora, option_sets
from helpers.taggers import all_paths, ignore_held_out_warnings, tags_of
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.core import hmm as core
from hmm_tagger.core.viterbi import advance
from hmm_tagger.model.pruning import Pruning
from hmm_tagger.model.search import DECODERS

pytestmark = ignore_held_out_warnings


@settings(max_examples=150)
@given(corpora, st.lists(st.sampled_from(["a", "dog", "ran"]), max_size=5), st.data())
def test_the_sparse_rule_is_the_same_for_every_decoder(corpus, words, data):
    """Short lists of candidates make dead ends."""
    lists = st.lists(st.sampled_from(["N", "NNS", "NNP", "</s>"]), min_size=1, unique=True)
    dictionary = {word: data.draw(lists) for word in ["a", "dog", "ran"]}
    tagger = Tagger.train(corpus, [], textbook=True, dictionary=dictionary)
    oracle = reference.Textbook(corpus, 0.75)
    oracle.score = lambda *_: 0
    allowed = oracle.paths(words, candidates=[dictionary[word] for word in words] or None)
    assert all_paths(tagger, words).keys() == allowed.keys()
    for decoder in ("viterbi", "greedy", "beam"):
        tagged = tagger.tag(words, decoder=decoder, confidence=True)
        assert tags_of(tagged) in allowed and all(p > 0 for _, _, p in tagged)


def test_any_tag_may_end_a_sentence():
    tagger = Tagger.train(parse("a/A b/B ./.\n" * 9), [], textbook=True)
    for decoder in DECODERS:
        assert tags_of(tagger.tag(["a", "b"], decoder=decoder)) == ("A", "B")
    assert tags_of(tagger.tag(["b", "a"])) == ("A", "B")  # the only path that was observed
    dense = Tagger.train(parse("a/A b/B ./.\n" * 9), [], textbook=True, sparse=False, discount=0.1)
    assert ("B", "A") in all_paths(dense, ["b", "a"])


def test_the_default_model_uses_the_sparse_rule_only_with_the_option():
    corpus = parse("a/A b/B\nb/B a/B\n" * 300 + "b/A b/B")
    assert ("A", "A") in all_paths(Tagger.train(corpus, [], unknown="single"), ["a", "a"])
    sparse = Tagger.train(corpus, [], unknown="single", sparse=True)
    assert ("A", "A") not in all_paths(sparse, ["a", "a"])


def test_pruned_viterbi_nearly_always_agrees_with_the_exact_decoder(tagger, train, gold):
    texts = [[word for word, _ in sentence] for sentence in train + gold]
    pairs = zip(tagger.tag_sents(texts), tagger.tag_sents(texts, decoder="exact"))
    assert sum(pruned != exact for pruned, exact in pairs) <= 1


def test_word_contexts_can_rescue_an_arc_with_a_low_approximate_score():
    """Without "a", x is X by 4 bits. That arc must live to be scored again."""
    corpus = parse("b/A x/X\n" * 60 + "a/A x/Y\n" * 8 + "".join(f"c{i}/A x/X\n" for i in range(15)))
    assert Tagger.train(corpus, []).tag(["a", "x"])[1] == ("x", "Y")


@pytest.mark.parametrize(("others", "tags"), [(10, {"X", "Y"}), (3000, {"X"})])
def test_only_a_common_word_gets_slack(others, tags):
    """Y is a bit beyond the margin. The more other words its tags have, the rarer x is."""
    corpus = parse("x/X x/X x/X\nx/Y\n" + "".join(f"a{i}/X b{i}/Y\n" for i in range(others)))
    model = Tagger.train(corpus, [], unknown="single")._model
    start = model.hmm.start
    (entry,) = model.lookup.entries(["x"])
    x, y = (entry.scores[t] + model.hmm.log_transition(start, t) for t in "XY")
    step, _ = model.lattice([entry], Pruning(margin=x - y - 1)).steps
    assert {target[-1] for _, target, _ in step({start: 0.0})} == tags


@settings(max_examples=100)
@given(corpora, option_sets(), st.lists(st.sampled_from([*WORDS, "new"]), max_size=9))
def test_the_best_arcs_alone_give_the_cores_columns_and_best_path(corpus, options, words):
    model = Tagger.train(corpus, [], **options)._model
    entries = model.lookup.entries(words)
    whole, bounded = (model.lattice(entries, Pruning(best_arcs_only=x)) for x in (False, True))
    column = {whole.start: 0.0}
    for every_arc, best_arcs in zip(whole.steps, bounded.steps):
        found, _ = advance(column, best_arcs(column))
        column, _ = advance(column, every_arc(column))
        assert found == approx(column)


@given(corpora, st.floats(0, 1), st.lists(st.sampled_from([*WORDS, "new"]), max_size=9))
def test_the_exact_decoder_scores_as_the_cores_viterbi_does(corpus, d, words):
    hmm = core.train(corpus, d)
    hmm.followers = {t1: dict.fromkeys(hmm.tags, 1) for t1 in hmm.followers}  # no sparse rule

    def score(tags):
        transitions = (hmm.log_transition((a,), b) for a, b in zip(["", *tags], [*tags, ""]))
        emissions = (core.bits(hmm.emissions(w, [t])[t]) for w, t in zip(words, tags))
        return sum(transitions) + sum(emissions)

    tagger = Tagger.train(corpus, [], textbook=True, sparse=False, discount=d)
    assert score(tags_of(tagger.tag(words, decoder="exact"))) == approx(score(hmm.tag(words)))


def test_the_exact_decoder_offers_only_a_few_arcs_into_each_state(train):
    model = Tagger.train(train, [], textbook=True, sparse=False)._model
    pruning = DECODERS["exact"].pruning(model, skips_forced_arcs=True)._replace(best_arcs_only=True)
    _, step, _ = model.lattice(model.lookup.entries(["The", "dog"]), pruning).steps
    arcs = step({(t,): -i for i, t in enumerate(model.tags)})
    assert len({target for _, target, _ in arcs}) == len(model.tags) > len(arcs) / 3
