from fractions import Fraction

import numpy as np
import pytest

from tailproof._exact.system import Row, System
from tailproof._verify.crosscheck.residuals import residuals
from tailproof._verify.replica.solver import Optimum
from tailproof._verify.replica.support import Support

ONE = Fraction(1)

# max x over x + y = 1 and y >= 1/4. The optimum is (3/4, 1/4), and both multipliers are 1.
ROWS = Row("mass", {"x": ONE, "y": ONE}, "=", ONE), Row("floor", {"y": ONE}, ">=", ONE / 4)
SYSTEM = System((), ("x", "y"), ROWS, {"x": ONE}, {})


def measured(primal, dual, direction=(1.0, 0.0), system=SYSTEM):
    optimum = Optimum(0.0, 0.0, np.array(primal, float), np.array(dual, float))
    [found] = residuals(system, [Support(direction, optimum)])
    return found


@pytest.mark.parametrize(
    ("primal", "dual", "expected"),
    [
        pytest.param((0.75, 0.25), (1, 1), (0, 0, 0, 0), id="optimal"),
        pytest.param((0.5, 0.5), (1, 1), (0.25, 0, 0, 0.25), id="feasible but not optimal"),
        pytest.param((1, 0), (1, 1), (0.25, 0.25, 0, 0.25), id="inequality broken"),
        pytest.param((0.25, 0.25), (1, 1), (0.5, 0.5, 0, 0), id="equality broken from below"),
        pytest.param((-0.5, 1.5), (1, 0), (1.5, 0.5, 0, 1.5), id="negative variable"),
        pytest.param((0.75, 0.25), (0.5, 0.5), (0.375, 0, 0.5, 0.375), id="reduced cost"),
        pytest.param((0.75, 0.25), (1, -1), (0.5, 0, 1, 0.5), id="negative multiplier"),
    ],
)
def test_each_kind_of_breach_is_measured(primal, dual, expected):
    assert measured(primal, dual) == expected


def test_the_length_of_the_direction_does_not_matter():
    assert measured((0.75, 0.25), (4, 4), (8.0, 0.0)) == measured((0.75, 0.25), (0.5, 0.5))


def test_an_equality_may_have_a_negative_multiplier():
    system = System((), ("x",), (Row("mass", {"x": ONE}, "=", ONE),), {"x": ONE}, {})
    assert measured((1,), (-1,), (-1.0, 0.0), system) == (0, 0, 0, 0)


def test_it_sees_a_breach_that_floats_round_away():
    assert 0.7 + 0.3 == 1
    assert measured((0.7, 0.3), (1, 1)).primal == Fraction(1, 2**54)
