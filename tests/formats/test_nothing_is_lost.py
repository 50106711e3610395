"""Whatever a table's header says, `run` refuses it, warns of what it left out, or keeps it."""

import csv
import re

import pytest
from helpers.commands import cli
from helpers.files import write
from hypothesis import example, given, settings
from hypothesis import strategies as st

pytestmark = pytest.mark.usefixtures("here")

NAMES = ["id", "word", "pos", "sentence", "lemma", "Nr", "Wort", "Satz", "слово", "my notes"]
CELLS = {
    "counter": lambda sentence, i: str(i),
    "sentence": lambda sentence, i: str(sentence),
    "word": lambda sentence, i: f"w{sentence}x{i}",
    "note": lambda sentence, i: f"n{sentence}y{i}",
    "tag": lambda sentence, i: "NV"[i % 2],
}
OPTIONS = [[], ["--keep-tags"], ["--confidence"], ["--output-format", "slash"]]
SAYS_WHAT_IS_LEFT_OUT = "left out|only its words are read"


@st.composite
def tables(draw):
    """The rows of a table, with [] between its sentences."""
    others = draw(st.lists(st.sampled_from(["counter", "sentence", "note", "tag"]), max_size=3))
    place = draw(st.integers(0, len(others)))
    kinds = [*others[:place], "word", *others[place:]]
    names = st.lists(st.sampled_from(NAMES), min_size=len(kinds), max_size=len(kinds), unique=True)
    rows = [draw(names)] if draw(st.integers(0, 3)) else []
    for sentence, size in enumerate(draw(st.lists(st.integers(1, 4), min_size=1, max_size=3)), 1):
        rows += [[CELLS[kind](sentence, i) for kind in kinds] for i in range(1, size + 1)]
        rows.append([])
    return rows


@settings(max_examples=150)
@given(tables(), st.sampled_from("\t,; "), st.booleans(), st.sampled_from(OPTIONS))
@example([["id", "wort"], ["1", "w1x1"]], "\t", True, [])
def test_no_word_of_a_table_is_lost_silently(small_model, rows, delimiter, has_format, options):
    text = "".join(delimiter.join(row) + "\n" for row in rows)
    if has_format:
        options = [*options, "--format", "csv" if delimiter in ",;" else "vertical"]
    result = cli("run", write("test", text), small_model, "-", *options)
    out, said = result.stdout.decode(), result.stderr.decode()
    if result.returncode or re.search(SAYS_WHAT_IS_LEFT_OUT, said):
        return
    # A header that calls another column `word` is obeyed, if only words are to be written.
    is_misnamed = "word" in rows[0] and not rows[1][rows[0].index("word")].startswith("w")
    if not (is_misnamed and {"--confidence", "slash"} & set(options)):
        assert all(word in out for word in re.findall(r"w\dx\d", text))


@settings(max_examples=50)
@given(tables(), st.sampled_from(",;"))
def test_the_other_cells_of_csv_are_unchanged(small_model, rows, delimiter):
    text = "".join(delimiter.join(row) + "\n" for row in rows)
    result = cli(
        "run", write("test", text), small_model, "-", "--format", "csv", "--separator", delimiter
    )
    if result.returncode:
        return
    written = list(csv.reader(result.stdout.decode().splitlines(), delimiter=delimiter))
    assert len(written) == len(rows)
    for before, after in zip(rows, written):
        others = iter(after)  # in their order, whichever column the tag has taken
        assert all(cell in others for cell in before if cell not in ("N", "V"))


fields = st.sampled_from(["_", "x", "#", "1", "Confidence=3", "a b", ""])


@settings(max_examples=50)
@given(
    st.lists(st.lists(fields, min_size=8, max_size=8) | st.lists(fields, max_size=9), max_size=4),
    st.sampled_from(["", "# text = x\n", "ID\tFORM\n", "Nr\tWort" + "\tx" * 8 + "\n"]),
)
def test_conllu_is_refused_or_changes_only_in_its_tags(small_model, later_fields, header):
    rows = [[str(i), f"w{i}", *x] for i, x in enumerate([["_"] * 8, *later_fields], 1)]
    text = header + "".join("\t".join(row) + "\n" for row in rows)
    result = cli("run", write("test", text), small_model, "-")
    out = result.stdout.decode()
    if result.returncode == 0:
        assert all(row[1] in out for row in rows)
    if result.returncode == 0 and "\t" in out:
        written = [line.split("\t") for line in out.splitlines()[-len(rows) :]]
        assert [row[:4] + row[5:10] for row in written] == [row[:4] + row[5:10] for row in rows]
