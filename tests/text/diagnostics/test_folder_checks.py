"""Tests of hmm_tagger/text/diagnostics/folder_checks.py."""

import re
from pathlib import Path

import pytest
from helpers.commands import cli, refusal
from helpers.files import write
from helpers.samples import CLEAN, TEXTS, TWO_SENTENCES, laid_out, slash_text

from hmm_tagger import read_tagged

pytestmark = pytest.mark.usefixtures("here")

OTHER_FILES = {
    "LICENSE.txt": "Free to use. The terms are at\nhttps://example.org/terms\n",
    "README.md": "# A treebank\n\nTwo invented sentences.\n",
    "stats.json": '{"title": "x"}',
}


def make_folder(files):
    Path("corpus").mkdir()
    for name, text in files.items():
        write(f"corpus/{name}", text)
    return "corpus"


@pytest.mark.parametrize("options", [{}, {"tag_column": "upos"}])
def test_files_that_are_not_tagged_text_are_named_or_left_out_whole(options):
    make_folder({**OTHER_FILES, "train.conllu": TEXTS["conllu"]})
    message = refusal(cli("build", "corpus", "model", *["--tag-column", "upos"] * len(options)))
    assert all(name in message for name in OTHER_FILES) and "--skip-bad" not in message
    with pytest.warns(UserWarning, match=r"left out .*LICENSE.*README.*stats"):
        assert read_tagged("corpus", skip_bad=True, **options) == CLEAN


def test_a_folder_with_no_readable_file_gets_the_advice_of_one_file():
    make_folder(dict.fromkeys("ab", laid_out("{w}|{t}")))
    assert "--separator" in refusal(cli("build", "corpus", "model"))


def test_a_file_with_another_tag_set_is_named_even_if_it_is_not_alone():
    penn, universal = "a/DT dog/NN ran/VBD\n", "a/DET cat/NOUN sat/VERB\n"
    make_folder({"a": penn * 3, "b": penn, "c": universal, "d": universal})
    with pytest.warns(UserWarning, match=r"c: most tags of this file.*'DET'") as caught:
        read_tagged("corpus")
    assert len(caught) == 1


@pytest.mark.parametrize("size", [1, 7, 200])
def test_a_corpus_that_is_cut_into_files_gets_no_warning(train, size):
    starts = range(0, len(train), size)
    make_folder({f"{i:03}": slash_text(train[i : i + size]) for i in starts})
    assert read_tagged("corpus") == train


@pytest.mark.parametrize(
    ("token", "between", "end", "line"),
    [("{w}/{t}", " ", "\n", 3), ("{w}_{t}", " ", "\n", 3), ("{w}\t{t}", "\n", "\n\n", 9)],
)
def test_a_file_whose_annotation_stops_keeps_its_good_sentences(token, between, end, line):
    done = laid_out(token, between, end)
    half_done = (
        laid_out(token, between, end, TWO_SENTENCES[::-1]) + laid_out("{w}", between, end) * 3
    )
    readme = "Each line looks like this:\n" + laid_out("{w}/{t}", corpus=TWO_SENTENCES[:1])
    make_folder({"a": half_done, "b": done * 4})
    assert f"a:{line}: " in refusal(cli("build", "corpus", "model"))
    write("corpus/README", readme + "Its tags are those of the Penn Treebank.\n")
    write("corpus/LICENSE", "https://example.org/terms\nFree to use, and to pass on.\n")
    with pytest.warns(UserWarning, match="left out") as caught:
        assert read_tagged("corpus", skip_bad=True) == TWO_SENTENCES[::-1] + TWO_SENTENCES * 4
    assert "README" in str(caught[0].message) and "6 sentences" in str(caught[1].message)


@pytest.mark.parametrize(
    "content",
    [b"{\\rtf1 notes}", b"%PDF-1.4\n<</Length 2>>\nx\x00\x01\n", b"\xff\xd8\xff\xe0\x00"],
)
def test_skip_bad_leaves_out_a_file_that_is_not_text(content):
    make_folder({"a": content, "b": TEXTS["slash"]})
    assert "text" in refusal(cli("build", "corpus", "model"))
    result = cli("build", "corpus", "model", "--skip-bad")
    assert result.returncode == 0 and re.search(rb"left out the files.*corpus.a", result.stderr)


def test_a_bad_byte_in_a_tagged_file_is_still_named_with_its_line():
    make_folder({"a": TEXTS["slash"] + "\0\n", "b": TEXTS["slash"]})
    assert "a:3: this is binary" in refusal(cli("build", "corpus", "model", "--skip-bad"))
