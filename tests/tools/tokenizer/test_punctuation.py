"""Tests of hmm_tagger/tools/tokenizer/punctuation.py."""

import pytest
from helpers.commands import tag, trained_on
from helpers.samples import parse
from helpers.taggers import tokenized

from hmm_tagger import Tagger
from hmm_tagger.tools.tokenizer.segmentations import Chunk

pytestmark = pytest.mark.usefixtures("here")

# After a comma, this corpus has only the closing quote.
QUOTED = '"/OPEN Go/V ,/, "/CLOSE she/P said/V ./.\n"/OPEN Go/V ./. "/CLOSE\n' * 30


@pytest.mark.parametrize("options", [[], ["--decoder", "posterior"], ["--output-format", "csv"]])
@pytest.mark.parametrize("text", ['"Go," she said, "she said."', '"go," she said,--"she said."'])
def test_the_spacing_of_a_quote_decides_its_tag(text, options):
    out, _ = tag(trained_on(QUOTED), text, "--format", "prose", *options)
    tags = [x for x in out.replace("/", " ").replace(",", " ").split() if x in ("OPEN", "CLOSE")]
    assert tags == ["OPEN", "CLOSE", "OPEN", "CLOSE"]


def test_a_rare_annotation_error_does_not_become_the_closing_quote_tag():
    corpus = '"/Q Go/V ./. "/Q she/P\n' * 30 + 'Go/V "/SLIP\n'
    assert "SLIP" not in tag(trained_on(corpus), '"Go." she', "--format", "prose")[0]


HINDI = "वह/P घर/N गया/V ।/S\nराम/N घर/N में/A है/V ।/S\n" * 20


@pytest.mark.parametrize("known", ["", "ए/X ./Y बी/X\n" * 4 + "ए/X |/Y बी/X\n" * 4])
@pytest.mark.parametrize("stop", "।|.")
def test_a_look_alike_of_the_full_stop_ends_a_sentence(stop, known):
    tagger = Tagger.train(parse(HINDI + known), [])
    sentences = tagger.tokenize(f"वह घर गया{stop} राम घर में है {stop} वह गया{stop}")
    assert [words[-2:] for words in sentences] == [["गया", stop], ["है", stop], ["गया", stop]]


@pytest.mark.parametrize(("times", "readings"), [(4, [".", "।"]), (30, ["."])])
def test_only_a_rare_symbol_may_be_read_as_the_full_stop(times, readings):
    segmenter = Tagger.train(parse(HINDI + "ए/X ./Y बी/X\n" * times), [])._tokenizer.segmenter
    assert sorted(x.spelt[-1] for x in segmenter.segment(Chunk(1, "गया."))) == readings


def test_a_bar_is_no_full_stop_where_the_corpus_has_a_dot(tagger):
    assert tokenized(tagger, "We saw the | big dog.") == "We saw the | big dog ."
    assert len(tagger.tokenize("We saw the | big dog.")) == 1
