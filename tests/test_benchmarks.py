"""The benchmarks run on the example corpus."""

import subprocess
import sys

from helpers.commands import posix
from helpers.files import EXAMPLES, ROOT


@posix
def test_the_benchmarks_run():
    for script, options in [
        ("compare", ["--repeats", "1", "--peers"]),
        ("scale", ["--tokens", "9000"]),
        ("confidence", ["--tokens", "900"]),
        ("prose", []),
        ("planted", ["--seeds", "1"]),
        ("methods", ["--only", "strengths", "sparse", "decoders"]),
    ]:
        command = [sys.executable, ROOT / f"benchmarks/{script}.py", EXAMPLES, *options]
        table = subprocess.check_output(command, text=True)
        assert table.count("\n") > 3 and "OTHER" not in table
