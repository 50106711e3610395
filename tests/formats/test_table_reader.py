"""Tests of hmm_tagger/formats/table_reader.py."""

import pytest
from helpers.files import write
from helpers.samples import conllu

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
