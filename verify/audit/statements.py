"""What a claim says, in the checker's terms.

Writing evidence adds the proofs to these statements. Checking it looks for them among the claims
that a finding cites, so that no finding can describe one claim and cite the proof of another.
"""

from typing import NamedTuple

from tailproof._exact.certificate import Json
from tailproof._exact.evidence import ZERO, Hedge, Point
from tailproof._exact.numbers import written
from tailproof._exact.payoffs import rows
from tailproof._exact.payoffs.evidence import hedge_in_points
from tailproof._exact.payoffs.payoff import Kind, Payoff, single
from tailproof._exact.payoffs.writer import payoff_data, quantity_data, row_data
from tailproof._exact.problem import Problem
from tailproof._verify.audit.claims import (
    LOSS,
    PROBABILITY,
    Claim,
    Cover,
    Estimate,
    Feasible,
    Figure,
    Interior,
    Physical,
    Price,
    Quantity,
    Scenario,
    Shape,
    Spot,
    Together,
    Vertex,
    with_tolerance,
)
from tailproof._verify.audit.hedges import repair
from tailproof._verify.audit.verdicts import Verdict

_CRASH_LEGS: tuple[Kind, Kind] = "at_or_below", "put"


class Statement(NamedTuple):
    """Some of the keys of a claim that gives a verdict, and of the claim that it is `of`.

    `unrelaxed` says that it is about the quotes as they stand, whatever the problem's budget.
    """

    verdict: Json
    subject: Json | None = None
    unrelaxed: bool = False


def crash_payoff(problem: Problem, direction: Point, gamma: int = 0) -> Payoff:
    """The payoff in index points whose mean is a p + b L, times S to the power gamma."""
    forward = problem.section.forward
    event, put = (single(kind, problem.threshold * forward, gamma) for kind in _CRASH_LEGS)
    return event * direction[0] + put * (direction[1] / forward)


def crash_depth(problem: Problem, gamma: int = 0) -> rows.Ratio:
    return rows.Ratio(*(crash_payoff(problem, axis, gamma) for axis in (LOSS, PROBABILITY)))


def physical_price(problem: Problem, direction: Point, gamma: int) -> rows.Ratio:
    weight = single("at_or_above", ZERO, gamma)
    return rows.Ratio(crash_payoff(problem, direction, gamma), weight)


def scenario_members(claim: Scenario, problem: Problem) -> tuple[Estimate, Estimate]:
    loss = rows.Mean(crash_payoff(problem, LOSS))
    return (
        Estimate(rows.Mean(crash_payoff(problem, PROBABILITY)), "value", claim.probability),
        Estimate(loss if claim.measure == "loss" else crash_depth(problem), "value", claim.size),
    )


def as_proved(claim: Claim, verdict: Verdict) -> Claim:
    """The checker calls no point exact, so a point that is called so is proved with no tolerance.

    Nor does a tolerance make a possible scenario impossible.
    """
    denied = isinstance(claim, Scenario) and not claim.holds
    if denied or (verdict == "exact" and isinstance(claim, Scenario | Shape | Vertex)):
        return with_tolerance(claim, lambda _: ZERO)
    return claim


def statements(claim: Claim, problem: Problem, *, consistent: bool = True) -> list[Statement]:
    """What gives the claim its verdict. Of inconsistent quotes, that includes saying so."""
    match claim:
        case Price(direction, side, figure):
            return [end_statement(rows.Mean(crash_payoff(problem, direction)), side, figure)]
        case Quantity("depth", side, figure):
            return [end_statement(crash_depth(problem), side, figure)]
        case Quantity("interior_margin" | "least_slack" as name, side, figure):
            subject = {"kind": "margin" if name == "interior_margin" else "slack"}
            return [Statement(_report("value", side, figure), subject, unrelaxed=True)]
        case Interior(holds, floor) if consistent:
            report = _report("value", "exceeds" if holds else "at_most", Figure(floor, ZERO))
            return [Statement(report, {"kind": "margin"}, unrelaxed=True)]
        case Interior(holds):
            return [Statement(_scenario((), holds) | {"verdict": "impossible"}, unrelaxed=True)]
        case Feasible(holds):
            return [Statement(_scenario((), holds), unrelaxed=True)]
        case Scenario():
            return [Statement(_scenario(scenario_members(claim, problem), claim.holds))]
        case Shape(role, points):
            return [_polygon(problem, role, points)]
        case Physical(gamma, Shape(role, points)):
            return [_polygon(problem, role, points, gamma)]
        case Vertex(point):
            return [_polygon(problem, "corners", (point,))]
        case Cover():
            return _cover(claim, problem, consistent)
        case Estimate(side="value"):
            return [Statement(_scenario((claim,), True))]
        case Estimate(quantity, side, figure):
            return [end_statement(quantity, side, figure)]
        case Together(members):
            return [Statement(_scenario(members, True))]
    return []


def _report(name: str, side: str, figure: Figure) -> Json:
    value, tolerance = map(written, figure)
    return {"kind": "report", "figure": name, "side": side, "value": value, "tolerance": tolerance}


def end_statement(quantity: rows.Quantity, side: str, figure: Figure) -> Statement:
    subject = {"kind": "range", "quantity": quantity_data(quantity)}
    return Statement(_report(side, side, figure), subject)


def _scenario(members: tuple[Estimate, ...], holds: bool) -> Json:
    listed = [row_data(member.row) for member in members]
    return {"kind": "scenario", "rows": listed, "reported": None if holds else "impossible"}


def _polygon(problem: Problem, role: str, points: tuple[Spot, ...], gamma: int = 0) -> Statement:
    boxes = [
        list(map(written, (p.value, loss.value, p.tolerance, loss.tolerance))) for p, loss in points
    ]
    payoffs = [payoff_data(crash_payoff(problem, axis, gamma)) for axis in (PROBABILITY, LOSS)]
    per = payoff_data(physical_price(problem, LOSS, gamma).per) if gamma else None
    subject = {"kind": "region", "payoffs": payoffs, "per": per}
    return Statement({"kind": "polygon", "role": role, "points": boxes}, subject)


def repair_subject(problem: Problem, hedge: Hedge) -> Json:
    held = hedge_in_points(problem, hedge)
    portfolio = {
        "cash": str(held.cash),
        "forward": str(held.forward),
        "positions": [[index, str(quantity)] for index, quantity in held.positions],
    }
    target = payoff_data(crash_payoff(problem, hedge.target))
    return {"kind": "repair", "payoff": target, "portfolio": portfolio}


def _cover(claim: Cover, problem: Problem, consistent: bool) -> list[Statement]:
    """The repair is cheap, the mended hedge proves the stated bound, and that bound is sharp."""
    mending, target = (
        repair_subject(problem, claim.hedge),
        crash_payoff(problem, claim.hedge.target),
    )
    found = [Statement(_report("price", "at_most", Figure(ZERO, claim.tolerance)), mending)]
    if claim.bound is not None:
        found.append(Statement(_report("cost", "upper", claim.bound), mending))
    if not consistent:
        return [*found, Statement(_scenario((), False) | {"verdict": "impossible"})]
    proved = Figure(repair(problem, claim.hedge).bound, claim.tolerance)
    return [*found, end_statement(rows.Mean(target), "upper", proved)]
