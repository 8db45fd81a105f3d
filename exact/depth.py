"""The polygon seen in (p, depth): its arcs, its marginal benchmark, and its transformed area."""

from collections import defaultdict
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from tailproof._exact.closed_form import ClosedForm, LogSum, difference
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ONE, ZERO, Point
from tailproof._exact.numbers import Number, from_flint, rational, written
from tailproof._exact.polygon import (
    Polygon,
    Range,
    clip,
    edges,
    hull,
    loss_range,
    probability_range,
)

P0 = Fraction(1, 10_000)
"""The paper's floor on p for areas."""


class DepthArc(NamedTuple):
    """An edge from `start` to `end`, both (p, depth), along depth = beta + alpha / p.

    A vertical edge has None for alpha and beta. An edge from the origin has a constant depth.
    """

    start: Point
    end: Point
    alpha: Fraction | None
    beta: Fraction | None


def depth_range(polygon: Polygon) -> Range | None:
    """The least and greatest L / p, which are reached at vertices. None if p is always 0."""
    depths = [loss / p for p, loss in polygon if p]
    return (min(depths), max(depths)) if depths else None


def depth_arcs(polygon: Polygon) -> tuple[DepthArc, ...]:
    """The image of each edge, by the paper's Proposition (depth image and transformed area)."""
    arcs = []
    for (p1, l1), (p2, l2) in edges(polygon)[: 1 if len(polygon) == 2 else None]:
        if p1 != p2:
            alpha, beta = _line((p1, l1), (p2, l2))
            start, end = ((p, beta + alpha / p if p else beta) for p in (p1, p2))
            arcs.append(DepthArc(start, end, alpha, beta))
        elif l1 != l2:
            arcs.append(DepthArc((p1, l1 / p1), (p2, l2 / p2), None, None))
    return tuple(arcs)


def benchmark(polygon: Polygon, threshold: Fraction) -> Polygon:
    """The paper's B_K: the box of the marginal ranges, cut by the wedge L <= K p."""
    if not polygon:
        return ()
    (left, right), (low, high) = probability_range(polygon), loss_range(polygon)
    corners = (left, low), (right, low), (right, high), (left, high)
    box = corners if left < right and low < high else hull(corners)
    return box if high <= threshold * left else clip(box, (-threshold, ONE), ZERO)


def area(polygon: Polygon, p0: Number = P0) -> ClosedForm:
    """The paper's eq. (area): the integral of dL dp / p over the part where p >= p0."""
    return ClosedForm(_area(polygon, p0))


def area_ratio(polygon: Polygon, threshold: Fraction, p0: Number = P0) -> ClosedForm | None:
    """The share of the benchmark's area that is left. None for a point or a segment."""
    whole = _area(benchmark(polygon, threshold), p0)
    return ClosedForm(_area(polygon, p0), whole) if len(polygon) > 2 and any(whole) else None


def gain(polygon: Polygon, baseline: Polygon, p0: Number = P0) -> ClosedForm | None:
    """The paper's Delta_A: 1 - area / the baseline's area. None if the baseline has no area."""
    whole = _area(baseline, p0)
    return ClosedForm(difference(whole, _area(polygon, p0)), whole) if any(whole) else None


def read_p0(p0: Number) -> Fraction:
    least = rational(p0, "p0")
    if least <= 0:
        raise InputError(f"p0 is {written(least)}: it must be above 0, such as 1e-4")
    return least


def _line(first: Point, second: Point) -> tuple[Fraction, Fraction]:
    beta = (second[1] - first[1]) / (second[0] - first[0])
    return first[1] - beta * first[0], beta


def _area(polygon: Polygon, p0: Number) -> LogSum:
    """By Green's theorem, minus the integral of (alpha / p + beta) dp round the boundary."""
    least = read_p0(p0)
    if polygon and polygon[0][0] < least:
        polygon = clip(polygon, (-ONE, ZERO), -least)
    constant, logs = fmpq(), defaultdict[tuple[int, int], fmpq](fmpq)
    # A study takes six areas to a case, and flint's rationals are far quicker than Fractions.
    points = [
        (p.as_integer_ratio(), fmpq(*p.as_integer_ratio()), fmpq(*loss.as_integer_ratio()))
        for p, loss in polygon
    ]
    for (tail, p1, l1), (head, p2, l2) in pairwise(points + points[:1]):
        if tail != head:
            alpha = (l1 * p2 - l2 * p1) / (p2 - p1)
            constant -= l2 - l1
            logs[head] -= alpha
            logs[tail] += alpha
    terms = ((Fraction(*p), from_flint(weight)) for p, weight in logs.items() if weight)
    return LogSum(from_flint(constant), tuple(sorted(term for term in terms if term[0] != 1)))
