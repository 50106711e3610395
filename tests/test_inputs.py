"""Tests of hmm_tagger/inputs.py: a dictionary that is added to a model after it was built."""

import pickle
from itertools import product
from pathlib import Path

import pytest
from helpers.commands import cli, explained, refusal, tag
from helpers.files import write
from helpers.samples import SMALL
from helpers.taggers import all_paths, tag_string
from pytest import approx

from hmm_tagger import Tagger, TaggerError

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize("options", [{}, {"textbook": True}, {"smoothing": "none"}])
def test_with_dictionary_limits_the_new_tagger_and_leaves_the_old_one(options):
    old = Tagger.train(SMALL, [], dictionary={"dog": ["NN"], "zorb": ["NN"]}, **options)
    new = old.with_dictionary({"zorb": ["IN"], "the": ["NNP"], "it’s": ["CD"]})
    new.save("model")
    for tagger in (new, Tagger.load("model"), pickle.loads(pickle.dumps(new))):
        assert tag_string(tagger, "zorb the dog it’s") == "IN NNP NN CD"
    assert tag_string(old, "the zorb") == "DT NN"


def test_the_paths_are_the_old_ones_that_the_dictionary_allows():
    old, words = Tagger.train(SMALL, [], textbook=True, sparse=False), ["the", "walks", "bark"]
    allowed = {path: x for path, x in all_paths(old, words).items() if path[1] in ("NNS", "IN")}
    assert all_paths(old.with_dictionary({"walks": ["NNS", "IN"]}), words) == approx(allowed)


def test_context_can_choose_a_listed_tag_that_no_rare_word_has(tagger):
    listed = tagger.with_dictionary({"zorb": ["TO", "NN"]})
    assert tag_string(listed, "We want zorb go to the zorb .").split()[2::4] == ["TO", "NN"]
    listed.save("model")
    assert "The dictionary lists this tag" in explained("model", "We want zorb go .")


@pytest.mark.parametrize("options", [[], ["--format", "prose"], ["--jobs", "2"]])
def test_the_command_leaves_the_model_file_alone(model, options):
    before = model.read_bytes()
    out, said = tag(model, "The zorb .\n", "--dictionary", write("words", "zorb VB\n"), *options)
    assert (out, said, model.read_bytes()) == ("The/DT zorb/VB ./.\n", "", before)


def test_a_given_tag_outranks_the_dictionary(model):
    options = ["--keep-tags", "--dictionary", write("words", "zorb VB\n")]
    assert tag(model, "zorb/JJ zorb\n", *options)[0] == "zorb/JJ zorb/VB\n"


def test_a_tag_that_the_model_lacks_is_an_error_with_its_line(model, tagger):
    words = write("words", "dog NN\n\nzorb VB VERB\n")
    result = cli("run", write("text", "A dog"), model, "out", "--dictionary", words)
    assert "words:3: the model has no tag 'VERB'" in refusal(result) and not Path("out").exists()
    with pytest.raises(TaggerError, match="no tag 'VERB'") as caught:
        tagger.with_dictionary(words)
    assert caught.value.line == 3
    with pytest.raises(TaggerError, match="no tag 'VERB', which is listed for 'zorb'"):
        tagger.with_dictionary({"zorb": ["VERB"]})


def test_no_output_replaces_the_dictionary(model):
    for folder in ("texts", "out"):
        Path(folder).mkdir()
        write(f"{folder}/a", "zorb\tVB\n")
    for (test, out), words in product([("texts/a", "out/a"), ("texts", "out")], ["out/a", "out"]):
        result = cli("run", test, model, out, "--dictionary", words)
        assert "would overwrite --dictionary" in refusal(result)
