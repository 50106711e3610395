"""Text as people write it: tokens, sentences, capitals and other spellings of a sign."""

import gc
import itertools
import os
import subprocess
import textwrap

import pytest
import reference
from helpers import (
    COMMAND,
    ENVIRONMENT,
    ROOT,
    SMALL,
    all_paths,
    cli,
    parse,
    posix,
    tokenized,
    write,
)
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import Tagger, TaggerError
from hmm_tagger.model.search import DECODERS
from hmm_tagger.text.lines import LineStream
from hmm_tagger.tools.tokenizer.lattice import Path
from hmm_tagger.tools.tokenizer.tokenizer import Reader
from hmm_tagger.tools.tokenizer.word_splitting import INVISIBLE
from hmm_tagger.trained import load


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
        (" \n", ""),
    ],
)
def test_what_holds_in_any_corpus(tagger, text, expected):
    assert tokenized(tagger, text) == expected


def test_a_word_is_not_cut_because_its_halves_are_words():
    tagger = trained("\n".join(["a cute dog sat in it ."] * 50))
    assert tokenized(tagger, "It is acute satin.") == "It is acute satin ."


def test_a_stop_is_whatever_ends_the_sentences_of_the_corpus():
    tagger = Tagger.train(parse("Ka/N lo/V ¤/S\nMi/N su/V ka/N ¤/S\n" * 20), [])
    assert tokenized(tagger, "Mi lo¤ Ka su mi¤ Ka lo¤") == "Mi lo ¤ | Ka su mi ¤ | Ka lo ¤"


def test_an_end_with_no_stop_needs_good_evidence():
    corpus = "We/P met/V Ann/N\n" * 30 + "Lee/N left/V\n" * 30 + "We/P met/V Ann/N Lee/N ./S\n" * 3
    tagger = Tagger.train(parse(corpus), [])
    assert tokenized(tagger, "We met Ann Lee") == "We met Ann Lee"
    assert tokenized(tagger, "We met Ann We met Ann") == "We met Ann | We met Ann"


PLAIN = "The dog barks. Zed left! We saw it, and he ran."


@pytest.mark.parametrize(
    "options", [{"textbook": True}, {"order": 1}, {"order": 2}, {"smoothing": "none"}]
)
def test_a_model_that_knows_less_ends_a_sentence_at_a_stop_before_a_capital(train, options):
    sentences = Tagger.train(train, [], **options).tokenize(PLAIN)
    assert [words[0] for words in sentences] == ["The", "Zed", "We"]


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("tests/data/format-?/*.model")), ids=lambda path: path.name
)
def test_so_does_a_released_model(path):
    assert [words[0] for words in Tagger.load(path).tokenize(PLAIN)] == ["The", "Zed", "We"]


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
def test_no_visible_character_is_lost_or_changed(tagger, text):
    sentences, text = tagger.tokenize(text), INVISIBLE.sub("", text)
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
    old = ROOT / "tests/data/format-1/examples.model"
    text = write("text", (TEXT + "\n\n") * 200)
    for path in (model, old):
        tagger = Tagger.load(path)
        lines = [" ".join(map("/".join, x)) + "\n" for x in tagger.tag_sents(tagger.tokenize(TEXT))]
        result = cli("run", text, path, "-", "--format", "prose", "--jobs", jobs)
        assert (result.stdout.decode(), result.stderr) == ("".join(lines) * 200, b"")


@pytest.mark.parametrize("decoder", DECODERS)
def test_any_decoder_tags_the_same_words(model, decoder):
    tagger = Tagger.load(model)
    options = ["--format", "prose", "--decoder", decoder]
    out = cli("run", "-", model, "-", *options, stdin=TEXT.encode()).stdout.decode()
    assert parse(out.strip()) == tagger.tag_sents(tagger.tokenize(TEXT), decoder=decoder)


def test_with_a_sentence_a_line_none_is_split_or_joined(model):
    text = b"It's late. Go!\nthe dog\n\nbarks, and\n"
    out = cli("run", "-", model, "-", "--format", "sentences", stdin=text).stdout.decode()
    lines = [" ".join(word for word, _ in pairs) for pairs in parse(out)]
    assert lines == ["It 's late . Go !", "the dog", "", "barks , and", ""]


def test_a_book_with_no_blank_line_is_read_a_few_words_at_a_time(model):
    read = []

    def lines():
        for number, word in enumerate(itertools.cycle(["The", "dog", "barks."]), 1):
            read.append(word)
            yield number, word

    sentences = itertools.islice(Reader(load(model).model).paragraphs(lines()), 2000)
    for done, sentence in enumerate(sentences, 1):
        assert sentence.words == ["The", "dog", "barks", "."] and len(read) <= 3 * done + 4
    assert done == 2000
    assert sum(isinstance(x, Path) for x in gc.get_objects()) < 200


@posix
def test_a_pipe_gets_a_sentence_before_its_line_has_ended(model):
    command = [*COMMAND, "run", "-", model, "-", "--format", "prose"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, env=ENVIRONMENT, **pipes) as process:
        try:
            os.write(process.stdin.fileno(), b"We left. The dog is very ")
            assert process.stdout.readline() == b"We/PRP left/VBD ./.\n"
        finally:
            process.kill()


def test_prose_as_conllu(model):
    options = ["--format", "prose", "--output-format", "conllu"]
    out = cli("run", "-", model, "-", *options, stdin=b"We  didn't\ngo. Go").stdout.decode()
    rows = [line.split("\t") for line in out.split("\n")]
    assert [row if len(row) == 1 else [*row[:2], row[9]] for row in rows] == [
        ["# newpar"],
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
    assert rows[3] == ["1", "We", "_", "_", "PRP", *"_____"]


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


def test_jobs_keep_all_of_a_paragraph_of_many_lines(here, model):
    text = write("text", "We left.\n\n" + "The dog barks.\n" * 2500 + "\nWe left.\n")
    out = cli("run", text, model, "-", "--format", "prose", "--jobs", "2").stdout.decode()
    words = [" ".join(word for word, _ in sentence) for sentence in parse(out.strip())]
    assert words == ["We left .", *["The dog barks ."] * 2500, "We left ."]


@pytest.mark.parametrize("joiner", ["\u200c", "\u200d"])
def test_a_joiner_is_part_of_its_word(tagger, joiner):
    word = f"می{joiner}روم"
    assert tagger.tokenize(f"We saw {word}.") == [["We", "saw", word, "."]]


@pytest.mark.parametrize("size", range(1, 12))
def test_the_end_of_a_read_is_no_paragraph_break(here, monkeypatch, size):
    monkeypatch.setattr("hmm_tagger.text.lines.CHUNK", size)
    text = "The dog \nbarks at \nthe  \ncat\n\nWe left \n"
    lines = list(LineStream(write("text", text), prose=True, wraps=True))
    assert [number for number, line in lines if not line.strip()] == [5]
    assert " ".join(line for _, line in lines).split() == text.split()
