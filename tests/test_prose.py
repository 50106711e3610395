"""Text as people write it: tokens, sentences, capitals and other spellings of a sign."""

import os
import subprocess
import textwrap

import pytest
import reference
from helpers import COMMAND, ENVIRONMENT, ROOT, cli, parse, posix, write
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from test_model import SMALL, all_paths

from hmm_tagger import Tagger, TaggerError


def trained(text, **options):
    """On words with no tags worth the name."""
    return Tagger.train([[(w, "X") for w in x.split()] for x in text.split("\n")], [], **options)


def split(tagger, text):
    return " | ".join(" ".join(words) for words in tagger.tokenize(text))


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
        ("viz odst . 2 a odst . 3 .", "Viz odst. Pět. Dost.", "Viz odst . Pět . | Dost ."),
        ("we can not go .", "We cannot.", "We can not ."),
        ("it is $ 5 or 9 % .", "$3.50 is 12%.", "$ 3.50 is 12 % ."),
        ("it is $5.00 or 9% .", "$3.50 is 12%.", "$3.50 is 12% ."),
    ],
)
def test_the_corpus_decides_how_text_is_cut(corpus, text, expected):
    filler = "\n".join(f"word{c}" for c in "abcdefghijklmnopqrstuvwxyz")
    assert split(trained("\n".join([corpus] * 20 + [filler])), text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("It's late. Go!", "It 's late . | Go !"),
        ('"Why?" she said. "Stop." He did.', '" Why ? " she said . | " Stop . " | He did .'),
        ("(He left.) We stayed...", "( He left . ) | We stayed ..."),
        ("At 10:30, 1,000.5 men", "At 10:30 , 1,000.5 men"),
        ("See http://a.b/c?d=1, or x.y@z.org.", "See http://a.b/c?d=1 , or x.y@z.org ."),
        ("The U.S. team and J. Doe won", "The U.S. team and J . Doe won"),
        ("Wow!!! 👍🏽👨‍👩‍👧🇫🇷🇩🇪 :-) Yes", "Wow !!! 👍🏽 👨‍👩‍👧 🇫🇷 🇩🇪 :-) | Yes"),
        ("A title\r\n \r\nThe dog\r\nbarks", "A title | The dog barks"),
        ("cafe\u0301, हिंदी। हाँ", "cafe\u0301 , हिंदी । | हाँ"),
        (" \n", ""),
    ],
)
def test_what_holds_in_any_corpus(tagger, text, expected):
    assert split(tagger, text) == expected


def test_a_word_may_hold_spaces_if_the_corpus_has_it():
    tagger = Tagger.train([[("ủy ban", "N"), ("họp", "V")]])
    assert tagger.tokenize("Ủy\nban họp, ủy họp") == [["Ủy ban", "họp", ",", "ủy", "họp"]]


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
]
prose = st.lists(st.sampled_from([*PIECES, *" \n\n.,!?\"'’-…()\xa0\t"]) | st.characters()).map(
    "".join
)


@settings(max_examples=400)
@given(prose)
def test_no_character_is_lost_or_changed(tagger, text):
    sentences = tagger.tokenize(text)
    assert all(sentences) and all(word.split() == [word] for x in sentences for word in x)
    assert "".join(word for words in sentences for word in words) == "".join(text.split())


TEXT = "We didn't see the dog, did we? \"It's late,\" she said. The children left (at 10:30)."


@pytest.mark.parametrize("width", [1, 20, 40])
def test_hard_wrapping_changes_nothing(tagger, width):
    wrapped = textwrap.fill(TEXT, width, break_long_words=False)
    assert tagger.tokenize(wrapped) == tagger.tokenize(TEXT) and len(tagger.tokenize(TEXT)) == 3


def test_endless_text_is_cut_into_sentences_of_bounded_size(tagger):
    assert [len(x) for x in tagger.tokenize("dog " * 2500 + "-a" * 9999)] == [1000, 1000, 501]
    with pytest.raises(TaggerError, match="one string"):
        tagger.tokenize(["The", "dog"])


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_the_command_tags_what_the_library_tokenises(here, model, jobs):
    old = ROOT / "tests/format-1/examples.model"
    text = write("text", (TEXT + "\n\n") * 200)
    for path in (model, old):
        tagger = Tagger.load(path)
        lines = [" ".join(map("/".join, x)) + "\n" for x in tagger.tag_sents(tagger.tokenize(TEXT))]
        result = cli("run", text, path, "-", "--format", "prose", "--jobs", jobs)
        assert (result.stdout.decode(), result.stderr) == ("".join(lines) * 200, b"")


