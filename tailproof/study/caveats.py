"""The caveats of many cross sections, told once for each kind."""

from collections import Counter
from collections.abc import Iterable

from tailproof._exact.quotes import Caveat
from tailproof.plain_text import counted


class CaveatTally:
    """The first caveat with each code stands for the rest."""

    def __init__(self, unit: str) -> None:
        self._unit = unit
        self._counts: Counter[str] = Counter()
        self._first: dict[str, str] = {}

    def add(self, place: str, caveats: Iterable[Caveat]) -> None:
        for code, message in {c.code: c.message for c in reversed(list(caveats))}.items():
            self._counts[code] += 1
            self._first.setdefault(code, f"{place}: {message}")

    def caveats(self) -> list[Caveat]:
        return [
            Caveat(code, f"in {counted(count, self._unit)}, first at {self._first[code]}")
            for code, count in sorted(self._counts.items())
        ]
