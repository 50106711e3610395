"""Tests of hmm_tagger/text/output_files.py."""

import errno
import os
import signal
import struct
import subprocess
import sys
import time
from pathlib import Path
from unittest import mock

import pytest
from helpers.commands import COMMAND, ENVIRONMENT, cli, cli_process, posix, refusal, start, windows
from helpers.files import DEV, TEST, TRAIN, write

from hmm_tagger.text import output_files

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
def test_a_file_that_another_program_has_locked_is_found_before_the_work(model, command):
    import _winapi

    write("model", model.read_bytes()), write("old", "notes")
    no_sharing = 0  # as Excel opens a file
    lock = _winapi.CreateFile(
        "old", _winapi.GENERIC_READ, no_sharing, 0, _winapi.OPEN_EXISTING, 0, 0
    )
    message = refusal(cli_process(*command.split()))
    _winapi.CloseHandle(lock)
    assert "old: cannot write it: it is open" in message and "close" in message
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


SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGALRM", "SIGXCPU")


@pytest.mark.parametrize("name", [*(pytest.param(x, marks=posix) for x in SIGNALS), "kill"])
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
        process.stdin.close()  # a signal that comes just before a read is handled only after it
        assert process.wait(30) != 0 and process.stderr.read() == b""
        assert name != "SIGINT" or process.returncode == -signal.SIGINT  # so a shell's loop stops
    assert Path("out").read_text() == "old"
    assert name == "kill" or os.listdir() == ["out"]


def test_a_harness_reads_the_output_through_its_own_handles(model):
    with open("model", "wb+") as held_model, open("out", "wb+") as held_out:
        assert cli("build", TRAIN, DEV, "model").returncode == 0
        assert cli("run", TEST, "model", "out").returncode == 0
        assert held_model.read() == model.read_bytes()
        assert held_out.read() == cli("run", TEST, model, "-").stdout
    assert sorted(os.listdir()) == ["model", "out"]


def make_hard_link(monkeypatch):
    os.link("out", "link")


def forbid_renaming(monkeypatch):
    monkeypatch.setattr(os, "replace", mock.Mock(side_effect=OSError(errno.EBUSY, "mounted")))


def forbid_new_files(monkeypatch, error=None):
    """As a read-only folder does, even to root."""

    def open_old_file(path, mode, **options):
        if "x" in mode:
            raise error or PermissionError(errno.EACCES, "read-only")
        return open(path, mode, **options)

    monkeypatch.setattr(output_files, "open", open_old_file, raising=False)


@pytest.mark.parametrize("obstacle", [make_hard_link, forbid_renaming, forbid_new_files])
def test_a_file_that_renaming_would_not_serve_is_written_in_place(model, monkeypatch, obstacle):
    old = "some longer old text\n"
    write("out", old), write("good", "The dog\n"), write("bad", "The dog\n" * 3000 + "\0")
    obstacle(monkeypatch)
    names, inode = sorted(os.listdir()), os.stat("out").st_ino
    refusal(cli("run", "bad", model, "out"))
    assert Path("out").read_text() == old
    assert cli("run", "good", model, "out").returncode == 0
    assert Path("out").read_text() == "The/DT dog/NN\n"
    assert (sorted(os.listdir()), os.stat("out").st_ino) == (names, inode)


@posix
def test_any_other_old_file_is_replaced_by_renaming(model):
    with write("out", "old").open() as held:
        assert cli("run", TEST, model, "out").returncode == 0
        assert held.read() == "old" != Path("out").read_text()


