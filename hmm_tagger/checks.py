"""Checks on the values that come from a caller or from a model file.

The predicates serve both. The `check_` functions add a message that says how to correct an option.
"""

from __future__ import annotations

from contextlib import suppress
from functools import wraps
from math import inf
from numbers import Integral, Real
from typing import Any, Callable, Collection, Iterator, Mapping, TypeVar, cast

from .errors import TaggerError, UsageError, format_option, quote

Predicate = Callable[[Any], bool]
Function = TypeVar("Function", bound=Callable[..., Any])


def is_flag(value: Any) -> bool:
    """Return whether a value is True or False."""
    return isinstance(value, bool)


def is_dict(value: Any) -> bool:
    """Return whether a value is a dict."""
    return isinstance(value, dict)


def accept_choice(choices: Collection[str]) -> Predicate:
    """Return a test for one of these strings."""
    return lambda x: isinstance(x, str) and x in choices


def accept_integer(minimum: int, maximum: float = inf) -> Predicate:
    """Return a test for an integer in this range. True and False do not pass."""
    return lambda x: isinstance(x, Integral) and not is_flag(x) and minimum <= int(x) <= maximum


def accept_number(minimum: float, maximum: float) -> Predicate:
    """Return a test for a number in this range. NaN does not pass."""
    return lambda x: isinstance(x, Real) and minimum <= cast(float, x) <= maximum


def accept_list(test: Predicate, minimum: int = 0, maximum: float = inf) -> Predicate:
    """Return a test for a list of `minimum` to `maximum` items that all pass another test."""
    return lambda x: isinstance(x, list) and minimum <= len(x) <= maximum and all(map(test, x))


def accept_optional(test: Predicate) -> Predicate:
    """Return a test for None, or for a value that passes another test."""
    return lambda x: x is None or test(x)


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
    if not isinstance(value, (str, bytes, Mapping)):
        with suppress(TypeError):
            return cast(Iterator[Any], iter(value))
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


def make_plain(text: str) -> str:
    """Return a string of any subclass, such as NumPy's or an enum's, as a plain one."""
    return str.__str__(text)


def make_option_error(name: str, value: Any, remedy: str) -> UsageError:
    """Return the error for an option whose value is wrong."""
    return UsageError(f"{format_option(name)} is {quote(value)}; {remedy}")


def check_integer(
    name: str, value: Any, default: int, minimum: int, maximum: int | None = None
) -> int:
    """Return an integer option if it is in range, or the default if it is None."""
    if value is None:
        return default
    if not accept_integer(minimum, maximum or inf)(value):
        span = f"from {minimum} to {maximum:,}" if maximum else f"of at least {minimum}"
        raise make_option_error(name, value, f"give a whole number {span}")
    return int(value)


def check_number(name: str, value: Any, maximum: int = 1) -> float:
    """Return a numeric option as a float, if it is between 0 and `maximum`."""
    if not accept_number(0, maximum)(value):
        raise make_option_error(name, value, f"give a number from 0 to {maximum:,}")
    return float(value)


def check_boolean(name: str, value: Any) -> bool:
    """Return an option if it is True or False."""
    if not is_flag(value):
        raise make_option_error(name, value, "give True or False")
    return bool(value)


def check_choice(name: str, value: Any, choices: Collection[str], default: str) -> str:
    """Return an option if it is one of the choices, or the default if it is None."""
    if value is None:
        return default
    if not accept_choice(choices)(value):
        raise make_option_error(name, value, f"choose from {', '.join(choices)}")
    return make_plain(value)
