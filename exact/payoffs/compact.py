"""A crash frontier's certificate in version 2, where neighbours are written as edits."""

from collections.abc import Iterable
from fractions import Fraction

from tailproof._exact.certificate import Json, region_certificate
from tailproof._exact.evidence import Hedge, Solution, Witness
from tailproof._exact.payoffs.claims import region_claim
from tailproof._exact.payoffs.constraints import constraints_of, crash_payoffs
from tailproof._exact.payoffs.evidence import AtomsInPoints, PayoffHedge, PayoffWitness
from tailproof._exact.payoffs.writer import write_certificate
from tailproof._exact.problem import Problem


def compact_certificate(problem: Problem, solution: Solution) -> Json:
    """The same vertices as `region_certificate` states. An arbitrage is short, and left to that."""
    if not solution.vertices:
        return region_certificate(problem, solution)
    forward = problem.section.forward
    level, in_points = problem.threshold * forward, AtomsInPoints(forward)

    def witness(found: Witness) -> PayoffWitness:
        atoms, above = tuple(in_points(found.atoms)), ((level, found.above),)
        return PayoffWitness(atoms, above=above, escape=found.escape * forward)

    claim = region_claim(
        crash_payoffs(problem),
        solution.vertices,
        _hedges(solution.hedges, forward, targeted=True),
        list(map(witness, solution.witnesses)),
    )
    return write_certificate(
        constraints_of(problem),
        claim,
        exclusions=_hedges(solution.exclusions, forward, targeted=False),
        anchor=witness(solution.anchor) if solution.anchor else None,
    )


def _hedges(hedges: Iterable[Hedge], forward: Fraction, *, targeted: bool) -> list[PayoffHedge]:
    """F times each, so that its positions stay as they are: short, and shared by its neighbours."""
    return [
        PayoffHedge(
            hedge.cash * forward,
            hedge.forward,
            hedge.positions,
            target=(hedge.target[0] * forward, hedge.target[1] * forward) if targeted else None,
        )
        for hedge in hedges
    ]
