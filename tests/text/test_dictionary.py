"""Tests of hmm_tagger/text/dictionary.py."""

import pytest
from helpers.files import write
from helpers.samples import CLEAN, TEXTS

from hmm_tagger import Tagger
from hmm_tagger.text.dictionary import read_dictionary
from hmm_tagger.text.layout import Layout


@pytest.mark.parametrize("format", ["slash", "underscore", "conllu", "csv", "counter", "trees"])
def test_tagged_text_serves_as_a_dictionary(here, format):
    assert listed(TEXTS[format]) == {w: [t] for sentence in CLEAN for w, t in sentence}


def listed(text):
    found = {}
    for entry in read_dictionary(write("file", text), None, Layout()):
        found.setdefault(entry.word, []).append(entry.tag)
    return found


def test_a_dictionary_is_told_from_running_text(here):
    assert listed("a\tD\tB-NP\nb\tN\tI-NP\n\n" * 3) == {"a": ["D"], "b": ["N"]}
    assert listed("a N_NN V_VM\n1/2 Q_C N_NN\n\nb D_D N_NN\n")["1/2"] == ["Q_C", "N_NN"]
    assert listed("1 LOW HIGH\n2 LOW HIGH\n3 LOW HIGH\n") == {n: ["LOW", "HIGH"] for n in "123"}
    assert listed("1 the D\n2 dog N\n") == {"the": ["D"], "dog": ["N"]}


@pytest.mark.parametrize("text", ["dog\tNN\nran\trun\tVBD\n", "dog/NN\nran/run\n"])
def test_a_tag_that_only_the_dictionary_has_is_named_with_its_line(here, train, text):
    with pytest.warns(UserWarning, match=r"^file:2: .*'run' on line 2; .*lemmas"):
        Tagger.train(train[:30], [], dictionary=write("file", text))
