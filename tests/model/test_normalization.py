"""Tests of hmm_tagger/model/normalization.py."""

import pytest
import reference
from helpers.files import ROOT
from helpers.samples import SMALL, parse
from helpers.taggers import all_paths, ignore_held_out_warnings
from pytest import approx

from hmm_tagger import Tagger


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


@pytest.mark.parametrize("change", [str.lower, str.upper, str.title])
def test_the_case_factor_is_left_out_if_a_sentence_has_uniform_case(change):
    words = change("the cat walks to lisbon").split()
    paths, oracle = (
        all_paths(Tagger.train(SMALL, [], discount=0.6), words),
        reference.Default(SMALL, 0.6),
    )
    best = next(iter(paths))
    assert paths[best] == approx(oracle.score(words, best, cased=False), abs=2e-3)
    assert paths[best] != approx(oracle.score(words, best), abs=0.1)


@pytest.mark.parametrize("letter", ["I", "É", "E\u0301", "Я"])
def test_a_lone_capital_counts_only_at_the_start_of_a_sentence(tagger, letter):
    is_cased = tagger._model.lookup.is_cased
    assert not is_cased(["so", letter, "think", "she", "left"])
    assert is_cased([letter, "think", "she", "left"])
    assert is_cased(["so", letter, "think", "Mary", "left"])
    assert is_cased(["so", letter * 2, "think", "she", "left"])


def test_the_case_factor_is_used_if_a_sentence_has_mixed_case(tagger):
    assert tagger.tag("We met Zorb .".split())[2] == ("Zorb", "NNP")
    assert tagger.tag("We Saw The Zorb .".split())[3] == ("Zorb", "NN")


PENN = "``/OPEN it/P 's/V -LRB-/L fine/J -RRB-/R --/DASH .../DOTS ''/CLOSE ?/Q\n"
TYPESET = "“/OPEN it/P ’s/V (/L ﬁne/J )/R —/DASH …/DOTS ”/CLOSE ？/Q\n"
STRAIGHT = '"/OPEN ＩＴ/P ʼs/V [/L fine/J ]/R –/DASH …/DOTS "/CLOSE ?/Q\n'


@pytest.mark.parametrize("corpus", [PENN, TYPESET])
@pytest.mark.parametrize("text", [PENN, TYPESET, STRAIGHT])
def test_an_unseen_symbol_is_looked_up_as_its_known_variant(corpus, text):
    """At order 1, only the word can tell its tag."""
    (sentence,) = parse(text.strip())
    tagger = Tagger.train(parse(corpus * 5), [], order=1, unknown="single")
    assert tagger.tag([word for word, _ in sentence]) == sentence


def test_a_final_straight_quote_is_read_as_a_closing_quote():
    tagger = Tagger.train(parse(PENN * 5), [], order=1, unknown="single")
    assert [tagger.tag(words)[words.index('"')][1] for words in (['"', "it"], ["it", '"'])] == [
        "OPEN",
        "CLOSE",
    ]


def test_a_known_symbol_is_not_respelt_and_the_textbook_model_respells_none():
    corpus = parse("(/A\n-LRB-/B\n-LRB-/B\nx/C\ny/C\nz/C\n.../D")
    assert Tagger.train(corpus, [], order=1).tag(["(", "…"]) == [("(", "A"), ("…", "D")]
    textbook = Tagger.train(corpus, [], textbook=True)
    assert textbook.emission("…", "D") == textbook.emission("new", "D")


@ignore_held_out_warnings
def test_decomposed_accents_are_looked_up_as_nfc_and_echoed_as_given():
    tagger = Tagger.train([[("café", "N")], [("cafe", "V")], [("x", "V")]] * 5, textbook=True)
    assert tagger.tag(["cafe\u0301"]) == [("cafe\u0301", "N")]
