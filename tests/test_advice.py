"""Remedies that work, losses that are counted truly, and one reading for TRAIN and for TEST."""

import csv
import re
import shlex
import warnings
from pathlib import Path

import pytest
from helpers import (
    ROOT,
    TEXTS,
    TWO_SENTENCES,
    block_of,
    cli,
    conllu,
    laid_out,
    parse,
    refusal,
    tag,
    trained_on,
    write,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from hmm_tagger import Tagger, TaggerError, read_tagged
from hmm_tagger.commands.tagging import Tagging
from hmm_tagger.model.search import Search
from hmm_tagger.text.layout import Habits, Hints
from hmm_tagger.text.untagged import read_untagged
from hmm_tagger.trained import Trained

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize(
    "text",
    [
        laid_out("{w}|{t}"),
        laid_out("{w}\\{t}"),
        laid_out("{t} {w}", "\n", "\n</s>\n"),
        "word,pos,xpos\n" + laid_out("{w},,{t}", "\n", "\n\n"),
    ],
)
def test_an_offered_remedy_reads_the_file(text):
    message = refusal(cli("build", write("train", text), "model"))
    options = shlex.split(re.search(r"; give (--.*)", message)[1])
    assert cli("build", "train", "model", "--quiet", *options).stderr == b""
    assert Tagger.load("model").tag_sents([w for w, _ in x] for x in TWO_SENTENCES) == TWO_SENTENCES


@pytest.mark.parametrize(
    "text",
    [
        laid_out("{w}<{t}>"),
        laid_out("{w}|{w}|{t}"),
        laid_out("{w}|{t}") + "dog\n" * 3,
        "the dog barks\nthe cat sleeps\n",
        "well-known\nhalf-way there\n",
    ],
)
def test_no_option_is_offered_that_would_misread_it(text):
    message = refusal(cli("build", write("train", text), "model"))
    assert "--" not in message and "docs/other-forms.md" in message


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


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (laid_out("{w}\t{t}", "\n") * 30, "put a blank line after each sentence"),
        (laid_out("{w}\t{t}", "\n", "\n<s>\t<s>\n"), "'<s>' is read as a word"),
        ("text,label\nA cat sleeps.,good\nIt is a bad dog,bad\n", "holds whole sentences"),
    ],
)
def test_a_table_that_is_not_what_it_seems_earns_a_warning(text, warning):
    with pytest.warns(UserWarning, match=warning):
        read_tagged(write("train", text))


RECIPES = re.findall(
    r"## (.*?)\n\n(.*?)\n\n```python\n(.*?)```", (ROOT / "docs/other-forms.md").read_text(), re.S
)
FORMS = ["XML", "JSON", "as a list", "trees with lemmas", "in brackets", "alternate"]


@pytest.mark.parametrize(("recipe", "form"), list(zip(RECIPES, FORMS)), ids=FORMS)
def test_a_form_that_no_option_reads_is_named_and_has_a_recipe(recipe, form):
    _, example, code = recipe
    *header, line = (x.strip() for x in example.split("\n"))
    lines = [*header, line, line]
    if form == "XML":
        lines = ['<?xml version="1.0"?><TEI xmlns="x">', line, line[:-4], "</s></TEI>"]
    elif form == "alternate":
        lines.append(f"{line} {line} {line} {line} {line}")
    message = refusal(cli("build", write("corpus", "\n".join(lines)), "model", "--skip-bad"))
    assert form in message and "docs/other-forms.md" in message and "--" not in message
    names = {}
    exec(code + block_of("other-forms.md", "Tagger.train"), names)
    assert names["sentences"][:2] == parse("The/DET dog/NOUN\nThe/DET dog/NOUN")
    assert Tagger.load("model_file").tags == ("DET", "NOUN")


