"""The two shortcuts for plain text may decline a file, but never disagree with detection."""

import warnings
from unittest import mock

import pytest
from helpers.files import write
from hypothesis import example, given, settings
from hypothesis import strategies as st

from hmm_tagger import TaggerError, read_tagged
from hmm_tagger.text.layout import FileOptions, Layout, TrainingConventions
from hmm_tagger.text.lines import LineStream
from hmm_tagger.text.untagged import GivenTagOptions, has_plain_sentences
from hmm_tagger.text_files import read_untagged

pytestmark = pytest.mark.usefixtures("here")

CONVENTIONS = TrainingConventions(Layout(), {"DT", "NN", "."}, {"The", "dog"}.__contains__)
TOKENS = """The dog . , ; DT NN 1 2 _ word tag word,tag 1,The 1,000 ,, # %% -DOCSTART- sep=;
<s> </s> <w> pos="DT">a</w> {"a": [ "a" a/DT""".split()
LINES = ["", "1\tThe", "word\ttag", "word,tag", "dog,NN", "1 a a DT DT _ 2 det _ _", "<w>a</w>"]
sentences = st.lists(st.sampled_from(TOKENS), min_size=1, max_size=5).map(" ".join)


def observe(read):
    """What a function returns or refuses, and its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = read()
        except TaggerError as error:
            result = str(error)
    return result, [str(warning.message) for warning in caught]


def read_test():
    text = read_untagged("file", FileOptions(), CONVENTIONS, GivenTagOptions())
    return text.format.layout, [sentence.words for sentence in text.sentences]


@settings(max_examples=400)
@given(st.lists(sentences | st.sampled_from(LINES), max_size=6))
@example(["Class notes", "word,tag", "dog,NN", "dog,NN"])
@example(["A title", "<w>a</w>", "<w>a</w>"])
@example(["1 The", "2 dog", "", "1 The", "2 dog"])
@example(["The DT", "dog NN", ""] * 11)
def test_a_text_is_read_as_detection_would_read_it(lines):
    write("file", "".join(line + "\n" for line in lines))
    with mock.patch("hmm_tagger.text_files.has_plain_sentences", return_value=False):
        detected = observe(read_test)
    assert observe(read_test) == detected


def read_train():
    corpus = read_tagged("file")
    return corpus.layout, corpus


TAGGED_LINES = ["", "a/D", "./.", "###/###", "a/D b/N", "<s>", "a/D\tb/N", "a/D b", "=====/X"]


@given(st.lists(st.tuples(st.sampled_from(TAGGED_LINES), st.sampled_from([1, 25])), max_size=4))
@example([("a/D b/N", 25), ("a/D", 300)])
def test_a_corpus_is_read_as_detection_would_read_it(runs):
    write("file", "".join((line + "\n") * times for line, times in runs))
    with mock.patch("hmm_tagger.corpus_files.is_plain_corpus", return_value=False):
        detected = observe(read_train)
    assert observe(read_train) == detected


@pytest.mark.parametrize(
    "text", ["", "Hello", "\n\nThe dog , and/or 1,000 cats .\n# 1", '" Go ! " he said\nYes .']
)
def test_ordinary_openings_take_the_shortcut_and_lose_no_line(text):
    stream = LineStream(write("file", text))
    assert has_plain_sentences(stream, FileOptions(), CONVENTIONS)
    assert [line for _, line in stream] == text.splitlines()
