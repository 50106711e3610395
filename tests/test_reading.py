"""Files as people save them, read through the library."""

import csv
import gzip
import itertools
from contextlib import suppress
from pathlib import Path

import pytest
from helpers import CLEAN, GOOD, SAVINGS, TEXTS, conllu, parse, write
from hypothesis import example, given, settings
from hypothesis import strategies as st

from hmm_tagger import Tagger, TaggerError, read_tagged
from hmm_tagger.text import sentences, tagged
from hmm_tagger.text.dictionary import read_dictionary
from hmm_tagger.text.layout import FORMATS, Habits, Hints, Layout
from hmm_tagger.text.sentences import Sentence
from hmm_tagger.text.untagged import read_untagged
from hmm_tagger.text.writers import converted, output_layout, with_tags


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("format", TEXTS)
def test_same_result_as_the_clean_file(here, format, saving):
    assert read_tagged(write("file", SAVINGS[saving](TEXTS[format]))) == CLEAN


@pytest.mark.parametrize("saving", ["crlf", "cr", "crlf twice", "utf-16", "gzip twice over"])
@pytest.mark.parametrize("chunk", [1, 2, 5])
def test_chunks_may_end_anywhere(here, monkeypatch, saving, chunk):
    monkeypatch.setattr("hmm_tagger.text.lines.CHUNK", chunk)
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
        (conllu((1, "a", "N+%")), {"tag_column": "xpos,UPOS,feats"}, "a n%2B%25+N%2B%25+_"),
        (conllu((1, "a", "N")), {"tag_column": ["upos", 5], "word_column": "lemma"}, "_ N+n"),
        ("<s>\tX\n</s>\t</s>\n", {}, "<s> X,</s> </s>"),
        ("<s>/X </s>/Y", {}, "<s> X,</s> Y"),
        ("a\tD\tx\nb\tN\tx\tmore\nc\tV\n", {}, "a D,b N,c V"),
        ("The\tthe\tD\ncats\tcat\tN\nslept\tsleep\tV\n", {}, "The D,cats N,slept V"),
        ("a : D\nb : N\n", {}, "a D,b N"),
        ("10 CD B\n30 CD I\n", {}, "10 CD,30 CD"),
        ("1\tCD\n2\tCD\n", {}, "1 CD,2 CD"),
        ("1\tCD\tB\n2\tCD\tI\n", {"word_column": 1}, "1 CD,2 CD"),
        ("D\ta\nN\tb\n", {"word_column": 2}, "a D,b N"),
        ("D\ta\nN\tb\n", {"tag_column": 1}, "a D,b N"),
        ("Wort,Art\na,D\n", {"word_column": "wort", "tag_column": "Art"}, "a D"),
        ('word,pos\n"""",Q\n"a ""b""",N\n', {}, '" Q,a "b" N'),
        ("word,pos\na,D\nword,pos\nb,N\n", {}, "a D,b N"),
        ("word\tNN\tword\nform\tVB\tform\n", {}, "word NN,form VB"),
    ],
)
def test_one_sentence(here, text, options, pairs):
    expected = [tuple(pair.rsplit(" ", 1)) for pair in pairs.split(",")]
    assert read_tagged(write("file", text), **options) == [expected]


