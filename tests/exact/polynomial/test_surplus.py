"""Control values and repairs, with sympy as the second opinion on signs."""

from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tailproof import CrossSection
from tailproof._exact.payoffs.claims import End, range_claim
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffHedge, hedge_cost
from tailproof._exact.payoffs.rows import Mean
from tailproof._exact.payoffs.writer import write_certificate
from tailproof._exact.polynomial.surplus import repaired
from tailproof._fuzz.polynomial_properties import shortfall
from tailproof._verify import checker
from tailproof.payoffs import at_or_below, forward

SECTION = CrossSection([("put", 2, 0, 1), ("call", 5, 0, 1)], forward=4)
SMALL = st.fractions(-3, 3, max_denominator=7)
ROOTS = st.fractions(0, 9, max_denominator=7)


def accepts(constraints, hedge, target):
    claim = range_claim(Mean(target), upper=End(hedge_cost(constraints, hedge), [hedge]))
    try:
        checker.verify(write_certificate(constraints, claim))
    except checker.CertificateError:
        return False
    return True


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.tuples(ROOTS, ROOTS, ROOTS), SMALL, SMALL, SMALL, st.sampled_from([None, F(2)]))
def test_a_repair_covers_the_target_and_next_to_no_more(roots, size, held, jump, cap):
    constraints = Constraints(SECTION, cap=cap)
    first, second, third = map(forward, roots)
    target = size * first * second * third + jump * at_or_below(3)
    bare = PayoffHedge(positions=((0, held),))
    hedge = repaired(constraints, bare, target)
    if hedge is None:
        assert cap is None and size > 0
        return
    assert accepts(constraints, hedge, target)
    assert shortfall(constraints, hedge, target) is None
    if hedge.cash > F(1, 10**9):
        poorer = PayoffHedge(hedge.cash * F(97, 100), positions=bare.positions, cuts=hedge.cuts)
        assert shortfall(constraints, poorer, target) is not None
        assert not accepts(constraints, poorer, target)


@pytest.mark.parametrize(("cash", "short"), [(F(0), False), (F(-1, 10**30), True)])
def test_sympy_tells_a_touch_from_a_crossing(cash, short):
    target = -(forward(F(7, 3)) ** 2)
    assert bool(shortfall(Constraints(SECTION), PayoffHedge(cash), target)) == short
