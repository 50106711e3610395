"""The benchmarks run on the example corpus."""

import subprocess
import sys

import pytest
from helpers.commands import posix
from helpers.files import ROOT


@posix
@pytest.mark.parametrize(
    ("script", "options"),
    [
        ("compare", ["--repeats", "1", "--peers"]),
        ("scale", ["--tokens", "9000"]),
        ("confidence", ["--tokens", "900"]),
        ("prose", []),
        ("planted", ["--seeds", "1"]),
        ("methods", ["--only", "strengths", "sparse", "decoders"]),
    ],
)
def test_the_benchmarks_run(small_corpus, script, options):
    command = [sys.executable, ROOT / f"benchmarks/{script}.py", small_corpus, *options]
    table = subprocess.check_output(command, text=True)
    assert table.count("\n") > 3 and "OTHER" not in table
