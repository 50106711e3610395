"""Tests of hmm_tagger/checks.py: a caller's strings and numbers need not be Python's own."""

from enum import Enum, IntEnum
from fractions import Fraction
from pathlib import Path

import pytest
from helpers.samples import SMALL

from hmm_tagger import KneserNey, Tagger, TaggerError

pytestmark = pytest.mark.usefixtures("here")


class Text(str):
    pass


def make_enum(text):
    return Enum("Names", {"member": text}, type=str).member


def make_int_enum(number):
    return IntEnum("Numbers", {"member": number}).member


@pytest.fixture(params=["subclasses", "enums", "numpy"])
def types(request):
    """Other types for strings, whole numbers and fractions."""
    if request.param == "numpy":
        numpy = pytest.importorskip("numpy")
        return numpy.str_, numpy.uint8, numpy.float32
    return Text if request.param == "subclasses" else make_enum, make_int_enum, Fraction


def train_and_save(text, integer, real):
    corpus = [[(text(w), text(t)) for w, t in sentence] for sentence in SMALL[-7:]]
    options = {"order": integer(2), "rare": integer(3), "discount": real(0.5)}
    dictionary = {text("zorb"): [text("NEW")]}
    tagger = Tagger.train(
        corpus, [], smoothing=text("kneser-ney"), dictionary=dictionary, **options
    )
    tagger.save("model")
    listed = tagger.with_dictionary({text("cat"): [text("VBZ")]})
    words = [text("A"), text("cat"), (text("zorb"), text("NN"))]
    paths = listed.tag(words, keep_tags=True, n_best=integer(2))
    return Path("model").read_bytes(), paths, tagger.emission(text("cat"), text("IN"))


def test_other_types_give_the_same_model_and_tags(types):
    assert train_and_save(*types) == train_and_save(str, int, float)


def test_kneser_ney_takes_other_types_of_counts(types):
    def smooth(integer, real):
        counts = {("a", "b"): integer(200), ("a", "c"): integer(100), ("b", "c"): real(0.5)}
        return KneserNey(counts, real(0.75)).probability("c", ("a",))

    assert smooth(*types[1:]) == smooth(int, float)


@pytest.mark.parametrize("order", [True, 2.0, "2"])
def test_an_order_must_still_be_a_whole_number(order):
    with pytest.raises(TaggerError, match="whole number"):
        Tagger.train(SMALL, [], order=order)
