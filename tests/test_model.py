"""The fast path and the decoders, against the plain recursion and brute force."""

from itertools import product
from math import log2

import pytest
from helpers import corpora, option_sets, parse, sentences
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import KneserNey, Tagger
from hmm_tagger.arcs import TINY
from hmm_tagger.chains import FOLLOWERS, chains
from hmm_tagger.smoothing.recursion import Chain, smoothed
from hmm_tagger.training.counting import count_tables, listed, observe
from hmm_tagger.training.estimate import rules
from hmm_tagger.words import CASES, case, form

pytestmark = pytest.mark.filterwarnings("ignore:no held-out")


def variables(w, w1, t, past):
    t3, t2, t1 = ["", "", "", *past][-3:]
    first = "" if past else "first"
    tags = {"t": t, "t1": t1, "t2": t2, "t3": t3, "family": t1[:2]}
    return {"w": w, "w1": w1, "first": first, **tags}


def contexts(levels, known):
    return [tuple(known[name] for name in level.context) for level in levels]


def brute_force(model, words):
    """The score of every allowed path, by the plain recursion, one factor at a time."""
    levels, options = chains(model.options), model.options
    forms = [form(word if options.textbook else word.lower()) for word in words]
    emitted = []
    for i, (word, w) in enumerate(zip(words, forms)):
        allowed = model.tables["allowed|word"].get((word,))
        found = model.emissions.of(w, case(word), "" if i else "first", allowed)
        emitted.append({t: (p, q) for t, p, q in found})
    paths = {(): 0.0}
    for w1, w, candidates in zip(["", *forms], [*forms, ""], [*emitted, {"": (1, 1)}]):
        steps = list(product(paths, candidates))
        if model.tuned.sparse:
            seen = model.tables[FOLLOWERS.name].get
            steps = [(past, t) for past, t in steps if t in seen(past[-1:] or ("",))] or steps
        longer = {}
        for past, t in steps:
            known = variables(w, w1, t, past)
            p_tag = model.chains["tag"].probability(t, contexts(levels["tag"], known))
            p_word, p_case = candidates[t]
            if options.word_aware:
                aware = zip(model.chains["word"].levels[:2], contexts(levels["word"], known))
                for term, context in reversed(list(aware)):
                    alpha, gamma = term(w, context)
                    p_word = alpha + gamma * p_word
            longer[(*past, t)] = paths[past] + log2((p_tag or TINY) * (p_word * p_case or TINY))
        paths = longer
    return {path[:-1]: score for path, score in paths.items()}


@settings(max_examples=200)
@given(corpora, option_sets(), st.lists(st.sampled_from(["N", "NNS", "new"]), max_size=3))
def test_every_distribution_sums_to_one(corpus, options, past):
    model = Tagger.train(corpus, **options)._model
    words = {*model.tables["t|w"].heads()}
    words |= {model.options.form(w) for text in options.get("raw", ()) for w in text}
    tokens = {"tag": ["", *model.tags], "word": words, "case": CASES}
    for name, levels in chains(model.options).items():
        for w, t in product(["dog", "a", "new"], ["N", "NNP", "new"]):
            known = contexts(levels, variables(w, w, t, past))
            found = [model.chains[name].probability(x, known) for x in [*tokens[name], "unseen"]]
            assert sum(found) == approx(1, abs=1e-5)
            assert min(found) >= -1e-7


@given(corpora, option_sets())
def test_packed_tables_give_the_probabilities_of_the_dicts(corpus, options):
    options = {name: value for name, value in options.items() if name not in ("raw", "iterations")}
    model, dictionary = Tagger.train(corpus, [], **options)._model, options.get("dictionary", {})
    sources = [observe(corpus, model.options), listed(dictionary, model.options)]
    counted = count_tables(sources, model.options, dictionary)
    rule = rules(model.options, model.tuned)
    for name, levels in chains(model.options).items():
        terms = [smoothed(counted[level.name], rule[level.name]) for level in levels]
        plain, packed = Chain(terms, model.tuned.sizes[name]), model.chains[name]
        for sentence in corpus[:3]:
            forms = ["", *(model.options.form(word) for word, _ in sentence)]
            for i, (word, t) in enumerate(sentence):
                known = variables(forms[i + 1], forms[i], t, [tag for _, tag in sentence[:i]])
                token, c = {**known, "case": case(word)}[levels[0].token], contexts(levels, known)
                assert packed.probability(token, c) == approx(plain.probability(token, c), rel=1e-5)


