"""The assignment's format is never taken for another, and a guess never discards a word."""

import pytest
from helpers import parse, write
from hypothesis import example, given, settings
from hypothesis import strategies as st

from hmm_tagger import read_tagged

pytestmark = pytest.mark.usefixtures("here")

# Each of these is a sign of some other format.
AWKWARD = [
    *'1 2 3 1-2 1,000 ===== = *x* [ ] ( ) (S (NP ((  )) { , ; # ## %% _ . ! " <s> </s>'.split(),
    *'DT NN word pos tag id form word,pos 1,The sep=, -DOCSTART- ["a", The dog a<b>'.split(),
]
TAGS = ["DT", "NN", ".", ",", "#", "(", ")", "=", "_", "1", "pos", "SYM"]
awkward_pairs = st.tuples(st.sampled_from(AWKWARD), st.sampled_from(TAGS))


@settings(max_examples=400)
@given(st.lists(st.lists(awkward_pairs, max_size=10), min_size=1, max_size=12))
@example(parse("Hello/UH all/DT\nKind/JJ regards/NNS\n=====/SYM Earlier/JJR"))
@example(parse("a/DT\nb/NN\n\n" * 11 + "a/DT b/NN"))
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_slash_text_is_read_back_as_exactly_its_sentences(corpus):
    text = "".join(" ".join(map("/".join, sentence)) + "\n" for sentence in corpus)
    assert read_tagged(write("train", text)) == [sentence for sentence in corpus if sentence]


def test_a_tagged_rule_is_a_word_beside_a_bad_token_and_in_penn_text():
    with pytest.warns(UserWarning, match="left out 1 sentence"):
        found = read_tagged(write("train", "a/D\n=====/S b/N\nc/V\nd/D oops\n"), skip_bad=True)
    assert found == parse("a/D\n=====/S b/N\nc/V")
    assert read_tagged(write("train", "[ a/D ]\n=====/S b/N\n")) == parse("a/D =====/S b/N")


@pytest.mark.parametrize(
    ("usual", "stray", "cause"),
    [("a/D b/N\n", "=====\n", "Penn text"), ("a/D\n./.\n", "a/D b/N\n", "several tokens")],
)
def test_one_line_that_decides_where_sentences_end_is_named(usual, stray, cause):
    line = 30 * usual.count("\n") + 1
    with pytest.warns(UserWarning, match=f"^train:{line}: .*{cause}"):
        read_tagged(write("train", usual * 30 + stray + usual))
