"""A dict that computes each value when it is first asked for."""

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
