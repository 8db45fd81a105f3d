"""Quantiles, tail means and the CDF from the ceiling and the floor, with no LP.

A distribution with the quantile x at the share a has a put curve with the slope a at x. So it lies
over the line of that slope which touches it there, and that line lies under U. The highest such
line, the *tangent*, touches U at a knot, and x is a quantile just when it is over the floor at x.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from fractions import Fraction
from heapq import heappop, heappush
from itertools import pairwise

from tailproof._exact.envelope.anchor import escape_pinned
from tailproof._exact.envelope.ceiling import Row, Trade, arbitrage
from tailproof._exact.envelope.curves import Bend, Curves
from tailproof._exact.envelope.floor import Support
from tailproof._exact.evidence import ONE, ZERO
from tailproof._exact.payoffs.claims import End
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import Holding, PayoffHedge, PayoffWitness
from tailproof._exact.risk.values import GAP, other_side

_CERTAINTY = PayoffHedge(cash=ONE)


def applies(constraints: Constraints) -> bool:
    return constraints.budget is None and not constraints.given


class ClosedForms:
    """The ends of ranges, for quotes with no budget and no given row.

    Ask nothing if there is an `arbitrage`. Read `exclusions` and `anchor` last.
    """

    def __init__(self, constraints: Constraints) -> None:
        self._curves = curves = Curves(constraints)
        self._carriers: set[int] | None = None  # None until a witness has a limit term.
        self._exclusions: dict[int, PayoffHedge] = {}  # By the knot that begins the piece.
        self.arbitrage: PayoffHedge | None = None
        if trade := arbitrage(curves.ceiling):
            self.arbitrage = curves.hedge(trade)
        elif trades := escape_pinned(curves.ceiling):
            self._exclusions[0], self.arbitrage = map(curves.hedge, trades)

    @property
    def exclusions(self) -> tuple[PayoffHedge, ...]:
        return tuple(self._exclusions.values())

    @property
    def anchor(self) -> PayoffWitness | None:
        return None if self._carriers is None else self._curves.anchor(self._carriers)

    def quantile(self, share: Fraction, upper: bool) -> End:
        curves = self._curves
        knot, level = self._tangent(share, upper)
        touch = Fraction(curves.ceiling.knots[knot][0])
        over = [
            j
            for j, (start, line) in enumerate(curves.floor)
            if level + share * start >= line.at(start)
        ]
        if upper:
            line = curves.floor[over[-1]].support
        elif level:
            line = curves.floor[over[0] - 1].support
        else:  # The share fits at 0, and nothing lies below that.
            sold = PayoffHedge(rows=(Holding(0, -ONE),))
            return End(ZERO, [sold], ZERO, curves.made_real(curves.top, share))
        bound = x = line.crossing(level, share)
        while not (real := curves.made_real(self._through(x, level + share * x), share)):
            x = max(touch, x - GAP * curves.ceiling.unit)  # A bid needs mass beyond the quantile.
        hedges = self._refutation(bound, line, knot, upper)
        return End(bound / curves.point, hedges, x / curves.point, real)

    def least_tail_mean(self, share: Fraction) -> End:
        """U's own, and the put at the tangent's knot is the hedge."""
        curves = self._curves
        knot, level = self._tangent(share, upper=False)
        row, value = curves.ceiling.knots[knot], -level / share / curves.point
        hedge, real = curves.hedge(Trade([(row, ONE)])), curves.made_real(curves.top, share)
        return End(value, [hedge], value, real, puts=[(row[0] / curves.point, ONE)])

    def greatest_tail_mean(self, share: Fraction) -> End:
        """The greatest x - floor(x) / a, which is at a corner of the floor."""
        curves = self._curves
        best, x, y = max((x - line.at(x) / share, x, line.at(x)) for x, line in curves.floor)
        witness = self._through(x, y)
        if not (real := curves.made_real(witness, share)):
            self._carry()
        pieces, hedges = [], []
        for start, stop, line in self._cover(share, best):
            pieces.append((start / curves.point, stop / curves.point, Fraction(not line.from_left)))
            hedges += [curves.hedge(curves.under_put(end, line)) for end in (start, stop)]
        value = best / curves.point
        return End(value, hedges, value, real or witness, pieces=pieces)

    def band(self, levels: Sequence[Fraction]) -> list[tuple[End, End]]:
        """The range of Q(S <= level) is the two slopes of the curve that bends on the floor there.

        Bends that are far apart do not disturb each other, so one witness serves many levels.
        """
        curves = self._curves
        xs = [level * curves.point for level in levels]
        lines = list(map(curves.support_at, xs))
        bends = [curves.bend(x, line.at(x)) for x, line in zip(xs, lines, strict=True)]
        found: dict[int, tuple[End, End]] = {}
        for group in _apart(bends):
            witness = curves.witness(bends[j] for j in group)
            if witness.escape:
                self._carry()
            ends = {j: self._cdf_ends(bends[j], lines[j]) for j in group}
            left = _just_above(witness, [levels[j] for j in group if ends[j][0][0] < ends[j][1][0]])
            for j, ((least, under), (greatest, over)) in ends.items():
                lower = End(least, [under], least, left)
                found[j] = lower, End(greatest, [over], greatest, witness)
        return [found[j] for j in range(len(levels))]

    def _cdf_ends(self, bend: Bend, line: Support) -> list[tuple[Fraction, PayoffHedge]]:
        """Each end with its hedge: a spread between the floor and the knot on that side."""
        curves, knots = self._curves, self._curves.ceiling.knots

        def spread(knot: int) -> PayoffHedge:
            scale = curves.point / abs(bend.x - knots[knot][0])
            return curves.hedge(curves.under_put(bend.x, line, knot), scale)

        upper = bend.slope_out, spread(bend.right) if bend.right < len(knots) else _CERTAINTY
        if bend.slope_in < bend.slope_out and (forced := self._leave_level(bend, line)):
            return [(bend.slope_out, forced), upper]
        return [(bend.slope_in, spread(bend.left) if bend.x else PayoffHedge()), upper]

    def _leave_level(self, bend: Bend, line: Support) -> PayoffHedge | None:
        """Find a carrier for mass just above the bend. Failing that, hedge -1{S <= it} exactly."""
        curves, after = self._curves, (bend.x // 1 + 1,)
        unit, rows, knots = curves.ceiling
        knot = bisect_left(knots, after) - 1
        on_knot = bend.x == knots[knot][0] and bend.y == knots[knot][2]
        if on_knot and line.slope == bend.slope_out * line.run:
            self._exclude(knot, line)
            if line.bid is None:
                return PayoffHedge(cash=-ONE)
            return curves.hedge(self._spread(knot, line.bid), curves.point / (line.bid[0] - bend.x))
        following = bisect_left(rows, after)
        self._carry(rows[following][0] if following < len(rows) else bend.x // 1 + unit)
        return None

    def _exclude(self, knot: int, line: Support) -> None:
        """Empty the piece of U beside this knot, all along which the floor's line is U itself."""
        curves = self._curves
        x = Fraction(curves.ceiling.knots[knot][0])
        if line.from_left or x / curves.point != curves.constraints.top:  # Beyond it is empty.
            piece = knot - line.from_left
            self._exclusions[piece] = curves.hedge(curves.under_put(x, line, knot))

    def _spread(self, knot: int, bid: Row) -> Trade:
        return Trade([(bid, -ONE), (self._curves.ceiling.knots[knot], ONE)])

    def _carry(self, *carriers: int) -> None:
        self._carriers = self._carriers or set()
        self._carriers.update(carriers)

    def _through(self, x: Fraction, y: Fraction) -> PayoffWitness:
        return self._curves.witness([self._curves.bend(x, y)])

    def _tangent(self, share: Fraction, upper: bool) -> tuple[int, Fraction]:
        """The first or the last knot at which U has this slope, and the tangent's value at 0."""
        knot = (bisect_right if upper else bisect_left)(self._curves.slopes, share) - 1
        x, _, y, _ = self._curves.ceiling.knots[knot]
        return knot, y - share * x

    def _refutation(self, x: Fraction, line: Support, knot: int, upper: bool) -> list[PayoffHedge]:
        """Why no quantile is beyond x, where the tangent at this knot meets the floor's line.

        The digital's hedge at x is free, so it empties the states between the two lines' knots.
        On those that are left, the spread between the knot and the line's bid is the digital, and
        it is priced on the wrong side of the share.
        """
        curves, sign = self._curves, ONE if upper else -ONE
        touch = curves.ceiling.knots[knot][0]
        if line.bid is None:  # All the mass is then on one side of x.
            last = PayoffHedge(cash=-ONE if upper else ZERO, rows=(Holding(0, sign),))
        else:
            held = Holding(0, (line.bid[0] - touch) / curves.point)
            last = curves.hedge(self._spread(knot, line.bid), rows=(held,))
        if x == touch:  # The free hedge holds no digital, so it excludes for every claim.
            self._exclude(knot, line)
            return [last]
        held = Holding(0, (x - touch) / curves.point)
        return [curves.hedge(curves.under_put(x, line, knot), rows=(held,)), last]

    def _cover(self, share: Fraction, best: Fraction) -> list[tuple[Fraction, Fraction, Support]]:
        """Pieces of the floor that keep x - floor(x) / a at most `best`, wherever that is in doubt.

        A line from the right that is no steeper than a serves for every x before it too, and one
        from the left that is no flatter for every x after it.
        """
        reach = other_side(Fraction(self._curves.ceiling.unit), share, best)
        pieces: list[tuple[Fraction, Fraction, Support]] = []
        for (start, line), (stop, _) in pairwise(self._curves.floor):
            if stop <= best or start >= reach:
                continue
            if line.from_left and line.slope >= share * line.run:
                return [*pieces, (start, reach, line)]
            if not line.from_left and line.slope <= share * line.run:
                pieces, start = [], min(start, best)
            pieces.append((start, stop, line))
        return pieces


def _apart(bends: Sequence[Bend]) -> list[list[int]]:
    """The bends' places, in as few groups as have no knot that two of a group touch.

    Each joins the first group that is free. So the later groups stay narrow, and the checker prices
    their witnesses at few quotes.
    """
    groups: list[list[int]] = []
    free: list[int] = []
    reaches: list[tuple[int, int]] = []  # A heap of each group's last knot, and its number.
    for j in sorted(range(len(bends)), key=lambda j: bends[j].left):
        while reaches and reaches[0][0] < bends[j].left:
            heappush(free, heappop(reaches)[1])
        if free:
            number = heappop(free)
        else:
            number = len(groups)
            groups.append([])
        groups[number].append(j)
        heappush(reaches, (bends[j].right, number))
    return groups


def _just_above(witness: PayoffWitness, states: Sequence[Fraction]) -> PayoffWitness:
    """The witness with its atoms at these states, which rise, moved to just above them."""
    atoms = list(witness.atoms)
    above = tuple(atoms.pop(bisect_left(atoms, (state,))) for state in states)
    return PayoffWitness(tuple(atoms), above=above, escape=witness.escape) if above else witness
