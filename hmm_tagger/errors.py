"""The error that every bad input raises, the warning for doubtful input, and their wording."""

from __future__ import annotations

import warnings
from contextvars import ContextVar
from typing import Callable

ON_COMMAND_LINE = ContextVar("on_command_line", default=False)
JOINERS = "\u200c\u200d"  # they cannot be seen, but are part of a spelling


class TaggerError(Exception):
    """Bad input or misuse, in one line with the cause and the remedy.

    `path` and `line` say where, or are None.
    """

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


def option(name: str, value: object = None) -> str:
    """An option as the caller would write it: `--beam-size 3`, or `beam_size=3`."""
    if not ON_COMMAND_LINE.get():
        return name if value is None else f"{name}={value!r}"
    flag, text = "--" + name.replace("_", "-"), str(value)
    if value is None or value is True:
        return flag
    return f"{flag} {text}" if text[0].isalnum() else f"{flag} '{text}'"


def quote(value: object) -> str:
    """A user's value, short enough for a message and on one line."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def visible(text: str) -> str:
    """On one line, and with nothing in it that a terminal would obey."""
    if text.isprintable():
        return text
    return "".join(map(escaped, text))


def escaped(character: str) -> str:
    if character.isprintable() or character in JOINERS:
        return character
    return ascii(character).strip("'")
