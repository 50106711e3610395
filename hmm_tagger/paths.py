"""Input files and folders, and their names in messages."""

from __future__ import annotations

import errno
import os
import re
from contextlib import contextmanager
from io import BufferedReader
from typing import Any, Iterator, Union

from .errors import TaggerError, UsageError, quote

Path = Union[str, "os.PathLike[str]"]

STANDARD_OUTPUT_NAMES = ("-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1")
MODEL_MAGIC = b"hmm_tagger model"  # how a model file begins, which tells it from a text
# Hidden files include those that Explorer and Office leave, which a copy to another system unhides.
HIDDEN_NAME = re.compile(r"\.|~\$|(desktop\.ini|thumbs\.db)$", re.IGNORECASE)


def display_name(path: Path) -> str:
    """Return the name of a path for a message, and refuse anything that is not a path."""
    if not _is_path(path):
        raise TaggerError(f"{quote(path)} is not a path; give the name of one file or folder")
    return "standard input" if path == "-" else os.fspath(path)


def _is_path(value: Any) -> bool:
    try:
        encoded = os.fsencode(value)
    except (TypeError, UnicodeError):
        return False
    return bool(encoded) and b"\0" not in encoded and not isinstance(value, bytes)


def is_regular_file(path: Path) -> bool:
    """Return whether reading it never waits for a writer. Standard input may be such a file."""
    return os.path.isfile(0 if path == "-" else path)


def is_keyboard(path: Path) -> bool:
    """Return whether somebody is typing this input."""
    return path in ("-", "/dev/stdin") and os.isatty(0)


def is_standard_output(path: Path | None) -> bool:
    """Return whether an output's name stands for standard output."""
    return path is not None and os.fspath(path) in STANDARD_OUTPUT_NAMES


def check_standard_input(*paths: Path | None) -> None:
    """Refuse to read more than one of the inputs from standard input."""
    if paths.count("-") > 1:
        raise UsageError("only one input can be standard input; name a file for the others")


@contextmanager
def open_input(path: Path) -> Iterator[BufferedReader]:
    """Open a file, or standard input for "-", and turn the system's errors into ours."""
    name = display_name(path)
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            yield file
    except OSError as error:
        cause = describe_os_error(error, name, "check the path")
        raise TaggerError(f"cannot read it: {cause}", name) from error


def describe_os_error(error: OSError, name: str, usual_remedy: str) -> str:
    """Return why a file cannot be used, and the remedy. Windows' own words seldom tell."""
    if os.path.isdir(name) or name.endswith(("/", os.sep)):
        return "that is the name of a folder; give a file"
    if error.errno in (errno.ENOENT, errno.EINVAL) and any(symbol in name for symbol in "*?"):
        return "the wildcard was not expanded; name one file, or a folder for all of its files"
    if os.name == "nt" and isinstance(error, PermissionError) and os.path.isfile(name):
        return "it is open in another program, or is protected; close it, or check its permissions"
    return f"{error.strerror}; {usual_remedy}"


def list_files(path: Path, unreadable: list[TaggerError] | None = None) -> list[Path]:
    """Return the file itself, or the files in and below a folder that are not hidden, by name.

    Each real folder is visited once, however many links lead to it. A subfolder that cannot be
    read is an error, which is added to `unreadable` if that is given, and is otherwise raised.
    """
    if not _is_path(path) or path == "-" or not os.path.isdir(path):
        return [path]
    root = os.path.join(os.path.realpath(path), "")
    visited = set()
    files: list[Path] = []
    todo = [path]
    while todo:
        entry = todo.pop()
        if not os.path.isdir(entry):
            files.append(entry)
            continue
        real = os.path.join(os.path.realpath(entry), "")
        is_above = real != root and root.startswith(real)  # a link that leads back to the folder
        if real in visited or is_above:
            continue
        visited.add(real)
        try:
            todo += reversed(_list_folder(entry))
        except TaggerError as error:
            if unreadable is None or entry == path:
                raise
            unreadable.append(error)
    return files


def _list_folder(path: Path) -> list[str]:
    try:
        names = sorted(name for name in os.listdir(path) if not HIDDEN_NAME.match(name))
    except OSError as error:
        cause = f"cannot read it: {error.strerror}; check the path and its permissions"
        raise TaggerError(cause, display_name(path)) from error
    return [os.path.join(path, name) for name in names]
