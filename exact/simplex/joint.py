"""The polygon of the means of two payoffs."""

from dataclasses import replace
from fractions import Fraction

from tailproof._exact.evidence import Point, Progress, quiet
from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness, mean_of
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.simplex.hull import Support, Traced, left_of, trace
from tailproof._exact.simplex.payoff_solver import PayoffSolver


def joint_polygon(
    solver: PayoffSolver, first: Payoff, second: Payoff, *, progress: Progress = quiet
) -> Traced[PayoffWitness, PayoffHedge]:
    """The vertices, with a witness to each and a hedge to each side. Raises NothingFits."""

    def combined(direction: Point) -> Payoff:
        return direction[0] * first + direction[1] * second

    def support(direction: Point) -> Support[PayoffWitness, PayoffHedge]:
        direction = _shortened(direction)
        _, hedge, witness = solver.maximum(combined(direction), then=combined(left_of(direction)))
        vertex = mean_of(first, witness), mean_of(second, witness)
        return Support(vertex, witness, replace(hedge, target=direction))

    return trace(support, progress=progress)


def _shortened(direction: Point) -> Point:
    """The same direction with a second coordinate of 1 or -1, so a hedge is of one such payoff."""
    size: Fraction = abs(direction[1] or direction[0])
    return direction[0] / size, direction[1] / size
