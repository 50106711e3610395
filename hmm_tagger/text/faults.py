"""Count the sentences that cannot be read, so that one message can report them all."""

from __future__ import annotations

from typing import Callable, NamedTuple, Sequence

from ..errors import ReadError, TaggerError, format_option, warn
from .sentences import Sentence

MAX_NAMED_PLACES = 5
# Reading stops after this many bad sentences, if there has been no good one.
MAX_LEADING_BAD_SENTENCES = 2000
# This many tokens may always be left out, as long as most sentences are kept.
MIN_SKIP_ALLOWANCE_TOKENS = 100


class Fault(NamedTuple):
    """Why a sentence cannot be read, and where it is."""

    error: ReadError
    name: str | None  # the file's name; None for a caller's sentences
    line: int  # the line's number, or that of a caller's sentence
    # Returns better advice, or "". It is told whether most of the text cannot be read.
    suggest: Callable[[bool], str] = lambda is_mostly_bad: ""


class FaultLog:
    """The number of good and bad sentences, and the first few faults."""

    def __init__(self, skip: bool | None, role: str = "") -> None:
        """Start an empty log. `skip` is None if the file takes no options, not even --skip-bad."""
        self.skip, self.role = skip, role
        self.good = self.bad = 0  # sentences
        self.kept = self.lost = 0  # tokens
        self.first: list[Fault] = []

    def add(
        self, sentence: Sentence, name: str, suggest: Callable[[bool], str] = lambda _: ""
    ) -> bool:
        """Count a sentence of the file with this name, and return whether it has no fault."""
        if not sentence.faults:
            self.keep(len(sentence.words))
            return True
        line, error = sentence.faults[0]
        self.lose(max(len(sentence.words), len(sentence.faults)), Fault(error, name, line, suggest))
        return False

    def keep(self, tokens: int) -> None:
        """Count a sentence that was read."""
        self.good += 1
        self.kept += tokens

    def lose(self, tokens: int, fault: Fault) -> None:
        """Count a sentence that could not be read."""
        self.bad += 1
        self.lost += tokens
        if self.bad <= MAX_NAMED_PLACES:
            self.first.append(fault)
        if self.bad > MAX_LEADING_BAD_SENTENCES and not self.good:
            self.report()

    @property
    def is_mostly_bad(self) -> bool:
        """Return whether too much could not be read for it to be left out."""
        return self.bad > self.good or self.lost > max(self.kept, MIN_SKIP_ALLOWANCE_TOKENS)

    def report(self) -> None:
        """Warn of what was left out, or refuse if that was not allowed or is most of the text."""
        if not self.bad:
            return
        first = self.first[0]
        if self.skip and not self.is_mostly_bad:
            some, tokens = _format_count(self.bad, "sentence"), _format_count(self.lost, "token")
            left_out = f"left out {some} that could not be read, at {self.places()}"
            return warn(f"{left_out} ({tokens})", first.name or self.role)
        if first.name is None:
            raise TaggerError(f"{self.role}, sentence {first.line}: {self._describe(first)}")
        raise TaggerError(self._describe(first), first.name, first.line)

    def _describe(self, fault: Fault) -> str:
        """Return a fault's cause and its best remedy, with how much of the text has faults."""
        some, tokens = _format_count(self.bad, "sentence"), _format_count(self.lost, "token")
        better = "" if self.skip is None else fault.suggest(self.is_mostly_bad)
        message = f"{fault.error.cause}; {better}" if better else str(fault.error)
        if self.is_mostly_bad and self.good:
            lost = f"{self.bad:,} of {self.bad + self.good:,} sentences, with {tokens}"
            message += f" (most of the text cannot be read: {lost})"
        if not (better or self.is_mostly_bad):
            if self.bad > 1:
                message += f" ({some} cannot be read, at {self.places()})"
            if self.skip is not None:
                message += f", or leave out {some} with {format_option('skip_bad', True)}"
        return message

    def places(self) -> str:
        """Return the places of the first few faults, for a message."""
        unit = "sentence" if self.role else "line"
        places = []
        for fault in self.first:
            prefix = f"{unit} " if fault.name == self.first[0].name else f"{fault.name}:"
            places.append(f"{prefix}{fault.line}")
        return ", ".join(places) + (" and more" if self.bad > MAX_NAMED_PLACES else "")


def list_first_few(places: Sequence[str]) -> str:
    """Return the first few places for a message, with the number of the others.

    >>> list_first_few("abcdefg")
    'a, b, c, d, e and 2 more'
    """
    named, others = places[:MAX_NAMED_PLACES], places[MAX_NAMED_PLACES:]
    return ", ".join(named) + (f" and {len(others):,} more" if others else "")


def _format_count(n: int, noun: str) -> str:
    return f"1 {noun}" if n == 1 else f"{n:,} {noun}s"
