"""Every distribution sums to one. Read this file from the top: it goes from the core upward.

Each test draws small random counts, options and contexts, and adds up the probabilities of
everything that could come next. That is always the known tokens and one token that was never
seen, which stands for the 1 in 1 / (|T| + 1).
"""

from itertools import product

import pytest
from helpers.strategies import corpora, option_sets, sentences, weight_lists
from helpers.taggers import ignore_held_out_warnings
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import KneserNey, Tagger
from hmm_tagger.core import hmm
from hmm_tagger.core.counts import raw_counts
from hmm_tagger.core.kneser_ney import kneser_ney
from hmm_tagger.model import forward_backward
from hmm_tagger.model.emissions import EDGE_ENTRY
from hmm_tagger.model.normalization import CASES
from hmm_tagger.model.pruning import Pruning
from hmm_tagger.model.smoothing import SMOOTHERS
from hmm_tagger.model.unknown_words import Word
from hmm_tagger.tools.tokenizer.frequencies import Frequencies
from hmm_tagger.training.baum_welch import compute_expected_counts

pytestmark = ignore_held_out_warnings

ONE = approx(1, abs=1e-9)
NEARLY_ONE = approx(1, abs=1e-5)  # a model stores the emissions of its candidates to seven digits
EDGE, UNSEEN = "", "unseen"

discounts = st.floats(0, 1)
ngram_counts = st.integers(1, 5).flatmap(
    lambda n: st.dictionaries(st.tuples(*[st.sampled_from("abc")] * n), st.integers(1, 5))
)
contexts = st.lists(st.sampled_from("abcz"), max_size=5).map(tuple)  # z is never seen
histories = st.lists(st.sampled_from(["N", "NNS", "NNP", "new"]), max_size=3)
previous_words = st.sampled_from(["a", "dog", "new"])


# 1. The core: Kneser-Ney at every order and discount, and the bigram HMM.


@pytest.mark.parametrize("order", [1, 2, 3, 4, 5])
@given(text=st.text("abc", max_size=30), d=discounts, context=contexts)
def test_the_cores_kneser_ney(order, text, d, context):
    ngrams = list(zip(*(text[i:] for i in range(order))))
    model = kneser_ney(raw_counts(ngrams), d)
    context = (("z",) * order + context)[len(context) + 1 :]  # the last order - 1 items
    tokens = {ngram[-1] for ngram in ngrams} | {UNSEEN}
    assert sum(model.probability(w, context) for w in tokens) == ONE


@given(ngram_counts, discounts, contexts, st.sampled_from([1, 1 / 3]))
def test_the_public_kneser_ney_with_whole_or_fractional_counts(counts, d, context, scale):
    model = KneserNey({ngram: scale * count for ngram, count in counts.items()}, d)
    tokens = {ngram[-1] for ngram in counts} | {UNSEEN}
    assert sum(model.probability(w, context) for w in tokens) == ONE


@given(corpora, discounts)
def test_the_cores_hmm(corpus, d):
    model = hmm.train(corpus, d)
    words = {word for sentence in corpus for word, _ in sentence} | {UNSEEN}
    for t1 in [EDGE, *model.tags]:
        log_ps = [model.log_transition((t1,), t) for t in [*model.tags, EDGE, UNSEEN]]
        assert sum(2**log_p for log_p in log_ps) == ONE
    for t in model.tags:
        assert sum(model.emissions(w, [t])[t] for w in words) == ONE


# 2. Every smoother, over each back-off chain: tags, words and capitals.


def vocabulary(model, options):
    """The words that the model can emit: those of the tagged text, the dictionary and `raw`."""
    raw = {model.lookup.form(word) for text in options.get("raw", ()) for word in text}
    return {w for (w,) in model.tables["lexicon"]} | raw


@pytest.mark.parametrize("smoothing", SMOOTHERS)
@settings(max_examples=30)
@given(corpus=corpora, options=option_sets(), history=histories)
def test_every_chain_of_every_smoother(smoothing, corpus, options, history):
    if smoothing != options["smoothing"]:
        options = {**options, "smoothing": smoothing, "discount": None, "weights": None}
    model = Tagger.train(corpus, **options)._model
    tokens = {"tag": [EDGE, *model.tags], "word": vocabulary(model, options), "case": CASES}
    t3, t2, t1 = [EDGE, EDGE, EDGE, *history][-3:]
    for chain, w, t in product(model.chains, ["dog", "a", "new"], ["N", "new"]):
        known = {"w": w, "w1": w, "t": t, "t1": t1, "t2": t2, "t3": t3, "family": t1[:2]}
        known["first"] = "" if history else "first"
        found = [model.probability(chain, token, known) for token in [*tokens[chain], UNSEEN]]
        assert sum(found) == ONE
        assert min(found) >= -1e-12


