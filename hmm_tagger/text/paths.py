"""Files and folders to read, and what to call them."""

from __future__ import annotations

import os
from contextlib import contextmanager
from io import BufferedReader
from typing import Iterator, Union

from ..errors import TaggerError, UsageError, quote

Path = Union[str, "os.PathLike[str]"]


def display(path: Path) -> str:
    if not isinstance(path, (str, os.PathLike)) or path == "":
        raise TaggerError(f"{quote(path)} is not a path; give the name of a file")
    return "standard input" if path == "-" else os.fspath(path)


def is_regular_file(path: Path) -> bool:
    """Return whether reading it never waits for a writer. Standard input may be such a file."""
    return os.path.isfile(0 if path == "-" else path)


def one_standard_input(*paths: Path | None) -> None:
    if paths.count("-") > 1:
        raise UsageError("only one input can be standard input; name a file for the others")


@contextmanager
def reading(path: Path) -> Iterator[BufferedReader]:
    """The file, or standard input for "-", with the system's errors turned into ours."""
    name = display(path)
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            yield file
    except OSError as error:
        remedy = "give a file" if isinstance(error, IsADirectoryError) else "check the path"
        raise TaggerError(f"cannot read it: {error.strerror}; {remedy}", name) from error


def files_in(path: Path) -> Iterator[Path]:
    """The file; or those in a folder and below it, in name order, but for the hidden ones."""
    if path == "-" or not os.path.isdir(path):
        yield path
        return
    try:
        names = sorted(name for name in os.listdir(path) if not name.startswith("."))
    except OSError as error:
        cause = f"cannot read it: {error.strerror}; check the path"
        raise TaggerError(cause, display(path)) from error
    for name in names:
        yield from files_in(os.path.join(path, name))
