"""Tests of hmm_tagger/tools/tokenizer/word_splitting.py."""

from unicodedata import category, normalize

import pytest
from helpers.taggers import tokenized, trained_on_treebank
from hypothesis import given, settings
from hypothesis import strategies as st

from hmm_tagger import Tagger
from hmm_tagger.tools.tokenizer.graphemes import split_graphemes
from hmm_tagger.tools.tokenizer.word_splitting import INVISIBLE, split_chunks


def trained(text, **options):
    """On words with no tags worth the name."""
    return Tagger.train([[(w, "X") for w in x.split()] for x in text.split("\n")], [], **options)


@pytest.mark.parametrize(
    ("corpus", "text", "expected"),
    [
        ("I do n't know , he ca n't .", "Don't, we needn't.", "Do n't , we need n't ."),
        ("I don't know , he can't .", "Don't, we can't.", "Don't , we can't ."),
        ("l' eau et l' air , aujourd'hui .", "L’été, aujourd’hui.", "L’ été , aujourd’hui ."),
        ("a well - read man - child .", "A far-flung isle.", "A far - flung isle ."),
        (
            "\n".join(f"a well-rea{c} man ." for c in "dlmnprst"),
            "A long-lost isle.",
            "A long-lost isle .",
        ),
        ("Dr. No met Mr. Big .", "Mr. No left. Dr. Big.", "Mr. No left . | Dr. Big ."),
        ("viz odst . 2 a odst . 3 .", "Viz odst. 2.", "Viz odst . 2 ."),
        ("we can not go .", "We cannot.", "We can not ."),
        ("it is $ 5 or 9 % .", "$3.50 is 12%.", "$ 3.50 is 12 % ."),
        ("it is $5.00 or 9% .", "$3.50 is 12%.", "$3.50 is 12% ."),
    ],
)
def test_the_corpus_decides_how_text_is_cut(corpus, text, expected):
    filler = "\n".join(f"word{c}" for c in "abcdefghijklmnopqrstuvwxyz")
    assert tokenized(trained("\n".join([corpus] * 20 + [filler])), text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("It's late. Go!", "It 's late . | Go !"),
        ('"Why?" she said. "Stop." He did.', '" Why ? " she said . | " Stop . " | He did .'),
        ("(He left.) We stayed...", "( He left . ) | We stayed ..."),
        ("At 10:30, 1,000.5 men", "At 10:30 , 1,000.5 men"),
        ("See http://a.b/c?d=1, or x.y@z.org.", "See http://a.b/c?d=1 , or x.y@z.org ."),
        ("The U.S. team and J. Doe won", "The U.S. team and J. Doe won"),
        ("Wow 👍🏽👨‍👩‍👧🇫🇷🇩🇪 :-) yes!!!", "Wow 👍🏽 👨‍👩‍👧 🇫🇷 🇩🇪 :-) yes !!!"),
        (
            "It shut. 'Who?' she said. 'Me.' He sat.",
            "It shut . | ' Who ? ' she said . | ' Me . ' | He sat .",
        ),
        ('It is 30" wide. "Buy it." We paid.', 'It is 30 " wide . | " Buy it . " | We paid .'),
        (
            "It shut.[1] We left.[2][3] He sat.",
            "It shut . [ 1 ] | We left . [ 2 ] [ 3 ] | He sat .",
        ),
        ("It is **very good.** We left.", "It is ** very good . ** | We left ."),
        ("It went on . . . and on.", "It went on . . . and on ."),
        ("1. Boil the water. 2. Add it.", "1 . Boil the water . | 2 . Add it ."),
        ("See http://a.org/Bank_(river) now", "See http://a.org/Bank_(river) now"),
        ("[a](http://a.com),[b](http://b.org)", "[ a ] ( http://a.com ) , [ b ] ( http://b.org )"),
        ("We left be\xadcause.\u200e He\u200bsat.\u200b", "We left because . | He sat ."),
        ("A title\r\n \r\nThe dog\r\nbarks", "A title | The dog barks"),
        ("cafe\u0301, हिंदी। हाँ", "cafe\u0301 , हिंदी । | हाँ"),
        ("ที่\u200bนี่\u200bมี\u200bแมว 12\u200bdogs", "ที่ นี่ มี แมว 12 dogs"),
        ("See http://a.org/\u200bb/\u200b\u200bc now", "See http://a.org/b/c now"),
        ("See #नमस्ते, @தமிழ்", "See #नमस्ते , @தமிழ்"),
        ("See #cafe\u0301 E\u0301.U. now", "See #cafe\u0301 E\u0301.U. now"),
        ("No🙂\u200d↔\ufe0f🙂", "No 🙂\u200d↔\ufe0f 🙂"),
        (
            "See https://a.org/é—then www.b.org… x@c.org، ok",
            "See https://a.org/é — then www.b.org … x@c.org ، ok",
        ),
        ("See https://a.org/x। We left।", "See https://a.org/x । | We left ।"),
        ("It was cross--even so--x@y.org--no", "It was cross -- even so -- x@y.org -- no"),
        (" \n", ""),
    ],
)
def test_splitting_rules_that_do_not_depend_on_the_corpus(tagger, text, expected):
    assert tokenized(tagger, text) == expected


