"""Checks on what callers pass, each with the remedy in its message."""

from __future__ import annotations

from functools import wraps
from typing import Any, Callable, Collection, Iterator, Mapping, TypeVar, cast

from .errors import TaggerError, UsageError, option, quote

Function = TypeVar("Function", bound=Callable[..., Any])


def checks_keywords(function: Function) -> Function:
    """Make a wrong keyword a TaggerError that lists the right ones."""
    code = function.__code__
    names = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]

    @wraps(function)
    def checked(*arguments: Any, **keywords: Any) -> Any:
        for name in keywords:
            if name not in names:
                choices = ", ".join(name for name in names if name not in ("self", "cls"))
                raise UsageError(f"there is no option {quote(name)}; choose from {choices}")
        return function(*arguments, **keywords)

    return cast(Function, checked)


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


def wrong(name: str, value: Any, remedy: str) -> UsageError:
    return UsageError(f"{option(name)} is {quote(value)}; {remedy}")


def whole(name: str, value: Any, default: int, least: int, most: int | None = None) -> int:
    if value is None:
        return default
    if type(value) is not int or value < least or (most is not None and value > most):
        span = f"from {least} to {most:,}" if most else f"of at least {least}"
        raise wrong(name, value, f"give a whole number {span}")
    return value


def number(name: str, value: Any, most: int = 1) -> float:
    if not isinstance(value, (int, float)) or not 0 <= value <= most:
        raise wrong(name, value, f"give a number from 0 to {most:,}")
    return float(value)


def boolean(name: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise wrong(name, value, "give True or False")
    return value


def one_of(name: str, value: Any, choices: Collection[str], default: str) -> str:
    if value is None:
        return default
    if not isinstance(value, str) or value not in choices:
        raise wrong(name, value, f"choose from {', '.join(choices)}")
    return value
