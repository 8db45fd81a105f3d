"""A cross section's quotes in whole numbers and by column, where arithmetic is quick."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from math import gcd
from typing import NamedTuple

from tailproof._exact.quotes import Quote, in_ticks


class Wing(NamedTuple):
    """The quotes of one side, in order."""

    strikes: tuple[int, ...] = ()
    bids: tuple[int, ...] = ()
    asks: tuple[int, ...] = ()


@dataclass(frozen=True)
class Ticks:
    """Calls and puts in whole multiples of 1 / unit."""

    unit: int
    calls: Wing
    puts: Wing

    @cached_property
    def has_repeats(self) -> bool:
        return any(len(set(wing.strikes)) < len(wing.strikes) for wing in (self.calls, self.puts))

    def coarsest(self) -> "Ticks":
        """The same quotes with the least unit."""
        common = gcd(self.unit, *chain(*self.calls, *self.puts))
        if common == 1:
            return self
        calls, puts = (
            Wing._make(tuple(number // common for number in column) for column in wing)
            for wing in (self.calls, self.puts)
        )
        return Ticks(self.unit // common, calls, puts)


def wing_of(rows: Sequence[tuple[int, ...]]) -> Wing:
    """From rows in order, which begin with strike, bid and ask."""
    return Wing(*islice(zip(*rows, strict=True), 3))


def ticks_of(quotes: Sequence[Quote]) -> Ticks:
    unit, rows = in_ticks(quotes)
    calls, puts = (sorted(row[1:] for row in rows if row[0] is side) for side in (True, False))
    return Ticks(unit, wing_of(calls), wing_of(puts))
