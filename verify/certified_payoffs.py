"""Answers about any payoffs, each with a certificate of version 2 that has passed the checker."""

from collections.abc import Sequence
from typing import NamedTuple

from tailproof._exact.certificate import Json
from tailproof._exact.envelope.few_levels import few_levels
from tailproof._exact.evidence import Progress, quiet
from tailproof._exact.payoffs.claims import (
    Claim,
    End,
    Verdict,
    arbitrage_claim,
    end_of,
    range_claim,
    region_claim,
    scenario_claim,
)
from tailproof._exact.payoffs.constraints import Constraints, as_rally
from tailproof._exact.payoffs.evidence import Maximiser, PayoffHedge, PayoffWitness
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.rows import Mean, Row
from tailproof._exact.payoffs.writer import write_certificate
from tailproof._exact.polygon import Polygon
from tailproof._exact.simplex.conflicts import irreducible, judge
from tailproof._exact.simplex.joint import has_many_levels, joint_polygon
from tailproof._exact.simplex.payoff_solver import NothingFits, PayoffSolver
from tailproof._exact.simplex.rally import relaxed_rally
from tailproof._verify.certified import accepted

_MOST_WALKED = 3
"""With more levels, the walk takes longer over a range than a basis from HiGHS does."""


class ProvedRange(NamedTuple):
    """Both ends, or else the arbitrage. The lower end's hedge covers the opposite payoff."""

    lower: End | None
    upper: End | None
    exclusions: tuple[PayoffHedge, ...]
    arbitrage: PayoffHedge | None
    certificate: Json


class ProvedJointRegion(NamedTuple):
    """A hedge to each side and a witness to each vertex, or else no vertex and the arbitrage."""

    vertices: Polygon
    hedges: tuple[PayoffHedge, ...]
    witnesses: tuple[PayoffWitness, ...]
    exclusions: tuple[PayoffHedge, ...]
    arbitrage: PayoffHedge | None
    certificate: Json


class ProvedRows(NamedTuple):
    """The witness is real when possible, and approached for a limit.

    The refutation holds just the rows of `conflict`, and follows the exclusions.
    """

    verdict: Verdict
    witness: PayoffWitness | None
    refutation: tuple[PayoffHedge, ...]
    conflict: tuple[int, ...]
    certificate: Json
    exclusions: tuple[PayoffHedge, ...]


def prove_range(
    constraints: Constraints, payoff: Payoff, *, progress: Progress = quiet
) -> ProvedRange:
    """The least and the greatest mean of a piecewise linear payoff."""
    solver = _range_solver(constraints, payoff, progress)
    try:
        upper, lower = end_of(solver, payoff, upper=True), end_of(solver, payoff, upper=False)
    except NothingFits as proof:
        document = prove_nothing_fits(constraints, solver, proof)
        return ProvedRange(None, None, solver.exclusions, proof.hedge, document)
    document = _certified(constraints, solver, range_claim(Mean(payoff), lower, upper), progress)
    return ProvedRange(lower, upper, solver.exclusions, None, document)


def prove_joint_region(
    constraints: Constraints, first: Payoff, second: Payoff, *, progress: Progress = quiet
) -> ProvedJointRegion:
    """The polygon of the means of two piecewise linear payoffs."""
    rally = as_rally(constraints, (first, second)) if constraints.budget is not None else None
    if rally and (walked := relaxed_rally(rally, progress=progress)):
        document = write_certificate(constraints, region_claim((first, second), *walked))
        return ProvedJointRegion(*walked, (), None, accepted(document))
    solver = _joint_solver(constraints, [first, second], progress)
    try:
        polygon = joint_polygon(solver, first, second, progress=progress)
    except NothingFits as proof:
        document = prove_nothing_fits(constraints, solver, proof)
        return ProvedJointRegion((), (), (), solver.exclusions, proof.hedge, document)
    document = _certified(constraints, solver, region_claim((first, second), *polygon), progress)
    return ProvedJointRegion(*polygon, solver.exclusions, None, document)


def prove_rows(
    constraints: Constraints, rows: Sequence[Row], *, progress: Progress = quiet
) -> ProvedRows:
    """Whether a real distribution meets all these rows, only a limit of such, or nothing."""
    whole = judge(constraints, rows, progress)
    verdict, witness, refutation, exclusions, anchor = whole
    conflict: tuple[int, ...] = ()
    if refutation:
        conflict, refutation, exclusions = irreducible(constraints, rows, whole, progress)
    claim = scenario_claim(rows, verdict, witness=witness, refutation=refutation or None)
    progress("checking the certificate")
    document = write_certificate(constraints, claim, exclusions=exclusions, anchor=anchor)
    return ProvedRows(verdict, witness, refutation, conflict, accepted(document), exclusions)


def prove_nothing_fits(constraints: Constraints, solver: Maximiser, proof: NothingFits) -> Json:
    claim = arbitrage_claim(proof.hedge, proof.profit)
    return accepted(write_certificate(constraints, claim, exclusions=solver.exclusions))


def _range_solver(constraints: Constraints, payoff: Payoff, progress: Progress) -> Maximiser:
    payoffs = [payoff]
    if len(payoff.levels) <= _MOST_WALKED and (walk := _walk(constraints, payoffs, progress)):
        return walk
    return few_levels(constraints, payoffs) or PayoffSolver(constraints, payoffs, progress=progress)


def _joint_solver(constraints: Constraints, pair: list[Payoff], progress: Progress) -> Maximiser:
    if not has_many_levels(*pair) and (closed_form := few_levels(constraints, pair)):
        return closed_form
    return _walk(constraints, pair, progress) or PayoffSolver(constraints, pair, progress=progress)


def _walk(constraints: Constraints, payoffs: list[Payoff], progress: Progress) -> Maximiser | None:
    """For a budget that can be met, with no given row."""
    if constraints.budget is None or constraints.given:
        return None
    from tailproof._exact.simplex.walk.payoff_sweep import PayoffSweep

    walk = PayoffSweep(constraints, payoffs, progress)
    return walk if walk.feasible else None


def _certified(
    constraints: Constraints, solver: Maximiser, claim: Claim, progress: Progress
) -> Json:
    progress("checking the certificate")
    exclusions, anchor = solver.exclusions, solver.anchor
    return accepted(write_certificate(constraints, claim, exclusions=exclusions, anchor=anchor))
