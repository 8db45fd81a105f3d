"""A smaller problem, with neighbouring quotes pooled, whose hedges hold for the whole.

A pool is quoted as one put, at the mean of its strikes, bids and asks, with the sum of its equal
weights. To trade it is to trade equal shares of its quotes, at the same cost and the same charge
for the budget. That changes the hedge only between the pool's outer strikes. A pool that is bought
pays more there. One that is sold leaves the hedge concave there, and so still over any target that
is straight there. So no pool reaches across a level of a payoff.

The bounds are looser by about the square of a pool's width. The witnesses fit only the pools.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from math import ceil
from typing import NamedTuple

from tailproof._exact.evidence import ZERO
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffHedge
from tailproof._exact.quotes import Quote, amended, lattice


class _Pool(NamedTuple):
    """The places of its quotes in the section, and the strikes of those that are calls."""

    members: list[int]
    call_strikes: list[Fraction]


class Pools:
    """`constraints` has a quote to each pool of at most `size`, for payoffs with these levels."""

    def __init__(self, whole: Constraints, levels: Iterable[Fraction], size: int) -> None:
        section = whole.section
        point = section.forward / lattice(section).unit
        self._pools: list[_Pool] = []
        quotes, weights = [], []
        for rows in _runs(whole, levels, size):
            strikes, bids, asks, members = zip(*rows, strict=True)
            strike, bid, ask = (point * sum(x) / len(rows) for x in (strikes, bids, asks))
            quotes.append(Quote("put", strike, bid * section.discount, ask * section.discount))
            weights.append(whole.weights[members[0]] * len(rows))
            held = (section.quotes[member] for member in members)
            self._pools.append(_Pool(list(members), [x.strike for x in held if x.type == "call"]))
        pooled = amended(section, quotes=tuple(quotes), weights=tuple(weights), _lattice=None)
        self.constraints = replace(whole, section=pooled)

    def spread(self, hedge: PayoffHedge) -> PayoffHedge:
        """The hedge in the quotes themselves. A call stands in for its put by parity."""
        positions: list[tuple[int, Fraction]] = []
        cash, forward = hedge.cash, hedge.forward
        for index, quantity in hedge.positions:
            members, call_strikes = self._pools[index]
            share = quantity / len(members)
            positions += [(member, share) for member in members]
            if call_strikes:
                cash += share * sum(call_strikes, ZERO)
                forward -= share * len(call_strikes)
        return replace(hedge, cash=cash, forward=forward, positions=tuple(sorted(positions)))


def _runs(
    whole: Constraints, levels: Iterable[Fraction], size: int
) -> Iterator[list[tuple[int, int, int, int]]]:
    """Rows of the lattice, in runs of one weight that cross no level, and not the cap."""
    unit, rows = lattice(whole.section)
    edges = sorted(ceil(x * unit / whole.section.forward) for x in (*levels, whole.top or ZERO))
    for _, alike in groupby(rows, lambda row: (bisect_right(edges, row[0]), whole.weights[row[3]])):
        run = list(alike)
        yield from (run[start : start + size] for start in range(0, len(run), size))
