"""Verdicts on the polygons and areas of a physical frontier, which is known only between two."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from tailproof._exact import depth
from tailproof._exact.evidence import ZERO
from tailproof._exact.payoffs import claims as kernel
from tailproof._exact.payoffs.constraints import Constraints, constraints_of
from tailproof._exact.polygon import Polygon, hull
from tailproof._exact.problem import Problem
from tailproof._verify.audit import polygon_proofs
from tailproof._verify.audit.claims import Physical, Quantity, Shape, values
from tailproof._verify.audit.outline import Outline
from tailproof._verify.audit.ranges import confirmed_of, labels_of
from tailproof._verify.audit.statements import statements
from tailproof._verify.audit.verdicts import Judgement, Verdict, compare_between
from tailproof._verify.certified_polynomial import ProvedPhysical, prove_physical

_END_GAP = Fraction(1, 10**5)
_AREA_GAPS = Fraction(1, 500), Fraction(1, 5000), Fraction(1, 50_000)


def judge_physical(claim: Physical, problem: Problem) -> Judgement:
    """Close the two polygons in on the region until they decide."""
    constraints = constraints_of(problem)
    for area_gap in _AREA_GAPS:
        proved = _enclosed(
            constraints, problem.threshold, claim.gamma, area_gap, labels_of(constraints)
        )
        assert proved.frontier is not None
        inner, outer = proved.frontier.inner, proved.frontier.outer
        if isinstance(claim.claim, Quantity):
            found = _area(claim.claim, problem, inner, outer)
        else:
            found, step = _shape(claim.claim, inner, outer)
            if found.verdict != "not audited":
                [stated] = statements(claim, problem)
                said = kernel.Claim({**stated.verdict, "verdict": found.verdict}, step)
                confirmation = confirmed_of(constraints, proved.certificate, 0, said)
                found = replace(found, confirmations=(confirmation,))
        if found.remark != "undecided":
            break
    return found


@lru_cache(maxsize=4)
def _enclosed(
    constraints: Constraints, threshold: Fraction, gamma: int, area_gap: Fraction, _: object
) -> ProvedPhysical:
    """An export's two polygons and four areas all ask for the same enclosure."""
    return prove_physical(constraints, threshold, gamma, gap=_END_GAP, area_gap=area_gap)


def _shape(
    claim: Shape, inner: Polygon, outer: Polygon
) -> tuple[Judgement, dict[str, polygon_proofs.Shown]]:
    """The error is the least by which the polygon is shown to stick out, or to fall short."""
    shown = {
        "inside": polygon_proofs.inside(claim.points, inner, outer),
        "covers": polygon_proofs.covers(claim.points, inner, outer),
    }
    step = {key: proof for key, proof in shown.items() if proof is not None}
    failed = {key for key, proof in step.items() if isinstance(proof, dict)}
    fatal = failed - {{"inner": "covers", "outer": "inside"}.get(claim.role)}
    if not fatal and len(step) < len(shown):
        return Judgement("not audited", remark="undecided"), step
    verdict: Verdict = "refuted" if fatal else "conservative" if failed else "agrees"
    points, error = list(map(values, claim.points)), ZERO
    if "inside" in (fatal or failed):
        error = max(map(Outline(outer).distance, points))
    elif failed:
        error = -max(map(Outline(hull(points)).distance, inner))
    tolerance = max(figure.tolerance for spot in claim.points for figure in spot)
    return Judgement(verdict, None, error, tolerance), step


def _area(claim: Quantity, problem: Problem, inner: Polygon, outer: Polygon) -> Judgement:
    def between(least: Polygon, most: Polygon) -> tuple[Fraction, Fraction]:
        return depth.area(least, claim.p0).enclosure()[0], depth.area(most, claim.p0).enclosure()[1]

    low, high = between(inner, outer)
    boxes = between(*(depth.benchmark(polygon, problem.threshold) for polygon in (inner, outer)))
    if claim.name == "benchmark_area":
        low, high = boxes
    elif claim.name == "area_ratio":
        if boxes[0] <= 0:
            return Judgement("not audited", remark="undefined")
        low, high = low / boxes[1], high / boxes[0]
    return replace(compare_between(claim.figure, low, high, claim.side), span=(low, high))
