"""What the reader of every format must do."""

from contextlib import suppress

import pytest
from helpers.files import write
from helpers.samples import GOOD, conllu
from hypothesis import example, given, settings
from hypothesis import strategies as st

from hmm_tagger import TaggerError, read_tagged
from hmm_tagger.formats.dictionary import read_dictionary
from hmm_tagger.text import sentences
from hmm_tagger.text.format import OutputOptions
from hmm_tagger.text.layout import FORMATS, FileOptions, Layout, TrainingConventions
from hmm_tagger.text_files import lay_out, read_untagged

pytestmark = pytest.mark.usefixtures("here")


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
        (
            "the D cat N ran V\na D dog N\nwe P all D left V . .\n",
            1,
            "the D cat N ran V. is not in a format",
        ),
        ("text,tags\n" + "a b,\"['D', 'N']\"\n" * 3, 1, "text,tags. is not in a format"),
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
        ("".join(f"N/w{i}\n" for i in range(2500)), 2001, "over 2,000 distinct tags"),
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


@pytest.mark.parametrize("text", ["a/X " * 9, "a\tX\n" * 9])
def test_an_endless_sentence_is_refused(here, monkeypatch, text):
    monkeypatch.setattr(sentences, "MAX_SENTENCE_TOKENS", 5)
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
    conventions = TrainingConventions(Layout("vertical", "\t", tags=[2]), {"X"}, lambda word: False)
    with suppress(TaggerError):
        text = read_untagged("file", FileOptions(format), conventions)
        output, _, found = lay_out(text, OutputOptions(), conventions)
        for sentence in found if text.format.layout.format not in ("penn", "prose") else ():
            written = output.write(sentence, ["X"] * len(sentence.words))
            assert all(sentence.words) and len(written) == len(sentence.lines)
    with suppress(TaggerError):
        assert all(
            x.word and x.tag for x in read_dictionary("file", FileOptions(), Layout(), {"a", "2"})
        )


def test_a_tab_as_the_separator_of_slash_text_is_no_crash():
    with pytest.raises(TaggerError):
        read_tagged(write("file", "[ a/D ]\nb/N\n"), format="penn", separator="\t")
