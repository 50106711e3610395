"""Tests of hmm_tagger/formats/table_reader.py."""

import pytest
from helpers.commands import cli
from helpers.files import write
from helpers.samples import conllu, parse

from hmm_tagger import TaggerError, read_tagged

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize(
    ("text", "lost", "kept"),
    [
        ('word,pos\na,D\n\n"b,N\n\nc,V\n\nd,N\n\ne",N\n', 1, 'a c d e"'),
        (conllu((1, "a", "D"), (1, "b", "D")) + conllu((1, "c", "D")) * 2, 2, "c c"),
    ],
)
def test_a_table_reader_recovers_at_the_next_sentence_after_a_fault(text, lost, kept):
    with pytest.warns(UserWarning, match=f"left out {lost} sentence"):
        found = read_tagged(write("file", text), skip_bad=True)
    assert [word for ((word, _),) in found] == kept.split()


def test_a_fault_after_a_cell_of_two_lines_names_its_own_line():
    with pytest.raises(TaggerError, match=r"^file:4: the tag"):
        read_tagged(write("file", 'word,pos,note\na,D,"x\ny"\nb,N\xa0,z\n'))


ROWS = [
    ("1", "Voy"),
    ("2-3", "al"),
    ("2", "a"),
    ("3", "el"),
    ("1", "Sí"),
    ("1", "No"),
    ("2", "hoy"),
]
SENTENCES = [["Voy", "a", "el"], ["Sí"], ["No", "hoy"]]


@pytest.mark.parametrize("delimiter", ",\t")
@pytest.mark.parametrize(
    "header", ["n word tag", "doc sentence n word tag", "doc word n tag", "word tag doc n"]
)
def test_a_counter_in_any_column_ends_sentences_and_its_ranges_are_no_words(
    here, model, header, delimiter
):
    names = header.split()
    cells = [{"n": n, "word": w, "tag": "X", "doc": "d", "sentence": "1"} for n, w in ROWS]
    rows = [names, *([row[name] for name in names] for row in cells)]
    text = "".join(delimiter.join(row) + "\n" for row in rows)
    assert [[w for w, _ in x] for x in read_tagged(write("file", text))] == SENTENCES
    out = cli("run", "file", model, "-", "--output-format", "slash").stdout.decode()
    assert [[w for w, _ in x] for x in parse(out.strip())] == SENTENCES


@pytest.mark.parametrize(
    "text", ["a\t1\nb\t2\nc\t1\nd\t2\n", "a\tX\t2\nb\tX\t0\nc\tX\t2\nd\tX\t3\n"]
)
def test_numbers_that_are_tags_or_heads_are_no_counter(here, text):
    assert [len(x) for x in read_tagged(write("file", text))] == [4]
