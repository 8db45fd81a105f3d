"""Medians of enclosed numbers, and the paper's circular block bootstrap, in integers throughout.

An order statistic never falls when a value rises. So the statistic of the lower ends and that of
the upper ends enclose the true one, even where enclosures overlap and their order is unknown.
"""

import datetime
from array import array
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count, islice
from math import ceil, floor
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from tailproof._exact.polygon import Range
from tailproof.study.records import Span, number

Integers: TypeAlias = NDArray[np.int64]

_CELLS = 2**16  # Draws are taken in batches of about so many cases.
_UNIT = 10**18
_TAIL = Fraction(1, 40)  # Left out on each side of a 95% interval.


class Series:
    """Dated enclosures of numbers from 0 to 1, at 24 bytes each to keep a long study small."""

    def __init__(self) -> None:
        self._days, self._lows, self._highs = array("q"), array("q"), array("q")

    def __len__(self) -> int:
        return len(self._days)

    def add(self, date: datetime.date, span: Span | None) -> None:
        """Add a number. One that is undefined, such as the ratio of a segment, stays out."""
        if span is not None:
            self._days.append(date.toordinal())
            self._lows.append(int((number(span[0]) * _UNIT).floor()))
            self._highs.append(int((number(span[1]) * _UNIT).ceil()))

    def dates(self) -> int:
        return len(set(self._days))

    def median(self) -> Range | None:
        """An enclosure of the median. Of an even number, it is the mean of the middle two."""
        if not self:
            return None
        once = np.ones((1, len(self)), dtype=np.int64)
        low, high = (_twice_medians(np.sort(ends), once)[0] for ends in (self._lows, self._highs))
        return Fraction(low, 2 * _UNIT), Fraction(high, 2 * _UNIT)

    def bootstrap(self, *, seed: int, draws: int, block: int) -> Range | None:
        """An enclosure of the 95% percentile interval of the median. None with one block or less.

        Dates are resampled, not cases: a date that is drawn brings all of its cases.
        """
        dates, date_of = np.unique(self._days, return_inverse=True)
        if len(dates) <= block:
            return None
        ranked = []
        for ends in map(np.asarray, (self._lows, self._highs)):
            order = np.argsort(ends, kind="stable")
            ranked.append((ends[order], date_of[order]))
        lows, highs = list[int](), list[int]()
        drawn = resamples(len(dates), seed=seed, draws=draws, block=block)
        while batch := list(islice(drawn, max(1, _CELLS // len(self)))):
            times = np.array(batch)
            for found, (values, days) in zip((lows, highs), ranked, strict=True):
                found += _twice_medians(values, times[:, days])
        return percentile(lows, _TAIL) / (2 * _UNIT), percentile(highs, 1 - _TAIL) / (2 * _UNIT)


def resamples(dates: int, *, seed: int, draws: int, block: int) -> Iterator[Integers]:
    """For each draw, how often each date is taken. Blocks wrap round, and the last is cut short."""
    # numpy keeps a bit generator's raw stream fixed across releases, but not its samplers'.
    bits = np.random.PCG64(seed)
    blocks, steps = -(-dates // block), np.arange(block)
    batch = max(1, _CELLS // dates)
    for done in range(0, draws, batch):
        size = min(batch, draws - done)
        starts = (bits.random_raw((size, blocks)) % np.uint64(dates)).astype(np.int64)
        taken = (starts[:, :, None] + steps).reshape(size, -1)[:, :dates] % dates
        taken += dates * np.arange(size)[:, None]  # Each draw is counted in bins of its own.
        yield from np.bincount(taken.ravel(), minlength=size * dates).reshape(size, dates)


def cube_root(dates: int) -> int:
    """The nearest whole cube root: the paper's block length, 8 at both 448 and 535 dates.

    >>> [cube_root(dates) for dates in (1, 3, 4, 421, 422, 614, 615)]
    [1, 1, 2, 7, 8, 8, 9]
    """
    return next(root for root in count(1) if (2 * root + 1) ** 3 > 8 * dates)


def percentile(values: Sequence[Fraction | int], share: Fraction) -> Fraction:
    """The usual percentile, linear between neighbouring order statistics."""
    ordered, place = sorted(values), share * (len(values) - 1)
    below, above = ordered[floor(place)], ordered[ceil(place)]
    return below + (place - floor(place)) * (above - below)


def _twice_medians(ordered: Integers, times: Integers) -> list[int]:
    """To each row of `times`, the sum of the middle two rising values, each taken so many times."""
    reached = times.cumsum(axis=1)
    total = reached[:, -1:]
    below, above = ((reached < rank).sum(axis=1) for rank in ((total + 1) // 2, total // 2 + 1))
    sums: list[int] = (ordered[below] + ordered[above]).tolist()
    return sums