def test_windows_1252_warns_once(here):
    path = write("file", "a/X\ncafé/N\n“/Q\n".encode("cp1252"))
    with pytest.warns(UserWarning, match=r"^file:2: .*give encoding") as caught:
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


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (GOOD + "a/D dog\n", 2, "'dog' is not word/TAG"),
        (GOOD + "dog/\n", 2, "'dog/'"),
        (GOOD + "/N\n", 2, "'/N'"),
        ("dog a/D\n", 1, "'dog'"),
        (GOOD * 300 + "dog\n", 301, "'dog'"),
        ("My Corpus\n" + GOOD, 1, "'My'"),
        ("[ a/D b/N ]\nc/V\n[ d ]\n", 3, "'d' is not"),
        ("(S (D a))\n(S (D a)\n (N b)\n", 2, "never closed"),
        ("(S (D a))\n(S (D a) b)\n", 2, "'b' is not"),
        ("a\\D b\\N\n", 1, "separator="),
        ("the D cat N ran V\na D dog N\nwe P all D left V . .\n", 1, "alternate"),
        ("text,tags\n" + "a b,\"['D', 'N']\"\n" * 3, 1, "as a list"),
        ('word,pos\na,D\n"b,N\nc,V\n', 3, "quotes"),
        ("word,pos\na,D\nb,\n", 3, "no tag in column pos"),
        ("word,pos,ner\na,D,O\n,,,D,O\n", 3, "not a word"),
        ("word,pos\na,CD\n1,000,CD\n", 3, "3 columns"),
        ("a\tN\nNew\tYork\tN\n", 2, "3 columns"),
        ("the dog barks\nthe cat sleeps\n", 1, "not word/TAG"),
        ("the dog barks\n\nthe cat sleeps\n\n", 1, "not word/TAG"),
        ("My Corpus\na\tD\nb\tN\nc\tV\n", 1, "title"),
        ("Wort\tArt\na\tD\nb\tN\nc\tV\n", 1, "title"),
        ("A title in words\n\na D\nb N\nc V\n", 1, "title"),
        ("Notes\n\nword,pos\na,D\nb,N\n", 1, "title"),
        ("a\tD\nb\nc\tV\n", 2, "no tag in column 2"),
        ("a D\nNew York NNP\nc V\n", 2, "3 columns"),
        ("a/D b/N\xa0\n", 1, "not visible"),
        (conllu((1, "a", "_"), (2, "b", "_")), 1, "no tag in column upos"),
        (conllu((1, "a", "X")).replace("X", "_"), 1, "give tag_column='xpos'"),
        (conllu((1, "a", "D"), (1, "b", "N")), 2, "blank line"),
        (conllu((1, "a", "D"), (2, "b", "N")).replace("\t", " "), 1, "10 fields"),
        (conllu((1, "a", "D"), (2, "", "N")), 2, "10 fields"),
        ("".join(f"N/w{i}\n" for i in range(2500)), 2001, "swapped"),
        (GOOD + "x" * 100_001 + "/N\n", 2, "characters"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", 3, "binary"),
        ('"a" "D"\n"b" "N"\n', 1, "quotes"),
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
    for path, cause in [("missing", "check the path"), (cut, "gzip")]:
        with pytest.raises(TaggerError, match=cause):
            read_tagged(path)


def test_an_endless_line_is_refused_before_it_is_all_read(here):
    path = write("bomb.gz", gzip.compress(b"x" * 1_000_000) * 2000)
    with pytest.raises(TaggerError, match=r"bomb.gz:1: .*20,000,000"):
        read_tagged(path)


@pytest.mark.parametrize("text", ["a/X " * 9, "a\tX\n" * 9])
def test_an_endless_sentence_is_refused(here, monkeypatch, text):
    monkeypatch.setattr(sentences, "MOST_TOKENS", 5)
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
PIECES += [b",", b'"', b"(", b")", b"<s>", b"</s>", b"[", b"=====", b"word", b"pos", b"2", b"."]
PIECES += [b"# global.columns = ", b"ID", b"\n1\ta", b"\n2\tb"]


@settings(max_examples=600)
@given(
    st.binary() | st.lists(st.sampled_from(PIECES), max_size=30).map(b"".join),
    st.sampled_from(["auto", *FORMATS]),
)
@example(b"1\ta" + b"\t_" * 8, "auto")
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_any_bytes_give_sentences_or_an_error(here, content, format):
    with suppress(TaggerError):
        for sentence in read_tagged(write("file", content), format=format):
            assert sentence
            assert all(w and t and not {*w, *t} & {*"\r\n\t"} for w, t in sentence)
    habits = Habits(Layout("vertical", "\t", tags=[2]), {"X"}, lambda word: False)
    with suppress(TaggerError):
        layout, found = read_untagged("file", Hints(format), habits)
        for sentence in found if layout.format not in ("penn", "prose") else ():
            out = output_layout(layout, None, Hints(format), habits)
            written = with_tags(sentence, ["X"] * len(sentence.words), out)
            assert all(sentence.words) and len(written) == len(sentence.lines)
    with suppress(TaggerError):
        assert all(x.word and x.tag for x in read_dictionary("file", None, Layout()))


words = st.text('aB/_#%1é,"<>\xa0\u2028', min_size=1, max_size=4)
pairs = st.tuples(words, st.text("NV|$#,+", min_size=1, max_size=2))
texts = st.lists(st.lists(pairs, min_size=1), min_size=1)
NO_HABITS = Habits(Layout(), set(), lambda word: False)


@given(texts, st.sampled_from(["slash", "vertical", "conllu"]))
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_what_we_write_we_read_back(here, corpus, format):
    if format == "conllu":  # where white space cannot end a form
        corpus = [[("a".join(w.split()) or "a", t) for w, t in x] for x in corpus]
    layout = output_layout(Layout("penn"), format, Hints(), NO_HABITS)
    given = [Sentence(1, [], [], [w for w, _ in x], [], []) for x in corpus]
    laid_out = zip(converted(given, Layout(), layout, ""), corpus)
    written = [line for x, tags in laid_out for line in with_tags(x, [t for _, t in tags], layout)]
    path = write("file", "\n".join(written))
    assert read_tagged(path, format=format, separator=layout.separator) == corpus


@given(texts, st.sampled_from(",;\t"))
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_csv_that_we_tag_we_read_back(here, corpus, delimiter):
    with open("file", "w", encoding="utf-8", newline="") as file:
        rows = [(n, w, "a note") for n, sentence in enumerate(corpus) for w, _ in sentence]
        csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_ALL).writerows(
            [("sentence", "word", "note"), *rows]
        )
    layout, found = read_untagged("file", Hints(), NO_HABITS)
    written = [
        line for x, y in zip(found, corpus) for line in with_tags(x, [t for _, t in y], layout)
    ]
    assert read_tagged(write("file", "\n".join(written)), format="csv") == corpus


