"""Tests of hmm_tagger/tools/tokenizer/graphemes.py."""

from unicodedata import normalize

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hmm_tagger.tools.tokenizer.graphemes import find_bases, split_graphemes

# Code points, with ÷ at each boundary, worked out from the rules of UAX #29.
RULES = {
    "GB6": "1100 1100 1161 ÷ 1100 AC00 ÷ 1100 AC01",
    "GB7": "AC00 1161 11A8 ÷ AC01 ÷ 1161",
    "GB8": "AC01 11A8 11A8 ÷ 1100",
    "GB9": "0065 0301 0323 ÷ 0645 200C ÷ 0645 200D ÷ 0645",
    "GB9, a keycap and a skin tone": "0031 FE0F 20E3 ÷ 1F44D 1F3FD ÷ 1F44D",
    "GB9, a flag of tags": "1F3F4 E0067 E0062 E007F ÷ 0061",
    "GB9a": "0915 093F ÷ 0BA8 0BBF ÷ 0E19 0E49 0E33 ÷ 0E19",
    "GB9b": "0061 ÷ 0600 0661 ÷ 0662",
    "GB9c": "0928 ÷ 092E ÷ 0938 094D 0924 0947 ÷ 0915 094D 200D 0937 094D ÷ 0061",
    "GB9c does not hold in Tamil": "0B95 0BCD ÷ 0B95",
    "GB11": "1F642 200D 2194 FE0F ÷ 1F469 1F3FD 200D 1F52C ÷ 0061 200D ÷ 1F642",
    "GB12 and GB13": "1F1EB 1F1F7 ÷ 1F1E9 1F1EA ÷ 1F1EB ÷ 0061",
    "GB999": "0301 ÷ 0061 ÷ 002D ÷ 002D ÷ 4E2D",
}


def decode(codes):
    return "".join(chr(int(code, 16)) for code in codes.split())


@pytest.mark.parametrize("rule", RULES)
def test_the_rules_of_the_standard(rule):
    clusters = list(map(decode, RULES[rule].split("÷")))
    assert split_graphemes("".join(clusters)) == clusters
    assert len(find_bases("".join(clusters))) == len(clusters)


@settings(max_examples=300)
@given(
    st.text(st.sampled_from(decode(" ".join(RULES.values()).replace("÷", ""))) | st.characters())
)
def test_normalization_does_not_move_a_boundary(text):
    composed, decomposed = (split_graphemes(normalize(form, text)) for form in ("NFC", "NFD"))
    assert "".join(split_graphemes(text)) == text
    assert [normalize("NFC", cluster) for cluster in decomposed] == composed
