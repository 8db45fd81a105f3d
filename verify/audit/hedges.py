"""Someone else's hedge: where it falls short, and the cheapest cash and forward that mend it."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from tailproof._exact.certificate import certificate
from tailproof._exact.errors import InternalError
from tailproof._exact.evidence import ZERO, Hedge, Point, cost
from tailproof._exact.polygon import edges, hull
from tailproof._exact.problem import Problem
from tailproof._verify import checker
from tailproof._verify.explain import cell_tables


class Payoff(NamedTuple):
    """A hedge's (state, payoff) at 0, K, the cap and each strike held; and its last slope."""

    knots: list[Point]
    slope: Fraction | None


class Repair(NamedTuple):
    """The worst state, if any falls short; what to add; and the bound that is then proved."""

    state: Fraction | None
    just_above: bool
    shortfall: Fraction
    tail_slope: Fraction | None
    extra_cash: Fraction
    extra_forward: Fraction
    bound: Fraction

    @property
    def price(self) -> Fraction:
        """What the repair costs. It is 0 only if the hedge was valid."""
        return self.extra_cash + self.extra_forward


def payoff(problem: Problem, hedge: Hedge) -> Payoff:
    """Between these knots the hedge and its target are affine, so they decide every cell."""
    section, value, slope = problem.section, hedge.cash, hedge.forward
    bends = defaultdict(Fraction, {problem.threshold: ZERO})
    for index, size in hedge.positions:
        strike = section.quotes[index].strike / section.forward
        bends[strike] += size
        if section.quotes[index].type == "put":
            value, slope = value + size * strike, slope - size
    states = sorted(bends)
    if problem.cap is not None:
        states = [*(state for state in states if state < problem.cap), problem.cap]
    knots = [(ZERO, value)]
    for state in states:
        value += slope * (state - knots[-1][0])
        slope += bends[state]
        knots.append((state, value))
    return Payoff(knots, slope if problem.cap is None else None)


def repair(problem: Problem, hedge: Hedge) -> Repair:
    """Decide exactly whether the hedge super-replicates, and mend it if it does not."""
    knots, slope = payoff(problem, hedge)
    level, (digital, put) = problem.threshold, hedge.target
    gaps = [(digital + put * (level - x) - paid, x, False) for x, paid in knots if x <= level]
    gaps += [(-paid, x, x == level) for x, paid in knots if x >= level]
    short = [gap for gap in gaps if gap[0] > 0]
    shortfall, state, just_above = max(short, key=lambda gap: gap[0], default=(ZERO, None, False))
    cash, forward = _cheapest_line([(x, gap) for gap, x, _ in short], max(ZERO, -(slope or ZERO)))
    bound = cost(problem, hedge) + cash + forward
    return Repair(state, just_above, shortfall, slope, cash, forward, bound)


def checked_repair(problem: Problem, hedge: Hedge) -> Repair:
    """`repair`, once the checker agrees that the mended hedge is valid and proves that bound."""
    found = repair(problem, hedge)
    mended = replace(
        hedge, cash=hedge.cash + found.extra_cash, forward=hedge.forward + found.extra_forward
    )
    claim = {"kind": "margin", "value": ZERO}  # Any will do: only the hedge is looked at.
    read = checker.Reader().certificate(certificate(problem, claim, hedges=[mended]))
    [(held, cells)] = cell_tables(read)
    if not all(cell.holds for cell in cells) or checker.cost(read.market, held) != found.bound:
        raise InternalError("the checker turned down a repaired hedge")
    return found


def _cheapest_line(short: list[Point], least_slope: Fraction) -> Point:
    """(c, f) of least c + f, with c >= 0, f >= least_slope and c + f x >= each (x, shortfall).

    The cost is convex in f, and bends only at the slopes of the shortfalls' hull.
    """
    corners = hull([(ZERO, ZERO), *short])
    slopes = {(b[1] - a[1]) / (b[0] - a[0]) for a, b in edges(corners) if a[0] > b[0]}
    lines = [
        (max(gap - slope * x for x, gap in corners), slope)
        for slope in sorted({least_slope, *(s for s in slopes if s > least_slope)})
    ]
    return min(lines, key=lambda line: line[0] + line[1])
