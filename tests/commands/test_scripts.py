"""The two scripts, as a grader runs them."""

import os
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest
from helpers.commands import cli_process, posix, refusal, tag
from helpers.files import DEV, EXAMPLES, ROOT, TEST, TRAIN, write

from hmm_tagger import Tagger, read_tagged

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize("files", [[TRAIN, DEV], [TRAIN]])
@pytest.mark.parametrize("options", [[], ["--textbook"], ["--order", "2"]])
def test_the_scripts_as_a_grader_runs_them(files, options):
    script = [sys.executable, "-S", "-E"]  # nothing installed, and nothing on the path
    built = subprocess.run(
        [*script, ROOT / "build_tagger.py", *files, "m", *options], capture_output=True
    )
    assert (built.returncode, built.stdout) == (0, b"")
    assert b"word/TAG, a sentence a line" in built.stderr and b"'dog' NN" in built.stderr
    assert b"237 sentences" in built.stderr and b"development accuracy" in built.stderr
    ran = subprocess.run([*script, ROOT / "run_tagger.py", TEST, "m", "out"], capture_output=True)
    assert (ran.returncode, ran.stdout, ran.stderr) == (0, b"", b"")
    out, answer = (
        path.read_text().split("\n") for path in (Path("out"), EXAMPLES / "sents.answer")
    )
    assert [len(line.split(" ")) for line in out] == [len(line.split(" ")) for line in answer]
    pairs = list(zip(" ".join(out).split(), " ".join(answer).split()))
    assert sum(a == b for a, b in pairs) > 0.7 * len(pairs)


@pytest.mark.parametrize("flag", ["-I", "-P"] if sys.version_info >= (3, 11) else ["-I"])
def test_the_scripts_find_the_package_beside_them(flag):
    for script, *files in [("build_tagger.py", TRAIN, "m"), ("run_tagger.py", TEST, "m", "out")]:
        subprocess.run([sys.executable, "-S", flag, ROOT / script, *files], check=True)
        alone = write(script, (ROOT / script).read_bytes())
        result = subprocess.run([sys.executable, "-S", "-E", flag, alone], capture_output=True)
        assert "put the whole hmm_tagger folder beside" in refusal(result)
    assert Path("out").read_text().count("\n") == TEST.read_text().count("\n")


def test_the_model_bytes_do_not_depend_on_hash_seed_locale_or_entry_point(model):
    write("é.train", TRAIN.read_bytes())
    for seed in "12":
        env = {"PYTHONHASHSEED": seed, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
        assert cli_process("build", "é.train", "--quiet", DEV, "é.model", env=env).stderr == b""
        assert Path("é.model").read_bytes() == model.read_bytes()
        out = cli_process("run", "-", "é.model", "-", stdin="The café\n".encode(), env=env).stdout
        assert out.decode() == "The/DT café/NN\n"
    Tagger.train(read_tagged(TRAIN), read_tagged(DEV)).save("library")
    assert Path("library").read_bytes() == model.read_bytes()


def test_output_has_a_line_for_each_line(model):
    text = "\ufeff\n  The \t dog \r\n \nThe a\xa0b\u2028c\n\n"
    out, messages = tag(model, text)
    assert (out.split("\n")[:3], out.count("\n"), messages) == (["", "The/DT dog/NN", ""], 5, "")
    assert out.split("\n")[3].startswith("The/DT a\xa0b\u2028c/")
    assert tag(model, "") == ("", "")


def test_a_sentence_gets_the_same_tags_alone(model):
    lines = TEST.read_text().splitlines(keepends=True)
    assert tag(model, "".join(lines))[0].endswith(tag(model, lines[-1])[0])


def find_python(version):
    """An old Python that pyenv has. Without it, the test is skipped."""
    root = Path(os.environ.get("PYENV_ROOT", "~/.pyenv")).expanduser()
    found = sorted(root.glob(f"versions/{version}.*/bin/python"))
    return found[0] if found else pytest.skip(f"needs Python {version} from pyenv")


def run_with_python(python, python3, script, *arguments):
    """Run a script with a PATH that has only this `python3`, or none."""
    if python3 and not Path("python3").exists():
        Path("python3").symlink_to(python3)
    environment = {"PATH": os.getcwd(), "PYTHONDONTWRITEBYTECODE": "1"}
    return subprocess.run([python, ROOT / script, *arguments], capture_output=True, env=environment)


@posix
def test_python_2_hands_over_to_python_3(model):
    run = partial(run_with_python, find_python("2.7"), os.path.realpath(sys.executable))
    assert run("build_tagger.py", TRAIN, DEV, "a café").returncode == 0
    assert Path("a café").read_bytes() == model.read_bytes()
    assert run("run_tagger.py", write("test", "The dog"), model, "-").stdout == b"The/DT dog/NN\n"
    assert "missing" in refusal(run("run_tagger.py", "missing", model, "-"))
    assert "--help" in refusal(run("build_tagger.py"), status=2)


@posix
@pytest.mark.parametrize("script", ["build_tagger.py", "run_tagger.py"])
@pytest.mark.parametrize("versions", [("2.7", None), ("2.7", "3.6"), ("3.6", None), ("3.7", None)])
def test_an_old_python_is_asked_for_3_8_in_one_line(script, versions):
    python, python3 = (version and find_python(version) for version in versions)
    assert "3.8" in refusal(run_with_python(python, python3, script, "a", "b", "c"))
