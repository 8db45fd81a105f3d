from fractions import Fraction as F

import pytest

from tailproof._exact import polygon


def shape(*points):
    return tuple((F(p), F(loss)) for p, loss in points)


SQUARE = shape((0, 0), (2, 0), (2, 2), (0, 2))
SEGMENT = shape((0, 0), (2, 2))
POINT = shape((1, 1))


def test_the_hull_runs_counter_clockwise_from_the_least_without_collinear_points():
    assert polygon.hull(shape((2, 2), (1, 0), (1, 1), (0, 2), (2, 0), (0, 0), (2, 2))) == SQUARE
    assert polygon.hull(shape((1, 1), (2, 2), (0, 0))) == SEGMENT
    assert polygon.hull(POINT * 3) == POINT


@pytest.mark.parametrize(
    ("vertices", "inside"),
    [
        (SQUARE, {(p, loss) for p in range(3) for loss in range(3)}),
        (SEGMENT, {(0, 0), (1, 1), (2, 2)}),
        (POINT, {(1, 1)}),
        ((), set()),
    ],
)
def test_the_sides_close_in_just_the_polygon(vertices, inside):
    grid = [(p, loss) for p in range(-1, 4) for loss in range(-1, 4)]
    assert {point for point in grid if polygon.contains(vertices, point)} == inside


@pytest.mark.parametrize(
    ("limit", "left"),
    [
        (4, SQUARE),
        (3, shape((0, 0), (2, 0), (2, 1), (1, 2), (0, 2))),
        (0, shape((0, 0))),
        (-1, ()),
    ],
)
def test_clipping(limit, left):
    assert polygon.clip(SQUARE, (F(1), F(1)), F(limit)) == left


def test_the_section_at_a_probability():
    triangle = shape((0, 0), (4, 0), (1, 3))
    assert polygon.loss_range_at(triangle, F(2)) == (0, 2)
    assert polygon.loss_range_at(triangle, F(4)) == (0, 0)
    assert polygon.loss_range_at(triangle, F(5)) is None
    assert polygon.loss_range_at(SEGMENT, F(1, 3)) == (F(1, 3), F(1, 3))
