"""The ceiling and the floor of a cross section, read as witnesses and hedges in index points."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from tailproof._exact.envelope.anchor import room_at, settle, with_mass_at
from tailproof._exact.envelope.ceiling import CAP, Trade, capped_lattice, ceiling, law, slopes
from tailproof._exact.envelope.floor import Stretch, Support, floor_trade, stretches
from tailproof._exact.evidence import ONE, ZERO, Witness
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import Holding, PayoffHedge, PayoffWitness


class Bend(NamedTuple):
    """The lower hull of U with one point added: its tangents, and the knots where they touch.

    `left` is -1 when the point is at 0, and `right` is past the last knot for a slope of 1.
    """

    x: Fraction
    y: Fraction
    left: int
    slope_in: Fraction
    right: int
    slope_out: Fraction


class Curves:
    """An x or a y is in the lattice, and `point` of them make one index point."""

    def __init__(self, constraints: Constraints) -> None:
        self.constraints, self.forward = constraints, constraints.section.forward
        self.ceiling = ceiling(capped_lattice(constraints))
        self.point = self.ceiling.unit / self.forward

    @cached_property
    def floor(self) -> list[Stretch]:
        return stretches(self.ceiling)

    @cached_property
    def slopes(self) -> list[Fraction]:
        """Of the line into each knot of U, and then of its last ray."""
        return [Fraction(rise, run) for rise, run in slopes(self.ceiling)]

    @cached_property
    def top(self) -> PayoffWitness:
        """The witness whose put curve is U, with an atom at each knot even if it is empty."""
        return self._in_points(self._law)

    @cached_property
    def _law(self) -> Witness:
        return law(self.ceiling)

    def support_at(self, x: Fraction) -> Support:
        """The line that is the floor at x, and just beyond it."""
        return self.floor[bisect_right(self.floor, x, key=lambda part: part.start) - 1].support

    def bend(self, x: Fraction, y: Fraction) -> Bend:
        """The highest convex curve under U that passes through this point."""
        knots, rates = self.ceiling.knots, self.slopes
        whole = x.denominator * y.denominator
        across, up = x.numerator * y.denominator, y.numerator * x.denominator

        def passes_over(j: int) -> bool:
            """Whether the line out of knot j passes over the point."""
            rise, run = rates[j + 1].as_integer_ratio()
            return rise * (across - knots[j][0] * whole) > run * (up - knots[j][2] * whole)

        def slope_from(j: int) -> Fraction:
            return Fraction(up - knots[j][2] * whole, across - knots[j][0] * whole)

        below = bisect_left(knots, (-(-across // whole),)) - 1
        beyond = bisect_left(knots, (across // whole + 1,))
        left = bisect_left(range(below), True, key=passes_over) if x else -1
        right = bisect_left(range(len(knots)), True, beyond, key=lambda j: not passes_over(j))
        slope_out = slope_from(right) if right < len(knots) else ONE
        return Bend(x, y, left, slope_from(left) if x else ZERO, right, slope_out)

    def witness(self, bends: Iterable[Bend]) -> PayoffWitness:
        """The law of U with these bends, in rising order and with no knot that two of them touch.

        It shares U's other atoms, and has one at each bend, empty or not.
        """
        top, escape, done = self.top.atoms, self.top.escape, 0
        atoms: list[tuple[Fraction, Fraction]] = []
        for x, y, left, slope_in, right, slope_out in bends:
            if x:
                atoms += (*top[done:left], (top[left][0], slope_in - self.slopes[left]))
            atoms.append((x / self.point, slope_out - slope_in))
            if right < len(top):
                atoms.append((top[right][0], self.slopes[right + 1] - slope_out))
            else:
                escape = (y - x) / self.point + self.forward
            done = right + 1
        return PayoffWitness((*atoms, *top[done:]), escape=escape)

    def made_real(self, witness: PayoffWitness, share: Fraction) -> PayoffWitness | None:
        """The same up to this share, with mass sent far out to carry the mean that escapes.

        That lowers the calls beyond the last atom, and is None if a bid forbids it.
        """
        *atoms, (state, mass) = (atom for atom in witness.atoms if atom[1])
        if not witness.escape:
            return PayoffWitness((*atoms, (state, mass)))
        unit, rows, _ = self.ceiling
        x, call = state * self.point, witness.escape * self.point
        beyond = rows[bisect_left(rows, (x // 1 + 1,)) :]
        rooms = ((call - max(bid - k + unit, 0)) / (k - x) for k, bid, _, _ in beyond)
        if not (most := min(min(mass, 1 - share) / 2, min(rooms, default=ONE))):
            return None
        sent = Fraction(1, 10 ** len(str(1 // most)))  # A short number below that.
        return PayoffWitness((*atoms, (state, mass - sent), (state + witness.escape / sent, sent)))

    def anchor(self, carriers: Iterable[int]) -> PayoffWitness:
        """A real measure with mass at each x, none of which is pinned, and beyond every strike."""
        unit, rows, _ = self.ceiling
        nodes = set(carriers)
        if self.top.escape and rows:
            nodes.add(rows[-1][0])
        states = [Fraction(x, unit) for x in sorted(nodes)]
        rooms = [(state, room[0]) for state in states if (room := room_at(self.ceiling, state))]
        return self._in_points(settle(with_mass_at(self._law, rooms), ZERO))

    def under_put(self, x: Fraction, line: Support, knot: int | None = None) -> Trade:
        """The trade that sells this line's part of the put at x, and buys a knot's put if any."""
        trade = floor_trade(self.ceiling, x / self.ceiling.unit, line)
        if knot is not None:
            trade.puts.append((self.ceiling.knots[knot], ONE))
        return trade

    def hedge(
        self, trade: Trade, scale: Fraction = ONE, rows: tuple[Holding, ...] = ()
    ) -> PayoffHedge:
        """So many of the trade, with its puts of one index point each, in the quoted contracts."""
        quotes = self.constraints.section.quotes
        cash = trade.cash * scale * self.forward if trade.cash else ZERO
        forward = trade.forward * scale if trade.forward else ZERO
        held: defaultdict[int, Fraction] = defaultdict(Fraction)
        for (strike, _, _, quote), amount in trade.puts:
            size = amount * scale
            if quote >= 0:
                held[quote] = held[quote] + size if quote in held else size
            if quote == CAP or (quote >= 0 and quotes[quote].type == "call"):  # By parity.
                cash, forward = cash + size * strike / self.point, forward - size
        return PayoffHedge(cash, forward, tuple(sorted(x for x in held.items() if x[1])), rows)

    def _in_points(self, witness: Witness) -> PayoffWitness:
        atoms = tuple((state * self.forward, mass) for state, mass in witness.atoms)
        return PayoffWitness(atoms, escape=witness.escape * self.forward)
