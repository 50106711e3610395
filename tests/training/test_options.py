"""Tests of hmm_tagger/training/options.py."""

import pytest
from helpers.samples import parse

from hmm_tagger import Tagger, TaggerError

INTERPOLATION = {"textbook": True, "smoothing": "interpolation"}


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
        ({"emission_smoothing": "none"}, "textbook=True"),
        ({"textbook": True, "emission_smoothing": "katz"}, "kneser-ney"),
        ({"smoothing": "interpolation", "weights": [0.1, 0.2, 0.3]}, "textbook=True"),
        ({"textbook": True, "weights": [0.4, 0.6]}, "smoothing='interpolation'"),
        ({**INTERPOLATION, "weights": [1]}, "give 2"),
        ({**INTERPOLATION, "weights": [-0.1, 0.5]}, "from 0 to 1"),
        ({**INTERPOLATION, "weights": [float("nan"), 0.5]}, "from 0 to 1"),
        ({**INTERPOLATION, "weights": [0.5, 0.6]}, "sum to 1.1"),
        ({**INTERPOLATION, "weights": "0.4,0.6"}, "list of numbers"),
        ({"sparse": "yes"}, "True or False"),
        ({"smooth": "none"}, "smoothing"),
        ({"dictionary": {"dog": "NN"}}, "list of tags"),
        ({"raw": ["a sentence"]}, "list of words"),
    ],
)
def test_meaningless_options_are_refused(options, reason):
    with pytest.raises(TaggerError, match=reason):
        Tagger.train(parse("a/A"), **options)
