"""What the package exports, and what each part of it may import."""

import ast
import re
import sys

import pytest
from helpers import ROOT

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
