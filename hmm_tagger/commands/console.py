"""Results on standard output, and messages and progress on standard error."""

from __future__ import annotations

import json
import os
import sys
from argparse import Namespace
from contextlib import contextmanager, nullcontext, suppress
from typing import Callable, Iterator

from ..errors import UsageError, make_printable
from ..paths import Path, is_standard_output
from ..text.output_files import open_output
from ..text.overwriting import refuse_model, refuse_overwriting


class Console:
    """Writes messages, and a progress line, to standard error."""

    def __init__(self) -> None:
        self.quiet = False
        self.terminal = os.isatty(2)
        self.shown = 0  # the length of the progress line

    def say(self, message: str) -> None:
        """Write one line, even if a file's name holds a line break or an escape sequence."""
        self.progress("")
        self._write(make_printable(message) + "\n")

    def progress(self, message: str) -> None:
        """Write a line that the next one replaces. Only a terminal gets it, and never a log."""
        if self.terminal and not self.quiet and (message or self.shown):
            self._write("\r" + " " * self.shown + "\r" + message)
            self.shown = len(message)

    def _write(self, text: str) -> None:
        with suppress(OSError, AttributeError):  # a closed standard error must not stop the work
            sys.stderr.write(text)
            sys.stderr.flush()


def show(text: str) -> None:
    """Write text to standard output."""
    with open_output("-") as out:
        out.write(text.encode())


def show_result(args: Namespace, data: object, text: str) -> None:
    """Print the data as JSON if --json was given, or else print the text."""
    show(json.dumps(data) + "\n" if args.json else text)


@contextmanager
def open_report(
    args: Namespace, inputs: dict[str, Path | None]
) -> Iterator[Callable[[object, str, Callable[[], str]], None]]:
    """Yield a function that takes a report's data, its text, and a way to make its page.

    The report is then written as --json and --html ask.
    """
    if is_standard_output(args.html) and args.json:
        raise UsageError("--json and --html - would share standard output; name a file for --html")
    if args.html is not None:
        refuse_overwriting(args.html, "--html", inputs)
        refuse_model(args.html)
    results = []
    with nullcontext() if args.html is None else open_output(args.html) as file:
        yield lambda *result: results.append(result)
        ((data, text, page),) = results
        if file:
            file.write(page().encode())
    if not is_standard_output(args.html):
        show_result(args, data, text)


def decode_argument(argument: str) -> str:
    """Return an argument as it was typed, even if the locale could not decode it."""
    return argument.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
