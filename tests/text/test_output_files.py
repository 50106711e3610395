"""Tests of hmm_tagger/text/output_files.py."""

import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from helpers.commands import COMMAND, ENVIRONMENT, cli, cli_process, posix, refusal, start, windows
from helpers.files import DEV, TEST, TRAIN, write

pytestmark = pytest.mark.usefixtures("here")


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
