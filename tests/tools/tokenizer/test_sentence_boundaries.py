"""Tests of hmm_tagger/tools/tokenizer/sentence_boundaries.py."""

import pytest
from helpers.files import ROOT
from helpers.samples import parse
from helpers.taggers import tokenized

from hmm_tagger import Tagger


def test_final_punctuation_is_learnt_from_the_corpus():
    tagger = Tagger.train(parse("Ka/N lo/V ¤/S\nMi/N su/V ka/N ¤/S\n" * 20), [])
    assert tokenized(tagger, "Mi lo¤ Ka su mi¤ Ka lo¤") == "Mi lo ¤ | Ka su mi ¤ | Ka lo ¤"


def test_a_sentence_end_with_no_punctuation_needs_strong_evidence():
    corpus = "We/P met/V Ann/N\n" * 30 + "Lee/N left/V\n" * 30 + "We/P met/V Ann/N Lee/N ./S\n" * 3
    tagger = Tagger.train(parse(corpus), [])
    assert tokenized(tagger, "We met Ann Lee") == "We met Ann Lee"
    assert tokenized(tagger, "We met Ann We met Ann") == "We met Ann | We met Ann"


@pytest.mark.parametrize(("last", "sentences"), [("news", 2), ("News", 1)])
def test_a_heading_needs_no_stop_but_capitalised_words_stay_together(last, sentences):
    heading, rest = f"Good/J {last}/N", "We/P met/V ./S\n"
    tagger = Tagger.train(parse(f"{heading}\n" * 8 + f"{heading} {rest}" + rest * 20), [])
    assert len(tagger.tokenize(f"Good {last} We met.")) == sentences


@pytest.mark.parametrize("last", ["घर", "है"])
def test_a_word_that_ends_in_a_mark_is_no_punctuation(last):
    heading, rest = f"वह/J {last}/N", "राम/P गया/V ।/S\n"
    tagger = Tagger.train(parse(f"{heading}\n" * 3 + f"{heading} {rest}" * 2 + rest * 20), [])
    assert len(tagger.tokenize(f"वह {last} राम गया।")) == 1


PLAIN = "The dog barks. Zed left! We saw it, and he ran."


@pytest.mark.parametrize(
    "options", [{"textbook": True}, {"order": 1}, {"order": 2}, {"smoothing": "none"}]
)
def test_a_model_with_no_word_contexts_ends_sentences_by_punctuation(train, options):
    sentences = Tagger.train(train, [], **options).tokenize(PLAIN)
    assert [words[0] for words in sentences] == ["The", "Zed", "We"]


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("tests/data/format-?/*.model")), ids=lambda path: path.name
)
def test_a_released_model_with_no_word_contexts_ends_sentences_by_punctuation(path):
    assert [words[0] for words in Tagger.load(path).tokenize(PLAIN)] == ["The", "Zed", "We"]
