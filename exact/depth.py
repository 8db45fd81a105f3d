"""The polygon seen in (p, depth): its arcs, its marginal benchmark, and its transformed area."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, TypeVar

from flint import fmpq

from tailproof._exact.closed_form import ClosedForm, LogSum, difference, log_sum
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Point
from tailproof._exact.numbers import Number, rational, to_flint, written
from tailproof._exact.polygon import Polygon, edges, hull, loss_range, probability_range

Exact = TypeVar("Exact", Fraction, fmpq)
"""A study measures thousands of polygons, and flint's rationals are far quicker than Fractions."""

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


def depth_range(polygon: Sequence[tuple[Exact, Exact]]) -> tuple[Exact, Exact] | None:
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
    return hull(benchmark_corners(probability_range(polygon), loss_range(polygon), threshold))


def benchmark_corners(
    probability: tuple[Exact, Exact], loss: tuple[Exact, Exact], threshold: Exact
) -> list[tuple[Exact, Exact]]:
    """The corners of B_K for these ranges, counter-clockwise. Some may coincide."""
    (left, right), (low, high) = probability, loss
    if high <= threshold * left:
        return [(left, low), (right, low), (right, high), (left, high)]
    left, high = max(left, low / threshold), min(high, threshold * right)
    if left > right:
        return []
    start, stop = (high / threshold, high), (left, threshold * left)  # Along the wedge.
    return [(left, low), (right, low), (right, high), start, stop]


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


def boundary_integral(corners: Sequence[tuple[fmpq, fmpq]], p0: fmpq) -> LogSum:
    """The area, by Green's theorem: minus the integral of (alpha / p + beta) dp round the edges.

    The cut at p0 is vertical and adds nothing, so it is enough to stop each edge there.
    """
    constant, alphas = fmpq(), []
    ends = [(p, loss, p0 if p < p0 else p) for p, loss in corners]
    for (p1, l1, start), (p2, l2, end) in zip(ends, ends[1:] + ends[:1], strict=True):
        if start != end:
            beta = (l2 - l1) / (p2 - p1)
            constant += beta * (start - end)
            alphas.append((start, l1 - beta * p1))
    # Each of these edges starts at the p where the one before it stopped.
    logs = [(start, alpha - alphas[i - 1][1]) for i, (start, alpha) in enumerate(alphas)]
    return log_sum(constant, logs)


def read_p0(p0: Number) -> Fraction:
    least = rational(p0, "p0")
    if least <= 0:
        raise InputError(f"p0 is {written(least)}: it must be above 0, such as 1e-4")
    return least


def _line(first: Point, second: Point) -> tuple[Fraction, Fraction]:
    beta = (second[1] - first[1]) / (second[0] - first[0])
    return first[1] - beta * first[0], beta


def _area(polygon: Polygon, p0: Number) -> LogSum:
    corners = [(to_flint(p), to_flint(loss)) for p, loss in polygon]
    return boundary_integral(corners, to_flint(read_p0(p0)))