@given(corpora, st.integers(1, 4).flatmap(weight_lists), histories)
def test_fixed_weights(corpus, weights, context):
    options = {"smoothing": "interpolation", "order": len(weights), "weights": weights}
    tagger = Tagger.train(corpus, [], textbook=True, **options)
    assert sum(tagger.transition(t, context) for t in [*tagger.tags, EDGE, UNSEEN]) == ONE


@settings(max_examples=150)
@given(corpora, option_sets(), st.lists(st.sampled_from(["N", "NNS", "", "new"]), max_size=5))
def test_the_public_transition_in_any_context(corpus, options, context):
    tagger = Tagger.train(corpus, **options)
    assert sum(tagger.transition(t, context) for t in [*tagger.tags, EDGE, UNSEEN]) == ONE


# 3. The two terms of an arc, exactly as the decoder computes them. A guess from spelling is a
# score and not a probability, so these models have unknown="smoothed". Each comes straight from
# training, with or without Baum-Welch, or has been saved and loaded.

NO_CASE = ""  # leaves the case chain out of an emission


def train(corpus, options, reload=False):
    tagger = Tagger.train(corpus, **{**options, "unknown": "smoothed", "rare": None})
    if reload:
        tagger.save("model")
        tagger = Tagger.load("model")
    return tagger._model


def entry_of(model, w, case=NO_CASE, first=""):
    """What the decoder knows of a word, with every tag a candidate and nothing pruned."""
    model.emission_model.min_candidate_ratio = 0
    return model.emission_model.entry(w, case, first, allowed=model.tags)


def state_after(model, history):
    return (*model.hmm.start, *history)[-len(model.hmm.start) :]


def arcs_from(model, state, before, entry):
    """The probability of the arc that the decoder offers Viterbi for each of a word's tags."""
    arcs = model.hmm.step(Pruning(), None, [before, entry], 1, {state: 0.0})
    return {target[-1]: 2**log_p for _, target, log_p in arcs}


@settings(max_examples=150)
@given(corpora, option_sets(), histories, previous_words, st.booleans())
def test_the_decoders_transitions(here, corpus, options, history, w1, reload):
    model = train(corpus, options, reload)
    certain = dict.fromkeys([*model.tags, EDGE, UNSEEN], 1.0)
    anything = EDGE_ENTRY._replace(scores=dict.fromkeys(certain, 0), p_word=certain, p_case=certain)
    words, state = [entry_of(model, w1), anything], state_after(model, history)
    transitions = [model.hmm.terms(words, 1, state, t)[0] for t in certain]
    assert sum(2**log_p for log_p in transitions) == ONE


@settings(max_examples=150)
@given(corpora, option_sets(), histories, previous_words, st.booleans())
def test_the_decoders_emissions(here, corpus, options, history, w1, reload):
    model = train(corpus, options, reload)
    before, state = entry_of(model, w1), state_after(model, history)
    entries = [entry_of(model, w) for w in [*vocabulary(model, options), UNSEEN]]
    for t in model.tags:
        emissions = [model.hmm.terms([before, entry], 1, state, t)[1] for entry in entries]
        assert sum(2**log_p for log_p in emissions) == ONE


@given(corpora, option_sets(), previous_words, st.sampled_from(["", "first"]))
def test_the_decoders_case_factors(corpus, options, w, first):
    if options["textbook"]:  # which has no case chain
        options = {"smoothing": options["smoothing"], "order": options["order"]}
    model = train(corpus, options)
    entries = [entry_of(model, w, case, first) for case in [*CASES, UNSEEN]]
    for t in model.tags:
        assert sum(entry.p_case[t] for entry in entries) == ONE


