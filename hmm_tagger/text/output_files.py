"""Write an output file, so that an error leaves the old one whole."""

from __future__ import annotations

import errno
import os
import signal
import stat
from contextlib import contextmanager, suppress
from typing import IO, Iterator

from ..errors import TaggerError
from ..paths import Path, describe_os_error, display_name, is_standard_output

COPY_BYTES = 1 << 20
CREATE_OR_EMPTY = os.O_CREAT | os.O_TRUNC
# The errors that mean "not here", where a file can still be written in place. After any other,
# such as a full disk, writing in place could destroy the old file.
NOT_PERMITTED = (errno.EACCES, errno.EPERM, errno.EROFS)
MOUNTED = (errno.EBUSY, errno.EXDEV)
# The signals that ask a program to stop, besides Ctrl-C. Harnesses use the last three.
STOP_SIGNALS = ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGALRM", "SIGXCPU")


@contextmanager
def open_output(path: Path) -> Iterator[IO[bytes]]:
    """Open a file to write. An old one stays whole until the new one is complete.

    It is opened at once, so that a bad path shows before the work starts.
    """
    name = display_name(path)
    if is_standard_output(path):  # opening it again would not move the shell's place in the file
        path, name = "-", "standard output"
    is_pipe = False
    try:
        if is_stream(path):
            # Appending keeps what a shell's >> has already put behind /dev/stderr.
            with open(1, "wb", closefd=False) if path == "-" else open(path, "ab") as file:
                is_pipe = stat.S_ISFIFO(os.fstat(file.fileno()).st_mode)
                yield file
        else:
            with _write_through_draft(os.path.realpath(path)) as file:
                yield file
    except OSError as error:
        # Windows reports a closed pipe as EINVAL, which is also its error for a bad name.
        if error.errno == errno.EPIPE or (error.errno == errno.EINVAL and is_pipe):
            raise BrokenPipeError from error
        cause = describe_os_error(error, name, "check its folder, permissions and space")
        raise TaggerError(f"cannot write it: {cause}", name) from error


def is_stream(path: Path) -> bool:
    """Return whether a path cannot be replaced by renaming: a pipe, a device or a descriptor."""
    name = os.fspath(path)
    if (
        name == "-"
        or name.endswith(("/", os.sep))
        or (os.path.exists(name) and not os.path.isfile(name))
    ):
        return True
    return os.path.abspath(name).startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/"))


@contextmanager
def _write_through_draft(path: str) -> Iterator[IO[bytes]]:
    """Yield a draft file, and make it the file at `path` once it is complete."""
    old = _check_old_file(path)
    draft_name = f".hmm_tagger-{os.urandom(6).hex()}.tmp"
    draft = os.path.join(os.path.dirname(path), draft_name)
    try:
        with _open_draft(draft, old) as file:
            can_rename = not old or (file.name == draft and _take_permissions(file, path, old))
            yield file
            file.flush()
            # A harness may hold an empty file open, and a rename would leave its handle empty.
            # It would also leave the old text under a file's other names.
            if old and (old.st_size == 0 or old.st_nlink > 1 or not can_rename):
                _copy_in_place(file, path)
                return
            os.fsync(file.fileno())
        _rename_or_copy(draft, path, can_copy=old is not None)
    finally:
        with suppress(OSError):
            os.remove(draft)


def _check_old_file(path: str) -> os.stat_result | None:
    """Return the status of the file that is to be replaced, or None if there is none."""
    try:
        with _open_existing(path):  # a rename would get round the file's own permissions
            return os.stat(path)
    except FileNotFoundError:  # any other error, such as a bad name, must show now
        return None


def _open_existing(path: str) -> IO[bytes]:
    """Open a file to write, without creating or emptying it."""
    return open(path, "wb", opener=lambda name, flags: os.open(name, flags & ~CREATE_OR_EMPTY))


def _open_draft(draft: str, old: os.stat_result | None) -> IO[bytes]:
    """Create the draft beside the output. If that folder is read-only, use a temporary file."""
    try:
        return open(draft, "xb+")
    except OSError as error:
        if old is None or error.errno not in NOT_PERMITTED:
            raise
        from tempfile import TemporaryFile  # loaded only for such a folder

        return TemporaryFile()


def _take_permissions(file: IO[bytes], path: str, old: os.stat_result) -> bool:
    """Give the draft the old file's owner, group, ACL and mode. Return whether that is allowed."""
    draft = file.fileno()  # by its name, somebody could swap it for a link to another file
    new, is_allowed = os.fstat(draft), True
    try:
        if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
            os.chown(draft, old.st_uid, old.st_gid)
        wanted = _read_acls(path)
        for name in _read_acls(draft).keys() - wanted.keys():  # the folder may have passed one on
            os.removexattr(draft, name)
        for name, acl in wanted.items():
            os.setxattr(draft, name, acl)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise
        is_allowed = False
    with suppress(OSError):  # some file systems have no modes
        os.chmod(draft if os.chmod in os.supports_fd else file.name, stat.S_IMODE(old.st_mode))
    return is_allowed


def _read_acls(file: str | int) -> dict[str, bytes]:
    """Return a file's access control lists, which Linux keeps as extended attributes."""
    try:
        names = os.listxattr(file)
    except (AttributeError, OSError):  # this system, or this file system, has none
        return {}
    return {name: os.getxattr(file, name) for name in names if name.startswith("system.")}


def _rename_or_copy(draft: str, path: str, can_copy: bool) -> None:
    try:
        os.replace(draft, path)
    except OSError as error:  # the old file is mounted, in a sticky folder, or open on Windows
        if not can_copy or error.errno not in (*NOT_PERMITTED, *MOUNTED):
            raise
        with open(draft, "rb") as file:
            _copy_in_place(file, path)


def _copy_in_place(draft: IO[bytes], path: str) -> None:
    draft.seek(0)
    with _postpone_signals(), _open_existing(path) as file:
        file.writelines(iter(lambda: draft.read(COPY_BYTES), b""))
        file.truncate()
        os.fsync(file.fileno())


@contextmanager
def _postpone_signals() -> Iterator[None]:
    """Let the block finish before Ctrl-C, or any other signal to stop, takes effect."""
    received: list[int] = []
    handlers = {}
    for name in ("SIGINT", *STOP_SIGNALS):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) is not None:  # None could not be restored
            with suppress(ValueError):  # only the main thread has handlers
                handlers[number] = signal.signal(number, lambda got, _: received.append(got))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number in received:
            signal.raise_signal(number)
