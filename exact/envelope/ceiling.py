"""U, the highest admissible put curve under the asks, and the arbitrage when there is none."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from tailproof._exact.evidence import ONE, ZERO, Hedge, Point, Witness, hedge_in_puts
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import Lattice, lattice

Row: TypeAlias = tuple[int, int, int, int]
"""(strike, bid, ask, quote), as in a Lattice. As a knot of U it is the point (strike, ask)."""

ORIGIN: Row = (0, 0, 0, -1)
CAP = -2
"""In place of a quote: under a cap, the put struck at the cap is worth exactly cap - 1."""

NOTHING: Point = ZERO, ZERO


class Ceiling(NamedTuple):
    """U is linear between its knots, of which the origin is first, and has slope 1 beyond them."""

    unit: int
    rows: list[Row]
    knots: list[Row]


class Trade(NamedTuple):
    """Amounts of the put at each row's strike, with cash and forward."""

    puts: list[tuple[Row, Fraction]]
    cash: Fraction = ZERO
    forward: Fraction = ZERO


def capped_lattice(problem: Problem | Constraints) -> Lattice:
    """The problem's quotes, with one more row for the cap if it has one."""
    unit, rows = lattice(problem.section)
    if problem.cap is None:
        return Lattice(unit, rows)
    finer, top = problem.cap.denominator, problem.cap.numerator * unit
    rows = [(k * finer, bid * finer, ask * finer, quote) for k, bid, ask, quote in rows]
    insort(rows, (top, top - unit * finer, top - unit * finer, CAP))
    return Lattice(unit * finer, rows)


def ceiling(quotes: Lattice) -> Ceiling:
    """The lower convex hull of the origin and the asks, up to where its slope reaches 1."""
    # Each entry is a knot with the run and rise of the edge into it. The origin's edge comes
    # straight down, so the origin is never dropped.
    chain = [(0, 0, 0, -1, ORIGIN)]
    last_x, last_y, last_run, last_rise, _ = chain[0]
    for row in quotes.rows:
        x, _, y, _ = row
        while last_rise * (x - last_x) >= (y - last_y) * last_run:
            chain.pop()
            last_x, last_y, last_run, last_rise, _ = chain[-1]
        last_x, last_y, last_run, last_rise = x, y, x - last_x, y - last_y
        chain.append((x, y, last_run, last_rise, row))
    return Ceiling(*quotes, [row for _, _, run, rise, row in chain if rise < run])


def bids_reaching(curve: Ceiling) -> list[tuple[int, int, Row]]:
    """(excess, run, row) for each bid that is on or above U, by excess / run."""
    rows, knots = curve.rows, iter(curve.knots)
    found = []
    end_x = end_y = start_x = start_y = run = rise = 0
    for row in rows:
        x = row[0]
        while x > end_x:
            start_x, start_y = end_x, end_y
            beyond = rows[-1][0] - start_x
            end_x, _, end_y, _ = next(knots, None) or (start_x + beyond, 0, start_y + beyond, 0)
            run, rise = end_x - start_x, end_y - start_y
        excess = (row[1] - start_y) * run - (x - start_x) * rise
        if excess >= 0:
            found.append((excess, run, row))
    return found


def arbitrage(curve: Ceiling) -> Trade | None:
    """A trade in at most three quotes that never loses and costs less than nothing, if any."""
    unit, _, knots = curve
    if len(knots) > 1 and knots[1][2] < 0:  # An ask below 0: buy it.
        return Trade([(knots[1], ONE)])
    x, _, y, _ = knots[-1]
    if y < x - unit:  # An ask below k - 1: buy it, as a call.
        return Trade([(knots[-1], ONE)], -Fraction(x, unit), ONE)
    above = [(Fraction(excess, run), row) for excess, run, row in bids_reaching(curve) if excess]
    return sell_and_cover(curve, max(above)[1]) if above else None


def sell_and_cover(curve: Ceiling, sold: Row) -> Trade:
    """Sell this put, and buy the knots around it so as never to lose. It costs U less the bid."""
    x, knots = sold[0], curve.knots
    after = bisect_left(knots, (x,))
    left = knots[after - 1]
    if after == len(knots):
        return Trade([(sold, -ONE), (left, ONE)], Fraction(x - left[0], curve.unit))
    share = Fraction(x - left[0], knots[after][0] - left[0])
    return Trade([(sold, -ONE), (left, 1 - share), (knots[after], share)])


def as_hedge(problem: Problem, target: Point, trade: Trade) -> Hedge:
    """The trade in the quotes' own contracts."""
    cash, forward = trade.cash, trade.forward
    puts: defaultdict[int, Fraction] = defaultdict(Fraction)
    for (_, _, _, quote), amount in trade.puts:
        if quote >= 0:
            puts[quote] = puts[quote] + amount if quote in puts else amount
        elif quote == CAP and problem.cap is not None:
            cash, forward = cash + amount * problem.cap, forward - amount
    return hedge_in_puts(problem, target, puts, cash, forward)


def slopes(curve: Ceiling) -> Iterable[tuple[int, int]]:
    """(rise, run) of the line into each knot, slope 0 for the origin, and then of the last ray."""
    yield 0, 1
    for (x0, _, y0, _), (x1, _, y1, _) in pairwise(curve.knots):
        yield y1 - y0, x1 - x0
    yield 1, 1


def slope_change(first: tuple[int, ...], second: tuple[int, ...]) -> Fraction:
    """The mass where a put curve turns from one (rise, run) to another."""
    return Fraction(second[0] * first[1] - first[0] * second[1], first[1] * second[1])


def law(curve: Ceiling) -> Witness:
    """The witness whose put curve is U: an atom at each knot, even where its mass is 0."""
    unit, _, knots = curve
    atoms = tuple(
        (Fraction(knot[0], unit), slope_change(into, out))
        for knot, (into, out) in zip(knots, pairwise(slopes(curve)), strict=True)
    )
    x, _, y, _ = knots[-1]
    return Witness(atoms, escape=Fraction(y - x + unit, unit))
