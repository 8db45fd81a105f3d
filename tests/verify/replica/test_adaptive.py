"""The adaptive hull on oracles of known polygons, with no linear program."""

import math

import pytest

from tailproof._verify.replica import plane
from tailproof._verify.replica.adaptive import reconstruct

DISC = [(0.5 + x / 2, 0.5 + y / 2) for x, y in plane.circle(40)]


def oracle_of(points, *, inflate=0.0):
    def oracle(u):
        oracle.asked.append(u)
        bound = max(plane.inner_product(u, x) for x in points)
        face = [x for x in points if plane.inner_product(u, x) > bound - 1e-13]
        return max(face, key=lambda x: plane.inner_product((-u[1], u[0]), x)), bound + inflate

    oracle.asked = []
    return oracle


def test_it_starts_from_the_eight_directions_and_finds_every_vertex():
    oracle = oracle_of(DISC)
    hull = reconstruct(oracle, most_directions=500)
    turns = [math.atan2(y, x) % math.tau / (math.pi / 4) for x, y in oracle.asked[:8]]
    assert turns == pytest.approx(range(8))
    assert len(set(oracle.asked)) == len(oracle.asked)
    assert (hull.stop, set(hull.inner)) == ("edges", set(DISC))
    assert all(min(math.dist(x, v) for v in DISC) < 1e-9 for x in hull.outer)


@pytest.mark.parametrize(
    ("points", "stop"), [([(0.5, 0.5)], "point"), ([(0.0, 0.0), (1.0, 1.0)], "segment")]
)
def test_points_and_segments(points, stop):
    hull = reconstruct(oracle_of(points), most_directions=500)
    assert (hull.stop, sorted(hull.inner)) == (stop, points)


def test_the_probes_find_a_sliver_that_the_eight_directions_take_for_a_segment():
    sliver = [(0.0, 0.0), (1.0, 0.4), (0.5, 0.21)]
    hull = reconstruct(oracle_of(sliver), most_directions=500)
    assert (hull.stop, set(hull.inner)) == ("edges", set(sliver))


@pytest.mark.parametrize(("height", "vertices"), [(1e-9, 3), (1e-7, 4)])
def test_a_corner_shallower_than_the_edge_tolerance_is_missed(height, vertices):
    points = [(0.0, 0.0), (1.0, 0.0), (1.0, 0.4), (0.5, 0.2 + height)]
    assert len(reconstruct(oracle_of(points), most_directions=500).inner) == vertices


def test_the_limit_on_directions_ends_the_search_unproved():
    oracle = oracle_of(DISC)
    assert reconstruct(oracle, most_directions=12).stop == "direction limit"
    assert len(oracle.asked) == 12


def test_a_gap_with_no_new_point_is_a_stall():
    triangle = [(0.0, 0.0), (1.0, 0.0), (0.3, 1.0)]
    assert reconstruct(oracle_of(triangle, inflate=1e-6), most_directions=500).stop == "stalled"


def test_the_area_rule_stops_early_with_the_polygon_between_inner_and_outer():
    hull = reconstruct(oracle_of(DISC), most_directions=500, areas_meet=lambda inner, outer: True)
    assert hull.stop == "area"
    assert set(hull.inner) < set(DISC)
    areas = [plane.transformed_area(ring, 0.1) for ring in (hull.inner, tuple(DISC), hull.outer)]
    assert areas[0] < areas[1] < areas[2]


@pytest.mark.parametrize(("p0", "start"), [(1e-4, 0.25), (0.4, 0.4)])
def test_the_transformed_area_of_a_box(p0, start):
    area = plane.transformed_area(plane.box((0.25, 0.1), (0.5, 0.3)), p0)
    assert area == pytest.approx(0.2 * math.log(0.5 / start))
