"""Tests of hmm_tagger/text/diagnostics.py."""

import csv

import pytest
from helpers.commands import cli, tag
from helpers.files import EXAMPLE_TEXT, write
from helpers.samples import laid_out, parse

from hmm_tagger import Tagger, TaggerError, read_tagged

pytestmark = pytest.mark.usefixtures("here")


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


@pytest.mark.parametrize(
    ("text", "warning", "first"),
    [
        ("The/DT dog/NN\n" * 3, "already tagged", "The/DT/"),
        ("The\tDT\ndog\tNN\n\n", "already tagged", "The\tDT\ndog\tNN\n\n"),
        ("dog\n" * 30, "--format vertical", "dog/NN\n"),
        ("The\tok\ndog\tcheck\nbarks\tok\n\n", "like a table", "The/DT ok/"),
        ("1\tThe\tok\n2\tdog\tok\n", "only column 2", "1\tThe\tDT\n"),
        ("The dog, the children. We left.\n", "--format prose", "The/DT dog,/"),
    ],
)
def test_doubtful_text_gets_one_warning(model, text, warning, first):
    out, messages = tag(model, text)
    assert warning in messages and messages.count("\n") == 1 and out.startswith(first)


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
@pytest.mark.parametrize(("width", "remedy"), [(5, "by row_number"), (4, "restore their order")])
def test_sorted_rows_get_a_warning(here, model, sheet, column, width, remedy):
    header, *rows = [row[:width] for row in sheet]
    path = save_sheet([header, *sorted(rows, key=lambda row: row[column])])
    with pytest.warns(
        UserWarning, match=rf"sheet.csv:\d+: the rows seem .* sorted.*{remedy}"
    ) as caught:
        read_tagged(path)
    assert "missing" not in " ".join(str(x.message) for x in caught)
    assert remedy in cli("run", path, model, "out.csv", "--keep-tags").stderr.decode()


@pytest.mark.parametrize("kept", [[1, 2, 5, 6], [2, 12], [*range(1, 9), *range(11, 30)]])
def test_a_filtered_sheet_gets_one_warning(here, sheet, kept):
    with pytest.warns(UserWarning, match=r"sheet.csv:\d+: rows are missing") as caught:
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
