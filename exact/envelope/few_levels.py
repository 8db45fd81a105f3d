"""A payoff with few levels, from the ceiling and the floor. The work hardly grows with the quotes.

Such a payoff sees a put curve only through its value y and its slope s at each level. Any curve
that fits can be raised to the lower hull of U and those points, and still fits. So (y, s) at one
level ranges over the crash frontier's polygon there, and only two things tie neighbouring levels:
the curve is convex, and its chord is over the bids between them. Each of these inequalities is a
trade, and a small linear program finds the cheapest sum of trades that covers the payoff.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from tailproof._exact.envelope.anchor import escape_pinned
from tailproof._exact.envelope.ceiling import Trade, arbitrage
from tailproof._exact.envelope.curves import Curves
from tailproof._exact.envelope.floor import floor_trade
from tailproof._exact.envelope.raised import Touch, raised_witness
from tailproof._exact.errors import InternalError
from tailproof._exact.evidence import ONE, ZERO
from tailproof._exact.lp import Basis, Linear, Optimal, Program, Simplex
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import Optimum, PayoffHedge, PayoffWitness
from tailproof._exact.payoffs.payoff import Payoff

MOST_LEVELS = 40
"""With more, the banded program is the smaller one."""


class Cover(NamedTuple):
    """The trade pays at least the form, and costs the price. Touch j has y at 2 j, and s next."""

    form: Linear
    price: Fraction | int
    trade: Trade


class FewLevels:
    """Get one from `few_levels`. Each touch is a level, with the edge of a digital there."""

    exclusions: tuple[PayoffHedge, ...] = ()

    def __init__(
        self, curves: Curves, touches: list[tuple[Fraction, int]], anchor: PayoffWitness
    ) -> None:
        self.anchor: PayoffWitness | None = anchor
        self._curves, self._touches = curves, touches
        self._xs = [level * curves.point for level, _ in touches]
        self._covers: list[Cover] = []
        self._floors: list[int] = []  # Where each touch's covers start: its floor, then its roof.
        for touch, x in enumerate(self._xs):
            self._floors.append(len(self._covers))
            self._covers += self._polygon(touch, x)
        self._floors.append(len(self._covers))
        for touch in range(len(touches) - 1):
            self._covers += self._ties(touch)
        self._rows: list[dict[int, Fraction | int]] = [{} for _ in range(2 * len(touches))]
        for column, cover in enumerate(self._covers):
            for row, entry in cover.form.items():
                self._rows[row][column] = entry
        self._costs = {column: -cover.price for column, cover in enumerate(self._covers)}

    def _polygon(self, touch: int, x: Fraction) -> Iterator[Cover]:
        """The floor, and then the roof from left to right: the line at x is under each knot."""
        curves, y, s = self._curves, 2 * touch, 2 * touch + 1
        unit, _, knots = curves.ceiling
        line = curves.support_at(x)
        bend = curves.bend(x, line.at(x))
        yield Cover({y: -1}, -bend.y, floor_trade(curves.ceiling, x / unit, line))
        for knot in knots[bend.left : bend.right + 1]:
            yield Cover({y: 1, s: knot[0] - x}, knot[2], Trade([(knot, ONE)]))
        if bend.right == len(knots):
            yield Cover({s: unit}, unit, Trade([], ONE))

    def _ties(self, touch: int) -> Iterator[Cover]:
        """Between this touch and the next. A bid under the chord of their floors cannot bind."""
        start, stop = self._xs[touch : touch + 2]
        y, s, next_y, next_s = range(2 * touch, 2 * touch + 4)
        width, free = stop - start, Trade([])
        yield Cover({y: 1, s: width, next_y: -1}, 0, free)
        yield Cover({next_y: 1, next_s: -width, y: -1}, 0, free)
        if not width:
            yield Cover({s: 1, next_s: -1}, 0, free)
            return
        low, high = (-self._covers[first].price for first in self._floors[touch : touch + 2])
        slope = (high - low) / width
        rise, run = slope.as_integer_ratio()
        level, rows = (low - slope * start) * run // 1, self._curves.ceiling.rows
        for row in rows[bisect_left(rows, (start // 1 + 1,)) : bisect_left(rows, (-(-stop // 1),))]:
            if row[1] * run - rise * row[0] > level:
                share = (row[0] - start) / width
                yield Cover({y: share - 1, next_y: -share}, -row[1], Trade([(row, -ONE)]))

    def maximum(self, payoff: Payoff) -> Optimum:
        """The program's point is the hedge, and its duals are the witness's values and slopes."""
        curves, wanted = self._curves, [ZERO] * len(self._rows)
        cash = forward = ZERO
        for leg in payoff.legs:
            parts = leg.in_puts()
            cash, forward = cash + parts.cash, forward + parts.forward
            if leg.level:
                touch = bisect_left(self._touches, (leg.level, leg.edge if leg.jumps else -1))
                wanted[2 * touch] += parts.put
                wanted[2 * touch + 1] += parts.digital * curves.point
        program = Program([(0, None)] * len(self._covers), [(x, x) for x in wanted], [*self._rows])
        best = Simplex(program, self._first_basis(wanted)).maximise(self._costs)
        if not isinstance(best, Optimal):
            raise InternalError("quotes that admit no arbitrage leave a payoff with no hedge")
        hedge = curves.hedge(self._summed(best.point))
        hedge = replace(hedge, cash=hedge.cash + cash, forward=hedge.forward + forward)
        found = [-best.duals.get(row, ZERO) for row in range(len(wanted))]
        edges = (edge for _, edge in self._touches)
        witness = raised_witness(curves, map(Touch, self._xs, found[::2], found[1::2], edges))
        return Optimum(cash + forward * curves.forward - best.value / curves.point, hedge, witness)

    def _first_basis(self, wanted: list[Fraction]) -> Basis:
        """At each level the two edges of its best corner, which is right unless a tie binds."""
        basic = []
        for touch, (floor, stop) in enumerate(pairwise(self._floors)):
            put, digital, roof = *wanted[2 * touch : 2 * touch + 2], range(floor + 1, stop)

            def passed(column: int, y: int = 2 * touch) -> bool:
                form = self._covers[column].form
                return form[y + 1] * wanted[y] > wanted[y + 1] * form.get(y, 0)

            after = bisect_right(roof, False, key=passed) if put > 0 else len(roof) * (digital > 0)
            basic += [floor + after, floor + after + 1 if after < len(roof) else floor]
        return Basis(frozenset(basic))

    def _summed(self, amounts: Iterable[Fraction]) -> Trade:
        held = [(x, cover.trade) for x, cover in zip(amounts, self._covers, strict=True) if x]
        return Trade(
            [(row, amount * size) for amount, trade in held for row, size in trade.puts],
            sum((amount * trade.cash for amount, trade in held if trade.cash), ZERO),
            sum((amount * trade.forward for amount, trade in held if trade.forward), ZERO),
        )


def few_levels(constraints: Constraints, payoffs: Iterable[Payoff]) -> FewLevels | None:
    """A solver for sums of these payoffs, or None where it takes the banded program.

    That is under a budget or given rows, with a level at 0 or from the cap on, and wherever there
    is an arbitrage or a state to exclude.
    """
    legs = [leg for payoff in payoffs for leg in payoff.legs if leg.level or leg.edge > 0]
    jumps = {(leg.level, leg.edge) for leg in legs if leg.jumps}
    kinks = {leg.level for leg in legs} - {level for level, _ in jumps}
    touches, top = sorted([*jumps, *((level, 0) for level in kinks)]), constraints.top
    if constraints.budget is not None or constraints.given or not 0 < len(touches) <= MOST_LEVELS:
        return None
    if not touches[0][0] or (top is not None and touches[-1][0] >= top):
        return None
    curves = Curves(constraints)
    if arbitrage(curves.ceiling) or escape_pinned(curves.ceiling):
        return None
    carriers = {_carrier(curves, level * curves.point, edge) for level, edge in jumps}
    anchor = curves.anchor(carriers)
    for carrier in carriers:
        at = bisect_left(anchor.atoms, (state := carrier / curves.point,))
        if not carrier or at == len(anchor.atoms) or anchor.atoms[at][0] != state:
            return None
    return FewLevels(curves, touches, anchor)


def _carrier(curves: Curves, x: Fraction, side: int) -> int:
    """The nearest strike on that side of x, or else any place there."""
    unit, rows, _ = curves.ceiling
    if side > 0:
        following = bisect_left(rows, (x // 1 + 1,))
        return rows[following][0] if following < len(rows) else x // 1 + unit
    before = bisect_left(rows, (-(-x // 1),))
    return rows[before - 1][0] if before else x // 2
