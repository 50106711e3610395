"""A bounded cache for the innermost loops, where `lru_cache`'s bookkeeping would show."""

from typing import Callable, Dict, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class Memo(Dict[Key, Value]):
    """memo[key] is function(key). When the memo is full, it starts again."""

    def __init__(self, function: Callable[[Key], Value], limit: int) -> None:
        self.function, self.limit = function, limit

    def __missing__(self, key: Key) -> Value:
        if len(self) >= self.limit:
            self.clear()
        value = self[key] = self.function(key)
        return value
