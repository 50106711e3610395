"""Tests of hmm_tagger/commands/folders.py."""

import subprocess
import sys
from pathlib import Path

import pytest
from helpers.commands import ENVIRONMENT, cli, posix, refusal
from helpers.files import write
from helpers.samples import parse

from hmm_tagger import Tagger, read_tagged

pytestmark = pytest.mark.usefixtures("here")


def folder(files):
    for name, content in files.items():
        Path("texts", name).parent.mkdir(parents=True, exist_ok=True)
        write(Path("texts", name), content)
    return "texts"


def contents(name):
    files = (path for path in Path(name).rglob("*") if path.is_file())
    return {path.relative_to(name).as_posix(): path.read_text("utf-8") for path in files}


def test_each_file_is_tagged_as_it_would_be_alone(model):
    texts = folder({"a.txt": "The dog\n", "b/c.txt": "We left .\n\n", "empty": "", ".x": "\0"})
    result = cli("run", texts, model, "out")
    assert (result.returncode, result.stderr) == (0, b"tagged 3 of 3 files into out\n")
    expected = {"a.txt": "The/DT dog/NN\n", "b/c.txt": "We/PRP left/VBD ./.\n\n", "empty": ""}
    assert contents("out") == expected


def test_what_explorer_and_excel_leave_in_a_folder_is_hidden(model):
    litter = dict.fromkeys(["desktop.ini", "sub/Desktop.ini", "Thumbs.db", "~$new.xlsx"], "\0\1")
    texts = folder({"a": "a/A", "desktop.ini.txt": "b/B", "~c": "c/C", **litter})
    assert read_tagged(texts) == parse("a/A\nb/B\nc/C")
    assert cli("run", texts, model, "out").returncode == 0
    assert sorted(contents("out")) == ["a", "desktop.ini.txt", "~c"]


def test_a_bad_file_is_named_and_loses_none_of_the_others(model):
    result = cli("run", folder({"a": "The dog", "b": b"\0\1\2\0\0", "c": "The dog"}), model, "out")
    first, last = result.stderr.decode().splitlines()
    assert result.returncode == 1 and f"{Path('texts/b')}:1: " in first and "2 of 3" in last
    assert contents("out") == {"a": "The/DT dog/NN\n", "c": "The/DT dog/NN\n"}


def test_names_follow_the_format_and_never_collide(model):
    texts = folder({"a.md": "One.", "a.txt": "Two."})
    cli("run", texts, model, "out", "--format", "prose", "--output-format", "csv")
    out = contents("out")
    assert sorted(out) == ["a-2.csv", "a.csv"] and "One" in out["a.csv"] and "Two" in out["a-2.csv"]


@pytest.mark.parametrize("out", ["texts", "texts/out", "-", "file"])
def test_out_must_be_a_folder_of_its_own(model, out):
    write("file", "mine")
    assert "folder" in refusal(cli("run", folder({"a": "The dog"}), model, out))
    assert contents(".") == {"file": "mine", "texts/a": "The dog"}


@posix
def test_each_real_folder_is_visited_once(model):
    texts = folder({"a": "a/A", "sub/b": "b/B"})
    write("beside", "c/C")
    for link in ("texts/up", "texts/sub/up", "texts/sub/up-again"):
        Path(link).symlink_to("..")
    Path("texts/twin").symlink_to("sub")
    assert read_tagged(texts) == parse("a/A\nb/B")
    assert cli("run", texts, model, "out").returncode == 0
    assert sorted(contents("out")) == ["a", "sub/b"]


REFUSING = """
import os, sys
from hmm_tagger.commands.cli import main
def listdir(path, real=os.listdir):
    if str(path).endswith("locked"):
        raise PermissionError(13, "Permission denied")
    return real(path)
os.listdir = listdir
sys.exit(main())
"""


def test_a_subfolder_that_cannot_be_read_is_named_and_the_rest_is_tagged(model):
    """The refusal is a mock, since permissions do not stop the superuser."""
    texts = folder({"a": "The dog", "locked/b": "The dog", "z": "The dog"})
    command = [sys.executable, "-c", REFUSING, "run", texts, model, "out"]
    result = subprocess.run(command, capture_output=True, env=ENVIRONMENT)
    assert result.returncode == 1 and b"locked: cannot read it" in result.stderr
    assert sorted(contents("out")) == ["a", "z"]


ORIGINALS = {
    "sentences": ("The dog barks .\nYes , OK\n", []),
    "prose": ("# My essay\n\nIt's late, and/or early.\n", ["--format", "prose"]),
    "addresses": ("http://a.org/x\nhttp://b.org/y\n", []),
    "one word": ("dog\n", ["--format", "vertical"]),
    "numbered": ("1\tThe\n2\tdog\n\n", []),
    "xml": ('<p n="1">\n<s>\nThe\ndog\n</s>\n', []),
    "csv": ('sentence,word,note\n1,The,"a\nb"\n1,dog,\n', []),
    "empty tags": ("word;tag\nThe;\ndog;\n", []),
    "csv with no header": ("1,The\n2,dog\n3,.\n", []),
    "conllu": ("# text = I\n1\tI" + "\t_" * 8 + "\n\n", []),
}
OUTPUTS = [[], *(["--output-format", x] for x in ("slash", "vertical", "conllu", "csv"))]
OUTPUTS += [["--confidence"], ["--n-best", "2"], ["--confidence", "--output-format", "csv"]]


@pytest.mark.parametrize("kind", ORIGINALS)
def test_swapped_folders_are_refused_before_anything_is_written(model, kind):
    text, options = ORIGINALS[kind]
    assert cli("run", folder({"b": text}), model, "tagged", *options).returncode == 0
    write("tagged/a", "The dog")
    message = refusal(cli("run", "tagged", model, "texts"))
    assert f"{Path('texts/b')}: " in message and "order of TEST and OUT" in message
    assert contents("texts") == {"b": text}


@pytest.mark.parametrize("output", OUTPUTS, ids=" ".join)
def test_a_rerun_replaces_our_own_output(model, output):
    texts = folder({"empty": "", **{kind: text for kind, (text, _) in ORIGINALS.items()}})
    Tagger.train(parse("The/DET dog/NOUN")).save("other")
    for path in (model, model, "other"):
        result = cli("run", texts, path, "out", *output)
        assert result.returncode == 0, result.stderr


@pytest.mark.parametrize(
    "table", ["id,name,country\n1,Ann,US\n2,Bob,UK\n", "Ann\tUS\n", "text,label\nGreat,GOOD\n"]
)
def test_a_column_in_capitals_does_not_make_a_table_our_output(model, table):
    Path("out").mkdir()
    write("out/a.csv", table)
    result = cli("run", folder({"a.txt": "The dog"}), model, "out", "--output-format", "csv")
    assert "does not look like" in refusal(result) and contents("out") == {"a.csv": table}


def test_a_rerun_recognises_output_with_an_unusual_separator_or_tag_set():
    assert cli("build", write("train", "a=d b=n\n"), "model", "--separator", "=").returncode == 0
    for _ in range(2):
        assert cli("run", folder({"a": "a b"}), "model", "out").returncode == 0
    assert contents("out") == {"a": "a=d b=n\n"}
