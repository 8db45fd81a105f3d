"""Verdicts on claims about points: polygons, vertices and scenarios."""

from dataclasses import replace
from fractions import Fraction

from tailproof._exact.evidence import ZERO
from tailproof._exact.payoffs.constraints import constraints_of
from tailproof._exact.polygon import Polygon, contains, hull
from tailproof._exact.problem import Problem
from tailproof._verify.audit.claims import Scenario, Shape, Vertex, values
from tailproof._verify.audit.facts import Facts
from tailproof._verify.audit.fitting import fit
from tailproof._verify.audit.outline import Outline, box
from tailproof._verify.audit.statements import scenario_members
from tailproof._verify.audit.verdicts import At, Beyond, Judgement


def judge_shape(claim: Shape, problem: Problem, region: Polygon) -> Judgement:
    """A polygon may stick out of the region, or leave some of it out, or both."""
    outline = Outline(region)
    least = min(figure.tolerance for spot in claim.points for figure in spot)
    widest = max(figure.tolerance for spot in claim.points for figure in spot)
    ranked = sorted((outline.distance(values(spot)), spot) for spot in claim.points)
    listed = Outline(hull(map(values, claim.points)))
    uncovered = max(map(listed.distance, region))
    over, under = max(ZERO, ranked[-1][0]), max(ZERO, uncovered)

    strays = (spot for far, spot in reversed(ranked) if far > least and outline.misses(spot))
    too_large = next((At(problem, values(spot)) for spot in strays), None)
    too_small = _left_out(claim, problem, region) if uncovered > least else None

    if too_large and claim.role != "outer" and not (too_small and _worse(claim, under, over)):
        return Judgement("refuted", None, over, widest, _unsafe(claim), too_large)
    if too_small and claim.role != "inner":
        return Judgement("refuted", None, -under, widest, _unsafe(claim), too_small)
    if too_large or too_small:
        return Judgement("conservative", None, over if too_large else -under, widest, True)
    wrong_way = {"inner": over, "outer": -under, "vertices": ZERO}[claim.role]
    error = wrong_way or max(over, -under, key=abs)
    safe = None if claim.role == "vertices" else not wrong_way
    return Judgement("agrees" if error else "exact", None, error, widest, safe)


def _worse(claim: Shape, under: Fraction, over: Fraction) -> bool:
    return claim.role == "vertices" and under > over


def _unsafe(claim: Shape) -> bool | None:
    return None if claim.role == "vertices" else False


def _left_out(claim: Shape, problem: Problem, region: Polygon) -> Beyond | None:
    """A side of the polygon, widened by its tolerances, that cuts off part of the region."""
    widened = Outline(hull(corner for spot in claim.points for corner in box(spot)))
    far, vertex = max((widened.distance(vertex), vertex) for vertex in region)
    return Beyond(problem, *widened.facing(vertex)) if far > 0 else None


def judge_vertex(claim: Vertex, problem: Problem, region: Polygon) -> Judgement:
    """The error is the distance to the nearest true vertex, negative from inside the region."""
    point, (p, loss) = values(claim.point), claim.point
    gaps = [(abs(point[0] - vertex[0]), abs(point[1] - vertex[1])) for vertex in region]
    inside = contains(region, point)
    error = min(max(gap) for gap in gaps) * (-1 if inside else 1)
    tolerance = max(p.tolerance, loss.tolerance)
    if any(wide <= p.tolerance and tall <= loss.tolerance for wide, tall in gaps):
        return Judgement("agrees" if error else "exact", None, error, tolerance)
    if inside:
        return Judgement("refuted", None, error, tolerance, remark="not a corner")
    return Judgement("refuted", None, error, tolerance, breach=At(problem, point))


def judge_scenario(claim: Scenario, problem: Problem, facts: Facts) -> Judgement:
    """Exact if it is right as written. It agrees if a real distribution is within tolerance."""
    standing = facts.standing(problem, claim.point)
    error = Outline(facts.vertices(problem)).distance(claim.point)
    tolerance = max(claim.probability.tolerance, claim.size.tolerance)
    found = Judgement(
        "exact", None, error, tolerance, remark="limit" if standing == "limit" else None
    )
    if (standing == "possible") == claim.holds:
        return found
    if claim.holds and tolerance:
        rows = [member.row for member in scenario_members(claim, problem)]
        near = fit(constraints_of(problem), rows)
        if near.verdict == "undecided":
            return replace(found, verdict="not audited", remark="undecided")
        found = replace(found, confirmations=near.confirmations)
        if near.verdict == "possible":
            return replace(found, verdict="agrees")
    return replace(found, verdict="refuted", breach=At(problem, claim.point))
