"""One claim, one verdict."""

from dataclasses import replace
from fractions import Fraction

from tailproof._exact import depth
from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.evidence import ONE, ZERO, Point
from tailproof._exact.payoffs.constraints import constraints_of
from tailproof._exact.polygon import Polygon, support
from tailproof._exact.problem import Problem
from tailproof._verify.audit.claims import (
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
    Side,
    Together,
    Unread,
    Vertex,
)
from tailproof._verify.audit.estimates import judge_estimate, judge_together
from tailproof._verify.audit.facts import Facts, restricted, unrelaxed
from tailproof._verify.audit.hedges import repair
from tailproof._verify.audit.physical import judge_physical
from tailproof._verify.audit.shapes import judge_scenario, judge_shape, judge_vertex
from tailproof._verify.audit.verdicts import INCONSISTENT, At, Beyond, Judgement, Verdict, compare

_NOTHING: Point = ZERO, ZERO
_DIGITS = 40, 1000


def judge(claim: Claim, problem: Problem, facts: Facts) -> Judgement:
    """The verdict on a claim about this problem. Use one `facts.Solver()` for all its claims."""
    match claim:
        case Unread():
            return Judgement("not audited")
        case Feasible():
            return _feasible(claim, unrelaxed(problem), facts)
        case Interior():
            margin = facts.interior_margin(problem)
            holds = margin is not None and margin > claim.floor
            found = Judgement("exact" if holds == claim.holds else "refuted", margin)
            return replace(found, remark="inconsistent") if margin is None else found
        case Quantity(name="least_slack"):
            return compare(claim.figure, facts.least_slack(problem), claim.side)
        case Quantity(name="interior_margin"):
            if (margin := facts.interior_margin(problem)) is None:
                return INCONSISTENT
            return compare(claim.figure, margin, claim.side)
        case Cover():
            return _cover(claim, problem, facts.vertices(problem))
    if not (region := facts.vertices(problem)):
        return INCONSISTENT
    match claim:
        case Estimate():
            return judge_estimate(claim, constraints_of(problem))
        case Physical():
            return judge_physical(claim, problem)
        case Together():
            return judge_together(claim, constraints_of(problem))
        case Scenario():
            return judge_scenario(claim, problem, facts)
        case Price():
            return _price(claim, problem, region)
        case Quantity(name="depth"):
            return _depth(claim, problem, region)
        case Quantity():
            return _area(claim, problem, facts)
        case Shape():
            return judge_shape(claim, problem, region)
        case Vertex():
            return judge_vertex(claim, problem, region)


def _feasible(claim: Feasible, problem: Problem, facts: Facts) -> Judgement:
    feasible = bool(facts.vertices(problem))
    found = Judgement("exact") if feasible else Judgement("exact", remark="inconsistent")
    if feasible == claim.holds:
        return found
    breach = Beyond(problem, _NOTHING, -ONE) if feasible else At(problem, _NOTHING)
    return replace(found, verdict="refuted", breach=breach)


def _price(claim: Price, problem: Problem, region: Polygon) -> Judgement:
    sign = 1 if claim.side == "upper" else -1
    normal = sign * claim.direction[0], sign * claim.direction[1]
    found = compare(claim.figure, sign * support(region, normal), claim.side)
    if found.verdict != "refuted":
        return found
    limit = sign * claim.figure.value + claim.figure.tolerance
    return replace(found, breach=Beyond(problem, normal, limit))


def _depth(claim: Quantity, problem: Problem, region: Polygon) -> Judgement:
    """A depth beyond d is a point beyond the line L = d p."""
    if (span := depth.depth_range(region)) is None:
        return Judgement("not audited", remark="undefined")
    sign = -1 if claim.side == "lower" else 1
    found = compare(claim.figure, span[sign > 0], claim.side)
    if found.safe is not False or found.verdict != "refuted":
        return found
    slope = sign * claim.figure.value + claim.figure.tolerance
    return replace(found, breach=Beyond(problem, (-slope, Fraction(sign)), ZERO))


def _area(claim: Quantity, problem: Problem, facts: Facts) -> Judgement:
    region = facts.vertices(problem)
    exact: ClosedForm | None
    if claim.name == "gain":
        exact = depth.gain(region, facts.vertices(restricted(problem, claim.baseline)), claim.p0)
    elif claim.name == "area_ratio":
        exact = facts.area_ratio(problem, claim.p0)
    else:
        exact = depth.area(region if claim.name == "area" else facts.benchmark(problem), claim.p0)
    if exact is None:
        return Judgement("not audited", remark="undefined")
    return _compare_enclosed(claim.figure, exact, claim.side)


def _compare_enclosed(figure: Figure, exact: ClosedForm, side: Side) -> Judgement:
    """Both ends of an enclosure must lead to one verdict, with errors of one sign."""
    for digits in _DIGITS:
        low, high = (compare(figure, end, side) for end in exact.enclosure(digits))
        assert low.error is not None and high.error is not None
        if low == high or (low.verdict == high.verdict and low.error * high.error > 0):
            return replace(low, exact=exact, error=(low.error + high.error) / 2)
    if low.verdict == high.verdict == "agrees":
        return replace(low, exact=exact, error=ZERO, safe=None)
    return Judgement("not audited", exact, remark="undecided")


def _cover(claim: Cover, problem: Problem, region: Polygon) -> Judgement:
    """A hedge is as wrong as its repair is dear, and as loose as its bound is above the sharp one.

    The repair's price stands in for the shortfall, which a negative last slope makes infinite.
    """
    found, target = repair(problem, claim.hedge), claim.hedge.target
    stated = claim.bound or Figure(found.bound - found.price, claim.tolerance)
    unproved = found.bound - stated.value
    sharp = support(region, target) if region else None
    error = None if sharp is None else found.bound - sharp
    verdict: Verdict = "agrees" if error or unproved or found.price else "exact"
    breach = None
    if found.price > claim.tolerance or unproved > stated.tolerance:
        verdict = "refuted"
        if sharp is not None and stated.value + stated.tolerance < sharp:
            breach = Beyond(problem, target, stated.value + stated.tolerance)
    elif (error or ZERO) > claim.tolerance or -unproved > stated.tolerance:
        verdict = "conservative"
    safe = not found.price and unproved <= 0
    judgement = Judgement(verdict, sharp, error, claim.tolerance, safe, breach, found)
    return judgement if region else replace(judgement, remark="inconsistent")