@settings(max_examples=100)
@given(corpora, option_sets(), histories, previous_words, st.booleans())
def test_all_the_arcs_that_leave_a_state(here, corpus, options, history, w1, reload):
    """Some word comes next, in some case and with some tag; or the sentence ends."""
    model = train(corpus, options, reload)
    before, state = entry_of(model, w1), state_after(model, history)
    cases = [NO_CASE] if options["textbook"] else [*CASES, UNSEEN]
    total = arcs_from(model, state, before, EDGE_ENTRY)[EDGE]
    for w, case in product([*vocabulary(model, options), UNSEEN], cases):
        total += sum(arcs_from(model, state, before, entry_of(model, w, case)).values())
    # The slot for an unseen tag has a share too, though no decoder tries it.
    slot = EDGE_ENTRY._replace(scores={UNSEEN: 0}, p_word={UNSEEN: 1}, p_case={UNSEEN: 1})
    assert total + arcs_from(model, state, before, slot)[UNSEEN] == ONE


@given(corpora, option_sets(), st.booleans())
def test_candidates_keep_the_emissions_that_sum_to_one(here, corpus, options, reload):
    """Tagging reads a word's likely tags from a list. They must have the probabilities above."""
    model = train(corpus, options, reload)
    for word in [*model.word_counts(), "new"]:
        listed = model.lookup.later[word]
        whole = entry_of(model, listed.w, model.lookup.case[word])
        for t, log_p in listed.scores.items():
            assert 2 ** (log_p - whole.scores[t]) == NEARLY_ONE


# 4. The guesser and the tokenizer have distributions of their own.


@given(corpora, option_sets(), st.sampled_from(["dog", "dogged", "7", "x", "🔥"]))
def test_the_tag_given_the_spelling(corpus, options, w):
    model = Tagger.train(corpus, **options)._model
    guesser = model.guesser
    word = Word(w, False, guesser.vocabulary.tags(w), guesser.vocabulary)
    assert sum(guesser.prior) == ONE
    # This is P(t | one feature of the spelling).
    for feature, feature_model in guesser.feature_models.items():
        common, own, _ = feature_model(*feature.contexts(word))
        assert sum(prior * common * ratio for prior, ratio in zip(guesser.prior, own)) == ONE
    # The emission takes P(t | spelling) as 0.6 of an occurrence.
    assert sum(model.emission_model.guess(word, None).values()) / 0.6 == ONE


@given(corpora, st.text("adgosz", max_size=4))
def test_the_tokenizers_next_letter(corpus, start):
    frequencies = Frequencies(Tagger.train(corpus, [])._model)
    letters = {*"".join(word for x in corpus for word, _ in x).lower().replace("7", "0"), EDGE, "?"}
    context = (EDGE, EDGE, EDGE, *start)[-3:]
    assert sum(frequencies.letters.probability(x, context) for x in letters) == ONE
    # A word's probability is the product of those of its letters and its end.
    padded, expected = (EDGE, EDGE, EDGE, *start, EDGE), 1
    for i in range(len(start) + 1):
        expected *= frequencies.letters.probability(padded[i + 3], padded[i : i + 3])
    assert 2 ** frequencies.log_letters[start] / expected == ONE


# 5. At each word of a sentence, the posteriors of the tags, and the confidences made from them.


@given(corpora, option_sets(), sentences, st.floats(0.5, 3))
def test_posteriors_and_confidences(corpus, options, words, temperature):
    tagger = Tagger.train(corpus, **options)
    model = tagger._model
    model.settings = model.settings._replace(temperature=temperature)
    tagged = tagger.tag(words, decoder="exact", confidence=True)
    for i, p in forward_backward.tag_posteriors(
        model.lattice(model.lookup.entries(words), Pruning())
    ):
        assert sum(p.values()) == ONE
        _, chosen, confidence = tagged[i]
        others = [
            forward_backward.calibrate_confidence(p, t, temperature) for t in p if t != chosen
        ]
        assert confidence + sum(others) == ONE


@given(corpora, sentences)
def test_baum_welch_shares_out_one_count_for_each_word(corpus, words):
    counts = compute_expected_counts(Tagger.train(corpus, [])._model, [words], Pruning())
    for table, events in [(counts.tokens, len(words)), (counts.transitions, len(words) + 1)]:
        total = sum(sum(row.values()) for row in table.values())
        assert total == approx(events, rel=4e-3)  # the smallest counts are dropped
