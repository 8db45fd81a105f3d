"""Findings on a float run's polygons. A distance is the larger of the moves in p and in L."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from tailproof._exact import depth
from tailproof._exact.evidence import ZERO, Point
from tailproof._exact.polygon import Polygon, hull
from tailproof._verify.audit.outline import Outline
from tailproof._verify.crosscheck.findings import Finding, exactly, number
from tailproof._verify.replica.procedure import FloatRun


def judge_polygons(
    run: FloatRun, system: Polygon, threshold: Fraction, tolerance: Fraction
) -> Iterator[Finding]:
    """Hold the run's two polygons, and what it reads from them, against the exact one."""
    inner, outer = ([exactly(point) for point in ring] for ring in (run.inner, run.outer))
    for check, points, polygon, words in [
        ("missed vertices", system, inner, "exact vertices lie outside the inner polygon"),
        ("false vertices", inner, system, "float vertices lie outside the exact polygon"),
        ("outer polygon", system, outer, "exact vertices lie outside the outer polygon"),
    ]:
        error, strays = outside(points, polygon, tolerance)
        yield Finding(check, not strays, error, f"{len(strays)} of {len(points)} {words}", strays)
    depths, exact_depths = run.depth_range or (None, None), depth.depth_range(system)
    for end, check in enumerate(["least depth", "greatest depth"]):
        yield number(check, depths[end], exact_depths[end] if exact_depths else None, tolerance)
    yield number("area", run.area, depth.area(system), tolerance)
    yield number("area ratio", run.area_ratio, depth.area_ratio(system, threshold), tolerance)


def judge_sharpness(run: FloatRun, truth: Polygon, tolerance: Fraction) -> Finding:
    """For when the paper's program is itself too large, however well it is solved."""
    error, strays = outside([exactly(point) for point in run.inner], truth, tolerance)
    detail = f"no distribution comes near {len(strays)} of {len(run.inner)} float vertices"
    return Finding("true region", not strays, error, detail, strays)


def outside(
    points: Sequence[Point], corners: Sequence[Point], tolerance: Fraction
) -> tuple[Fraction | None, tuple[Point, ...]]:
    """How far the points reach out of the corners' hull, and those beyond the tolerance."""
    if not corners:
        return None, tuple(points)
    outline = Outline(hull(corners))
    distances = {point: outline.distance(point) for point in points}
    strays = tuple(point for point, distance in distances.items() if distance > tolerance)
    return max([ZERO, *distances.values()]), strays