@settings(max_examples=250)
@given(corpora, option_sets(), sentences)
def test_decoders_equal_brute_force(corpus, options, words):
    tagger = Tagger.train(corpus, **options)
    paths = brute_force(tagger._model, words)
    best, close = max(paths.values()), {"abs": 1e-4}

    def score(tagged):
        return paths[tuple(pair[1] for pair in tagged)]

    assert score(tagger.tag(words, decoder="exact")) == approx(best, **close)
    assert score(tagger.tag(words, beam_size=1000)) == approx(best, **close)

    ranked = tagger.tag(words, decoder="exact", n_best=7)
    assert [x for _, x in ranked] == approx(sorted(paths.values(), reverse=True)[:7], **close)
    assert [score(tagged) for tagged, _ in ranked] == approx([x for _, x in ranked], **close)
    assert len({tuple(tagged) for tagged, _ in ranked}) == len(ranked)

    def posterior(i, tag):
        weights = {path: 2 ** (x - best) for path, x in paths.items()}
        return sum(x for path, x in weights.items() if path[i] == tag) / sum(weights.values())

    for i, (_, tag, p) in enumerate(tagger.tag(words, decoder="exact", confidence=True)):
        assert p == approx(posterior(i, tag), **close)
    if len(tagger._model.tags) ** (options["order"] - 1) <= 100:  # so that no state is dropped
        for i, (_, tag) in enumerate(tagger.tag(words, decoder="posterior")):
            assert posterior(i, tag) == approx(max(posterior(i, x[i]) for x in paths), **close)

    for decoder in ("viterbi", "greedy", "two-way"):
        assert [word for word, _ in tagger.tag(words, decoder=decoder)] == words


@given(corpora, st.floats(0.01, 1), sentences)
def test_the_textbook_model_is_two_kneser_ney_models(corpus, d, words):
    transitions, emissions = {}, {}
    for sentence in corpus:
        tags = ["start", *(t for _, t in sentence), "end"]
        for table, pairs in [
            (transitions, zip(tags, tags[1:])),
            (emissions, [x[::-1] for x in sentence]),
        ]:
            for pair in pairs:
                table[pair] = table.get(pair, 0) + 1
    p_tag, p_word = KneserNey(transitions, d).probability, KneserNey(emissions, d).probability
    tagger = Tagger.train(corpus, [], textbook=True, discount=d)
    for tagged, score in tagger.tag(words, n_best=5):
        tags = ["start", *(t for _, t in tagged), "end"]
        expected = sum(log2(p_tag(t, (t1,))) for t1, t in zip(tags, tags[1:]))
        expected += sum(log2(p_word(w, (t,))) for w, t in tagged)
        assert score == approx(expected, abs=1e-4)


def test_pruning_seldom_matters(tagger, train, gold):
    texts = [[word for word, _ in sentence] for sentence in train + gold]
    pairs = zip(tagger.tag_sents(texts), tagger.tag_sents(texts, decoder="exact"))
    assert sum(pruned != exact for pruned, exact in pairs) <= 1


def test_the_sparse_rule_and_its_way_out():
    tagger = Tagger.train(parse("a/A b/B\n" * 9), [], textbook=True)
    assert tagger.tag(["b", "a"]) == [("b", "A"), ("a", "B")]  # the only path that was observed
    assert tagger.tag(["a", "b"] * 2) == [("a", "A"), ("b", "B")] * 2  # no tag ever followed B


def test_greedy_search_walks_into_a_garden_path():
    tagger = Tagger.train(parse("x/A y/C\n" * 5 + "x/B z/D\n" * 3), [], textbook=True)
    assert tagger.tag(["x", "z"], decoder="greedy")[0] == ("x", "A")
    for decoder in ("viterbi", "beam", "posterior", "two-way"):
        assert tagger.tag(["x", "z"], decoder=decoder) == [("x", "B"), ("z", "D")]


@pytest.mark.parametrize(("order", "distance"), list(product([1, 2, 3, 4], [1, 2, 3])))
def test_the_order_is_how_far_back_tags_are_seen(order, distance):
    gap = " m/M" * (distance - 1)
    corpus = parse(f"a/A{gap} x/X\nb/B{gap} x/Y\n" * 9)
    assert (Tagger.train(corpus, [], order=order).accuracy(corpus) == 1) == (distance < order)


def test_order_2_is_a_true_bigram_model():
    corpus = parse("a/A x/X\nb/A x/Y\n" * 9)  # only the previous word tells X from Y
    assert Tagger.train(corpus, []).accuracy(corpus) == 1
    assert Tagger.train(corpus, [], order=2).accuracy(corpus) == 0.75