def test_a_bracket_that_closes_an_open_one_is_not_read_as_an_emoticon():
    tagger = trained("\n".join(["so ;) ( I think ) we left ;)"] * 20))
    assert tagger.tokenize("so (I think;) we left;)")[0][3:] == "think ; ) we left ;)".split()
    assert tokenized(tagger, "so :( I think;)").endswith("think ;)")
    assert tokenized(tagger, "so (I\n\nthink;)").endswith("think ;)")


def test_a_word_is_not_cut_because_its_halves_are_words():
    tagger = trained("\n".join(["a cute dog sat in it ."] * 50))
    assert tokenized(tagger, "It is acute satin.") == "It is acute satin ."


PIECES = [
    "a",
    "The",
    "n't",
    "it's",
    "U.S",
    "3",
    "x@y.z",
    "http://",
    ":-)",
    "😀",
    "\u200d",
    "\u0301",
    "é",
    "#नमस्ते",
    "한",
    "ש\u05b8",
    "\u200b",
    "\u0600",
    "1\ufe0f\u20e3",
    "--",
    ";)",
]
prose = st.lists(st.sampled_from([*PIECES, *" \n\n.,!?\"'’-…()\xa0\t"]) | st.characters()).map(
    "".join
)


@settings(max_examples=400)
@given(prose)
def test_no_visible_character_is_lost_or_changed(tagger, text):
    sentences, text = tagger.tokenize(text), INVISIBLE.sub("", text)
    assert all(sentences) and all(word.split() == [word] for x in sentences for word in x)
    assert "".join(word for words in sentences for word in words) == "".join(text.split())


@settings(max_examples=300)
@given(prose)
def test_no_token_starts_inside_a_grapheme_cluster(tagger, text):
    for chunk in split_chunks(text):
        words = [word for sentence in tagger.tokenize(chunk) for word in sentence]
        assert not any(category(word[0]).startswith("M") for word in words[1:])
        assert [x for word in words for x in split_graphemes(word)] == split_graphemes(chunk)


@settings(max_examples=300)
@given(prose)
def test_composed_and_decomposed_text_split_alike(tagger, text):
    composed, decomposed = (tokenized(tagger, normalize(form, text)) for form in ("NFC", "NFD"))
    assert normalize("NFD", composed) == normalize("NFD", decomposed)


@pytest.mark.parametrize("mark", ["\u0301", "\u05b8"])
def test_an_optional_mark_does_not_change_the_cut(here, mark):
    tagger = trained_on_treebank()
    marked = f"Va a{mark}l mare. Vuole ca{mark}ntarlo."
    assert tokenized(tagger, marked) == f"Va a il mare . | Vuole ca{mark}ntar lo ."


@pytest.mark.parametrize("joiner", ["\u200c", "\u200d"])
def test_a_joiner_is_part_of_its_word(tagger, joiner):
    word = f"می{joiner}روم"
    assert tagger.tokenize(f"We saw {word}.") == [["We", "saw", word, "."]]


@pytest.mark.parametrize("control", "\x01\x07\x1b\x7f\x9f")
def test_a_control_character_is_dropped(tagger, control):
    assert tokenized(tagger, f"We will {control} sw{control}im.") == "We will swim ."
    assert tokenized(tagger, "We\x0cwill\x85swim.") == "We will swim ."
