"""Tests of hmm_tagger/model/unknown_words.py."""

import pytest
from helpers.samples import parse
from helpers.taggers import tag_string
from pytest import approx

from hmm_tagger import Tagger


def test_the_neighbours_of_an_unknown_word_are_still_tagged_right(tagger):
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
def test_a_suffix_class_is_used_only_above_its_minimum_count(examples, tag):
    corpus = [[(f"{c}abcq", "V")] for c in "vwxyz"[:examples]] + [[(c * 3, "N")] for c in "fghjklm"]
    tagger = Tagger.train(corpus, [], textbook=True, order=1, unknown="suffix-classes")
    assert tag_string(tagger, "tabcq") == tag


def test_the_rare_option_sets_which_words_train_the_guesser():
    corpus = parse("a/N\n" + "b/V\nc/V\n" * 3)
    found = [Tagger.train(corpus, [], textbook=True, unknown="single", rare=n) for n in (1, 3)]
    assert [tag_string(tagger, "new") for tagger in found] == ["N", "V"]


def test_open_tags_are_those_that_cover_most_rare_words():
    corpus = [[(f"n{i}", "N")] for i in range(96)] + [[(f"d{i}", "D")] for i in range(4)]
    tagger = Tagger.train(corpus, [], textbook=True, unknown="open-class")
    assert tagger.emission("new", "D") == 0 < tagger.emission("new", "N")


def test_a_known_word_may_take_a_tag_that_it_never_had():
    stems = [a + b + "k" for a in "bcdfg" for b in "aeiou"]
    corpus = parse(
        "".join(f"the/D {x}/N\nto/T {x}/V\n" for x in stems)
        + "the/D zork/N\n" * 2
        + "to/T go/V\n" * 200
        + "the/D end/N"
    )
    assert tag_string(Tagger.train(corpus, []), "to zork") == "T V"


# For each class, two words to train on and then some new ones.
WORD_CLASSES = {
    "DIGITS": "12 3.5 1,000 7",
    "DIGITS-AND-LETTERS": "b52 4x4 1990s",
    "PUNCTUATION": "-- ?! ;",
    "NUMBER-WORD": "two ninety Forty-five dozen",
    "CAPITALS": "NATO UN NEWS",
    "CAPITALISED": "Rome Lee Reading",
    "NOUN": "nation payment kindness city realism artist kinship boyhood fence baker actor",
    "ADJECTIVE": "useful famous able active hopeless boyish comic rural primary",
    "VERB": "realize advise verify donate",
    "ADVERB": "slowly badly onwards",
    "PAST": "walked played undated",
    "GERUND": "walking playing redoing",
    "PLURAL": "cats dogs rebels",
    "PREFIXED": "undo nonstop antiwar distrust redo overdo prefix",
    "OTHER": "cat dog zorb",
}


def test_a_new_word_gets_the_tag_of_its_english_word_class():
    corpus = [[("x", "X"), (w, t)] for t, words in WORD_CLASSES.items() for w in words.split()[:2]]
    corpus += parse("Sing/FIRST\nRun/FIRST")
    tagger = Tagger.train(corpus, [], textbook=True, order=1, unknown="classes")
    for t, words in WORD_CLASSES.items():
        for word in words.split()[2:]:
            assert tag_string(tagger, f"x {word}") == f"X {t}", word
    assert tag_string(tagger, "Reading") == "FIRST"
