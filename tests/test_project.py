"""The package's promises, and the docs' examples."""

import ast
import re
import subprocess
import sys

import pytest
from helpers import EXAMPLES, ROOT, posix

import hmm_tagger


def test_the_public_names():
    assert hmm_tagger.__all__ == ["KneserNey", "Tagger", "TaggerError", "read_tagged"]


@pytest.mark.skipif(sys.version_info < (3, 10), reason="needs sys.stdlib_module_names")
def test_only_the_standard_library_is_imported():
    imported = set()
    for path in [*(ROOT / "hmm_tagger").rglob("*.py"), *ROOT.glob("*.py")]:
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                imported.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module)
    assert {name.split(".")[0] for name in imported} - sys.stdlib_module_names == {"hmm_tagger"}


def test_the_core_imports_nothing_else_of_ours():
    for path in (ROOT / "hmm_tagger/core").glob("*.py"):
        assert not re.search(r"from \.\.|hmm_tagger", path.read_text("utf-8"))


@posix
def test_the_benchmarks_run():
    for script, options in [
        ("compare", ["--repeats", "1", "--peers"]),
        ("scale", ["--tokens", "9000"]),
        ("confidence", ["--tokens", "900"]),
        ("prose", []),
        ("methods", ["--only", "strengths", "sparse", "decoders"]),
    ]:
        command = [sys.executable, ROOT / f"benchmarks/{script}.py", EXAMPLES, *options]
        table = subprocess.check_output(command, text=True)
        assert table.count("\n") > 3 and "OTHER" not in table
