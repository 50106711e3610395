"""The sentences that cannot be read. One message at the end tells of them all."""

from __future__ import annotations

from typing import Callable, NamedTuple

from ..errors import TaggerError, option, warn

PLACES = 5  # in a message
HOPELESS = 2000  # bad sentences with no good one, after which there is no need to read on
FEW_TOKENS = 100  # so few are not most of a file, if most of its sentences are kept


class Fault(NamedTuple):
    cause: str  # with its own remedy, after a semicolon
    name: str | None  # of the file; None for a caller's sentences
    line: int  # or the number of the sentence
    remedy: Callable[[], str] = str  # a better one, if it turns out that most cannot be read


class Faults:
    def __init__(self, skip: bool | None, role: str = "") -> None:
        """`skip` is None where leaving sentences out is not on offer."""
        self.skip, self.role = skip, role
        self.good = self.bad = self.kept = self.lost = 0  # sentences, and then tokens
        self.first: list[Fault] = []

    def keep(self, tokens: int) -> None:
        self.good += 1
        self.kept += tokens

    def lose(self, tokens: int, fault: Fault) -> None:
        self.bad += 1
        self.lost += tokens
        if self.bad <= PLACES:
            self.first.append(fault)
        if self.bad > HOPELESS and not self.good:
            self.report()

    def report(self) -> None:
        """Warn of what was left out; or refuse, if that was not allowed or is most of the text."""
        if not self.bad:
            return
        cause, name, line, remedy = self.first[0]
        some = counted(self.bad, "sentence")
        if self.bad > self.good or self.lost > max(self.kept, FEW_TOKENS):
            if better := remedy():
                cause = f"{cause.rpartition('; ')[0]}; {better}"
            if self.good:
                cause += f" (most of the text cannot be read: {self.losses()})"
        elif self.skip:
            left_out = f"left out {some} that could not be read, at {self.places()}"
            return warn(f"{left_out} ({counted(self.lost, 'token')})", name or self.role)
        else:
            if self.bad > 1:
                cause += f" ({some} cannot be read, at {self.places()})"
            if self.skip is not None:
                cause += f", or leave out {some} with {option('skip_bad', True)}"
        if name is None:
            raise TaggerError(f"{self.role}, sentence {line}: {cause}")
        raise TaggerError(cause, name, line)

    def losses(self) -> str:
        sentences = f"{self.bad:,} of {self.bad + self.good:,} sentences"
        return f"{sentences}, with {counted(self.lost, 'token')}"

    def places(self) -> str:
        own, unit = self.first[0].name, "sentence" if self.role else "line"
        places = []
        for _, name, line, _ in self.first:
            places.append(f"{unit} {line}" if name == own else f"{name}:{line}")
        return ", ".join(places) + (" and more" if self.bad > PLACES else "")


def counted(n: int, noun: str) -> str:
    return f"1 {noun}" if n == 1 else f"{n:,} {noun}s"