def test_a_stray_file_in_a_folder_can_be_left_out():
    Path("corpus").mkdir()
    write("corpus/a", laid_out("{w}/{t}")), write("corpus/b", '{"title": "x"}')
    with pytest.warns(UserWarning, match="left out 1 sentence"):
        assert read_tagged("corpus", skip_bad=True) == TWO_SENTENCES


TREES = {
    "one line": "(S (NP (DT a) (NN w{i})) (VP (VB b)))\n",
    "blank lines": "(S (NP (DT a) (NN w{i})) (VP (VB b)))\n\n",
    "indented": "( (S\n  (NP (DT a) (NN w{i}))\n  (VP (VB b))))\n",
    "not indented": "(S\n(NP (DT a) (NN w{i}))\n(VP (VB b)))\n",
}


@pytest.mark.parametrize("style", TREES)
@pytest.mark.parametrize("faults", [{0: ""}, {3: ""}, {9: ""}, {3: "))"}, {2: "", 3: "", 7: ""}])
def test_a_broken_tree_loses_only_itself(style, faults):
    trees = [TREES[style].format(i=i).replace("b))", "b)" + faults.get(i, ")")) for i in range(10)]
    with pytest.warns(UserWarning, match=f"left out {len(faults)} sentence"):
        found = read_tagged(write("file", "".join(trees)), skip_bad=True)
    assert found == [parse(f"a/DT w{i}/NN b/VB")[0] for i in range(10) if i not in faults]


@pytest.mark.parametrize("style", ["one line", "blank lines", "indented"])
def test_two_broken_trees_do_not_make_one_whole(style):
    trees = [TREES[style].replace("b))", "b)" + ")" * n) for n in (1, 0, 1, 1, 2, 1)]
    with pytest.warns(UserWarning, match="left out 2 sentences"):
        assert list(map(len, read_tagged(write("file", "".join(trees)), skip_bad=True))) == [3] * 4


@pytest.mark.parametrize(
    ("text", "lost", "kept"),
    [
        ('word,pos\na,D\n\n"b,N\n\nc,V\n\nd,N\n\ne",N\n', 1, 'a c d e"'),
        (conllu((1, "a", "D"), (1, "b", "D")) + conllu((1, "c", "D")) * 2, 2, "c c"),
    ],
)
def test_a_table_finds_its_feet_at_the_next_sentence(text, lost, kept):
    with pytest.warns(UserWarning, match=f"left out {lost} sentence"):
        found = read_tagged(write("file", text), skip_bad=True)
    assert [word for ((word, _),) in found] == kept.split()


@pytest.mark.parametrize("text", ["a/D\n" * 2 + "a/D b\n" * 3, "a/D\n" * 5 + "a/D " * 200 + "b\n"])
def test_most_of_a_file_is_not_left_out(text):
    for skip_bad in (False, True):
        with pytest.raises(TaggerError, match="most of the text cannot be read") as caught:
            read_tagged(write("file", text), skip_bad=skip_bad)
        assert "skip" not in str(caught.value)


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
        habits = Habits(corpus.layout, {"AA", "BB"}, lambda word: True)
        _, found = read_untagged(table([*numbers, "word"]), Hints(), habits)
        untagged = [sentence.words for sentence in found if sentence.words]
    assert untagged == [[word for word, _ in sentence] for sentence in corpus]
    assert sum(untagged, []) == sum(text, [])  # noqa: RUF017


