"""Messages and progress, on standard error."""

from __future__ import annotations

import os
import sys
from contextlib import suppress


class Console:
    def __init__(self) -> None:
        self.quiet = False
        self.terminal = os.isatty(2)
        self.shown = 0  # the length of the progress line

    def say(self, message: str) -> None:
        """One line, even if a file's name holds a line break or an escape sequence."""
        self.progress("")
        self._write("".join(c if c.isprintable() else ascii(c)[1:-1] for c in message) + "\n")

    def progress(self, message: str) -> None:
        """A line that the next one replaces. A log would keep them all, so it gets none."""
        if self.terminal and not self.quiet and (message or self.shown):
            self._write("\r" + " " * self.shown + "\r" + message)
            self.shown = len(message)

    def _write(self, text: str) -> None:
        with suppress(OSError, AttributeError):  # a closed standard error must not stop the work
            sys.stderr.write(text)
            sys.stderr.flush()
