"""The package's promises, and the docs' examples."""

import ast
import doctest
import re
import shutil
import subprocess
import sys
from importlib import import_module

import pytest
from helpers import EXAMPLES, ROOT, posix

import hmm_tagger

README = (ROOT / "README.md").read_text("utf-8")
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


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
def test_the_first_command_of_the_readme(here):
    for name in ("hmm_tagger", "examples"):
        shutil.copytree(ROOT / name, here / name)
    for script in ROOT.glob("*.py"):
        shutil.copy(script, here)
    command = re.search(r"```sh\n(.*?)```", README, re.S)[1].replace("python3", sys.executable)
    result = subprocess.run(command, shell=True, capture_output=True, text=True, check=True)
    assert float(re.search(r"accuracy +([\d.]+)%", result.stdout)[1]) > 85


@pytest.mark.parametrize("page", [page for page in PAGES if ">>>" in page.read_text("utf-8")])
def test_the_python_examples(here, page):
    shutil.copytree(EXAMPLES, here / "examples")
    text = page.read_text("utf-8").replace("```", "")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "", "", 0))
    assert result.attempted and not result.failed


def test_the_walk_through_names_real_functions():
    text = (ROOT / "docs/model.md").read_text("utf-8")
    links = re.findall(r"\[`([\w.]+)`\]\(\.\./([\w/]+)\.py\)", text)
    assert len(links) > 10
    for name, path in links:
        found = import_module(path.replace("/", "."))
        for part in name.split("."):
            found = getattr(found, part)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.S)
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", text):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", x).replace(" ", "-") for x in headings]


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
