"""Output that is either complete or not there: an old file stays whole until the new one is."""

from __future__ import annotations

import errno
import os
import stat
from contextlib import contextmanager, suppress
from typing import IO, Iterator

from ...errors import TaggerError
from ...paths import MODEL_MAGIC, Path, display


@contextmanager
def writing(path: Path) -> Iterator[IO[bytes]]:
    """A file to write to. It is opened at once, so that a bad path shows before the work starts."""
    name = "standard output" if path == "-" else display(path)
    try:
        if is_stream(path):
            # Appending keeps what a shell's >> has already put behind /dev/stdout.
            with open(1, "wb", closefd=False) if path == "-" else open(path, "ab") as file:
                yield file
        else:
            with replacing(os.path.realpath(path)) as file:
                yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        if error.errno == errno.EINVAL and is_stream(path):  # a closed pipe, on Windows
            raise BrokenPipeError from error
        cause = f"cannot write it: {error.strerror}; check its folder, permissions and space"
        raise TaggerError(cause, name) from error


def is_stream(path: Path) -> bool:
    """Whether it cannot be replaced by renaming: a pipe, a device, a descriptor."""
    name = os.fspath(path)
    if (
        name == "-"
        or name.endswith(("/", os.sep))
        or (os.path.exists(name) and not os.path.isfile(name))
    ):
        return True
    return os.path.abspath(name).startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/"))


@contextmanager
def replacing(path: str) -> Iterator[IO[bytes]]:
    mode = None
    if os.path.exists(path):
        open(path, "ab").close()  # a rename would get round the file's own permissions
        mode = stat.S_IMODE(os.stat(path).st_mode)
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


def refuse_overwriting(output: Path, role: str, inputs: dict[str, Path | None]) -> None:
    """Stop if the output is one of the inputs, under any name or link, or by redirection."""
    target = identity(output, 1)
    for other, path in inputs.items():
        if path is not None and target and target == identity(path, 0):
            raise TaggerError(
                f"{role} would overwrite {other}; give it a name of its own", display(path)
            )


def refuse_model(path: Path) -> None:
    """For a file that is about to get tags or a page."""
    if os.path.isfile(path) and not is_stream(path):
        with suppress(OSError), open(path, "rb") as file:
            if file.read(len(MODEL_MAGIC)) == MODEL_MAGIC:
                cause = "this is a model, and would be overwritten; give the output another name"
                raise TaggerError(cause, display(path))


def identity(path: Path, standard: int) -> object:
    """Equal for two names of one regular file, and None for anything else."""
    try:
        status = os.stat(standard if path == "-" else path)
    except OSError:
        return None
    if not stat.S_ISREG(status.st_mode):
        return None
    if status.st_ino:  # some network drives give every file 0
        return status.st_dev, status.st_ino
    return f"descriptor {standard}" if path == "-" else os.path.normcase(os.path.realpath(path))
