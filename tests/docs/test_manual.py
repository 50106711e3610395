"""The manual's examples run, its quotations are current, and its links lead somewhere."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from importlib import import_module

import pytest
from helpers.commands import ENVIRONMENT, cli, explained
from helpers.files import EXAMPLE_TEXT, EXAMPLES, JANET, ROOT, SENTENCE, block_of, write
from helpers.taggers import ignore_held_out_warnings

pytestmark = [ignore_held_out_warnings, pytest.mark.usefixtures("here")]


def test_the_dask_recipe(here, model):
    pytest.importorskip("distributed")
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/usage.md").read_text("utf-8"), re.S)
    (recipe,) = (block for block in blocks if "dask" in block)
    write("model_file", model.read_bytes())
    (here / "texts").mkdir()
    for i in range(3):
        write(f"texts/{i}.txt", "\ufeffA\xa0b\u2028c\td\r\n" + EXAMPLE_TEXT * (i + 1))
    subprocess.run(
        [sys.executable, write("recipe.py", recipe)], env=ENVIRONMENT, check=True, timeout=200
    )
    for i in range(3):
        expected = cli("run", f"texts/{i}.txt", model, "-").stdout
        assert (here / f"texts/{i}.tagged").read_bytes() == expected


def test_the_nltk_recipe(tagger):
    nltk, names = pytest.importorskip("nltk"), {}
    exec(block_of("usage.md", "class Backoff"), names)
    first = nltk.UnigramTagger(model={"dog": "MINE"}, backoff=names["Backoff"](tagger))
    assert first.tag(["The", "dog", "barks"]) == [("The", "DT"), ("dog", "MINE"), ("barks", "VBZ")]
    assert tagger.train([[("a", "X")]], []).tags == ("X",) != tagger.tags


README = (ROOT / "README.md").read_text("utf-8")
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def copy_project():
    for name in ("hmm_tagger", "examples"):
        shutil.copytree(ROOT / name, name)
    for script in ROOT.glob("*.py"):
        shutil.copy(script, ".")


def type_into_shell(line):
    """Run a line as the manual says to: in sh, or with its changes for cmd. Return the output."""
    if os.name == "nt":
        line = re.sub("^python3", "python", line)
        if line.startswith(("cp ", "mv ")):
            line = {"cp": "copy", "mv": "move"}[line[:2]] + line[2:].replace("/", "\\")
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    return subprocess.check_output(line, shell=True, env={**ENVIRONMENT, "PATH": path}).decode()


def test_the_first_command_of_the_readme():
    copy_project()
    block = r"```bat\n(.*?)\n" if os.name == "nt" else r"```sh\n(.*?)```"
    out = type_into_shell(re.search(block, README, re.S)[1])
    assert float(re.search(r"accuracy +([\d.]+)%", out)[1]) > 85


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


def test_the_drawing_in_the_readme_is_current():
    assert f"explain examples/janet.json {SENTENCE} --html" in block_of("explain.md", "janet.json")
    assert "trellis.svg" in README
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


@pytest.mark.parametrize("page", ["tutorial.md", "explain.md", "correcting.md"])
def test_the_commands_print_what_the_page_says(here, page):
    text = (ROOT / "docs" / page).read_text("utf-8")
    copy_project()
    for corpus in re.findall(r'text = """(.*?)"""', text, re.S):
        write("five.train", corpus.replace("... ", ""))
        write("five.test", "they can fish\n")
    commands = "".join(re.findall(r"```sh\n(.*?)```", text, re.S)).splitlines()
    out = "".join(map(type_into_shell, commands))
    quoted = "...\n".join(re.findall(r"```text\n(.*?)```", text, re.S)).split("...\n")
    assert len(quoted) > 1
    for lines in quoted:
        assert squeezed(lines) in squeezed(out)


def test_the_recipe_lists_a_planted_error_first():
    write("corpus", "The/D dog/N barks/V\nA/D cat/N sleeps/V\n" * 20 + "A/D dog/V barks/V\n")
    recipe = block_of("correcting.md", "suspects")
    out = subprocess.check_output([sys.executable, "-c", recipe], env=ENVIRONMENT, text=True)
    assert out.endswith(" sentence 41 word 2: dog/V may be N\n") and out.count("\n") == 1


def test_the_order_can_be_fixed_in_the_script():
    copy_project()
    *kept, _ = (ROOT / "build_tagger.py").read_text().splitlines(keepends=True)
    write("build_tagger.py", "".join(kept) + block_of("usage.md", "sys.argv"))
    type_into_shell("python3 build_tagger.py examples/sents.train model --quiet")
    assert b"order 2" in cli("inspect", "model").stdout
