"""The polygon of the means of two payoffs."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Protocol, runtime_checkable

from tailproof._exact.evidence import Point, Progress, quiet
from tailproof._exact.payoffs.evidence import Maximiser, PayoffHedge, PayoffWitness, mean_of
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.simplex.hull import Support, Traced, shortened, trace

MOST_PROBED = 8
"""With more levels than this, one sweep is quicker than the closed form to each probe."""


@runtime_checkable
class _Sweeping(Protocol):
    def sweep(
        self, first: Payoff, second: Payoff
    ) -> Iterator[Support[PayoffWitness, PayoffHedge]]: ...


def has_many_levels(first: Payoff, second: Payoff) -> bool:
    return len({*first.levels, *second.levels}) > MOST_PROBED


def joint_polygon(
    solver: Maximiser, first: Payoff, second: Payoff, *, progress: Progress = quiet
) -> Traced[PayoffWitness, PayoffHedge]:
    """The vertices, with a witness to each and a hedge to each side. Raises NothingFits."""
    swept: dict[Point, Support[PayoffWitness, PayoffHedge]] = {}
    for found in solver.sweep(first, second) if isinstance(solver, _Sweeping) else ():
        assert found.hedge.target is not None
        swept[shortened(found.hedge.target)] = found
        progress(f"sweep: {len(swept)} vertices")

    def support(direction: Point) -> Support[PayoffWitness, PayoffHedge]:
        a, b = shortened(direction)
        if (a, b) in swept:
            return swept[a, b]
        value, hedge, witness = solver.maximum(a * first + b * second)
        x = mean_of(first, witness)
        point = x, (value - a * x) / b if b else mean_of(second, witness)
        return Support(point, witness, replace(hedge, target=(a, b)))

    return trace(support, known=swept.values(), progress=progress)
