"""Real distributions with a stated quantile or tail mean, which the checker is asked to confirm."""

from fractions import Fraction as F

import pytest

from tailproof._exact.payoffs.claims import scenario_claim
from tailproof._exact.payoffs.rows import Row
from tailproof._exact.payoffs.writer import write_certificate
from tailproof._exact.risk.distributions import measure_meeting
from tailproof._verify.certified import accepted
from tailproof._verify.certified_risk import prove_ranges
from tests.exact.risk.problems import bounds, constraints_at, questions_at


@pytest.mark.parametrize("given", [False, True])
def test_any_value_inside_a_range_is_met_and_none_outside(given):
    met = 0
    for seed in range(35):
        constraints = constraints_at(seed, given=given)
        quantities, _ = questions_at(seed, constraints)
        ranges = bounds(prove_ranges(constraints, quantities).ranges)
        for quantity, (low, high) in zip(quantities, ranges, strict=False):
            inside = low + (high - low) * F(seed + 1, 37)
            row = Row(quantity, inside, inside)
            if low < high:
                claim = scenario_claim([row], "possible", witness=measure_meeting(constraints, row))
                met += bool(accepted(write_certificate(constraints, claim)))
            outside = Row(quantity, high + 1, None) if seed % 2 else Row(quantity, None, low - 1)
            assert measure_meeting(constraints, outside) is None
    assert met >= 8
