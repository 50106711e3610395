"""The error that every bad input raises, and the warning for doubtful input."""

from __future__ import annotations

import warnings
from typing import Callable


class TaggerError(Exception):
    """One line that gives the file and line, where there are any, the cause and the remedy."""

    def __init__(self, message: str, path: str | None = None, line: int | None = None) -> None:
        place = f"{path}:{line}: " if line else f"{path}: " if path else ""
        super().__init__(place + message)
        self.path = path
        self.line = line


class UsageError(TaggerError):
    """The options are at fault, not the data: the command exits with 2."""


def warn(message: str, path: str | None = None, line: int | None = None) -> None:
    warnings.warn(str(TaggerError(message, path, line)), stacklevel=2)


def warn_once(path: str) -> Callable[[str, int], None]:
    """A `warn` for one file, which gives each message only at the first line that earns it."""
    said = set()

    def doubt(message: str, line: int) -> None:
        if message not in said:
            said.add(message)
            warn(message, path, line)

    return doubt


def quote(value: object) -> str:
    """A user's value, short enough for a message and on one line."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
