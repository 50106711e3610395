"""Tests of hmm_tagger/text/lines.py."""

import gzip

import pytest
from helpers.commands import cli, refusal
from helpers.files import write
from helpers.samples import CLEAN, GOOD, SAVINGS, TEXTS

from hmm_tagger import TaggerError, read_tagged
from hmm_tagger.text.lines import LineStream, read_lines


@pytest.mark.parametrize("size", range(1, 12))
def test_a_read_boundary_is_not_a_paragraph_break(here, monkeypatch, size):
    monkeypatch.setattr("hmm_tagger.text.lines.READ_BYTES", size)
    text = "The dog \nbarks at \nthe  \ncat\n\nWe left \n"
    lines = list(LineStream(write("text", text), prose=True, wraps=True))
    assert [number for number, line in lines if not line.strip()] == [5]
    assert " ".join(line for _, line in lines).split() == text.split()


@pytest.mark.parametrize("saving", ["crlf", "cr", "crlf twice", "utf-16", "gzip twice over"])
@pytest.mark.parametrize("chunk", [1, 2, 5])
def test_the_lines_do_not_depend_on_where_reads_end(here, monkeypatch, saving, chunk):
    monkeypatch.setattr("hmm_tagger.text.lines.READ_BYTES", chunk)
    assert read_tagged(write("file", SAVINGS[saving](TEXTS["tabs"]))) == CLEAN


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


def test_faults_of_the_whole_file(here):
    cut = write("cut.gz", gzip.compress(GOOD.encode() * 99)[:-9])
    for path, cause in [("missing", "check the path"), (cut, "gzip")]:
        with pytest.raises(TaggerError, match=cause):
            read_tagged(path)


def test_an_endless_line_is_refused_before_it_is_all_read(here):
    path = write("bomb.gz", gzip.compress(b"x" * 1_000_000) * 2000)
    with pytest.raises(TaggerError, match=r"bomb.gz:1: .*20,000,000"):
        read_tagged(path)


@pytest.mark.parametrize("row", ["{}\t\ufeff{}\t{}\n", "{},\ufeff{},{}\n", '{};\ufeff"{}";{}\n'])
def test_a_byte_order_mark_at_the_start_of_a_cell_is_dropped(here, row):
    pairs = [("a", "D"), ("cat", "N"), ("sat", "V")]
    text = "".join(row.format(i, w, t) for i, (w, t) in enumerate(pairs, 1))
    assert read_tagged(write("file", text)) == [pairs]


@pytest.mark.parametrize(
    "arguments",
    [
        "build story new --skip-bad",
        "build train story new",
        "build train new --raw story",
        "run story model - --format prose",
        "run train model - --dictionary story",
        "evaluate story train",
    ],
)
def test_rich_text_is_refused_in_any_role(here, model, arguments):
    (
        write("story", r"{\rtf1\ansi The dog.}"),
        write("train", GOOD),
        write("model", model.read_bytes()),
    )
    assert "story: this is a rich text" in refusal(cli(*arguments.split()))
    assert "would be overwritten" in refusal(cli("build", "train", "story"))


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize(
    "text", ["Большая собака громко залаяла", "कुत्ता भौंकता है", "הכלב הגדול נובח", "สุนัข กำลัง เห่า"]
)
def test_any_alphabet_is_read_with_no_byte_order_mark(here, encoding, text):
    assert list(read_lines(write("file", f"{text}\n".encode(encoding)))) == [(1, text)]


def test_a_stray_zero_byte_does_not_make_a_file_utf_16(here):
    with pytest.raises(TaggerError, match="binary"):
        list(read_lines(write("file", b"The dog \0barks at the cat .\n" * 9)))
