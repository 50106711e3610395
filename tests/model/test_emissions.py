"""Tests of hmm_tagger/model/emissions.py."""

from helpers.samples import SMALL

from hmm_tagger import Tagger


def test_a_dictionary_forbids_an_emission():
    tagger = Tagger.train(SMALL, [], dictionary={"dog": ["VBZ"]})
    assert tagger.emission("dog", "NN") == 0 < tagger.emission("dog", "VBZ")
