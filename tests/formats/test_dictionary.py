"""Tests of hmm_tagger/formats/dictionary.py."""

import pytest
from helpers.commands import cli
from helpers.files import write
from helpers.samples import CLEAN, CONLLU_ROW, TEXTS

from hmm_tagger import Tagger
from hmm_tagger.formats.dictionary import read_dictionary
from hmm_tagger.text.layout import FileOptions, Layout


@pytest.mark.parametrize("format", ["slash", "underscore", "conllu", "csv", "counter", "trees"])
def test_tagged_text_serves_as_a_dictionary(here, format):
    assert listed(TEXTS[format]) == {w: [t] for sentence in CLEAN for w, t in sentence}


def listed(text, known=()):
    found = {}
    for entry in read_dictionary(write("file", text), FileOptions(), Layout(), known):
        found.setdefault(entry.word, []).append(entry.tag)
    return found


def test_a_dictionary_is_distinguished_from_running_text(here):
    assert listed("a\tD\tB-NP\nb\tN\tI-NP\n\n" * 3) == {"a": ["D"], "b": ["N"]}
    assert listed("a N_NN V_VM\n1/2 Q_C N_NN\n\nb D_D N_NN\n")["1/2"] == ["Q_C", "N_NN"]
    assert listed("1 LOW HIGH\n2 LOW HIGH\n3 LOW HIGH\n") == {n: ["LOW", "HIGH"] for n in "123"}
    assert listed("1 the D\n2 dog N\n") == {"the": ["D"], "dog": ["N"]}


@pytest.mark.parametrize("text", ["dog\tNN\nran\trun\tVBD\n", "dog/NN\nran/run\n"])
def test_a_tag_that_only_the_dictionary_has_is_named_with_its_line(here, train, text):
    with pytest.warns(UserWarning, match=r"^file:2: .*'run' on line 2; .*lemmas"):
        Tagger.train(train[:30], [], dictionary=write("file", text))


TAGS = {"NN", "VB", "DT", ",", "J,-", "#", "N sg"}
ENTRIES = {"run": ["NN", "VB"], "walk": ["VB", "NN"], "the": ["DT"]}


@pytest.mark.parametrize("repeats", [1, 2, 9])
@pytest.mark.parametrize("end", ["", "empty cells"])
@pytest.mark.parametrize(
    ("first", "later"), [*zip(" \t,;", " \t,;"), (", ", ", "), ("\t", ","), (" ", "; "), (",", " ")]
)
def test_a_line_lists_the_known_tags_whatever_separates_them(here, first, later, end, repeats):
    lines = [word + first + later.join(tags) for word, tags in ENTRIES.items()]
    text = "".join(
        line + (later * 2 if end and later.strip() == later else "") + "\n" for line in lines
    )
    assert listed(text * repeats, TAGS) == ENTRIES
    assert listed(text.split("\n")[0], TAGS) == {"run": ["NN", "VB"]}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('word,tag\nrun,NN,VB\n,,\n"",""\n', {"run": ["NN", "VB"]}),
        ('sep=;\n"a;b";NN;VB\nNew York;NN\n', {"a;b": ["NN", "VB"], "New York": ["NN"]}),
        ('",",","\nrun,"NN VB"\n', {",": [","], "run": ["NN", "VB"]}),
        ("# my list\n# # NN\n, ,\n" * 2, {"#": ["#", "NN"], ",": [","]}),
        ("etc., NN\n1,000 NN\nže J,-\n", {"etc.,": ["NN"], "1,000": ["NN"], "že": ["J,-"]}),
        ("dog\tN sg\tVB\n", {"dog": ["N sg", "VB"]}),
        ("run,NN,VX\nwalk,NN,\nthe,DT,\n", {"run": ["NN", "VX"], "walk": ["NN"], "the": ["DT"]}),
    ],
)
def test_words_and_tags_may_hold_a_separator(here, text, expected):
    assert listed(text, TAGS) == expected