STOPS = 'a/D b/N ./.\n"/Q c/V ?/. !/. "/Q\nd/N .../: e/V ./. )/P\n' * 3


@pytest.mark.parametrize("separator", ["/", "\t", ","])
def test_with_no_marks_final_punctuation_ends_a_sentence(here, separator):
    rows = [
        token.replace("/", separator).replace('"', '""""' if separator == "," else '"')
        for token in STOPS.split()
    ]
    with pytest.warns(UserWarning, match="final punctuation") as caught:
        assert read_tagged(write("file", "\n".join(rows))) == parse(STOPS.strip())
    assert len(caught) == 1


def test_a_long_first_sentence_is_not_split(here):
    assert len(read_tagged(write("file", "a\tD\n.\t.\n" * 300 + "\nb\tN\n"))) == 2


def test_a_folder_is_its_files_in_name_order(here):
    (here / "corpus/b").mkdir(parents=True)
    for name, text in {"c": "c\tC\n", "b/1": "b/B", "a": "a/A", ".hidden": "\0", "d": ""}.items():
        write(f"corpus/{name}", text)
    assert read_tagged("corpus") == parse("a/A\nb/B\nc/C")
    write("corpus/b/1", "b/B\nb/B b/B oops")
    with pytest.raises(TaggerError) as caught:
        read_tagged("corpus")
    assert (Path(caught.value.path), caught.value.line) == (Path("corpus/b/1"), 2)


@pytest.mark.parametrize(
    ("good", "bad", "places"),
    [(GOOD, "a/D b/\n", "line 4, line 8"), ("a\tD\n\n", "a\tD\nb\n\n", "line 8, line 17")],
)
def test_a_few_bad_sentences_are_named_together_or_left_out(here, good, bad, places):
    path = write("file", (good * 3 + bad) * 2)
    with pytest.raises(TaggerError, match=f"2 sentences .* {places}.* skip_bad=True"):
        read_tagged(path)
    with pytest.warns(UserWarning, match=f"left out 2 sentences .* {places}"):
        assert read_tagged(path, skip_bad=True) == read_tagged(write("good", good * 6))


def test_skipping_is_offered_only_if_it_would_help(here):
    for options in ({}, {"skip_bad": True}):
        with pytest.raises(TaggerError, match="give tagged text") as caught:
            read_tagged(write("file", "no tags here\nnor here\n"), **options)
        assert "skip" not in str(caught.value)


