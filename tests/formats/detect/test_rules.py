"""Tests of hmm_tagger/formats/detect/rules.py."""

import re
import warnings

import pytest
from helpers.commands import tag, trained_on
from helpers.files import write
from helpers.samples import CLEAN, SAVINGS, TEXTS, TWO_SENTENCES, conllu, laid_out, parse, table
from hypothesis import given, settings
from hypothesis import strategies as st

from hmm_tagger import read_tagged
from hmm_tagger.text.layout import FileOptions, TrainingConventions
from hmm_tagger.text_files import read_untagged

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize(
    ("row", "options"),
    [
        ("{t} {w}", {}),
        ("{t};{w}", {}),
        ("{t}|{w}", {"separator": "|"}),
        ("{t}\t{w}\ta/b\tc/d\te/f", {}),
    ],
)
def test_options_that_imply_a_table_make_it_one(row, options):
    path = write("train", laid_out(row, "\n"))
    assert read_tagged(path, word_column=2, tag_column=1, **options) == [
        [*TWO_SENTENCES[0], *TWO_SENTENCES[1]]
    ]


words = st.sampled_from(["The", "dog", "é", ".", "!", "#", "3/4", "a_b", "1984", "'s"])
texts = st.lists(st.lists(words, min_size=1, max_size=30), min_size=1, max_size=4)


@settings(max_examples=400)
@given(
    texts.map(lambda text: [["A", "big", "New York", "cat", *text[0]], *text[1:]]),
    st.sampled_from(["\t", ",", ";"]),
    st.sampled_from([[], ["id"], ["sentence"], ["sentence", "id"]]),
    st.sampled_from(["", "# Exported: 3 May\n# by hand\n", "\n\n"]),
    st.booleans(),
    st.sampled_from(["\n", "\n\n\n", ""]),
    st.sampled_from(["", "# sent_id = {n}\n", "# sentence {n}\n"]),
)
def test_a_table_without_its_tags_has_the_same_sentences(
    text, delimiter, numbers, preamble, has_header, end, comment
):
    def table(names):
        lines = [preamble, delimiter.join(names) + "\n" if has_header or delimiter != "\t" else ""]
        for n, sentence in enumerate(text, 1):
            lines.append(comment.format(n=n) if delimiter == "\t" else "")
            for i, word in enumerate(sentence, 1):
                row = {"sentence": str(n), "id": str(i), "word": word, "pos": "AB"[i % 2] * 2}
                lines.append(delimiter.join(row[name] for name in names) + "\n")
            lines.append(end)
        return write("file", "".join(lines))

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        corpus = read_tagged(table([*numbers, "word", "pos"]))
        conventions = TrainingConventions(corpus.layout, {"AA", "BB"}, lambda word: True)
        *_, found = read_untagged(table([*numbers, "word"]), FileOptions(), conventions)
        untagged = [sentence.words for sentence in found if sentence.words]
    assert untagged == [[word for word, _ in sentence] for sentence in corpus]
    assert sum(untagged, []) == sum(text, [])  # noqa: RUF017


def test_blank_lines_mark_sentences_even_after_a_long_first_one():
    text = "Go\n!\nWe\nleft\n.\n" * 6 + "\nThe\ndog\n"
    out, messages = tag(trained_on(TEXTS["tabs"]), text)
    assert (re.sub("\t.*", "", out), messages) == (text, "")


def test_a_numbered_table_may_have_a_slash_in_most_of_its_words():
    assert read_tagged(write("file", "1\t3/4\tCD\n2\t1/2\tCD\n")) == parse("3/4/CD 1/2/CD")


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("format", TEXTS)
def test_same_result_as_the_clean_file(here, format, saving):
    assert read_tagged(write("file", SAVINGS[saving](TEXTS[format]))) == CLEAN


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


@pytest.mark.parametrize(
    "text",
    [
        "Satz,Wort,Art\n" + table("{n},{w},{t}", ""),
        ";Wort;Art\n" + table("{i};{w};{t}", ""),
        "Nr\tWort\tArt\n" + table("{i}\t{w}\t{t}"),
    ],
)
def test_a_first_row_above_numbers_is_a_header_in_any_language(text):
    assert read_tagged(write("file", text)) == CLEAN


def test_the_words_below_such_a_header_are_tagged(model):
    out, said = tag(model, "id\twort\n1\tThe\n2\tdog\n", "--format", "vertical")
    assert (out, said) == ("id\twort\tpos\n1\tThe\tDT\n2\tdog\tNN\n", "")
