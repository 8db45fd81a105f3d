"""The (p, L) of a counterexample, chosen so that a real distribution has it and it reads well."""

from itertools import count

from tailproof._exact.evidence import ZERO, Point
from tailproof._exact.polygon import Polygon, dot, minus, sides
from tailproof._verify.audit.facts import Facts
from tailproof._verify.audit.verdicts import At, Beyond


def counterexample(breach: At | Beyond, facts: Facts) -> Point:
    """A point whose scenario certificate refutes the claim.

    Only limits of distributions may reach the extreme vertex, but real ones reach every inner
    point. So step inward, by at most a tenth of the excess.
    """
    if isinstance(breach, At):
        return breach.point
    region = facts.vertices(breach.problem)
    vertex = max(region, key=lambda corner: dot(breach.normal, corner))
    limit = (breach.limit + 9 * dot(breach.normal, vertex)) / 10
    inward = minus(_middle(region), vertex)
    for halvings in count():
        point = vertex[0] + inward[0] / 2**halvings, vertex[1] + inward[1] / 2**halvings
        if dot(breach.normal, point) > limit:
            break
    if len(region) < 3:
        return point
    shorter = ((round(point[0], places), round(point[1], places)) for places in count(1))
    return next(x for x in shorter if dot(breach.normal, x) > limit and _inside(region, x))


def refutes(breach: At | Beyond, point: Point, facts: Facts) -> bool:
    """Whether the facts hold a scenario at this point, and it is one that breaks the claim."""
    standing = facts.standing(breach.problem, point)
    if isinstance(breach, At):
        return point == breach.point
    return standing != "impossible" and dot(breach.normal, point) > breach.limit


def _middle(region: Polygon) -> Point:
    """An inner point, from three vertices at most: an average of hundreds would be very long."""
    corners = {region[len(region) * third // 3] for third in range(3)}
    p, loss = (sum(axis, ZERO) / len(corners) for axis in zip(*corners, strict=True))
    return p, loss


def _inside(region: Polygon, point: Point) -> bool:
    return all(dot(normal, minus(point, on)) < 0 for normal, on in sides(region))