@pytest.mark.parametrize(
    "row", ["{w}\t{t}\tB-NP", "{w} {t} {w}", "{w},{t},{w}", "{w}\t{w}\t{t}", "{i}\t{w}\t{t}"]
)
def test_a_column_of_chunks_or_lemmas_is_not_listed(here, row):
    pairs = [("the", "DT"), ("dog", "NN"), ("can", "VB"), ("run", "VB"), ("NN", "NN")]
    text = "".join(row.format(i=i, w=w, t=t) + "\n" for i, (w, t) in enumerate(pairs, 1)) + "\n"
    assert listed(text * 3, TAGS) == {w: [t] for w, t in pairs}


def test_a_file_in_a_folder_and_one_with_no_tagged_text_lose_no_tag(here):
    assert listed("run,NN,VB\nwalk,VB,NN\nthe,DT,\n") == ENTRIES
    (here / "lists").mkdir()
    write("lists/a", "run NN VB\nwalk VB NN\n"), write("lists/b", "the\tDT\tB-NP\n")
    found = [entry[:2] for entry in read_dictionary("lists", FileOptions(), Layout(), TAGS)]
    assert found == [(word, tag) for word, tags in ENTRIES.items() for tag in tags]


@pytest.mark.parametrize("known", [TAGS, ()])
@pytest.mark.parametrize("header", ["word,tag1,tag2", '"Word","POS 1","POS 2"'])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_header_with_numbered_columns_of_tags_is_skipped(here, header, delimiter, known):
    text = f"{header}\nrun,NN,VB\nwalk,VB,NN\nthe,DT,\n".replace(",", delimiter)
    assert listed(text, known) == ENTRIES


@pytest.mark.parametrize("known", [TAGS, ()])
def test_a_comma_between_semicolons_is_an_entry(here, known):
    assert listed("run;NN\n,;,\n;\nthe;DT\n", known) == {"run": ["NN"], ",": [","], "the": ["DT"]}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("a|D owl|N\n", ["--separator", "|"]),
        ("a|D\nowl|N\n", ["--separator", "|"]),
        (
            CONLLU_ROW.format(1, "a", "X", "D") + CONLLU_ROW.format(2, "owl", "Y", "N"),
            ["--tag-column", "xpos"],
        ),
        ("a;D owl;N\n", ["--separator", ";"]),
        ("a X D\nowl Y N\n", ["--tag-column", "3"]),
        ("D,a\nN,owl\n", ["--word-column", "2", "--tag-column", "1"]),
        # The options do not fit these, and may be meant for DEV.
        ("a D\nowl N\n", ["--tag-column", "xpos"]),
        ("a D\nowl N\n", ["--separator", "|"]),
        ("a,D\nowl,N,D\nbat,N,D\n", ["--separator", ","]),
        ("a/D owl/N\n", ["--tag-column", "3"]),
        ("a\tD\nowl\tD\tN\n", ["--tag-column", "2"]),
    ],
)
def test_with_no_training_text_the_options_describe_the_dictionary(here, text, options):
    inputs = "--dictionary", write("words", text), "--raw", write("raw", "a owl\n")
    assert cli("build", write("empty", ""), "model", *inputs, *options).returncode == 0
    tagger = Tagger.load("model")
    assert tagger.tags == ("D", "N") and tagger.tag(["a"]) == [("a", "D")]


@pytest.mark.parametrize("separator", [" ", "\t", ","])
@pytest.mark.parametrize("known", [{"V", "D", "N", "J"}, set()])
def test_a_first_entry_above_numerals_is_no_header(here, separator, known):
    text = "zorb V D\n1 N J\n2 N J\n3 N J\n".replace(" ", separator)
    found = read_dictionary(write("words", text), FileOptions(), Layout(), known)
    assert [x[:2] for x in found[:3]] == [("zorb", "V"), ("zorb", "D"), ("1", "N")]


def test_tagged_text_under_a_header_in_another_language_is_still_a_dictionary(here):
    text = "Nr Wort Art\n1 der D\n2 Hund N\n"
    found = read_dictionary(write("words", text), FileOptions(), Layout(), {"D", "N"})
    assert [x[:2] for x in found] == [("der", "D"), ("Hund", "N")]
