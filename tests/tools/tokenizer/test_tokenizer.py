"""Tests of hmm_tagger/tools/tokenizer/tokenizer.py."""

import gc
import itertools
import os
import subprocess
import textwrap

import pytest
from helpers.commands import COMMAND, ENVIRONMENT, cli, posix
from helpers.files import ROOT, write
from helpers.samples import parse

from hmm_tagger import Tagger, TaggerError
from hmm_tagger.model.search import DECODERS
from hmm_tagger.tools.tokenizer.lattice import Hypothesis
from hmm_tagger.tools.tokenizer.tokenizer import Tokenizer
from hmm_tagger.trained import load_model

TEXT = "We didn't see the dog, did we? \"It's late,\" she said. The children left (at 10:30)."


@pytest.mark.parametrize("width", [1, 20, 40])
def test_hard_wrapping_changes_nothing(tagger, width):
    wrapped = textwrap.fill(TEXT, width, break_long_words=False)
    assert tagger.tokenize(wrapped) == tagger.tokenize(TEXT) and len(tagger.tokenize(TEXT)) == 3


def test_endless_text_is_cut_into_sentences_of_bounded_size(tagger):
    assert [len(x) for x in tagger.tokenize("dog " * 2500 + "-a" * 9999)] == [1000, 1000, 501]
    with pytest.raises(TaggerError, match="one string"):
        tagger.tokenize(["The", "dog"])


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_the_command_tags_what_the_library_tokenises(here, model, jobs):
    old = ROOT / "tests/data/format-1/examples.model"
    text = write("text", (TEXT + "\n\n") * 200)
    for path in (model, old):
        tagger = Tagger.load(path)
        lines = [" ".join(map("/".join, x)) + "\n" for x in tagger.tag_sents(tagger.tokenize(TEXT))]
        result = cli("run", text, path, "-", "--format", "prose", "--jobs", jobs)
        assert (result.stdout.decode(), result.stderr) == ("".join(lines) * 200, b"")


@pytest.mark.parametrize("decoder", DECODERS)
def test_any_decoder_tags_the_same_words(model, decoder):
    tagger = Tagger.load(model)
    options = ["--format", "prose", "--decoder", decoder]
    out = cli("run", "-", model, "-", *options, stdin=TEXT.encode()).stdout.decode()
    assert parse(out.strip()) == tagger.tag_sents(tagger.tokenize(TEXT), decoder=decoder)


def test_with_a_sentence_a_line_none_is_split_or_joined(model):
    text = b"It's late. Go!\nthe dog\n\nbarks, and\n"
    out = cli("run", "-", model, "-", "--format", "sentences", stdin=text).stdout.decode()
    lines = [" ".join(word for word, _ in pairs) for pairs in parse(out)]
    assert lines == ["It 's late . Go !", "the dog", "", "barks , and", ""]


def test_a_book_with_no_blank_line_is_read_a_few_words_at_a_time(model):
    read = []

    def lines():
        for number, word in enumerate(itertools.cycle(["The", "dog", "barks."]), 1):
            read.append(word)
            yield number, word

    sentences = itertools.islice(Tokenizer(load_model(model).model).split_prose(lines()), 2000)
    for done, sentence in enumerate(sentences, 1):
        assert sentence.words == ["The", "dog", "barks", "."] and len(read) <= 3 * done + 4
    assert done == 2000
    assert sum(isinstance(x, Hypothesis) for x in gc.get_objects()) < 200


def test_a_pipe_gets_a_sentence_before_its_line_has_ended(model):
    command = [*COMMAND, "run", "-", model, "-", "--format", "prose"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, env=ENVIRONMENT, **pipes) as process:
        try:
            os.write(process.stdin.fileno(), b"We left. The dog is very ")
            assert process.stdout.readline() == b"We/PRP left/VBD ./.\n"
        finally:
            process.kill()


@pytest.mark.parametrize("typed", [False, pytest.param(True, marks=posix)])
def test_prose_streams_and_answers_each_typed_line(model, typed):
    keys, stdin = os.openpty() if typed else os.pipe()[::-1]
    command = [*COMMAND, "run", "-", model, "-", "--format", "prose"]
    with subprocess.Popen(command, stdin=stdin, stdout=subprocess.PIPE, env=ENVIRONMENT) as process:
        try:
            for _ in range(2):
                os.write(keys, b"The dog\n" if typed else b"The\ndog\n\n")
                assert process.stdout.readline() == b"The/DT dog/NN\n"
        finally:
            process.kill()
    os.close(keys)
    os.close(stdin)


def test_jobs_keep_all_of_a_paragraph_of_many_lines(here, model):
    text = write("text", "We left.\n\n" + "The dog barks.\n" * 2500 + "\nWe left.\n")
    out = cli("run", text, model, "-", "--format", "prose", "--jobs", "2").stdout.decode()
    words = [" ".join(word for word, _ in sentence) for sentence in parse(out.strip())]
    assert words == ["We left .", *["The dog barks ."] * 2500, "We left ."]
