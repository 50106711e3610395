"""Tests of hmm_tagger/formats/csv.py."""

import csv
import re
from pathlib import Path

import pytest
from helpers.commands import cli, confident, tag
from helpers.files import write
from helpers.samples import parse
from helpers.strategies import awkward_corpora
from hypothesis import given
from hypothesis import strategies as st

from hmm_tagger import Tagger, read_tagged
from hmm_tagger.commands.tagging import FileTagger
from hmm_tagger.model.search import Search
from hmm_tagger.text.format import OutputOptions
from hmm_tagger.text.layout import FileOptions, Layout, TrainingConventions
from hmm_tagger.text_files import read_untagged
from hmm_tagger.trained import TrainedModel

pytestmark = pytest.mark.usefixtures("here")

NO_CONVENTIONS = TrainingConventions(Layout(), set(), lambda word: False)


@given(st.lists(st.text(' \t\v",;=a\n#', max_size=6), min_size=1, max_size=4))
def test_other_cells_come_out_as_they_went_in(tagger, notes):
    with open("file", "w", encoding="utf-8", newline="") as file:
        rows = [["note", "word", "more"], *([note, "dog", note] for note in notes)]
        csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(rows)
    FileTagger(TrainedModel(tagger._model, tagger._layout), Search(), OutputOptions()).tag_file(
        "file", "out", print
    )
    assert re.sub(r",(pos|[A-Z]+)\n", "\n", Path("out").read_text()) == Path("file").read_text()


AWKWARD = '=)/UH @name/NNP -LRB-/-LRB- +1/= café/NN "/`` ,/, a;b/NN\nNA/NNP'


def test_csv_keeps_text_as_text_and_reads_back():
    corpus = parse(AWKWARD)
    Tagger.train(corpus * 9, []).save("model")
    words = write("words", "\n".join(" ".join(word for word, _ in x) for x in corpus))
    assert cli("run", words, "model", "out.csv", "--output-format", "csv").stderr == b""
    assert Path("out.csv").read_bytes().startswith(b"\xef\xbb\xbfsentence,word,tag\n")
    with open("out.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))[1:]
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row)
    expected = [[str(n), word, tag] for n, pairs in enumerate(corpus, 1) for word, tag in pairs]
    assert [[cell.lstrip(" ") for cell in row] for row in rows] == expected
    assert read_tagged("out.csv") == corpus
    cli("run", "out.csv", "model", "again.csv", "--output-format", "csv")
    assert Path("again.csv").read_bytes() == Path("out.csv").read_bytes()


@given(awkward_corpora, st.sampled_from(",;\t"))
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_csv_that_we_tag_we_read_back(here, corpus, delimiter):
    with open("file", "w", encoding="utf-8", newline="") as file:
        rows = [(n, w, "a note") for n, sentence in enumerate(corpus) for w, _ in sentence]
        csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_ALL).writerows(
            [("sentence", "word", "note"), *rows]
        )
    _, format, found = read_untagged("file", FileOptions(), NO_CONVENTIONS)
    written = [line for x, y in zip(found, corpus) for line in format.write(x, [t for _, t in y])]
    assert read_tagged(write("file", "\n".join(written)), format="csv") == corpus


@pytest.mark.parametrize("options", [[], ["--jobs", "2"]])
def test_confidences_in_new_csv_are_those_of_vertical_text(small_model, options):
    text = "We left .\n\nThe zorb , too\n" * 700
    rows = list(csv.DictReader(confident(small_model, text, "csv", *options).splitlines()))
    lines = confident(small_model, text, "vertical").split("\n")
    vertical = [line.split("\t") for line in lines if line]
    assert [[x["word"], x["tag"], x["confidence"]] for x in rows] == vertical
    assert [int(x["row_number"]) for x in rows] == list(range(1, 4901))
    assert list(rows[0]) == ["sentence", "word", "tag", "confidence", "row_number"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "word;tag;note\nThe;;x;extra\n",
            "word;tag;note;confidence;row_number\nThe;DT;x;P;1;extra\n",
        ),
        ("word,note\nThe,x\n", "word,note,pos,confidence,row_number\nThe,x,DT,P,1\n"),
        (
            "Confidence,word,tag,row_number\n2,The,,7\n",
            "Confidence,word,tag,row_number\nP,The,DT,7\n",
        ),
        ("The\n", "sentence,word,tag,confidence,row_number\n1,The,DT,P,1\n"),
    ],
)
def test_confidences_join_the_columns_of_csv(model, text, expected):
    assert re.sub(r"\d\.\d{4}", "P", confident(model, text, "csv", "--format", "csv")) == expected


@pytest.mark.parametrize("old", ["12.00%", '"12,00 %"', "1.20E-01"])
def test_a_confidence_that_a_spreadsheet_reformatted_is_replaced(model, old):
    out = confident(model, f"word,tag,confidence,row_number\nThe,,{old},1\n", "csv")
    assert re.search(r"\nThe,DT,\d\.\d{4},1\n", out)


def test_a_persons_notes_in_a_column_named_confidence_are_kept(model):
    out = confident(model, "word,confidence\nThe,5\ndog,sure\n", "csv")
    expected = "word,confidence,pos,tagger_confidence,row_number\nThe,5,DT,P,1\ndog,sure,NN,P,2\n"
    assert re.sub(r"\d\.\d{4}", "P", out) == expected and confident(model, out, "csv") == out
    ours = confident(model, "word,tag,confidence,row_number\nThe,,checked,1\ndog,,0.5,2\n", "csv")
    assert re.search(r"The,DT,checked,1\ndog,NN,\d\.\d{4},2", ours)


@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_csv_keeps_its_byte_order_mark(model, mark):
    assert tag(model, mark + "sentence,word\n1,The\n")[0] == mark + "sentence,word,pos\n1,The,DT\n"
    assert tag(model, mark + "word,x\nThe,\n", "--output-format", "slash")[0] == "The/DT\n"
