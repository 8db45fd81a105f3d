"""The text of atoms and positions, which neighbouring witnesses and hedges mostly share."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, TypeAlias

Pair: TypeAlias = tuple[Fraction | int, Fraction]
"""An atom's state and mass, or a position's quote and quantity."""


class PairTexts:
    """Spells each object once. An engine makes one object of a pair that it does not change."""

    def __init__(self, spell_first: Callable[[Any], str | int]) -> None:
        self._spell_first = spell_first  # `str` for a state, and `int` for a quote's index.
        self._known: dict[int, list[Any]] = {}  # By identity.
        self._held: list[Pair] = []  # So that no identity is used twice.

    def rows(self, pairs: Iterable[Pair]) -> list[list[Any]]:
        """Each pair as a list of its own, so that changing one changes no other."""
        known = self._known
        return [(known.get(id(pair)) or self._spell(pair)).copy() for pair in pairs]

    def entries(self, pairs: Iterable[Pair]) -> dict[Any, str]:
        """The second of each pair by its first, unless it is 0."""
        known = self._known
        spelt = [known.get(id(pair)) or self._spell(pair) for pair in pairs]
        return {key: text for key, text in spelt if text != "0"}

    def _spell(self, pair: Pair) -> list[Any]:
        key, number = pair
        self._held.append(pair)
        self._known[id(pair)] = row = [self._spell_first(key), str(number)]
        return row
