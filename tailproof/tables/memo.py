"""Remembering what a function makes of each cell, since an archive repeats its cells."""

from collections.abc import Callable, Iterable
from typing import TypeVar

K = TypeVar("K")
V = TypeVar("V")


class Memo(dict[K, V]):
    """A pure function's results by argument. It forgets them all when it has `most`.

    Over a column this is several times quicker than `lru_cache`, which reorders on every call.
    """

    def __init__(self, function: Callable[[K], V], most: int = 1 << 17) -> None:
        self._function, self._most = function, most

    def __missing__(self, key: K) -> V:
        if len(self) >= self._most:
            self.clear()
        self[key] = value = self._function(key)
        return value

    def each(self, keys: Iterable[K]) -> list[V]:
        return list(map(self.__getitem__, keys))
