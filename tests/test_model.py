"""The model and the decoders, against the plain formulas and brute force."""

import gc
import re
import shutil
import subprocess
import sys
import weakref
from itertools import product
from pathlib import Path

import pytest
import reference
from helpers import (
    ROOT,
    SMALL,
    all_paths,
    block_of,
    corpora,
    option_sets,
    parse,
    sentences,
    tags_of,
    write,
)
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.core import counts, hmm, kneser_ney, viterbi
from hmm_tagger.model import forward_backward
from hmm_tagger.model.pruning import Pruning
from hmm_tagger.model.search import DECODERS
from hmm_tagger.model.smoothing import SMOOTHERS, Formula, Smoother

pytestmark = pytest.mark.filterwarnings("ignore:no held-out")


@settings(max_examples=150)
@given(corpora, st.floats(0.01, 1), sentences, st.booleans())
def test_the_textbook_model_is_its_formula(corpus, d, words, sparse):
    tagger = Tagger.train(corpus, [], textbook=True, discount=d, sparse=sparse)
    assert all_paths(tagger, words) == approx(reference.Textbook(corpus, d).paths(words, sparse))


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


def test_the_default_model_is_sparse_only_if_told():
    corpus = parse("a/A b/B\nb/B a/B\n" * 300 + "b/A b/B")
    assert ("A", "A") in all_paths(Tagger.train(corpus, [], unknown="single"), ["a", "a"])
    sparse = Tagger.train(corpus, [], unknown="single", sparse=True)
    assert ("A", "A") not in all_paths(sparse, ["a", "a"])


@pytest.mark.parametrize(
    "text", ["The cat walks", "Walks tire the Cat", "A zorb walks to Lisbon", "Rex hums 7 rats"]
)
def test_the_default_model_is_its_formula(text):
    paths = all_paths(Tagger.train(SMALL, [], discount=0.6), text.split())
    oracle = reference.Default(SMALL, 0.6)
    for tags in list(paths)[:3]:
        # A known word's factors are stored to seven digits.
        assert paths[tags] == approx(oracle.score(text.split(), tags), abs=1e-5)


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


def test_a_long_sentence_keeps_no_arcs_and_gives_the_same(tagger, gold, monkeypatch):
    words = [word for sentence in gold[:5] for word, _ in sentence]
    searches = [{"confidence": True}, {"decoder": "two-way"}]
    before = [tagger.tag(words, **search) for search in searches]
    monkeypatch.setattr(forward_backward, "KEPT_STEPS", 2)
    assert [tagger.tag(words, **search) for search in searches] == before


def test_pruning_seldom_matters(tagger, train, gold):
    texts = [[word for word, _ in sentence] for sentence in train + gold]
    pairs = zip(tagger.tag_sents(texts), tagger.tag_sents(texts, decoder="exact"))
    assert sum(pruned != exact for pruned, exact in pairs) <= 1


def test_greedy_search_walks_into_a_garden_path():
    tagger = Tagger.train(parse("x/A y/C\n" * 5 + "x/B z/D\n" * 3), [], textbook=True)
    assert tags_of(tagger.tag(["x", "z"], decoder="greedy")) == ("A", "C")
    assert tags_of(tagger.tag(["x", "z"], decoder="forward")) == ("A", "D")  # which is no path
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


def test_caches_are_bounded(train, gold):
    accuracy = Tagger.train(train, []).accuracy(gold)
    tagger = Tagger.train(train, [])
    caches = [tagger._model.hmm.log_transitions, tagger._model.lookup.later]
    for cache in caches:
        cache.limit = 20
    assert tagger.accuracy(gold) == accuracy
    assert all(0 < len(cache) <= 20 for cache in caches)


@pytest.mark.parametrize("options", [{}, {"textbook": True}, {"smoothing": "one-count"}])
def test_a_model_is_freed_without_the_garbage_collector(train, gold, options):
    """The command turns it off, and cross-validation makes many models."""
    gc.disable()
    try:
        tagger = Tagger.train(train, **options)
        tagger.accuracy(gold)
        model = tagger._model
        parts = [model, model.hmm, model.emitter, model.guesser, *model.levels.values()]
        references = list(map(weakref.ref, parts))
        del tagger, model, parts
        assert not any(part() for part in references)
    finally:
        gc.enable()


CORE = [counts.raw_counts, counts.continuation_counts, viterbi.viterbi, viterbi.advance]
CORE += [kneser_ney.KneserNey.probability, kneser_ney.KneserNey.interpolate, hmm.HMM.log_transition]
TEXTBOOK = [hmm.HMM.arcs, hmm.HMM.emissions, hmm.HMM.tags_after]


