"""Text as people write it: tokens, sentences, capitals and other spellings of a sign."""

import pytest
import reference
from helpers import (
    SMALL,
    all_paths,
    parse,
)
from pytest import approx

from hmm_tagger import Tagger


@pytest.mark.parametrize("change", [str.lower, str.upper, str.title])
def test_capitals_that_say_nothing_are_left_out(change):
    words = change("the cat walks to lisbon").split()
    paths, oracle = (
        all_paths(Tagger.train(SMALL, [], discount=0.6), words),
        reference.Default(SMALL, 0.6),
    )
    best = next(iter(paths))
    assert paths[best] == approx(oracle.score(words, best, cased=False), abs=2e-3)
    assert paths[best] != approx(oracle.score(words, best), abs=0.1)


def test_capitals_count_where_they_vary(tagger):
    assert tagger.tag("We met Zorb .".split())[2] == ("Zorb", "NNP")
    assert tagger.tag("We Saw The Zorb .".split())[3] == ("Zorb", "NN")


PENN = "``/OPEN it/P 's/V -LRB-/L fine/J -RRB-/R --/DASH .../DOTS ''/CLOSE ?/Q\n"
TYPESET = "“/OPEN it/P ’s/V (/L ﬁne/J )/R —/DASH …/DOTS ”/CLOSE ？/Q\n"
STRAIGHT = '"/OPEN ＩＴ/P ʼs/V [/L fine/J ]/R –/DASH …/DOTS "/CLOSE ?/Q\n'


@pytest.mark.parametrize("corpus", [PENN, TYPESET])
@pytest.mark.parametrize("text", [PENN, TYPESET, STRAIGHT])
def test_an_unseen_sign_takes_the_place_of_a_seen_one(corpus, text):
    """At order 1, only the word can tell its tag."""
    (sentence,) = parse(text.strip())
    tagger = Tagger.train(parse(corpus * 5), [], order=1, unknown="single")
    assert tagger.tag([word for word, _ in sentence]) == sentence


def test_a_lone_straight_quote_at_the_end_closes():
    tagger = Tagger.train(parse(PENN * 5), [], order=1, unknown="single")
    assert [tagger.tag(words)[words.index('"')][1] for words in (['"', "it"], ["it", '"'])] == [
        "OPEN",
        "CLOSE",
    ]


def test_a_seen_sign_and_the_textbook_model_stay_as_they_are():
    corpus = parse("(/A\n-LRB-/B\n-LRB-/B\nx/C\ny/C\nz/C\n.../D")
    assert Tagger.train(corpus, [], order=1).tag(["(", "…"]) == [("(", "A"), ("…", "D")]
    textbook = Tagger.train(corpus, [], textbook=True)
    assert textbook.emission("…", "D") == textbook.emission("new", "D")