def test_blank_lines_mark_sentences_even_after_a_long_first_one():
    text = "Go\n!\nWe\nleft\n.\n" * 6 + "\nThe\ndog\n"
    out, messages = tag(trained_on(TEXTS["tabs"]), text)
    assert (re.sub("\t.*", "", out), messages) == (text, "")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# Made: today\nsentence,word\n1,The\n", "# Made: today\nsentence,word,pos\n1,The,DT\n"),
        ("sep=;\r\nsentence;word\r\n1;The\r\n", "sep=;\nsentence;word;pos\n1;The;DT\n"),
        ("word,note\nThe,x\n", "word,note,pos\nThe,x,DT\n"),
        ("1,The\n2,dog\n3,.\n", "1,The,DT\n2,dog,NN\n3,.,.\n"),
        ("id,word\n1,The,kept\n2,dog\n", "id,word,,pos\n1,The,kept,DT\n2,dog,,NN\n"),
        ("# global.columns = FORM\nThe\n\n", "# global.columns = FORM XPOS\nThe\tDT\n\n"),
    ],
)
def test_tables_as_test(model, text, expected):
    assert tag(model, text)[0] == expected


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ('id,text\n1,"The dog barks, loudly."\n2,A cat sleeps.\n', "holds whole sentences"),
        ("The\ndog\n\nA\ncat\n", "--format vertical"),
        ("Wort,Notiz\nThe,x\ndog,y\n", "looks like CSV"),
        ('{"tokens": ["The"]}\n', "JSON"),
        ("id\tword\n" + "x\tdog\n" * 150, "put a blank line"),
    ],
)
def test_doubtful_test_files(model, text, warning):
    assert warning in tag(model, text)[1]


def test_a_title_above_a_header_is_refused_as_test_too(model):
    test = write("test", "My class notes\nsentence,word\n1,The\n")
    assert "test:1: 'My class notes' looks like a title" in refusal(cli("run", test, model, "-"))


@given(st.lists(st.text(' \t\v",;=a\n#', max_size=6), min_size=1, max_size=4))
def test_other_cells_come_out_as_they_went_in(tagger, notes):
    with open("file", "w", encoding="utf-8", newline="") as file:
        rows = [["note", "word", "more"], *([note, "dog", note] for note in notes)]
        csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(rows)
    Tagging(Trained(tagger._model, tagger._layout), Search(), Hints(), "", 1).tag_file(
        "file", "out", print
    )
    assert re.sub(r",(pos|[A-Z]+)\n", "\n", Path("out").read_text()) == Path("file").read_text()


def test_a_fault_after_a_cell_of_two_lines_names_its_own_line():
    with pytest.raises(TaggerError, match=r"^file:4: the tag"):
        read_tagged(write("file", 'word,pos,note\na,D,"x\ny"\nb,N\xa0,z\n'))


def test_conllu_that_we_create_is_in_nfc_with_no_stray_white_space(model):
    out, _ = tag(model, "cafe\u0301 dog\xa0\n", "--output-format", "conllu")
    assert "# text = café dog\n1\tcafé\t" in out and "\n2\tdog\t" in out
    assert tag(model, "cafe\u0301 dog\xa0\n")[0].startswith("cafe\u0301/")


@pytest.mark.parametrize(
    ("names", "words", "tags", "word"),
    [
        ("words tags", "We left .\nGo !\n", "PRP VBD .\nVB .\n", "do not line up"),
        (
            "words.csv tags.csv",
            "id,word\n0,We\n1,left\n2,.\n3,Go\n4,!\n",
            "id,tag\n0,PRP\n1,VBD\n2,.\n3,VB\n4,.\n",
            "tags.csv",
        ),
    ],
)
def test_words_and_tags_in_separate_files_have_a_recipe(names, words, tags, word):
    files = list(map(write, names.split(), [words, tags]))
    message = refusal(cli("build", *files, "model"))
    assert message.startswith(f"error: {files[0]}: ") and "separate files" in message
    assert "separate files" not in refusal(cli("build", files[0], files[0], "model"))
    assert refusal(cli("build", files[0], "model")).startswith(f"error: {files[0]}:")
    found = {}
    exec(block_of("other-forms.md", word) + block_of("other-forms.md", "Tagger.train"), found)
    assert found["sentences"][:2] == parse("We/PRP left/VBD ./.\nGo/VB !/.")


def test_a_numbered_table_may_have_a_slash_in_most_of_its_words():
    assert read_tagged(write("file", "1\t3/4\tCD\n2\t1/2\tCD\n")) == parse("3/4/CD 1/2/CD")
