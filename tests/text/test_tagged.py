"""Tests of hmm_tagger/text/tagged.py."""

import itertools
from pathlib import Path

import pytest
from helpers.commands import cli, refusal, tag
from helpers.files import write
from helpers.samples import GOOD, parse

from hmm_tagger import Tagger, TaggerError, read_tagged
from hmm_tagger.text import tagged

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize("text", ["a/D\n" * 2 + "a/D b\n" * 3, "a/D\n" * 5 + "a/D " * 200 + "b\n"])
def test_skip_bad_refuses_to_leave_out_most_of_a_file(text):
    for skip_bad in (False, True):
        with pytest.raises(TaggerError, match="most of the text cannot be read") as caught:
            read_tagged(write("file", text), skip_bad=skip_bad)
        assert "skip" not in str(caught.value)


def test_a_folder_is_its_files_in_name_order(here):
    (here / "corpus/b").mkdir(parents=True)
    for name, text in {"c": "c\tC\n", "b/1": "b/B", "a": "a/A", ".hidden": "\0", "d": ""}.items():
        write(f"corpus/{name}", text)
    assert read_tagged("corpus") == parse("a/A\nb/B\nc/C")
    write("corpus/b/1", "b/B\nb/B b/B oops")
    with pytest.raises(TaggerError) as caught:
        read_tagged("corpus")
    assert (Path(caught.value.path), caught.value.line) == (Path("corpus/b/1"), 2)


@pytest.mark.parametrize(
    ("good", "bad", "places"),
    [(GOOD, "a/D b/\n", "line 4, line 8"), ("a\tD\n\n", "a\tD\nb\n\n", "line 8, line 17")],
)
def test_a_few_bad_sentences_are_named_together_or_left_out(here, good, bad, places):
    path = write("file", (good * 3 + bad) * 2)
    with pytest.raises(TaggerError, match=f"2 sentences .* {places}.* skip_bad=True"):
        read_tagged(path)
    with pytest.warns(UserWarning, match=f"left out 2 sentences .* {places}"):
        assert read_tagged(path, skip_bad=True) == read_tagged(write("good", good * 6))


def test_skipping_is_offered_only_if_it_would_help(here):
    for options in ({}, {"skip_bad": True}):
        with pytest.raises(TaggerError, match="give tagged text") as caught:
            read_tagged(write("file", "no tags here\nnor here\n"), **options)
        assert "skip" not in str(caught.value)


def test_the_size_of_a_corpus_is_limited(here, monkeypatch):
    monkeypatch.setattr(tagged, "MAX_CORPUS_TOKENS", 10)
    with pytest.raises(TaggerError, match=r"^file:4: .*over 10 tokens"):
        read_tagged(write("file", GOOD * 9))
    with pytest.raises(TaggerError, match="over 10 tokens"):
        Tagger.train(itertools.repeat([("a", "D")]))


@pytest.mark.parametrize("word", ["#newparents", "#newdoctor", "#newpar_2"])
def test_a_hashtag_that_begins_like_a_comment_is_a_word(model, word):
    text = f"# newpar\nWe PRP\n{word} NN\n\n#newdoc id = 2\nleft VBD\n"
    assert read_tagged(write("file", text)) == parse(f"We/PRP {word}/NN\nleft/VBD")
    assert f"\n{word}\t" in tag(model, f"We\n{word}\n", "--format", "vertical")[0]


@pytest.mark.parametrize("symbol", "\x01\x1f\xa0")
def test_a_declared_separator_that_no_model_could_store_is_refused(symbol):
    train = write("train", "sep=,\nword,tag\na,D\n".replace(",", symbol))
    assert "train:1: " in refusal(cli("build", train, "model")) and not Path("model").exists()
