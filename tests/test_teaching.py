"""The lecture's example, the max, the formulas that `explain` prints, and the pages that teach."""

import re
import shutil
import subprocess
import sys

import pytest
from helpers import (
    ENVIRONMENT,
    EXAMPLES,
    JANET,
    ROOT,
    SENTENCE,
    block_of,
    explained,
    posix,
    write,
)

pytestmark = [pytest.mark.usefixtures("here"), pytest.mark.filterwarnings("ignore:no held-out")]


def test_the_drawing_in_the_readme_is_current():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert f"explain examples/janet.json {SENTENCE} --html" in readme and "trellis.svg" in readme
    drawing = re.search(r"<svg.*</svg>", explained(JANET, SENTENCE, "--html", "-"), re.S)[0]
    assert drawing + "\n" == (ROOT / "docs/trellis.svg").read_text("utf-8")


def squeezed(text):
    return " ".join(text.split())


@pytest.mark.parametrize(
    ("page", "word", "source"),
    [
        ("../README.md", "def interpolate", "core/kneser_ney.py"),
        ("../README.md", "in arcs", "core/viterbi.py"),
        ("model.md", "p_word = word.p_word", "model/word_aware_hmm.py"),
    ],
)
def test_quoted_code_is_current(page, word, source):
    code = (ROOT / "hmm_tagger" / source).read_text("utf-8")
    assert squeezed(block_of(page, word)) in squeezed(code)


@posix
@pytest.mark.parametrize("page", ["tutorial.md", "explain.md"])
def test_the_commands_print_what_the_page_says(here, page):
    text = (ROOT / "docs" / page).read_text("utf-8")
    shutil.copytree(EXAMPLES, here / "examples")
    for script in ROOT.glob("*.py"):
        shutil.copy(script, here)
    for corpus in re.findall(r'text = """(.*?)"""', text, re.S):
        write("five.train", corpus.replace("... ", ""))
    commands = "".join(re.findall(r"```sh\n(.*?)```", text, re.S)).replace(
        "python3", sys.executable
    )
    out = subprocess.check_output(["sh", "-ec", commands], env=ENVIRONMENT).decode()
    quoted = "...\n".join(re.findall(r"```text\n(.*?)```", text, re.S)).split("...\n")
    assert len(quoted) > 1
    for lines in quoted:
        assert squeezed(lines) in squeezed(out)