def test_prose_as_conllu(model):
    options = ["--format", "prose", "--output-format", "conllu"]
    out = cli("run", "-", model, "-", *options, stdin=b"We  didn't\ngo. Go").stdout.decode()
    rows = [line.split("\t") for line in out.split("\n")]
    assert [row if len(row) == 1 else [*row[:2], row[9]] for row in rows] == [
        ["# sent_id = 1"],
        ["# text = We didn't go."],
        ["1", "We", "_"],
        ["2", "did", "SpaceAfter=No"],
        ["3", "n't", "_"],
        ["4", "go", "SpaceAfter=No"],
        ["5", ".", "_"],
        [""],
        ["# sent_id = 2"],
        ["# text = Go"],
        ["1", "Go", "_"],
        [""],
        [""],
    ]
    assert rows[2] == ["1", "We", "_", "_", "PRP", *"_____"]


@posix
@pytest.mark.parametrize("typed", [False, True])
def test_prose_streams_and_answers_each_typed_line(model, typed):
    keys, stdin = os.openpty() if typed else os.pipe()[::-1]
    command = [*COMMAND, "run", "-", model, "-", "--format", "prose"]
    with subprocess.Popen(command, stdin=stdin, stdout=subprocess.PIPE, env=ENVIRONMENT) as process:
        try:
            for _ in range(2):
                os.write(keys, b"The dog\n" if typed else b"The\ndog\n\n")
                assert process.stdout.readline() == b"The/DT dog/NN\n"
        finally:
            process.kill()
    os.close(keys)
    os.close(stdin)


@pytest.mark.parametrize("change", [str.lower, str.upper, str.title])
def test_capitals_that_say_nothing_are_left_out(change):
    words = change("the cat walks to lisbon").split()
    paths, oracle = (
        all_paths(Tagger.train(SMALL, [], discount=0.6), words),
        reference.Default(SMALL, 0.6),
    )
    best = next(iter(paths))
    assert paths[best] == approx(oracle.score(words, best, cased=False), abs=2e-3)
    assert paths[best] != approx(oracle.score(words, best), abs=0.1)


def test_capitals_count_where_they_vary(tagger):
    assert tagger.tag("We met Zorb .".split())[2] == ("Zorb", "NNP")
    assert tagger.tag("We Saw The Zorb .".split())[3] == ("Zorb", "NN")


PENN = "``/OPEN it/P 's/V -LRB-/L fine/J -RRB-/R --/DASH .../DOTS ''/CLOSE ?/Q\n"
TYPESET = "“/OPEN it/P ’s/V (/L ﬁne/J )/R —/DASH …/DOTS ”/CLOSE ？/Q\n"
STRAIGHT = '"/OPEN ＩＴ/P ʼs/V [/L fine/J ]/R –/DASH …/DOTS "/CLOSE ?/Q\n'


@pytest.mark.parametrize("corpus", [PENN, TYPESET])
@pytest.mark.parametrize("text", [PENN, TYPESET, STRAIGHT])
def test_an_unseen_sign_takes_the_place_of_a_seen_one(corpus, text):
    """At order 1, only the word can tell its tag."""
    (sentence,) = parse(text.strip())
    tagger = Tagger.train(parse(corpus * 5), [], order=1, unknown="single")
    assert tagger.tag([word for word, _ in sentence]) == sentence


def test_a_lone_straight_quote_at_the_end_closes():
    tagger = Tagger.train(parse(PENN * 5), [], order=1, unknown="single")
    assert [tagger.tag(words)[words.index('"')][1] for words in (['"', "it"], ["it", '"'])] == [
        "OPEN",
        "CLOSE",
    ]


def test_a_seen_sign_and_the_textbook_model_stay_as_they_are():
    corpus = parse("(/A\n-LRB-/B\n-LRB-/B\nx/C\ny/C\nz/C\n.../D")
    assert Tagger.train(corpus, [], order=1).tag(["(", "…"]) == [("(", "A"), ("…", "D")]
    textbook = Tagger.train(corpus, [], textbook=True)
    assert textbook.emission("…", "D") == textbook.emission("new", "D")
