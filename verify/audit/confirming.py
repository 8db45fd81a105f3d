"""Verdicts about the crash frontier as claims of a certificate, for the checker to confirm.

The region's own hedges and witnesses are nearly all the evidence that they need.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from tailproof._exact.certificate import Json
from tailproof._exact.evidence import ZERO, Point
from tailproof._exact.payoffs import claims as kernel
from tailproof._exact.payoffs.constraints import constraints_of
from tailproof._exact.payoffs.evidence import (
    PayoffHedge,
    PayoffWitness,
    hedge_in_points,
    witness_in_points,
)
from tailproof._exact.payoffs.rows import Mean
from tailproof._exact.payoffs.writer import write_certificate
from tailproof._exact.polygon import dot
from tailproof._exact.problem import Problem
from tailproof._exact.questions import extreme
from tailproof._verify.audit import polygon_proofs
from tailproof._verify.audit.claims import (
    LOSS,
    PROBABILITY,
    Claim,
    Cover,
    Feasible,
    Figure,
    Interior,
    Price,
    Quantity,
    Scenario,
    Shape,
    Vertex,
    is_area,
)
from tailproof._verify.audit.codec import read_hedge
from tailproof._verify.audit.facts import Solver, unrelaxed
from tailproof._verify.audit.fitting import fit
from tailproof._verify.audit.hedges import least_repair_witness, repair
from tailproof._verify.audit.statements import (
    Statement,
    as_proved,
    crash_depth,
    crash_payoff,
    repair_subject,
    scenario_members,
    statements,
)
from tailproof._verify.audit.verdicts import Confirmation, Judgement, compare
from tailproof._verify.certified import Proved, accepted


@dataclass
class _Sheet:
    """The claims of one certificate, as they are gathered."""

    problem: Problem
    exclusions: Sequence[PayoffHedge] = ()
    anchor: PayoffWitness | None = None
    claims: list[kernel.Claim] = field(default_factory=list)

    def add(self, claim: kernel.Claim) -> int:
        self.claims.append(claim)
        return len(self.claims) - 1

    def give(self, statement: Statement, verdict: str, step: Any = None, **keys: Any) -> "_Place":
        stated = {key: x for key, x in statement.verdict.items() if x is not None}
        return self, self.add(kernel.Claim({**stated, **keys, "verdict": verdict}, step or {}))

    @cached_property
    def certificate(self) -> Json:
        terms = constraints_of(self.problem)
        return accepted(
            write_certificate(terms, self.claims, exclusions=self.exclusions, anchor=self.anchor)
        )


_Place = tuple[_Sheet, int]


class _RegionSheet(_Sheet):
    """Claims that rest on a solved region, and share its witnesses."""

    def __init__(self, proved: Proved) -> None:
        problem, solution = proved.problem, proved.solution
        exclusions = [hedge_in_points(problem, hedge) for hedge in solution.exclusions]
        anchor = witness_in_points(problem, solution.anchor) if solution.anchor else None
        super().__init__(problem, exclusions, anchor)
        self.solution = solution
        self.witnesses = [witness_in_points(problem, each) for each in solution.witnesses]

    @cached_property
    def region(self) -> int:
        problem, solution = self.problem, self.solution
        payoffs = crash_payoff(problem, PROBABILITY), crash_payoff(problem, LOSS)
        hedges = [replace(hedge_in_points(problem, h), target=h.target) for h in solution.hedges]
        return self.add(kernel.region_claim(payoffs, solution.vertices, hedges, self.witnesses))

    def price(self, direction: Point, side: str) -> int:
        sign = 1 if side == "upper" else -1
        normal = sign * direction[0], sign * direction[1]
        vertex = max(self.solution.vertices, key=lambda corner: dot(normal, corner))
        end = self._end(dot(direction, vertex), normal, vertex)
        quantity = Mean(crash_payoff(self.problem, direction))
        return self.add(kernel.range_claim(quantity, **{side: end}))

    def depth(self, side: str) -> int:
        sign = 1 if side == "upper" else -1
        crashes = (vertex for vertex in self.solution.vertices if vertex[0])
        p, loss = max(crashes, key=lambda vertex: sign * vertex[1] / vertex[0])
        end = self._end(loss / p, (-sign * loss / p, Fraction(sign)), (p, loss))
        return self.add(kernel.range_claim(crash_depth(self.problem), **{side: end}))

    def _end(self, value: Fraction, normal: Point, vertex: Point) -> kernel.End:
        hedge = hedge_in_points(self.problem, extreme(self.solution, normal)[1])
        witness = self.witnesses[self.solution.vertices.index(vertex)]
        return kernel.End(value, [hedge], value, witness)


def confirm(
    problem: Problem, judged: Sequence[tuple[Claim, Judgement]], solver: Solver
) -> list[tuple[Confirmation, ...]]:
    """What the checker accepted of each verdict. It is nothing for an area."""
    sheet = _RegionSheet(solver.proved(problem))
    places = [
        _places(as_proved(claim, found.verdict), found, sheet, solver) for claim, found in judged
    ]
    return [
        found.confirmations
        + tuple(x if isinstance(x, Confirmation) else _written(*x) for x in listed)
        for (_, found), listed in zip(judged, places, strict=True)
    ]


def _written(sheet: _Sheet, index: int) -> Confirmation:
    return Confirmation(sheet.certificate, index)


def _places(
    claim: Claim, found: Judgement, sheet: _RegionSheet, solver: Solver
) -> Sequence[_Place | Confirmation]:
    if found.verdict == "not audited" or found.confirmations or is_area(claim):
        return []
    problem = sheet.problem
    stated = statements(claim, problem, consistent=found.remark != "inconsistent")
    match claim:
        case Price(direction, side):
            return [sheet.give(stated[0], found.verdict, of=sheet.price(direction, side))]
        case Quantity("depth", side):
            return [sheet.give(stated[0], found.verdict, of=sheet.depth(side))]
        case Feasible() | Interior() if stated[0].subject is None:
            return [_feasibility(stated[0], solver.proved(unrelaxed(problem)))]
        case Quantity() | Interior():
            return [_optimum(stated[0], found, unrelaxed(problem), solver)]
        case Scenario():
            rows = [member.row for member in scenario_members(claim, problem)]
            return fit(constraints_of(problem), rows, holds=claim.holds).confirmations
        case Shape() | Vertex():
            verdict = "agrees" if found.verdict == "exact" else found.verdict
            step = _polygon_step(claim, sheet) if isinstance(claim, Shape) else None
            return [sheet.give(stated[0], verdict, step, of=sheet.region)]
        case Cover():
            return _cover(claim, stated, found, sheet, solver)
    return []


def _polygon_step(claim: Shape, sheet: _RegionSheet) -> Json:
    region = sheet.solution.vertices
    return {
        "inside": polygon_proofs.inside(claim.points, region, region),
        "covers": polygon_proofs.covers(claim.points, region, region),
    }


def _feasibility(statement: Statement, proved: Proved) -> _Place:
    """The anchor is a distribution that fits, and the exclusions lead up to the arbitrage."""
    problem, solution = proved.problem, proved.solution
    if solution.anchor is not None:
        step: Json = {"witness": witness_in_points(problem, solution.anchor)}
        return _Sheet(problem).give(statement, "possible", step)
    hedges = [hedge_in_points(problem, h) for h in (*solution.exclusions, *solution.hedges)]
    return _Sheet(problem).give(statement, "impossible", {"hedges": hedges})


def _optimum(statement: Statement, found: Judgement, problem: Problem, solver: Solver) -> _Place:
    assert statement.subject is not None
    proved, sheet = solver.proved_optimum(problem, statement.subject["kind"]), _Sheet(problem)
    hedges = [
        hedge_in_points(problem, read_hedge(h)) for h in proved.certificate["proof"]["hedges"]
    ]
    step = {"hedges": hedges, "witness": witness_in_points(problem, proved.witness)}
    subject = sheet.add(kernel.Claim({**statement.subject, "value": proved.value}, step))
    return sheet.give(statement, found.verdict, of=subject)


def _cover(
    claim: Cover, stated: list[Statement], found: Judgement, sheet: _RegionSheet, solver: Solver
) -> list[_Place]:
    assert found.repair is not None
    own = _Sheet(sheet.problem)
    mending = own.add(repair_claim(sheet.problem, claim))
    cheap = found.repair.price <= claim.tolerance
    places = [own.give(stated[0], "exact" if cheap else "refuted", of=mending)]
    if claim.bound is not None:
        verdict = compare(claim.bound, found.repair.bound, "upper").verdict
        places.append(own.give(stated[1], verdict, of=mending))
    if not isinstance(found.exact, Fraction):
        return [*places, _feasibility(stated[-1], solver.proved(sheet.problem))]
    verdict = compare(Figure(found.repair.bound, claim.tolerance), found.exact, "upper").verdict
    return [*places, sheet.give(stated[-1], verdict, of=sheet.price(claim.hedge.target, "upper"))]


def repair_claim(problem: Problem, claim: Cover) -> kernel.Claim:
    hedge = claim.hedge
    found, statement = repair(problem, hedge), repair_subject(problem, hedge)
    step: Json = {
        "cash": found.extra_cash,
        "forward": found.extra_forward / problem.section.forward,
    }
    if found.price > ZERO:
        step["witness"] = witness_in_points(problem, least_repair_witness(problem, hedge, found))
    return kernel.Claim({**statement, "price": found.price, "cost": found.bound}, step)