@pytest.mark.parametrize(("textbook", "functions"), [(False, CORE), (True, CORE + TEXTBOOK)])
def test_the_core_is_the_code_that_runs(train, textbook, functions):
    called, profiler = set(), sys.getprofile()
    sys.setprofile(lambda frame, *_: called.add(frame.f_code))
    try:
        Tagger.train(train[:20], [], textbook=textbook).tag(["The", "zorb", "barks"])
    finally:
        sys.setprofile(profiler)
    assert [function for function in functions if function.__code__ not in called] == []


def apply(diff):
    """To the package in the working directory. Each run of added lines follows its context."""
    for name, change in re.findall(r"^--- (\S+)\n((?:[ +].*\n)+)", diff, re.M):
        path = Path("hmm_tagger", name)
        text = path.read_text("utf-8")
        for context, added in re.findall(r"^ (.*\n)((?:\+.*\n)+)", change, re.M):
            assert text.count(context) == 1, context
            text = text.replace(context, context + re.sub(r"(?m)^\+", "", added))
        path.write_text(text, "utf-8")


USE = """
import math
from hmm_tagger import Tagger, read_tagged
corpus = read_tagged("corpus")
Tagger.train(corpus).save("model")
tagger = Tagger.load("model")
assert tagger.tokenize("One x")
for step in tagger.explain([word for word, _ in corpus[0]])["steps"]:
    p = math.prod(x["probability"] for x in step["recursions"].values())
    assert math.isclose(2 ** (step["transition"] + step["emission"]), p, rel_tol=1e-5)
print(tagger.accuracy(corpus), *tagger._model.levels, sep=",")
"""


@pytest.mark.parametrize(
    ("word", "table", "text"),
    [
        ("w_next", "t|w_next t1", "One/D x/X a/A\nOne/D x/Y b/A\n"),
        ("initial", "w|w1 initial", "One/D x/XA\nOne/D y/XB\n"),
    ],
)
def test_the_model_pages_new_contexts_work(here, word, table, text):
    shutil.copytree(ROOT / "hmm_tagger", "hmm_tagger")
    apply(block_of("model.md", word))
    write("corpus", text * 19)
    output = subprocess.check_output([sys.executable, "-c", USE], text=True)
    accuracy, *tables = output.strip().split(",")
    assert float(accuracy) == 1 and table in tables


def test_a_new_smoother_is_one_entry(here, monkeypatch):
    names = {"SMOOTHERS": {}, "Smoother": Smoother, "Formula": Formula}
    exec(block_of("model.md", "SMOOTHERS"), names)
    monkeypatch.setitem(SMOOTHERS, "halves", names["SMOOTHERS"]["halves"])
    Tagger.train(parse("a/A b/B\na/A"), [], textbook=True, smoothing="halves").save("model")
    # Half of P(B | A) = 1/2, a quarter of P(B) = 1/5, and a quarter of the uniform 1/4.
    assert Tagger.load("model").transition("B", ["A"]) == approx(1 / 4 + 1 / 20 + 1 / 16)


def test_the_previous_word_can_overturn_the_rough_score():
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


def test_confidence_weighs_paths_that_viterbi_prunes():
    corpus = parse("x/A y/C\n" * 400 + "x/B z/D\n" * 8)
    tagger = Tagger.train(corpus, [], order=2)
    assert tagger.tag(["x", "z"])[0] == ("x", "A")  # B was too far behind after one word
    assert tagger.tag(["x", "z"], decoder="posterior")[0] == ("x", "B")


@pytest.mark.parametrize(
    ("seen", "met"),
    [
        ("için", "İçin"),
        ("İçin", "için"),
        ("için", "I\u0307çin"),
        ("ışık", "Işık"),
        ("Işık", "ışık"),
        ("ışık", "IŞIK"),
        ("it", "It"),
    ],
)
def test_both_kinds_of_capital_i_find_their_word(seen, met):
    tagger = Tagger.train(parse(f"{seen}/A\n" * 3 + "sıra/B\nsira/C\nbir/B\niki/B\n" * 3), [])
    forms = [tagger.explain([x])["steps"][0]["recursions"]["word"]["token"] for x in (seen, met)]
    assert forms[0] == forms[1] and forms[0] in ("için", "ışık", "it")
    assert [tagger.tag([word])[0][1] for word in ("sıra", "sira")] == ["B", "C"]


def test_a_released_model_still_finds_its_turkish_words():
    tagger = Tagger.load(ROOT / "tests/data/turkish/released.model")
    words = ["İzmir", "Işıl", "IRMAK", "için", "İçin"]
    assert [tagger.tag([word])[0][1] for word in words] == ["A", "B", "C", "D", "D"]
    found = [tagger.explain([word])["steps"][0]["recursions"]["word"] for word in words]
    assert [x["token"] for x in found] == ["i\u0307zmir", "işıl", "irmak", "için", "için"]
