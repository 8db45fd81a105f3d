"""Someone else's hedge: where it falls short, and the cheapest cash and forward that mend it."""

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from tailproof._exact.evidence import ONE, ZERO, Hedge, Point, Witness, cost
from tailproof._exact.polygon import edges, hull
from tailproof._exact.problem import Problem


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
    slope = payoff(problem, hedge).slope
    short = [gap for gap in _gaps(problem, hedge) if gap[0] > 0]
    shortfall, state, just_above = max(short, key=lambda gap: gap[0], default=(ZERO, None, False))
    cash, forward = _cheapest_line([(x, gap) for gap, x, _ in short], max(ZERO, -(slope or ZERO)))
    bound = cost(problem, hedge) + cash + forward
    return Repair(state, just_above, shortfall, slope, cash, forward, bound)


def least_repair_witness(problem: Problem, hedge: Hedge, found: Repair) -> Witness:
    """Mass and mean of at most 1 that value what the hedge lacks at the price of its repair.

    It is the repair's dual, so it sits where the mended hedge just meets its target.
    """
    cash, forward, level = found.extra_cash, found.extra_forward, problem.threshold
    tight = sorted(gap[1:] for gap in _gaps(problem, hedge) if gap[0] == cash + forward * gap[1])
    near, far = [spot for spot in tight if spot[0] <= 1], [spot for spot in tight if spot[0] > 1]
    masses: dict[tuple[Fraction, bool], Fraction] = {}
    if cash and near and far:
        share = (far[0][0] - 1) / (far[0][0] - near[-1][0])
        masses = {near[-1]: share, far[0]: 1 - share}
    elif cash and near:
        masses = {near[-1]: ONE}
    elif far:
        masses = {far[0]: 1 / far[0][0]}
    elif near and near[-1][0] == 1:
        masses = {near[-1]: ONE}
    mean = sum((state * mass for (state, _), mass in masses.items()), ZERO)
    return Witness(
        tuple((state, mass) for (state, above), mass in masses.items() if not above),
        masses.get((level, True), ZERO),
        1 - mean if forward else ZERO,
    )


def _gaps(problem: Problem, hedge: Hedge) -> list[tuple[Fraction, Fraction, bool]]:
    """(target less payoff, state, whether just above it) at each end of each cell."""
    knots, level, (digital, put) = payoff(problem, hedge).knots, problem.threshold, hedge.target
    gaps = [(digital + put * (level - x) - paid, x, False) for x, paid in knots if x <= level]
    return gaps + [(-paid, x, x == level) for x, paid in knots if x >= level]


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
