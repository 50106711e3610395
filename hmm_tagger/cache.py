"""A dict that computes each value when it is first asked for."""

from functools import partial
from typing import Callable, Dict, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class Cache(Dict[Key, Value]):
    """A map from each key to function(key). It is emptied when full, which bounds its memory."""

    __slots__ = ("function", "limit")

    def __init__(self, function: Callable[[Key], Value], limit: int = 1 << 14) -> None:
        self.function, self.limit = function, limit

    def __missing__(self, key: Key) -> Value:
        if len(self) >= self.limit:
            self.clear()
        value = self[key] = self.function(key)
        return value


class RowCache(Cache[Key, Cache[str, float]]):
    """A table that fills as it is read: rows[context][token] is function(context, token)."""

    __slots__ = ()

    def __init__(self, function: Callable[[Key, str], float]) -> None:
        def make_row(context: Key) -> Cache[str, float]:
            return Cache(partial(function, context))

        super().__init__(make_row)
