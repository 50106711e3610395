"""Checks on what callers pass, each with the remedy in its message."""

from __future__ import annotations

from typing import Any, Collection, Iterator, Mapping

from .errors import TaggerError, UsageError, quote


def items_of(value: Any, role: str, wanted: str) -> Iterator[Any]:
    """Iterate over a caller's collection. A string would iterate too, letter by letter."""
    try:
        if not isinstance(value, (str, bytes, Mapping)):
            items: Iterator[Any] = iter(value)
            return items
    except TypeError:
        pass
    raise TaggerError(f"{role} is {quote(value)}; give {wanted}")


def words_of(sentence: Any) -> list[str]:
    words = list(items_of(sentence, "the sentence", "a list of words, such as text.split() gives"))
    for word in words:
        if not isinstance(word, str) or not word:
            raise TaggerError(f"{quote(word)} is not a word; give non-empty strings, without tags")
    return words


def whole(flag: str, value: Any, default: int, least: int, most: int | None = None) -> int:
    if value is None:
        return default
    if type(value) is not int or value < least or (most is not None and value > most):
        span = f"from {least} to {most}" if most else f"of at least {least}"
        raise UsageError(f"{flag} is {quote(value)}; give a whole number {span}")
    return value


def fraction(flag: str, value: Any) -> float:
    if not isinstance(value, (int, float)) or not 0 <= value <= 1:
        raise UsageError(f"{flag} is {quote(value)}; give a number from 0 to 1")
    return float(value)


def one_of(flag: str, value: Any, choices: Collection[str], default: str) -> str:
    if value is None:
        return default
    if not isinstance(value, str) or value not in choices:
        raise UsageError(f"{flag} is {quote(value)}; choose from {', '.join(choices)}")
    return value


def known_keywords(options: Mapping[str, Any], names: Collection[str]) -> None:
    for name in options:
        one_of("an option", name, names, "")
