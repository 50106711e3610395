"""Check the values that callers pass, and say how to correct a wrong one."""

from __future__ import annotations

from functools import wraps
from typing import Any, Callable, Collection, Iterator, Mapping, TypeVar, cast

from .errors import TaggerError, UsageError, format_option, quote

Function = TypeVar("Function", bound=Callable[..., Any])


def reject_unknown_keywords(function: Function) -> Function:
    """Decorate a function so that a wrong keyword raises an error that lists the right ones."""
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


def iterate_collection(value: Any, role: str, wanted: str) -> Iterator[Any]:
    """Iterate over a caller's collection, but refuse a string, which would yield its letters."""
    try:
        if not isinstance(value, (str, bytes, Mapping)):
            items: Iterator[Any] = iter(value)
            return items
    except TypeError:
        pass
    raise TaggerError(f"{role} is {quote(value)}; give {wanted}")


def check_words(sentence: Any) -> list[str]:
    """Return a caller's sentence as a list, if every word is a non-empty string."""
    words = list(
        iterate_collection(sentence, "the sentence", "a list of words, such as text.split() gives")
    )
    for word in words:
        if not isinstance(word, str) or not word:
            raise TaggerError(f"{quote(word)} is not a word; give non-empty strings, without tags")
    return words


def make_option_error(name: str, value: Any, remedy: str) -> UsageError:
    """Return the error for an option whose value is wrong."""
    return UsageError(f"{format_option(name)} is {quote(value)}; {remedy}")


def check_integer(name: str, value: Any, default: int, least: int, most: int | None = None) -> int:
    """Return an integer option if it is in range, or the default if it is None."""
    if value is None:
        return default
    if type(value) is not int or value < least or (most is not None and value > most):
        span = f"from {least} to {most:,}" if most else f"of at least {least}"
        raise make_option_error(name, value, f"give a whole number {span}")
    return value


def check_number(name: str, value: Any, most: int = 1) -> float:
    """Return a numeric option as a float, if it is between 0 and `most`."""
    if not isinstance(value, (int, float)) or not 0 <= value <= most:
        raise make_option_error(name, value, f"give a number from 0 to {most:,}")
    return float(value)


def check_boolean(name: str, value: Any) -> bool:
    """Return an option if it is True or False."""
    if not isinstance(value, bool):
        raise make_option_error(name, value, "give True or False")
    return value


def check_choice(name: str, value: Any, choices: Collection[str], default: str) -> str:
    """Return an option if it is one of the choices, or the default if it is None."""
    if value is None:
        return default
    if not isinstance(value, str) or value not in choices:
        raise make_option_error(name, value, f"choose from {', '.join(choices)}")
    return value
