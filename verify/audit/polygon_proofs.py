"""The evidence that a reported polygon lies inside a region, or covers it, or does not."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from tailproof._exact.evidence import ONE, ZERO, Point
from tailproof._exact.polygon import Polygon, clip, dot, hull, sides
from tailproof._exact.questions import shares_of
from tailproof._verify.audit.claims import Spot
from tailproof._verify.audit.outline import Outline, box

Mixture: TypeAlias = list[tuple[int, Fraction]]
Shown: TypeAlias = list[Mixture] | dict[str, Any]
"""A mixture to each point if the property holds, and else the point at fault with a direction."""


def inside(spots: Sequence[Spot], inner: Polygon, outer: Polygon) -> Shown | None:
    """Whether each box meets a region that lies between two polygons. None if they do not tell."""
    around = Outline(outer)
    for index, spot in enumerate(spots):
        if around.misses(spot):
            return {"point": index, "direction": around.parting(spot)}
    mixtures = [_meeting(spot, inner) for spot in spots]
    return mixtures if all(mixtures) else None


def covers(spots: Sequence[Spot], inner: Polygon, outer: Polygon) -> Shown | None:
    """Whether the hull of the boxes holds such a region."""
    owners = {corner: index for index, spot in enumerate(spots) for corner in box(spot)}
    corners = hull(owners)
    widened = Outline(corners)
    far, index = max((widened.distance(point), index) for index, point in enumerate(inner))
    if far > 0:
        return {"point": index, "direction": widened.facing(inner[index])[0]}
    if outer != inner and max(map(widened.distance, outer)) > 0:
        return None

    def mixture(vertex: Point) -> Mixture:
        if held := next(([(i, ONE)] for i, spot in enumerate(spots) if _holds(spot, vertex)), []):
            return held
        weights: dict[int, Fraction] = {}
        for at, share in shares_of(corners, vertex).items():
            weights[owners[corners[at]]] = weights.get(owners[corners[at]], ZERO) + share
        return sorted(weights.items())

    return list(map(mixture, outer))


def _holds(spot: Spot, point: Point) -> bool:
    return all(
        abs(x - figure.value) <= figure.tolerance for figure, x in zip(spot, point, strict=True)
    )


def _meeting(spot: Spot, polygon: Polygon) -> Mixture:
    """A mixture of the polygon's vertices that lies in the box. Empty if there is none."""
    for index, vertex in enumerate(polygon):
        if _holds(spot, vertex):
            return [(index, ONE)]
    common = polygon
    for normal, corner in sides(hull(box(spot))):
        common = clip(common, normal, dot(normal, corner))
    return sorted(shares_of(polygon, common[0]).items()) if common else []
