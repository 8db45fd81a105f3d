"""The polygon of the means of two payoffs."""

from dataclasses import replace
from fractions import Fraction

from tailproof._exact.evidence import Point, Progress, quiet
from tailproof._exact.payoffs.evidence import Maximiser, PayoffHedge, PayoffWitness, mean_of
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.simplex.hull import Support, Traced, trace


def joint_polygon(
    solver: Maximiser, first: Payoff, second: Payoff, *, progress: Progress = quiet
) -> Traced[PayoffWitness, PayoffHedge]:
    """The vertices, with a witness to each and a hedge to each side. Raises NothingFits."""

    def support(direction: Point) -> Support[PayoffWitness, PayoffHedge]:
        a, b = shortened(direction)
        value, hedge, witness = solver.maximum(a * first + b * second)
        x = mean_of(first, witness)
        point = x, (value - a * x) / b if b else mean_of(second, witness)
        return Support(point, witness, replace(hedge, target=(a, b)))

    return trace(support, progress=progress)


def shortened(direction: Point) -> Point:
    """The same direction with a second coordinate of 1 or -1, so a hedge is of one such payoff."""
    size: Fraction = abs(direction[1] or direction[0])
    return direction[0] / size, direction[1] / size
