"""The first basis. It is only a guess at a good one: pivots mend whatever it gets wrong."""

from itertools import pairwise
from math import lcm

from flint import fmpq

from tailproof._exact.problem import Problem
from tailproof._exact.simplex.walk.curve import Curve
from tailproof._exact.simplex.walk.grid import Grid, hard_tariffs, side, soft_tariffs


def hard_curve(grid: Grid) -> Curve | None:
    """A curve that is walled in by the quotes, if the guess fits them all."""
    curve = Curve(grid, hard_tariffs(grid), _corners(grid))
    return curve if curve.within_walls() else None


def soft_curve(problem: Problem, grid: Grid) -> tuple[Curve, list[int], int]:
    """A curve that pays for its misses, the weights as integers, and how many of those make 1."""
    whole = lcm(*{weight.denominator for weight in problem.weights})
    weights = [weight.numerator * (whole // weight.denominator) for weight in problem.weights]
    curve = Curve(grid, soft_tariffs(grid, weights), _corners(grid))
    curve.room = fmpq(*(problem.budget or 0).as_integer_ratio()) * whole * grid.unit
    for (level, slope, unit), (knot, end) in zip(curve.lines, pairwise(curve.knots), strict=True):
        spent = 0
        for j in range(knot, end):
            for leg in grid.legs[j]:
                if sign := side(leg, curve.lows[j]):
                    miss = level + slope * grid.xs[j] - (leg.ask if sign > 0 else leg.bid) * unit
                    spent += weights[leg.quote] * sign * miss
        if spent:
            curve.room -= fmpq(spent, unit)
    return curve, weights, whole


def _corners(grid: Grid) -> dict[int, int]:
    """A put curve strung under the asks. One below its intrinsic value is passed over."""
    xs, last, chain = grid.xs, grid.last, [(0, 0), (1, 0)]
    for node in range(2, last + 1):
        floor, ask = grid.intrinsic(node), None
        for leg in grid.legs[node]:
            if leg.ask >= floor and leg.ask >= 0 and (ask is None or leg.ask < ask):
                ask = leg.ask
        if grid.capped and node == last:
            ask = floor
        before, price = chain[-1]
        if ask is None or ask - price > grid.pitch * (xs[node] - xs[before]):
            continue
        while len(chain) > 2:
            (i, low), (j, high) = chain[-2:]
            if (high - low) * (xs[node] - xs[j]) < (ask - high) * (xs[j] - xs[i]):
                break
            chain.pop()
        chain.append((node, ask))
    return dict(chain)
