"""Tests of hmm_tagger/training/train.py."""

import random

import pytest
from helpers import parse, tag_string

from hmm_tagger import Tagger
from hmm_tagger.model.smoothing import SMOOTHERS
from hmm_tagger.model.unknown_words import STRATEGIES


def test_the_default_beats_the_textbook(tagger, train, dev, gold):
    assert (
        tagger.accuracy(gold) > 0.88 > Tagger.train(train, dev, textbook=True).accuracy(gold) > 0.7
    )


def test_without_dev_all_of_train_is_counted(train):
    assert Tagger.train(train).evaluate(train)["unknown_tokens"] == 0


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
