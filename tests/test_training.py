"""Unknown words, tuning, dictionaries, Baum-Welch and odd corpora."""

import random
from functools import partial
from itertools import product
from math import log2

import pytest
from helpers import parse, tag_string
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import Tagger, TaggerError
from hmm_tagger.inputs import corpus_of, prepare
from hmm_tagger.model.pruning import Pruning
from hmm_tagger.model.smoothing import SMOOTHERS
from hmm_tagger.model.unknown_words import STRATEGIES
from hmm_tagger.text.layout import Layout
from hmm_tagger.training import tuning
from hmm_tagger.training.baum_welch import even_counts, expected_counts
from hmm_tagger.training.train import estimate


def dictionary_of(corpus):
    found = {}
    for word, tag in dict.fromkeys(pair for sentence in corpus for pair in sentence):
        found.setdefault(word, []).append(tag)
    return found


def test_the_default_beats_the_textbook(tagger, train, dev, gold):
    assert (
        tagger.accuracy(gold) > 0.88 > Tagger.train(train, dev, textbook=True).accuracy(gold) > 0.7
    )


def test_one_unknown_word_spoils_nothing(tagger):
    assert tag_string(tagger, "The zorblat was reading a letter .") == "DT NN VBD VBG DT NN ."


@pytest.mark.parametrize("letters", ["bdgkmprs", "бдгкмпрс", "कखगघचछजझ"])
def test_spelling_works_in_any_script(letters):
    a, b, *rest = letters
    stems = [x + y + z for x in rest for y in rest for z in rest[:2]]
    corpus = [[(stem + end, tag)] for stem in stems for end, tag in [(a + b, "V"), (b + a, "N")]]
    tagger = Tagger.train(corpus)
    assert [tag_string(tagger, rest[-1] * 4 + end) for end in (a + b, b + a)] == ["V", "N"]


def test_a_vowel_sign_is_a_letter_of_its_word():
    """In Tamil the vowels are marks. Taken for signs, they would give each word its own shape."""
    tagger = Tagger.train(parse("பாடம்/N வீடு/N 12345/C"), [])
    assert tagger._model.tables["t|shape-0"] == {
        ("a 5",): {"N": 1},
        ("a 4",): {"N": 1},
        ("0 5",): {"C": 1},
    }


# Rare words: 2 of the 6 N, all 3 of the V, 1 of the 1 C. D is closed.
RARE = parse("the/D dog/N\n" * 4 + "cat/N hat/N walked/V jumped/V ran/V 12/C")


@pytest.mark.parametrize(
    ("unknown", "word", "shares"),
    [
        ("uniform", "x", {"D": 1, "N": 1, "V": 1, "C": 1}),
        ("open-class", "x", {"N": 1, "V": 1, "C": 1}),
        ("single", "x", {"N": 2 / 6, "V": 3 / 3, "C": 1 / 1}),
        # The class "digits" has one C: .5 · 1 + .5 · (2/6, 3/6, 1/6), over each tag's count.
        ("classes", "99", {"N": 1 / 6 / 6, "V": 1 / 4 / 3, "C": 7 / 12}),
    ],
)
def test_worked_emissions_of_unknown_words(unknown, word, shares):
    model = Tagger.train(RARE, [], textbook=True, unknown=unknown)._model
    found = model.lookup.later[word].p_word
    scale = found["V"] / shares["V"]
    assert found == approx({t: scale * share for t, share in shares.items()})


def test_the_longest_affix_decides():
    corpus = parse("fitness/N\ndress/V\nless/J\nbless/J\nmess/J")
    tagger = Tagger.train(corpus, [], textbook=True, order=1, unknown="affix")
    assert [tag_string(tagger, word) for word in ("kindness", "press", "chess")] == ["N", "V", "J"]


@pytest.mark.parametrize(("examples", "tag"), [(4, "N"), (5, "V")])
def test_a_suffix_class_needs_its_count(examples, tag):
    corpus = [[(f"{c}abcq", "V")] for c in "vwxyz"[:examples]] + [[(c * 3, "N")] for c in "fghjklm"]
    tagger = Tagger.train(corpus, [], textbook=True, order=1, unknown="suffix-classes")
    assert tag_string(tagger, "tabcq") == tag


def test_rare_sets_who_stands_in():
    corpus = parse("a/N\n" + "b/V\nc/V\n" * 3)
    found = [Tagger.train(corpus, [], textbook=True, unknown="single", rare=n) for n in (1, 3)]
    assert [tag_string(tagger, "new") for tagger in found] == ["N", "V"]