@pytest.mark.parametrize(
    ("token", "options", "cause"),
    [
        ("{w}/{t}/{w} ", {}, "three fields"),
        ("{w}/X ", {}, "every word has the tag 'X'"),
        ("{w}\t:\t{t}\n", {"tag_column": 2}, "wrong column"),
        ("{w}\t{lemma}\n", {}, "such as a lemma"),
        ("doc1\t{w}\t{t}\n", {}, "words repeat|far more tags"),
        ("doc1\t{t}\t{w}\n", {}, "give word_column"),
        ("{t}/{w} ", {}, "swapped"),
        ("[{w}/{t} {w}/{t}]NP ", {}, "half a pair of brackets"),
        ('{w}\t{t}\n""""\t.\n', {}, "format='csv'"),
    ],
)
def test_a_convincing_wrong_reading_gets_a_warning(here, train, token, options, cause):
    text = "\n".join(
        "".join(token.format(w=w, t=t, lemma=w.lower()[:4]) for w, t in sentence)
        for sentence in train
    )
    with pytest.warns(UserWarning, match=cause):
        read_tagged(write("file", text), **options)


def test_too_many_tags_are_blamed_on_the_likely_cause(here):
    with pytest.raises(TaggerError, match="three fields"):
        read_tagged(write("file", "".join(f"w{i % 1500}/N/l{i}\n" for i in range(2500))))


def test_the_size_of_a_corpus_is_limited(here, monkeypatch):
    monkeypatch.setattr(tagged, "MOST_TOKENS", 10)
    with pytest.raises(TaggerError, match=r"^file:4: .*over 10 tokens"):
        read_tagged(write("file", GOOD * 9))
    with pytest.raises(TaggerError, match="over 10 tokens"):
        Tagger.train(itertools.repeat([("a", "D")]))


@pytest.mark.parametrize("format", ["slash", "underscore", "conllu", "csv", "counter", "trees"])
def test_tagged_text_serves_as_a_dictionary(here, format):
    assert listed(TEXTS[format]) == {w: [t] for sentence in CLEAN for w, t in sentence}


def listed(text):
    found = {}
    for entry in read_dictionary(write("file", text), None, Layout()):
        found.setdefault(entry.word, []).append(entry.tag)
    return found


def test_a_dictionary_is_told_from_running_text(here):
    assert listed("a\tD\tB-NP\nb\tN\tI-NP\n\n" * 3) == {"a": ["D"], "b": ["N"]}
    assert listed("a N_NN V_VM\n1/2 Q_C N_NN\n\nb D_D N_NN\n")["1/2"] == ["Q_C", "N_NN"]
    assert listed("1 LOW HIGH\n2 LOW HIGH\n3 LOW HIGH\n") == {n: ["LOW", "HIGH"] for n in "123"}
    assert listed("1 the D\n2 dog N\n") == {"the": ["D"], "dog": ["N"]}


@pytest.mark.parametrize("text", ["dog\tNN\nran\trun\tVBD\n", "dog/NN\nran/run\n"])
def test_a_tag_that_only_the_dictionary_has_is_named_with_its_line(here, train, text):
    with pytest.warns(UserWarning, match=r"^file:2: .*'run' on line 2; .*lemmas"):
        Tagger.train(train[:30], [], dictionary=write("file", text))


def test_another_tag_set_gets_a_warning(here, train):
    with pytest.warns(UserWarning, match="most tags of DEV"):
        Tagger.train(train, parse("The/DET dog/NOUN barks/VERB ./."))
    with pytest.warns(UserWarning, match=r"^file: most tags of the dictionary.*lemmas"):
        Tagger.train(train, [], dictionary=write("file", "a DT one\nran VBD run\ngot VBD get\n"))


def test_a_placeholder_for_a_tag_gets_one_warning(here):
    with pytest.warns(UserWarning, match=r"^file:2: .*'dog' look untagged") as caught:
        read_tagged(write("file", "The\tDT\ndog\t_\n\nA\tDT\ncat\t_\n"))
    assert len(caught) == 1
    assert read_tagged(write("file", "a/DT _/_\n")) == parse("a/DT _/_")