@posix
def test_the_shell_writes_after_what_we_wrote_to_dev_stdout(model):
    command = [*COMMAND, "run", write("test", "The dog\n"), model, "/dev/stdout"]
    with open("log", "wb", buffering=0) as log:
        log.write(b"before\n")
        subprocess.run(command, stdout=log, env=ENVIRONMENT, check=True)
        log.write(b"after\n")
    assert Path("log").read_bytes() == b"before\nThe/DT dog/NN\nafter\n"


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EIO, errno.EMFILE])
@pytest.mark.parametrize("step", ["create", "fsync", "replace"])
def test_a_failure_at_any_step_leaves_the_old_file(model, monkeypatch, step, code):
    error = OSError(code, os.strerror(code))
    if step == "create":
        forbid_new_files(monkeypatch, error)
    else:
        monkeypatch.setattr(os, step, mock.Mock(side_effect=error))
    assert os.strerror(code) in refusal(cli("run", TEST, model, write("out", "old")))
    assert (os.listdir(), Path("out").read_text()) == (["out"], "old")


def test_a_mounted_file_in_a_read_only_file_system_is_written(model, monkeypatch):
    forbid_new_files(monkeypatch, OSError(errno.EROFS, "read-only"))
    assert cli("run", write("test", "The dog"), model, write("out", "old")).returncode == 0
    assert Path("out").read_text() == "The/DT dog/NN\n"


as_root = pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="needs root")


@as_root
@pytest.mark.parametrize("may_give_away", [True, False], ids=["root", "a colleague"])
def test_somebody_elses_file_keeps_its_owner_and_group(model, monkeypatch, may_give_away):
    os.chown(write("out", "old"), 1234, 5678)
    if not may_give_away:
        monkeypatch.setattr(os, "chown", mock.Mock(side_effect=OSError(errno.EPERM, "no")))
    inode = os.stat("out").st_ino
    assert cli("run", write("test", "The dog"), model, "out").returncode == 0
    new = os.stat("out")
    assert (new.st_uid, new.st_gid, Path("out").read_text()) == (1234, 5678, "The/DT dog/NN\n")
    assert (new.st_ino != inode) == may_give_away  # a rename is safer, where it is allowed


def set_acl(path, kind):
    """Let user 1234 read and write. Each entry is a kind, permissions and an ID."""
    entries = [(1, 6, -1), (2, 6, 1234), (4, 4, -1), (16, 6, -1), (32, 0, -1)]
    acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(path, f"system.posix_acl_{kind}", acl)
    except (AttributeError, OSError):
        pytest.skip("needs POSIX ACLs")


@pytest.mark.parametrize(("path", "kind"), [("out", "access"), (".", "default")])
def test_a_file_keeps_its_acl_and_gains_none_from_its_folder(model, path, kind):
    def read_permissions():
        return os.stat("out").st_mode, {x: os.getxattr("out", x) for x in os.listxattr("out")}

    write("out", "old"), set_acl(path, kind)
    before = read_permissions()
    assert cli("run", TEST, model, "out").returncode == 0
    assert read_permissions() == before and Path("out").read_text() != "old"


# It sends itself a signal between two pieces of a copy in place.
INTERRUPTED_COPY = """
import os, signal, sys
from hmm_tagger import Tagger
from hmm_tagger.commands.cli import main
from hmm_tagger.text import output_files

class Interrupting:
    reads = 0

    def __index__(self):
        self.reads += 1
        if self.reads == 2:
            os.kill(os.getpid(), signal.{name})
        return 1 << 14

output_files.COPY_BYTES = Interrupting()
{call}
"""


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
@pytest.mark.parametrize("caller", ["command", "library"])
def test_a_copy_in_place_finishes_before_a_signal_ends_the_process(model, name, caller):
    if signal.getsignal(getattr(signal, name)) == signal.SIG_IGN:
        pytest.skip("a background job makes its children ignore this signal")
    os.link(write("out", "ooo\n" * 100_000), "link")
    call = f"Tagger.load({str(model)!r}).save('out')"
    if caller == "command":
        call = f"sys.exit(main(['build', {str(TRAIN)!r}, {str(DEV)!r}, 'out', '--quiet']))"
    program = INTERRUPTED_COPY.format(name=name, call=call)
    result = subprocess.run([sys.executable, "-c", program], env=ENVIRONMENT, capture_output=True)
    assert result.returncode not in (0, 1), result.stderr
    assert Path("link").read_bytes() == model.read_bytes()