def test_dev_tunes_but_is_never_counted(train, dev):
    tagger = Tagger.train(train, [*dev, [("zorblat", "ONLY-IN-DEV")]])
    assert "ONLY-IN-DEV" not in tagger._model.tags
    assert tagger.evaluate([[("zorblat", "NN")]])["unknown_tokens"] == 1
    # On its own training text, a model does best with the least smoothing.
    own, fresh = (
        Tagger.train(train, x)._model.settings.parameters["word"][0][0] for x in (train, dev)
    )
    assert own < 0.75 <= fresh


def test_a_tiny_dev_moves_nothing(train, dev):
    assert Tagger.train(train, dev[:1])._model.settings == Tagger.train(train, [])._model.settings


@pytest.mark.parametrize("tokens", [900, 6000, 25_000, 120_000])
def test_tuning_sees_thousands_of_tokens_from_all_over_dev(tokens):
    dev = [[(str(i), "X")] * 10 for i in range(tokens // 10)]
    sample = tuning.sample(dev)
    assert min(tokens, 3000) <= sum(map(len, sample)) <= 6000
    assert dev.index(sample[-1]) > 0.9 * len(dev)


def test_without_dev_all_of_train_is_counted(train):
    assert Tagger.train(train).evaluate(train)["unknown_tokens"] == 0


@pytest.mark.parametrize("telling", ["suffix", "prefix"])
def test_the_view_that_tells_on_dev_gains_say(telling):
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


@pytest.mark.parametrize("textbook", [False, True])
@pytest.mark.parametrize("more", [{"dictionary": {"a": ["N"]}}, {"raw": [["a"]], "iterations": 1}])
@pytest.mark.filterwarnings("ignore:no held-out")
def test_a_pair_that_was_seen_gets_no_second_continuation_count(textbook, more):
    corpus = parse("a/N b/V\n" * 30)
    tables = Tagger.train(corpus, [], textbook=textbook, unknown="single", **more)._model.tables
    assert tables["w|"][()] == approx({"a": 1, "b": 1}, abs=0.01)
    assert tables["t|"][()]["N"] == approx(1, abs=0.01)
    # In the textbook model these are raw counts, and in the default, continuation counts.
    assert tables["w|t"]["N",]["a"] == approx(31 if textbook else 1, abs=0.01)


@pytest.mark.parametrize("textbook", [False, True])
def test_a_dictionary_overrules_the_counts(train, textbook):
    tagger = Tagger.train(train, [], textbook=textbook, dictionary={"dog": ["X"], "blick": ["JJ"]})
    assert tag_string(tagger, "The blick dog") == "DT JJ X"


def test_add_one_within_the_dictionary():
    options = {"textbook": True, "smoothing": "none", "dictionary": {"a": ["N"], "b": ["N"]}}
    words = Tagger.train(parse("a/N a/N c/V"), [], **options)._model.levels["w|t"]
    assert [words.probability(w, ("N",)) for w in "abc"] == [3 / 4, 1 / 4, 0]


def test_raw_words_join_the_vocabulary_with_no_iterations():
    options = {"textbook": True, "smoothing": "one-count", "raw": [["x", "y"]], "iterations": 0}
    words = Tagger.train(parse("a/N a/N"), [], **options)._model.levels["w|"]
    assert words.probability("a", ()) == approx((2 + 1) / (2 + 4))  # a, x, y and the slot


@given(
    st.lists(st.lists(st.sampled_from("abcd"), min_size=1, max_size=5), min_size=1, max_size=6),
    st.integers(1, 3),
)
def test_unsmoothed_baum_welch_never_lowers_the_likelihood(raw, order):
    dictionary = {"a": ["X", "Y"], "b": ["Y", "Z"], "c": ["X"], "d": ["X", "Y", "Z"]}
    options = {"textbook": True, "smoothing": "none", "order": order, "sparse": False}
    job = prepare(corpus_of([], ""), {**options, "dictionary": dictionary, "raw": raw})
    expected = even_counts(raw, dictionary, str)
    likelihoods = []
    for _ in range(5):
        # After the start there is no dictionary: adding one to its pairs would be smoothing.
        model = estimate(
            job._replace(dictionary={} if likelihoods else dictionary), [], expected, []
        )
        ranked = Tagger(model, Layout()).tag_sents(raw, decoder="exact", n_best=999)
        likelihoods.append(sum(log2(sum(2**score for _, score in paths)) for paths in ranked))
        expected = expected_counts(model, raw, Pruning())
        assert all(t in dictionary[w] for (w, _), tags in expected.tokens.items() for t in tags)
        total = sum(sum(tags.values()) for tags in expected.tokens.values())
        assert total == approx(sum(map(len, raw)), abs=0.01)
    assert all(b >= a - 1e-3 for a, b in zip(likelihoods, likelihoods[1:]))


@pytest.mark.parametrize("tagged", [0, 5])
def test_baum_welch_improves_on_its_start(train, tagged):
    raw = [[word for word, _ in sentence] for sentence in train]
    options = {"dictionary": dictionary_of(train), "raw": raw, "textbook": bool(tagged)}
    start, best = (Tagger.train(train[:tagged], train, iterations=n, **options) for n in (0, 3))
    assert best.accuracy(train) > start.accuracy(train)


def test_baum_welch_keeps_its_start_when_it_does_harm():
    """The untagged text has x only after a, where X is expected. On DEV it stands alone, as Y."""
    corpus, dev = parse("a/A x/X\n" * 5 + "x/Y\n" * 3 + "z/X\n" * 5), parse("x/Y")
    options = {"textbook": True, "discount": 0.1, "raw": [["a", "x"]] * 500}
    with pytest.warns(UserWarning, match="no held-out"):
        assert Tagger.train(corpus, [], **options).accuracy(dev) == 0
    assert Tagger.train(corpus, dev, **options).accuracy(dev) == 1


def test_baum_welch_can_learn_a_transition_that_the_sparse_rule_forbids():
    corpus, dev = parse("a/A b/B\nb/B b/B\na/A\n" * 20), parse("b/B a/A")
    start, after = (
        Tagger.train(corpus, dev, textbook=True, raw=[["b", "a"]] * 50, iterations=n)
        for n in (0, 1)
    )
    assert (start.accuracy(dev), after.accuracy(dev)) == (0.5, 1)


def test_open_tags_are_those_that_cover_most_rare_words():
    corpus = [[(f"n{i}", "N")] for i in range(96)] + [[(f"d{i}", "D")] for i in range(4)]
    tagger = Tagger.train(corpus, [], textbook=True, unknown="open-class")
    assert tagger.emission("new", "D") == 0 < tagger.emission("new", "N")


@pytest.mark.parametrize(("once", "margin"), [(1, 5.4), (10, 8.5), (50, 10)])
def test_the_margin_grows_with_the_share_of_new_words(once, margin):
    corpus = [[(f"w{i}" if i < once else "a", "X")] for i in range(100)]
    assert Tagger.train(corpus, [])._model.settings.margin == margin  # 3.5 + 50 · share, bounded


def test_a_known_word_may_take_a_tag_that_it_never_had():
    stems = [a + b + "k" for a in "bcdfg" for b in "aeiou"]
    corpus = parse(
        "".join(f"the/D {x}/N\nto/T {x}/V\n" for x in stems)
        + "the/D zork/N\n" * 2
        + "to/T go/V\n" * 200
        + "the/D end/N"
    )
    assert tag_string(Tagger.train(corpus, []), "to zork") == "T V"


def test_a_word_is_left_out_of_its_own_example():
    """With one A taken away, "x" has mostly been B, which it was first; with one B, mostly A."""
    tables = Tagger.train(parse("x/B x/A x/A"), [])._model.tables
    assert tables["t|usual_tag-0"] == {("A",): {"B": 1}, ("B",): {"A": 1}}


@pytest.mark.parametrize("text", ["hi/UH", "a/DT b/NN\n" * 50, "<s>/</s> </s>/<s> <UNK>/<UNK>"])
@pytest.mark.parametrize("textbook", [False, True])
def test_tiny_and_odd_corpora(text, textbook):
    corpus = (
        [[("<s>", "</s>"), ("</s>", "<s>"), ("<UNK>", "<UNK>")]] if "<" in text else parse(text)
    )
    for options in [*({"smoothing": x} for x in SMOOTHERS), *({"unknown": x} for x in STRATEGIES)]:
        tagger = Tagger.train(corpus, textbook=textbook, **options)
        assert tagger.accuracy(corpus) == 1
        assert {tag for _, tag in tagger.tag(["New", "42", "!"])} <= {t for _, t in corpus[0]}


def test_a_very_long_sentence(tagger):
    assert tag_string(tagger, "The dog barks . " * 25_000) == " ".join(["DT NN VBZ ."] * 25_000)


def test_nonsense_with_300_tags():
    rng = random.Random(0)

    def word():
        return "".join(rng.choices("abcdefgh", k=6))

    corpus = [[(word(), f"T{rng.randrange(300)}") for _ in range(10)] for _ in range(300)]
    for options in ({}, {"textbook": True}):
        assert len(Tagger.train(corpus, [], **options).tag([word() for _ in range(200)])) == 200


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"order": 5}, "1 to 4"),
        ({"order": "2"}, "whole number"),
        ({"discount": 1.5}, "0 to 1"),
        ({"discount": float("nan")}, "0 to 1"),
        ({"discount": 0.5, "smoothing": "add-k"}, "no single discount"),
        ({"smoothing": "katz"}, "kneser-ney"),
        ({"rare": 2, "unknown": "uniform"}, "nothing from rare"),
        ({"rare": 2, "textbook": True}, "nothing from rare"),
        ({"iterations": 2}, "give it with raw"),
        ({"k": 1}, "smoothing='add-k'"),
        ({"k": 2, "smoothing": "laplace"}, "no single k"),
        ({"k": -1, "smoothing": "add-k"}, "from 0"),
        ({"sparse": "yes"}, "True or False"),
        ({"smooth": "none"}, "smoothing"),
        ({"dictionary": {"dog": "NN"}}, "list of tags"),
        ({"raw": ["a sentence"]}, "list of words"),
    ],
)
def test_meaningless_options_are_refused(options, reason):
    with pytest.raises(TaggerError, match=reason):
        Tagger.train(parse("a/A"), **options)


