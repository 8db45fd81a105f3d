"""Which payoff a hedge was made for, when its file does not say."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from tailproof._exact.evidence import Hedge, Point
from tailproof._exact.numbers import decimal
from tailproof._exact.polygon import Polygon, edges, hull, support
from tailproof._exact.problem import Problem
from tailproof._verify.audit.claims import LEAST_TOLERANCE
from tailproof._verify.audit.hedges import payoff, repair

_COMPASS = (1, 0), (1, -1), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (-1, -1)
_NEARLY, _ROUGHLY = Fraction(1, 10**5), Fraction(1, 10**3)


class Fit(NamedTuple):
    """`misfit` is the price of the hedge's repair plus its distance from sharp, less rounding."""

    misfit: Fraction
    direction: Point


def infer_direction(problem: Problem, region: Polygon, hedge: Hedge) -> Fit | None:
    """The direction for which the hedge is most nearly valid and sharp, or None if it is for none.

    Below K the target is a line that the payoff must stay above, so a sharp hedge is sharp for one
    of the edges of its payoff's lower hull. Round directions come first: a direction fitted to the
    last digit would excuse the very error that the audit is looking for.
    """
    if not region:
        return None
    level = problem.threshold
    crash = hull(knot for knot in payoff(problem, hedge).knots if knot[0] <= level)
    puts = [((a[1] - b[1]) / (b[0] - a[0]), b) for a, b in edges(crash) if a[0] < b[0]]
    lines = [(paid - put * (level - state), put) for put, (state, paid) in puts]
    lines = [line for line in lines if max(map(abs, line)) > _NEARLY]

    def best(directions: Iterable[Point]) -> Fit:
        fits = (fit(problem, region, hedge, u) for u in dict.fromkeys(directions) if any(u))
        return min(fits, key=lambda found: found.misfit)

    plain = best((Fraction(a), Fraction(b)) for a, b in _COMPASS)
    if plain.misfit and lines:
        plain = best([plain.direction, *((round(a, 3), round(b, 3)) for a, b in lines)])
    if plain.misfit > _NEARLY and lines:
        fitted = best((Fraction(decimal(a, 15)), Fraction(decimal(b, 15))) for a, b in lines)
        if not fitted.misfit:
            return fitted
    return plain if plain.misfit <= _ROUGHLY else None


def fit(problem: Problem, region: Polygon, hedge: Hedge, direction: Point) -> Fit:
    found = repair(problem, replace(hedge, target=direction))
    misfit = found.price + (found.bound - support(region, direction) if region else 0)
    return Fit(misfit if misfit > LEAST_TOLERANCE else Fraction(0), direction)
