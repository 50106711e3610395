"""Tests of hmm_tagger/storage/versions.py."""

from pathlib import Path

import pytest
from helpers.samples import WORKED_CORPUS
from helpers.taggers import ignore_held_out_warnings

from hmm_tagger import Tagger

pytestmark = [ignore_held_out_warnings, pytest.mark.usefixtures("here")]

RAW = {"raw": [["a", "new", "dog"]], "iterations": 1}
TEXTBOOK = {"textbook": True}


@pytest.mark.parametrize(
    ("options", "version"),
    [
        ({}, 2),
        ({"smoothing": "one-count", "dictionary": {"fox": ["N"]}}, 2),
        ({**TEXTBOOK, "emission_smoothing": "kneser-ney"}, 2),
        ({**TEXTBOOK, "emission_smoothing": "none"}, 3),
        ({**TEXTBOOK, "smoothing": "interpolation", "weights": [0, 0]}, 3),
        (RAW, 3),
        ({**RAW, "iterations": 0}, 2),
        ({**RAW, "iterations": 0, "smoothing": "witten-bell"}, 3),
        ({**RAW, "smoothing": "add-k"}, 2),
        ({**RAW, "smoothing": "add-k", "raw": [["%"]], "order": 1}, 3),
        ({**RAW, **TEXTBOOK}, 2),
        ({**RAW, **TEXTBOOK, "smoothing": "witten-bell"}, 3),
        ({**RAW, **TEXTBOOK, "smoothing": "modified-kneser-ney"}, 3),
        ({**RAW, **TEXTBOOK, "smoothing": "one-count"}, 3),
    ],
)
def test_only_a_model_that_an_earlier_release_would_misread_is_format_3(options, version):
    Tagger.train(WORKED_CORPUS, [], **options).save("model")
    Tagger.load("model").save("again")
    for name in ("model", "again"):
        assert Path(name).read_bytes().startswith(b"hmm_tagger model %d " % version)
