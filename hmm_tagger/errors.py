"""The package's errors and warnings, and helpers that word their messages."""

from __future__ import annotations

import os
import re
import warnings
from contextvars import ContextVar
from typing import Callable

# The pages of the manual that messages point to.
MISREAD_PAGE = "docs/formats.md#if-a-file-is-misread"
RECIPES_PAGE = "docs/other-forms.md"

ON_COMMAND_LINE = ContextVar("on_command_line", default=False)
# Zero-width joiners cannot be seen, but are part of a spelling.
JOINERS = "\u200c\u200d"


class TaggerError(Exception):
    """Bad input or misuse, reported in one line with the cause and the remedy.

    `path` and `line` say where the fault is, or are None.
    """

    def __init__(self, message: str, path: str | None = None, line: int | None = None) -> None:
        place = f"{path}:{line}: " if line else f"{path}: " if path else ""
        super().__init__(place + message)
        self.path = path
        self.line = line


class UsageError(TaggerError):
    """A fault in the options and not in the data. The command exits with 2."""


class NotTextError(TaggerError):
    """A file that is binary data, a document or a model, where text was expected."""


class ReadError(TaggerError):
    """A fault in one line of a text, whose reader adds the place and may find a better remedy."""

    def __init__(self, cause: str, remedy: str = "") -> None:
        super().__init__(f"{cause}; {remedy}" if remedy else cause)
        self.cause = cause


def warn(message: str, name: str | None = None, line: int | None = None) -> None:
    """Issue a UserWarning about doubtful input, with its file's name and its line if known."""
    warnings.warn(str(TaggerError(message, name, line)), stacklevel=2)


def make_warner(path: str | None = None, only_first: bool = False) -> Callable[..., None]:
    """Return a `warn` for one file that gives each message once, or only its first message."""
    issued: set[str] = set()

    def warn_at(message: str, line: int | None = None, name: str | None = path) -> None:
        if message not in issued and not (only_first and issued):
            issued.add(message)
            warn(message, name, line)

    return warn_at


def format_option(name: str, value: object = None) -> str:
    """Return an option as the caller would write it: `--beam-size 3`, or `beam_size=3`."""
    if not ON_COMMAND_LINE.get():
        return name if value is None else f"{name}={value!r}"
    flag, text = "--" + name.replace("_", "-"), str(value)
    if value is None or value is True:
        return flag
    between = "=" if text.startswith("-") else " "  # or the value would be taken for an option
    return flag + between + _quote_argument(text)


def _quote_argument(text: str) -> str:
    """Return an argument as it is typed in sh, cmd or PowerShell. cmd keeps single quotes."""
    if os.name != "nt" and re.search(r'[\\`"]', text):  # sh obeys these even in double quotes
        return f"'{text}'"
    return text if re.fullmatch(r"[\w\\][\w\\,.-]*", text) else f'"{text}"'


def quote(value: object) -> str:
    """Return a user's value in quotes, on one line and short enough for a message."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def make_printable(text: str) -> str:
    """Return the text on one line, with anything that a terminal would obey escaped."""
    if text.isprintable():
        return text
    return "".join(map(_escape_character, text))


def _escape_character(character: str) -> str:
    is_visible = character.isprintable() or character in JOINERS
    return character if is_visible else ascii(character).strip("'")
