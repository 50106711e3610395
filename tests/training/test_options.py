"""Tests of hmm_tagger/training/options.py."""

import pytest
from helpers.samples import parse

from hmm_tagger import Tagger, TaggerError


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"order": 5}, "1 to 4"),
        ({"order": "2"}, "whole number"),
        ({"discount": 1.5}, "0 to 1"),
        ({"discount": float("nan")}, "0 to 1"),
        ({"discount": 0.5, "smoothing": "add-k"}, "no single discount"),
        ({"smoothing": "katz"}, "kneser-ney"),
        ({"rare": 2, "unknown": "uniform"}, "nothing from rare"),
        ({"rare": 2, "textbook": True}, "nothing from rare"),
        ({"iterations": 2}, "give it with raw"),
        ({"k": 1}, "smoothing='add-k'"),
        ({"k": 2, "smoothing": "laplace"}, "no single k"),
        ({"k": -1, "smoothing": "add-k"}, "from 0"),
        ({"sparse": "yes"}, "True or False"),
        ({"smooth": "none"}, "smoothing"),
        ({"dictionary": {"dog": "NN"}}, "list of tags"),
        ({"raw": ["a sentence"]}, "list of words"),
    ],
)
def test_meaningless_options_are_refused(options, reason):
    with pytest.raises(TaggerError, match=reason):
        Tagger.train(parse("a/A"), **options)
