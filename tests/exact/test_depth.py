import pickle
import random
from fractions import Fraction as F

import pytest
import sympy

from tailproof._exact import depth
from tailproof._exact.errors import InputError
from tailproof._exact.polygon import clip, hull, loss_range, probability_range

K = F(9, 10)
BOX = (F(1, 4), F(0)), (F(1, 2), F(0)), (F(1, 2), F(1, 10)), (F(1, 4), F(1, 10))
TRIANGLE = BOX[:3]  # Its top edge is L = 2p/5 - 1/10.
WEDGE = (F(0), F(0)), (F(1), F(0)), (F(1), K)


def same(form, expression):
    return sympy.simplify(sympy.expand_log(form.expression() - expression, force=True)) == 0


def test_areas_are_the_integrals_of_dl_dp_over_p():
    assert same(depth.area(BOX), sympy.log(2) / 10)
    assert same(depth.area(TRIANGLE), (1 - sympy.log(2)) / 10)


def test_the_floor_on_p_cuts_the_area():
    assert depth.area(WEDGE, "1/4").enclosure() == (K * F(3, 4),) * 2
    assert depth.area(BOX, "3/4").enclosure() == (0, 0)
    with pytest.raises(InputError, match="p0 is 0"):
        depth.area(BOX, 0)


def test_ratio_and_gain():
    assert same(depth.area_ratio(TRIANGLE, K), 1 / sympy.log(2) - 1)
    assert same(depth.gain(TRIANGLE, BOX), 2 - 1 / sympy.log(2))
    assert depth.area_ratio(BOX, K).enclosure() == (1, 1)
    assert depth.gain(BOX, BOX).enclosure() == (0, 0)


def test_points_and_segments_have_no_ratio():
    assert depth.area(BOX[::2]).enclosure() == (0, 0)
    assert depth.area_ratio(BOX[::2], K) is None
    assert depth.gain(BOX[:1], BOX[:1]) is None


def test_the_benchmark_is_the_box_cut_by_the_wedge():
    assert depth.benchmark(TRIANGLE, K) == BOX
    assert depth.benchmark(TRIANGLE, F(1, 4)) == (
        *BOX[:3],
        (F(2, 5), F(1, 10)),
        (F(1, 4), F(1, 16)),
    )


def test_depth_ranges_and_arcs():
    assert depth.depth_range(BOX) == (0, F(2, 5))
    assert depth.depth_range(WEDGE[:1]) is None
    floor, wall, roof = depth.depth_arcs(TRIANGLE)
    assert (floor.alpha, floor.beta, wall.alpha) == (0, 0, None)
    assert roof == ((F(1, 2), F(1, 5)), (F(1, 4), 0), F(-1, 10), F(2, 5))
    assert depth.depth_arcs(WEDGE)[2].end == (0, K)


@pytest.mark.parametrize("digits", [1, 30, 500])
def test_enclosures_hold_the_number_to_the_digits_asked(digits):
    low, high = depth.area(TRIANGLE).enclosure(digits)
    truth = sympy.Rational(sympy.N((1 - sympy.log(2)) / 10, digits + 60))
    assert low < truth < high < low * (1 + F(10) ** -digits)


def test_an_enclosure_survives_cancellation():
    tiny = F(1, 10**40)
    sliver = (F(1, 2), F(0)), (F(1, 2) + tiny, F(0)), (F(1, 2) + tiny, F(1, 10))
    low, high = depth.area(sliver).enclosure(20)
    assert abs(low / (tiny / 10) - 1) < 1e-19  # Half of base times height, over p.
    assert high / low - 1 < 1e-19


def test_a_closed_form_survives_pickling():
    assert pickle.loads(pickle.dumps(depth.area(BOX))) == depth.area(BOX)


def test_the_benchmark_and_the_floor_on_p_cut_as_clipping_does():
    chance = random.Random(1)

    def number(least=0):
        return F(chance.randint(least, 6), 6)  # Coarse, so that cuts often pass through corners.

    for _ in range(400):
        polygon = hull((number(), number()) for _ in range(chance.randint(1, 5)))
        threshold, p0 = number(1), number(1)
        box = hull((p, loss) for p in probability_range(polygon) for loss in loss_range(polygon))
        assert depth.benchmark(polygon, threshold) == clip(box, (-threshold, F(1)), F(0))
        beyond = clip(polygon, (F(-1), F(0)), -p0)
        assert depth.area(polygon, p0) == depth.area(beyond, F(1, 100))
