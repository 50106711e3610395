"""Files as people save them, read through the library."""

import gzip
from contextlib import suppress

import pytest
from helpers import write
from hypothesis import given, settings
from hypothesis import strategies as st

from hmm_tagger import Tagger, TaggerError, read_tagged
from hmm_tagger.text import formats, lines
from hmm_tagger.text.formats import FORMATS, Layout, Sentence
from hmm_tagger.text.hints import Hints
from hmm_tagger.text.tagged import read_dictionary
from hmm_tagger.text.untagged import read_untagged


def conllu(*rows):
    return "".join(f"{n}\t{w}\t_\t{t}\t{t.lower()}\t_\t_\t_\t_\t_\n" for n, w, t in rows) + "\n"


CLEAN = [[("Le", "D"), ("café", "N"), ("#", "SYM")], [("3/4", "CD"), ("a_b", "JJ|NN")]]
TEXTS = {
    "slash": "Le/D café/N #/SYM\n3/4/CD a_b/JJ|NN\n",
    "underscore": "Le_D café_N #_SYM\n3/4_CD a_b_JJ|NN\n",
    "tabs": "%% a comment\nLe\tD\ncafé\tN\n#\tSYM\n\n3/4\tCD\na_b\tJJ|NN\n\n",
    "conll-2003": "-DOCSTART- -X- O\n\nLe D B\ncafé N I\n# SYM O\n\n3/4 CD O\na_b JJ|NN O\n",
    "hashes": "###/###\nLe/D\ncafé/N\n#/SYM\n###/###\n3/4/CD\na_b/JJ|NN\n###/###\n",
    "conllu": "# text = x\n"
    + conllu(
        ("1-2", "Lecafé", "_"), (1, "Le", "D"), (2, "café", "N"), ("2.1", "x", "V"), (3, "#", "SYM")
    )
    + conllu((1, "3/4", "CD"), (2, "a_b", "JJ|NN")),
}
SAVINGS = {
    "plain": str.encode,
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "crlf twice": lambda text: text.replace("\n", "\r\r\n").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "trailing space": lambda text: text.replace("\n", " \t\n").encode(),
    "leading space": lambda text: text.replace("\n", "\n  ").encode(),
    "doubled spaces": lambda text: text.replace(" ", "  ").encode(),
    "blank lines around": lambda text: ("\n" * 300 + text + "\n\n").encode(),
    "marks after cat": lambda text: ("\ufeff" + text.replace("\n", "\n\ufeff")).encode(),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip twice over": lambda text: (
        gzip.compress(text[:9].encode()) + gzip.compress(text[9:].encode())
    ),
    **{
        name: lambda text, name=name: text.encode(name)
        for name in (
            "utf-8-sig",
            "utf-16",
            "utf-32",
            "utf-16-le",
            "utf-16-be",
            "utf-32-le",
            "utf-32-be",
        )
    },
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("format", TEXTS)
def test_same_result_as_the_clean_file(here, format, saving):
    assert read_tagged(write("file", SAVINGS[saving](TEXTS[format]))) == CLEAN


@pytest.mark.parametrize("saving", ["crlf", "cr", "crlf twice", "utf-16", "gzip twice over"])
@pytest.mark.parametrize("chunk", [1, 2, 5])
def test_chunks_may_end_anywhere(here, monkeypatch, saving, chunk):
    monkeypatch.setattr(lines, "CHUNK", chunk)
    assert read_tagged(write("file", SAVINGS[saving](TEXTS["tabs"]))) == CLEAN


