"""Tests of hmm_tagger/training/train.py."""

import random

import pytest
from helpers.commands import cli
from helpers.files import write
from helpers.samples import parse, slash_text
from helpers.taggers import ignore_held_out_warnings, tag_string

from hmm_tagger import Tagger
from hmm_tagger.model.smoothing import SMOOTHERS
from hmm_tagger.model.unknown_words import STRATEGIES


def test_the_default_beats_the_textbook(tagger, train, dev, gold):
    assert (
        tagger.accuracy(gold) > 0.88 > Tagger.train(train, dev, textbook=True).accuracy(gold) > 0.7
    )


def test_without_dev_all_of_train_is_counted(train):
    assert sum(Tagger.train(train)._model.word_counts().values()) == sum(map(len, train))


@pytest.mark.parametrize("text", ["hi/UH", "a/DT b/NN\n" * 50, "<s>/</s> </s>/<s> <UNK>/<UNK>"])
@pytest.mark.parametrize("textbook", [False, True])
@ignore_held_out_warnings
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


# Each word is in one sentence only, so nothing but its own entry could tell its tag.
ONE_OFF = [[("a", "D"), (f"w{i}", "NV"[i % 7 % 2])] for i in range(60)]
ONE_OFF_TEXT = slash_text(ONE_OFF)


@pytest.mark.parametrize("model", [[], ["--textbook"]])
def test_train_as_its_own_dictionary_does_not_give_away_the_held_out_tags(here, model):
    build = ["build", write("train", ONE_OFF_TEXT), "model", "--unknown", "single", *model]
    *_, plain = cli(*build).stderr.splitlines()
    *_, listed = cli(*build, "--dictionary", "train").stderr.splitlines()
    assert listed == plain and b"held out" in plain and b"100.00%" not in plain
    assert Tagger.load("model")._model.tables["dictionary"]["w9",] == {"N": 1}
    other = write("other", ONE_OFF_TEXT + "zorb/N\n")
    assert b"100.00%" in cli(*build, "--dictionary", other).stderr


def test_train_as_its_own_dictionary_does_not_leak_in_cross_validation(here):
    listed = Tagger.cross_validate(ONE_OFF, 3, dictionary=write("train", ONE_OFF_TEXT))
    assert listed == Tagger.cross_validate(ONE_OFF, 3) and listed["mean"] < 0.9


def test_the_saved_model_expects_no_pair_that_the_whole_dictionary_forbids(here):
    """The untagged text teaches that V follows b, so a pass is kept. w9 is held out, and is N."""
    corpus = [*ONE_OFF[:19], [("b", "B"), ("new", "V")], *ONE_OFF[20:30], [("b", "B")]]
    text = slash_text(corpus)
    options = {"raw": [["b", "w1"]] * 20 + [["a", "w9"]], "iterations": 1, "textbook": True}
    model = Tagger.train(corpus, dictionary=write("train", text), **options)._model
    assert model.tables["lexicon"]["w1",]["V"] > 20
    assert set(model.tables["lexicon"]["w9",]) == {"N"}
