"""Tests of hmm_tagger/text/output_files.py."""

import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from helpers.commands import COMMAND, ENVIRONMENT, cli, cli_process, posix, refusal, start, windows
from helpers.files import DEV, ROOT, TEST, TRAIN, write
from helpers.samples import TEXTS

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("build train dev", "would be overwritten"),
        ("build train vertical", "would be overwritten"),
        ("build train treebank", "would be overwritten"),
        ("build train dev test", "somebody's text"),
        ("build train dev table", "would be overwritten"),
        ("build train dev train", "overwrite TRAIN"),
        ("build train dev link", "overwrite DEV"),
        ("build train test --raw test", "overwrite --raw"),
        ("build empty model", "empty: no tagged sentences"),
        ("build test model", "test:1: "),
        ("build train test model", "test:1: "),
        ("build missing model", "missing: cannot read"),
        ("build model dev new", "model:"),
        ("build missing nowhere/model", "nowhere/model: cannot write"),
        ("run test model test", "overwrite TEST"),
        ("run test model ./model", "overwrite MODEL"),
        ("run test model other", "other: this is a model"),
        ("explain model dog --html other", "other: this is a model"),
        ("run model test out", "test: not a model"),
        ("run test model nowhere/out", "cannot write"),
        ("run test model .", "the name of a folder"),
        ("run test model results/", "results/: cannot write it: that is the name of a folder"),
        ("build train results/", "the name of a folder"),
        ("evaluate dev dev --html results/", "the name of a folder"),
        ("build train .", "the name of a folder"),
        ("run test . new", ".: cannot read it: that is the name of a folder"),
        ("build *.txt model", "*.txt: cannot read it: the wildcard was not expanded"),
        ("run t?st model out", "or a folder for all"),
        ("run binary model out", "binary:3001: "),
        ("run binary model out --jobs 2", "binary:3001: "),
        ("evaluate dev dev --html link", "overwrite"),
    ],
)
def test_slips_lose_nothing(here, model, arguments, cause):
    for name, source in {"train": TRAIN, "dev": DEV, "test": TEST, "model": model}.items():
        write(name, source.read_bytes())
    write("other", (ROOT / "tests/data/format-1/textbook.model").read_bytes())
    texts = {
        "vertical": TEXTS["tabs"],
        "treebank": TEXTS["conllu"],
        "table": TEXTS["csv"],
        "empty": "",
        "out": "old",
    }
    for name, text in {**texts, "binary": "The dog barks .\n" * 3000 + "\0"}.items():
        write(name, text)
    (os.symlink if os.name == "posix" else os.link)("dev", "link")
    before = {path: path.read_bytes() for path in here.iterdir()}
    assert cause in refusal(cli(*arguments.split()))
    assert {path: path.read_bytes() for path in here.iterdir()} == before


@pytest.mark.parametrize(
    "text", ["some notes\nof mine\n", '{\n "the": "DT",\n "a": "DT"\n}', "1,2\n" * 9]
)
def test_any_other_old_file_is_replaced(model, text):
    assert cli("build", TRAIN, DEV, write("old", text)).returncode == 0
    assert Path("old").read_bytes() == model.read_bytes()


@posix
def test_a_file_is_replaced_through_its_link_and_keeps_its_mode(model):
    write("old", "some notes\n").chmod(0o640)
    Path("link").symlink_to("old")
    assert cli("build", TRAIN, DEV, "link").returncode == 0
    assert Path("link").is_symlink() and Path("old").read_bytes() == model.read_bytes()
    assert Path("old").stat().st_mode & 0o777 == 0o640


@windows
@pytest.mark.parametrize("command", ["build missing old", "run missing model old"])
def test_a_file_that_another_program_has_open_is_found_before_the_work(model, command):
    write("model", model.read_bytes())
    with write("old", "notes").open():
        message = refusal(cli_process(*command.split()))
    assert "old: cannot write it: it is open in another program" in message and "close" in message
    assert sorted(os.listdir()) == ["model", "old"] and Path("old").read_text() == "notes"


@windows
@pytest.mark.parametrize("name", ["out*", "a|b", "a<b"])
def test_a_name_that_windows_forbids_is_found_before_the_work(model, name):
    assert f"{name}: cannot write" in refusal(cli("run", "missing", model, name))
    assert os.listdir() == []


def test_the_null_device_and_standard_streams_as_targets(model):
    assert cli_process("build", TRAIN, os.devnull).returncode == 0
    assert cli_process("run", TEST, model, os.devnull).returncode == 0
    built, expected = cli_process("build", TRAIN, DEV, "-"), cli("run", TEST, model, "-").stdout
    assert cli_process("run", TEST, "-", "-", stdin=built.stdout).stdout == expected
    assert os.listdir() == []


@posix
def test_devices_and_pipes_as_targets(model):
    expected = cli("run", TEST, model, "-").stdout
    assert cli_process("run", TEST, model, "/dev/stdout").stdout == expected
    with write("log", "kept\n").open("ab") as log:
        subprocess.run([*COMMAND, "run", TEST, model, "/dev/stdout"], stdout=log, env=ENVIRONMENT)
    assert Path("log").read_bytes() == b"kept\n" + expected
    os.mkfifo("fifo")
    with start("run", TEST, model, "fifo"):
        assert Path("fifo").read_bytes() == expected


@posix
def test_a_full_disk_leaves_the_old_file():
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    result = cli_process(
        "build",
        TRAIN,
        write("model", "old"),
        env={"PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=limit,
    )
    assert "cannot write" in refusal(result)
    assert (os.listdir(), Path("model").read_text()) == (["model"], "old")


@pytest.mark.parametrize(
    "name", [*(pytest.param(x, marks=posix) for x in ("SIGINT", "SIGTERM", "SIGHUP")), "kill"]
)
def test_an_interruption_leaves_the_old_file(model, name):
    number = getattr(signal, name, None)
    if number and signal.getsignal(number) == signal.SIG_IGN:
        pytest.skip("a background job, or nohup, makes its children ignore this signal")
    with start("run", "-", model, write("out", "old")) as process:
        process.stdin.write(b"The dog barks .\n")
        process.stdin.flush()
        while not any(Path().glob(".hmm_tagger-*")):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(number) if number else process.kill()
        assert process.wait(30) != 0 and process.stderr.read() == b""
    assert Path("out").read_text() == "old"
    assert name == "kill" or os.listdir() == ["out"]