@pytest.mark.parametrize(
    ("text", "options", "pairs"),
    [
        ("3/4/CD\tand/or/CC //SYM #/# a/nn", {}, "3/4 CD,and/or CC,/ SYM,# #,a nn"),
        ("a\xa0b/X c\u2028d/Y", {}, "a\xa0b X,c\u2028d Y"),
        ("a/N_NN b/V_VM", {}, "a N_NN,b V_VM"),
        ("a/N_NN b/V_VM", {"separator": "_"}, "a/N NN,b/V VM"),
        ("a|X b|Y", {"separator": "|"}, "a X,b Y"),
        ("a\tN_NN\nb\tV_VM", {}, "a N_NN,b V_VM"),
        ("the at\ndog nn\n\n", {}, "the at,dog nn"),
        ("the at", {"format": "vertical"}, "the at"),
        ("a a X\nb b Y\n", {"tag_column": 3}, "a X,b Y"),
        ("%%\tSYM\na\t\tX\n", {}, "%% SYM,a X"),
        ("New York\tNNP\nis\tVBZ\n", {}, "New York NNP,is VBZ"),
        (conllu((1, "ủy ban", "N"), (2, "_", "X")), {}, "ủy ban N,_ X"),
        (conllu((1, "a", "N")), {"tag_column": "xpos"}, "a n"),
        (conllu((1, "a", "N")), {"tag_column": 5}, "a n"),
    ],
)
def test_one_sentence(here, text, options, pairs):
    expected = [tuple(pair.rsplit(" ", 1)) for pair in pairs.split(",")]
    assert read_tagged(write("file", text), **options) == [expected]


def test_windows_1252_warns_once(here):
    path = write("file", "a/X\ncafé/N\n“/Q\n".encode("cp1252"))
    with pytest.warns(UserWarning, match=r"^file:2: .*--encoding") as caught:
        assert read_tagged(path) == [[("a", "X")], [("café", "N")], [("“", "Q")]]
    assert len(caught) == 1


def test_a_line_of_no_break_spaces_warns(here):
    with pytest.warns(UserWarning, match=r"^file:1: no-break"):
        assert len(read_tagged(write("file", "\xa0".join(["a/X"] * 5)))[0]) == 1


def test_a_named_encoding_is_strict(here):
    path = write("file", "a/X\nřeč/N\n".encode("iso-8859-2"))
    assert read_tagged(path, encoding="iso-8859-2")[1] == [("řeč", "N")]
    with pytest.raises(TaggerError, match=r"^file:2: not valid utf-8"):
        read_tagged(path, encoding="utf-8")


def test_decomposed_accents_are_looked_up_as_nfc_and_echoed_as_given():
    tagger = Tagger.train([[("café", "N")], [("cafe", "V")], [("x", "V")]] * 5, textbook=True)
    assert tagger.tag(["cafe\u0301"]) == [("cafe\u0301", "N")]


GOOD = "a/D b/N c/V\n"


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (GOOD + "a/D dog\n", 2, "'dog' is not word/TAG"),
        (GOOD + "dog/\n", 2, "'dog/'"),
        (GOOD + "/N\n", 2, "'/N'"),
        ("dog a/D\n", 1, "'dog'"),
        (GOOD * 300 + "dog\n", 301, "'dog'"),
        ("My Corpus\n" + GOOD, 1, "'My'"),
        ("[ a/D b/N ]\nc/V\n[ d/N ]\n", 1, "chunk brackets"),
        ("the dog barks\nthe cat sleeps\n", 1, "not word/TAG"),
        ("the dog barks\n\nthe cat sleeps\n\n", 1, "not word/TAG"),
        ("My Corpus\na\tD\nb\tN\nc\tV\n", 1, "title"),
        ("word\ttag\na\tD\nb\tN\nc\tV\n", 1, "title"),
        ("WORD\tTAG\na\tD\nb\tN\nc\tV\n", 1, "title"),
        ("A title in words\n\na D\nb N\nc V\n", 1, "title"),
        ("a\tD\nb\nc\tV\n", 2, "no tag in column 2"),
        ("a D\nNew York NNP\nc V\n", 2, "3 columns"),
        ("a/D b/N\xa0\n", 1, "not visible"),
        (conllu((1, "a", "_"), (2, "b", "_")), 1, "--tag-column"),
        (conllu((1, "a", "D"), (1, "b", "N")), 2, "blank line"),
        (conllu((1, "a", "D"), (2, "b", "N")).replace("\t", " "), 1, "10 fields"),
        (conllu((1, "a", "D"), (2, "", "N")), 2, "10 fields"),
        ("1\ta\ta\tD\n2\tb\tb\tN\n", 1, "10 fields"),
        ("".join(f"N/w{i}\n" for i in range(2500)), 2001, "swapped"),
        (GOOD + "x" * 100_001 + "/N\n", 2, "characters"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", 3, "binary"),
        ('"a"\t"D"\n"b"\t"N"\n', 1, "quotes"),
        (GOOD.encode() + b"\0\0\0", 2, "binary"),
        ((GOOD * 2).encode("utf-16")[:-1], 2, "not valid"),
    ],
    ids=lambda value: repr(value)[:30],
)
@pytest.mark.filterwarnings("ignore:.*Windows-1252")
def test_faults_name_the_line(here, content, line, cause):
    with pytest.raises(TaggerError, match=cause) as caught:
        read_tagged(write("file", content))
    assert (caught.value.path, caught.value.line) == ("file", line)
    assert str(caught.value).startswith(f"file:{line}: ")


