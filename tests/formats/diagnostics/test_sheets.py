"""Tests of hmm_tagger/formats/diagnostics/sheets.py."""

import csv

import pytest
from helpers.commands import cli, tag
from helpers.files import EXAMPLE_TEXT, write
from helpers.samples import parse

from hmm_tagger import read_tagged

pytestmark = pytest.mark.usefixtures("here")


def save_sheet(rows, delimiter=","):
    """Save rows as a spreadsheet does, with CRLF and a byte-order mark."""
    with open("sheet.csv", "w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return "sheet.csv"


@pytest.fixture(scope="module")
def sheet(model):
    out, _ = tag(model, EXAMPLE_TEXT, "--confidence", "--output-format", "csv")
    return list(csv.reader(out.lstrip("\ufeff").splitlines()))


def test_a_corrected_sheet_trains_as_it_is(here, model, sheet):
    expected = parse(tag(model, EXAMPLE_TEXT)[0].strip())
    assert read_tagged(save_sheet(sheet)) == expected
    header, *rows = [[*row[:3], row[3].replace(".", ","), row[4]] for row in sheet]
    rows[0:2] = [["1", "New", "JJ", "", ""], rows[1]]
    expected[0][0] = ("New", "JJ")
    assert read_tagged(save_sheet([header, *rows, *rows], ";")) == expected * 2


@pytest.mark.parametrize("column", [1, 2, 3])
@pytest.mark.parametrize(("width", "remedy"), [(5, "by row_number"), (4, "rows together")])
def test_sorted_rows_get_a_warning(here, model, sheet, column, width, remedy):
    header, *rows = [row[:width] for row in sheet]
    path = save_sheet([header, *sorted(rows, key=lambda row: row[column])])
    with pytest.warns(UserWarning, match=rf"sheet.csv:\d+: .*out of order.*{remedy}") as caught:
        read_tagged(path)
    assert "missing" not in " ".join(str(x.message) for x in caught)
    assert remedy in cli("run", path, model, "out.csv", "--keep-tags").stderr.decode()


@pytest.mark.parametrize(
    ("kept", "line", "missing"),
    [
        ([1, 2, 5, 6], 4, "3 to 4"),
        ([1, 3, 4, 7], 3, "2, 5 to 6"),
        ([2, 12], 3, "3 to 11"),
        ([*range(1, 9), *range(11, 30)], 10, "9 to 10"),
        (range(1, 30, 2), 3, "2, 4, 6, 8, 10 and more"),
    ],
)
def test_missing_rows_are_named_in_one_warning(here, sheet, kept, line, missing):
    with pytest.warns(
        UserWarning, match=rf"csv:{line}: .*row_number {missing};.*purpose"
    ) as caught:
        read_tagged(save_sheet([sheet[0], *(sheet[i] for i in kept)]))
    assert len(caught) == 1


def test_whole_sentences_may_be_removed_and_a_row_retyped(here, sheet):
    rows = [row for row in sheet if row[0] not in ("1", "3", "4")]
    rows[3] = [*rows[3][:3], "", ""]
    assert len(read_tagged(save_sheet(rows))) == int(sheet[-1][0]) - 3


@pytest.mark.parametrize("delimiter", ",;")
def test_blank_rows_find_their_places_again_after_a_sort(here, model, delimiter):
    text = "word,tag\nWe,\nleft,\n\nThey,\nran,\n,\n,\nIt,\nrained,\n".replace(",", delimiter)
    out, _ = tag(model, text, "--confidence", "--output-format", "csv")
    header, *rows = csv.reader(out.lstrip("\ufeff").splitlines(), delimiter=delimiter)
    rows.sort(key=lambda row: row[2])
    rows.sort(key=lambda row: int(row[3]))
    path = save_sheet([header, *rows], delimiter)
    assert [len(sentence) for sentence in read_tagged(path)] == [2, 2, 2]
    again = cli("run", path, model, "-", "--confidence", "--output-format", "csv", "--keep-tags")
    assert again.stdout.count(b"\n") == out.count("\n") and again.stderr == b""


def test_the_column_that_run_added_does_not_silently_replace_a_persons_tags(model):
    out, _ = tag(model, "sentence,word,tag\n1,We,\n1,can,VBP\n1,fish,\n")
    with pytest.warns(UserWarning, match=":1: .* those in tag are ignored.*--keep-tags"):
        read_tagged(write("train.csv", out))
    without_pos = "".join(line.rpartition(",")[0] + "\n" for line in out.splitlines())
    filled, _ = tag(model, without_pos, "--keep-tags")
    assert ("can", "VBP") in read_tagged(write("train.csv", filled))[0]


def test_a_full_tag_column_can_be_chosen_and_other_labels_get_no_warning():
    path = write("train.csv", "word,tag,pos\nWe,PRP,PRP\ncan,VBP,MD\n")
    assert b"give --tag-column tag" in cli("build", path, "model").stderr
    assert [read_tagged(path, tag_column=x)[0][1][1] for x in ("tag", "pos")] == ["VBP", "MD"]
    assert read_tagged(write("train.csv", "word,tag,pos\nAnn,B-PER,NNP\ncan,O,MD\n"))


@pytest.mark.parametrize("start", [0, 3])
def test_two_outputs_that_were_sorted_together_get_a_warning(sheet, start):
    header, *rows = sheet
    pasted = sorted(rows + rows[start:], key=lambda row: int(row[4]))
    with pytest.warns(UserWarning, match="comes twice, so words are out of order"):
        read_tagged(save_sheet([header, *pasted]))


@pytest.mark.parametrize("sentence", ["1", "last", ""])
def test_an_added_row_that_sorting_put_last_gets_a_warning(sheet, sentence):
    added = [sentence.replace("last", sheet[-1][0]), "old", "JJ", "", ""]
    with pytest.warns(UserWarning, match=f"csv:{len(sheet) + 1}: 'old' .*out of order"):
        read_tagged(save_sheet([*sheet, added]))


def test_rows_that_were_added_in_their_places_get_no_warning(sheet):
    sentences = int(sheet[-1][0])
    copied = [*sheet[:4], *sheet[3:]]
    retyped = [*sheet[:-1], [*sheet[-1][:3], "", ""]]
    typed = [*sheet, [sentences + 1, "Go", "VB", "", ""], ["", "!", ".", "", ""]]
    sizes = [len(read_tagged(save_sheet(rows))) for rows in (copied, retyped, typed)]
    assert sizes == [sentences, sentences, sentences + 1]
