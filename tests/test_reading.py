"""Files as people save them, read through the library."""

from hmm_tagger import Tagger


def test_decomposed_accents_are_looked_up_as_nfc_and_echoed_as_given():
    tagger = Tagger.train([[("café", "N")], [("cafe", "V")], [("x", "V")]] * 5, textbook=True)
    assert tagger.tag(["cafe\u0301"]) == [("cafe\u0301", "N")]