def test_faults_of_the_whole_file(here):
    cut = write("cut.gz", gzip.compress(GOOD.encode() * 99)[:-9])
    for path, cause in [("missing", "check the path"), (here, "give a file"), (cut, "gzip")]:
        with pytest.raises(TaggerError, match=cause):
            read_tagged(path)


def test_an_endless_line_is_refused_before_it_is_all_read(here):
    path = write("bomb.gz", gzip.compress(b"x" * 1_000_000) * 2000)
    with pytest.raises(TaggerError, match=r"bomb.gz:1: .*20,000,000"):
        read_tagged(path)


@pytest.mark.parametrize("text", ["a/X " * 9, "a\tX\n" * 9])
def test_an_endless_sentence_is_refused(here, monkeypatch, text):
    monkeypatch.setattr(formats, "MOST_TOKENS", 5)
    with pytest.raises(TaggerError, match="where sentences end"):
        read_tagged(write("file", text))


PIECES = [
    b"a",
    b"/",
    b"_",
    b"X",
    b" ",
    b"\t",
    b"\n",
    b"\r",
    b"#",
    b"###",
    b"%%",
    b"1",
    b"\xe9",
    b"\0",
]
PIECES += [b"\xff\xfe", b"\xef\xbb\xbf", b"\x1f\x8b", b"\t_" * 4, b"1-2", b"\xc2\xb2", b"\xc2\x85"]


@settings(max_examples=600)
@given(
    st.binary() | st.lists(st.sampled_from(PIECES), max_size=30).map(b"".join),
    st.sampled_from(["auto", *FORMATS]),
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_any_bytes_give_sentences_or_an_error(here, content, format):
    with suppress(TaggerError):
        for sentence in read_tagged(write("file", content), format=format):
            assert sentence
            assert all(w and t and not {*w, *t} & {*"\r\n\t"} for w, t in sentence)
    with suppress(TaggerError):
        layout, sentences = read_untagged("file", Hints(format), Layout("vertical", "\t", 2), {"X"})
        for sentence in sentences:
            written = FORMATS[layout.format].write(sentence, ["X"] * len(sentence.words), layout)
            assert all(sentence.words) and len(written) == len(sentence.lines)
    with suppress(TaggerError):
        assert all(read_dictionary("file", None).values())


words = st.text("aB/_#%1é\xa0\u2028", min_size=1, max_size=4)
texts = st.lists(
    st.lists(st.tuples(words, st.text("NV|$#", min_size=1, max_size=2)), min_size=1), min_size=1
)


@given(
    texts,
    st.sampled_from(
        [Layout(), Layout(separator="_"), Layout("vertical", "\t", 2), Layout("conllu", "\t", 4)]
    ),
)
def test_what_we_write_we_read_back(here, corpus, layout):
    written = []
    for sentence in corpus:
        forms, tags = map(list, zip(*sentence))
        rows = conllu(*((i, w, "_") for i, w in enumerate(forms, 1))).split("\n")[:-1]
        source = Sentence(1, rows, range(len(forms)), forms, [])
        written += FORMATS[layout.format].write(source, tags, layout)
    path = write("file", "\n".join(written))
    assert read_tagged(path, format=layout.format, separator=layout.separator) == corpus
