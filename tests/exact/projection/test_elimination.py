"""Our elimination against cddlib's, and the conventions of pycddlib that we rely on."""

import random
from fractions import Fraction as F

import pytest

from tailproof._exact.errors import InternalError

cdd = pytest.importorskip("cdd", reason="the 'cdd' extra is not installed")

from tailproof._exact.projection import cddlib  # noqa: E402
from tailproof._exact.projection.elimination import Contradiction, Inequality, cross  # noqa: E402

SQUARE = [(0, 1, 0), (0, 0, 1), (4, -1, 0), (4, 0, -1)]


def random_rows(rng):
    cuts = [(rng.randint(-4, 8), rng.randint(-2, 2), rng.randint(-2, 2)) for _ in range(3)]
    return SQUARE + cuts + [tuple(-x for x in cut) for cut in cuts if rng.random() < 0.2]


def proved_by(rows, holdings):
    assert min(holdings.values()) > 0
    return tuple(sum(y * rows[i][column] for i, y in holdings.items()) for column in range(3))


@pytest.mark.parametrize("ray", [(1, 0), (0, -1), (1, 2), (-1, -1)])
def test_crossing_is_cddlibs_block_elimination_with_proofs(ray):
    rng, empty = random.Random(0), 0
    for _ in range(150):
        rows = random_rows(rng)
        try:
            swept = cross([Inequality(*row, {i: 1}) for i, row in enumerate(rows)], *ray).swept()
        except Contradiction as found:
            assert proved_by(rows, found.holdings) < (0, 0, 0)
            assert proved_by(rows, found.holdings)[1:] == (0, 0)
            assert cddlib.corners(rows) == []
            empty += 1
            continue
        assert all(proved_by(rows, row.holdings) == row[:3] for row in swept)
        lifted = [(c, z, m, -z * ray[0] - m * ray[1]) for c, z, m in rows] + [(0, 0, 0, 1)]
        matrix = cdd.gmp.matrix_from_array(lifted, rep_type=cdd.RepType.INEQUALITY)
        theirs = cdd.gmp.block_elimination(matrix, {3}).array
        assert (
            set(cddlib.corners([row[:3] for row in swept])) == set(cddlib.corners(theirs)) != {*()}
        )
    assert 10 < empty < 140


def test_the_essential_rows_define_the_same_point_segment_or_polygon():
    rng, shapes = random.Random(1), set()
    for _ in range(300):
        rows = random_rows(rng)
        if corners := set(cddlib.corners(rows)):
            kept = [rows[i] for i in cddlib.essential(rows)]
            wide = [(99, 1, 0), (99, 0, 1), (99, -1, 0), (99, 0, -1)]  # Shows a lost side.
            assert set(cddlib.corners(kept + wide)) == corners
            assert len(kept) < len(rows)
            shapes.add(min(len(corners), 3))
    assert shapes == {1, 2, 3}


def test_a_cone_keeps_its_apex_and_both_edges():
    cone = [(0, 1, 0), (0, 1, 1), (0, 0, 1)]
    assert cddlib.corners(cone) == [(0, 0)]
    assert cddlib.essential(cone) == [0, 2]


def test_multipliers_sum_to_the_bound_on_the_objective():
    # 3/2 (4 - 2x - y) + 5/2 (2 - y) = 11 - 3x - 4y.
    found = cddlib.maximise((3, 4), [(4, -2, -1), (2, 0, -1), (0, 1, 0), (0, 0, 1)])
    assert found == (11, [1, 2], {0: F(3, 2), 1: F(5, 2)})


def test_a_program_with_no_optimum_is_our_fault():
    with pytest.raises(InternalError, match="no solution"):
        cddlib.maximise((1, 0), [(-1, 1, 0), (0, -1, 0), (0, 0, 1)])
