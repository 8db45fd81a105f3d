"""The call less the put, at each strike that has both."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import compress
from operator import add, sub
from typing import NamedTuple

from tailproof.chains.market.ticks import Ticks, Wing


class Pair(NamedTuple):
    """At one strike, the call less the put lies from `low` to `high`. All are in ticks."""

    strike: int
    low: int
    high: int
    both_bid: bool


class Pairs:
    """A list of `Pair`, held by column. `gaps` are twice the middles of the spans."""

    def __init__(
        self,
        strikes: Sequence[int] = (),
        lows: Sequence[int] = (),
        highs: Sequence[int] = (),
        both_bid: Sequence[bool] = (),
    ) -> None:
        self._columns = strikes, lows, highs, both_bid
        self.strikes, self.lows, self.highs, self.both_bid = self._columns
        self.gaps = list(map(add, lows, highs))
        self._forwards: dict[tuple[int, int], tuple[list[int], list[int]]] = {}

    def __len__(self) -> int:
        return len(self.strikes)

    def __getitem__(self, place: int) -> Pair:
        return Pair(self.strikes[place], self.lows[place], self.highs[place], self.both_bid[place])

    def __iter__(self) -> Iterator[Pair]:
        return map(Pair, *self._columns)

    @cached_property
    def spreads(self) -> list[int]:
        """The width of each span, taken to be one tick at least."""
        return [width or 1 for width in map(sub, self.highs, self.lows)]

    def where(self, passed: Sequence[bool]) -> "Pairs":
        if all(passed):
            return self
        strikes, lows, highs = (list(compress(column, passed)) for column in self._columns[:3])
        return Pairs(strikes, lows, highs, list(compress(self.both_bid, passed)))

    def forwards(self, discount: Fraction) -> tuple[list[int], list[int]]:
        """The least and the greatest forward at each pair, times the discount's numerator."""
        top, bottom = ratio = discount.as_integer_ratio()
        if ratio not in self._forwards:
            lows, highs = [], []
            for strike, low, high in zip(self.strikes, self.lows, self.highs, strict=True):
                level = strike * top
                lows.append(level + low * bottom)
                highs.append(level + high * bottom)
            self._forwards[ratio] = lows, highs
        return self._forwards[ratio]


def pairs_of(pairs: Sequence[Pair]) -> Pairs:
    return Pairs(*zip(*pairs, strict=True))


def paired(ticks: Ticks) -> Pairs:
    """Each put with the dearest call at its strike, in order."""
    calls, puts = ticks.calls, ticks.puts
    if calls.strikes != puts.strikes or ticks.has_repeats:
        places = {strike: place for place, strike in enumerate(calls.strikes)}
        has_call = list(map(places.__contains__, puts.strikes))
        puts = Wing._make(tuple(compress(column, has_call)) for column in puts)
        chosen = [places[strike] for strike in puts.strikes]
        calls = Wing._make(tuple(map(column.__getitem__, chosen)) for column in calls)
    pairs = Pairs(
        puts.strikes,
        list(map(sub, calls.bids, puts.asks)),
        list(map(sub, calls.asks, puts.bids)),
        [call > 0 and put > 0 for call, put in zip(calls.bids, puts.bids, strict=True)],
    )
    return pairs_of(sorted(pairs)) if ticks.has_repeats else pairs