@pytest.mark.parametrize(
    ("call", "remedy"),
    [
        (lambda t: t.tag("The dog"), "split"),
        (lambda t: t.tag([("The", "DT")]), "without tags"),
        (lambda t: t.tag(["a", ""]), "non-empty"),
        (lambda t: t.tag(None), "list of words"),
        (lambda t: t.tag_sents(["The", "dog"]), "list of words"),
        (lambda t: t.tag(["a"], decoder="greedy", n_best=2), "does not rank"),
        (lambda t: t.tag(["a"], decoder="exact", beam_size=2), "no beam size"),
        (lambda t: t.tag(["a"], n_best=2, confidence=True), "choose one"),
        (lambda t: t.tag(["a"], beam=2), "beam_size"),
        (lambda t: t.accuracy([]), "no tagged words"),
        (lambda t: t.accuracy([["to", "be"]]), "word and a tag"),
        (lambda t: t.save(None), "not a path"),
        (lambda t: Tagger.train("sents.train"), "read_tagged"),
        (lambda t: Tagger.train([("The", "DT")]), "pairs"),
        (lambda t: Tagger.train([[("The", None)]]), "sentence 1"),
        (lambda t: Tagger([[("The", "DT")]]), r"Tagger.train\(sentences\)"),
        (lambda t: Tagger(train=[[("The", "DT")]]), r"Tagger.train\(sentences\)"),
        (lambda t: Tagger.train([]), "no tagged sentences"),
    ],
)
def test_misuse_is_refused_with_the_remedy(tagger, call, remedy):
    with pytest.raises(TaggerError, match=remedy):
        call(tagger)


def test_any_iterables_will_do(tagger, train, dev):
    lazy = Tagger.train((iter(sentence) for sentence in train), iter(dev))
    assert (
        lazy.tag(iter(["The", "dog"]))
        == tagger.tag(("The", "dog"))
        == [("The", "DT"), ("dog", "NN")]
    )
    assert tagger.tag([]) == []


@pytest.mark.parametrize("tag", [None, ""])
@pytest.mark.parametrize("call", [Tagger.train, partial(Tagger.cross_validate, folds=2)])
def test_a_callers_bad_sentences_can_be_left_out(train, tag, call):
    good, spoilt = train[:30], [*train[:9], [("a", "DT"), ("b", tag)], *train[9:30]]
    with pytest.raises(TaggerError, match=r"sentence 10: .* no tag.* skip_bad=True"):
        call(spoilt)
    with pytest.warns(UserWarning, match="left out 1 sentence .* at sentence 10"):
        assert repr(call(spoilt, skip_bad=True)) == repr(call(good))
    with pytest.raises(TaggerError, match="most of the text"):
        call([*good[:2], *[[("b", tag)]] * 3], skip_bad=True)
