"""What the package exports, and what each part of it may import."""

import ast
import os
import re
import subprocess
import sys
from importlib.util import resolve_name

import pytest
from helpers.commands import ENVIRONMENT
from helpers.files import DEV, ROOT, TEST, TRAIN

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


LAYERS = ["core", "model", "training", "storage", "text", "formats", "tools", "commands"]
HELPERS = {"cache", "checks", "errors", "parallel", "paths"}  # any layer but the core may use them


def imported_parts(path):
    """The parts of the package that a module imports, such as "model" or "errors"."""
    package = path.relative_to(ROOT / "hmm_tagger").parts[:-1]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level > len(package):
            yield (node.module or node.names[0].name).split(".")[0]


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_imports_run_in_one_direction(layer):
    above = {"text": {"core"}, "formats": {"core", "text"}}.get(
        layer, set(LAYERS[: LAYERS.index(layer)])
    )
    for path in (ROOT / "hmm_tagger" / layer).rglob("*.py"):
        assert set(imported_parts(path)) <= above | HELPERS, path


def test_only_the_tagger_imports_tools_from_the_top_of_the_package():
    paths = (ROOT / "hmm_tagger").glob("*.py")
    assert [path.name for path in paths if "tools" in imported_parts(path)] == ["tagger.py"]


LIST_MODULES = """
import sys
from hmm_tagger.commands.cli import main
assert main() == 0
print(*(name for name in sys.modules if name.startswith("hmm_tagger")))
"""


def list_loaded_modules(*arguments):
    command = [sys.executable, "-c", LIST_MODULES, *arguments]
    return subprocess.check_output(command, env=ENVIRONMENT, text=True)


@pytest.mark.parametrize("dev", [[DEV], [], [os.devnull]], ids=["dev", "no dev", "empty dev"])
def test_plain_text_loads_no_other_format_and_no_tool(here, dev):
    for _ in ("MODEL and OUT are new", "they exist already"):
        for arguments in (["build", TRAIN, *dev, "model"], ["run", TEST, "model", "out"]):
            modules = list_loaded_modules(*arguments)
            assert "hmm_tagger.core.viterbi" in modules
            assert not re.search(r"\.formats|\.tools|baum_welch", modules)


def test_no_files_import_each_other():
    """Not even for types, or inside a function."""
    imports = {}
    for path in (ROOT / "hmm_tagger").rglob("*.py"):
        package = ".".join(path.relative_to(ROOT).parts[:-1])
        nodes = [x for x in ast.walk(ast.parse(path.read_text("utf-8"))) if getattr(x, "level", 0)]
        names = ("." * x.level + (x.module or x.names[0].name) for x in nodes)
        imports[f"{package}.{path.stem}"] = {resolve_name(name, package) for name in names}
    while imports:
        leaves = [name for name, others in imports.items() if not others & imports.keys()]
        assert leaves, f"some of these make a circle: {list(imports)}"
        imports = {name: others for name, others in imports.items() if name not in leaves}
