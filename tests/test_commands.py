"""The scripts and the command, as subprocesses."""

import os
import re
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from helpers import (
    COMMAND,
    DEV,
    ENVIRONMENT,
    EXAMPLES,
    ROOT,
    TEST,
    TEXTS,
    TRAIN,
    cli,
    posix,
    refusal,
    start,
    tag,
    trained_on,
    write,
)

from hmm_tagger import Tagger, read_tagged
from hmm_tagger.commands.cli import COMMANDS

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize("files", [[TRAIN, DEV], [TRAIN]])
@pytest.mark.parametrize("options", [[], ["--textbook"], ["--order", "2"]])
def test_the_scripts_as_a_grader_runs_them(files, options):
    script = [sys.executable, "-S", "-E"]  # nothing installed, and nothing on the path
    built = subprocess.run(
        [*script, ROOT / "build_tagger.py", *files, "m", *options], capture_output=True
    )
    assert (built.returncode, built.stdout) == (0, b"")
    assert b"word/TAG, a sentence a line: The/DT dog/NN " in built.stderr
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


def test_the_same_bytes_from_any_hash_seed_locale_or_door(model):
    write("é.train", TRAIN.read_bytes())
    for seed in "12":
        env = {"PYTHONHASHSEED": seed, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
        assert cli("build", "é.train", "--quiet", DEV, "é.model", env=env).stderr == b""
        assert Path("é.model").read_bytes() == model.read_bytes()
        out = cli("run", "-", "é.model", "-", stdin="The café\n".encode(), env=env).stdout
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


def test_odd_dev_files():
    assert b"defaults" in cli("build", TRAIN, write("dev", ""), "model").stderr
    assert b"accuracy 0.00%" in cli("build", TRAIN, write("dev", "dog/NEW\n"), "model").stderr


def test_a_dictionary_and_raw_text_alone():
    write("dictionary", "the D\ndog N V\nNew York\tN\nruns V\n")
    options = ["--dictionary", "dictionary", "--raw", write("raw", "the dog runs\n")]
    built = cli("build", write("empty", ""), write("dev", "the/D dog/N\n"), "model", *options)
    assert b"Baum-Welch" in built.stderr
    assert tag("model", "the runs\n")[0] == "the/D runs/V\n"
    write("dictionary", "the D\ndog\n")
    assert "dictionary:2: " in refusal(cli("build", TRAIN, "model", *options))


@pytest.mark.parametrize(
    "arguments",
    [
        "",
        "tag",
        "build train",
        "build a b c d",
        "build train new --order 9",
        "build train new --ord 2",
        "build train new --smoothing none --discount 0.5",
        "build train new --tag-column 3",
        "build train new --encoding klingon",
        "build - - new",
        "run a b c --decoder greedy --beam-size 3",
        "run a b c --jobs 0",
        "run a b c --n-best 1000000",
        "run a b c --confidence --output-format conllu",
        "run a b c --output-format penn",
        "build train new --format prose",
        "build train new --k 1",
        "explain model",
        "cross-validate train --folds 1",
    ],
)
def test_bad_usage_exits_with_2(arguments):
    write("train", TRAIN.read_bytes())
    refusal(cli(*arguments.split()), status=2)
    assert os.listdir() == ["train"]


def test_a_filter_answers_each_line_and_stops_quietly(model):
    with start("run", "-", model, "-") as process:
        for _ in range(2):
            process.stdin.write(b"The dog\n")
            process.stdin.flush()
            assert process.stdout.readline() == b"The/DT dog/NN\n"
        process.stdout.close()  # as `head` does
        process.stdin.write(b"The dog\n")
        process.stdin.close()
        assert (process.wait(30), process.stderr.read()) == (0, b"")


@posix
@pytest.mark.parametrize("quiet", [[], ["--quiet"]])
def test_progress_shows_on_a_terminal(quiet):
    screen, terminal = os.openpty()

    def build():
        subprocess.run(
            [*COMMAND, "build", TRAIN, "model", *quiet], stderr=terminal, env=ENVIRONMENT
        )
        os.write(terminal, b"end")

    threading.Thread(target=build).start()  # a terminal holds little until it is read
    shown = b""
    while not shown.endswith(b"end"):
        shown += os.read(screen, 1000)
    os.close(screen)
    os.close(terminal)
    assert shown == b"end" if quiet else len(set(re.findall(rb"\d+%", shown))) > 20
    assert b"\r" not in cli("build", TRAIN, "model").stderr


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)])
def test_help_and_version(command):
    text = cli(*command, "--help").stdout.decode()
    assert text.startswith("example: ") and text.count("\n") < 50
    assert cli(*command, "--version").stdout.startswith(b"hmm-tagger 1.")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("arguments", ["--help", "--version", "run --help", "run test model -"])
def test_a_full_disk_on_standard_output_is_one_line(model, arguments):
    write("test", "The dog\n"), write("model", model.read_bytes())
    with open("/dev/full", "wb") as full:
        command = [*COMMAND, *arguments.split()]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, env=ENVIRONMENT)
    assert "No space" in refusal(result)


@posix
def test_a_model_is_not_written_to_a_terminal():
    screen, terminal = os.openpty()
    command = [*COMMAND, "build", TRAIN, "-"]
    result = subprocess.run(command, stdout=terminal, stderr=subprocess.PIPE, env=ENVIRONMENT)
    os.close(screen)
    os.close(terminal)
    assert "terminal" in refusal(result)


def test_the_build_says_which_columns_it_read():
    summary = cli("build", write("train", TEXTS["counter"]), "model").stderr.decode()
    assert "words in column 2 and tags in column 3: Le/D café/N #/SYM" in summary


def test_train_can_be_its_own_dictionary():
    model = trained_on(
        TEXTS["conllu"], "--tag-column", "xpos", "--dictionary", "train", "--textbook"
    )
    assert len(Tagger.load(model).tag(["café", "Le"], n_best=9)) == 1
    assert tag(model, "café Le\n")[0] == "café/n Le/d\n"


def test_a_file_of_the_wrong_kind_is_named_with_its_command(model):
    message = refusal(cli("build", model, "new"))
    assert "this is a model file" in message and "`run`" in message
    message = refusal(cli("run", TEST, EXAMPLES / "janet.json", "out"))
    assert "JSON tables" in message and "`explain`" in message
