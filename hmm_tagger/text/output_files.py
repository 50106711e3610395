"""Write an output file, so that an error leaves the old one whole."""

from __future__ import annotations

import errno
import os
import stat
from contextlib import contextmanager, suppress
from typing import IO, Iterator

from ..errors import TaggerError
from ..paths import Path, describe_os_error, display_name


@contextmanager
def open_output(path: Path) -> Iterator[IO[bytes]]:
    """Open a file to write. An old one stays whole until the new one is complete.

    It is opened at once, so that a bad path shows before the work starts.
    """
    name = "standard output" if path == "-" else display_name(path)
    is_pipe = False
    try:
        if is_stream(path):
            # Appending keeps what a shell's >> has already put behind /dev/stdout.
            with open(1, "wb", closefd=False) if path == "-" else open(path, "ab") as file:
                is_pipe = stat.S_ISFIFO(os.fstat(file.fileno()).st_mode)
                yield file
        else:
            with _replace_atomically(os.path.realpath(path)) as file:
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
def _replace_atomically(path: str) -> Iterator[IO[bytes]]:
    mode = None
    with suppress(FileNotFoundError):  # any other error, such as a bad name, must show now
        mode = stat.S_IMODE(os.stat(path).st_mode)
        open(path, "ab").close()  # a rename would get round the file's own permissions
        os.rename(path, path)  # Windows refuses this while another program has the file open
    hidden_name = f".hmm_tagger-{os.urandom(6).hex()}.tmp"
    draft = os.path.join(os.path.dirname(path), hidden_name)
    try:
        with open(draft, "xb") as file:
            if mode is not None:
                with suppress(OSError):  # some file systems have no modes
                    os.chmod(draft, mode)
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    except BaseException:
        with suppress(OSError):
            os.remove(draft)
        raise
