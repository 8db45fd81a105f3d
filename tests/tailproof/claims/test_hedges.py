"""Other people's hedges. The sharp one for p buys ten 100 puts and sells 11.25 of the 80."""

from fractions import Fraction as F

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.tailproof.claims.two_puts import audited, crash_of, finding

SHARP = F(47, 80)


def hedge(long=10, short="11.25", **more):
    positions = [("put", 100, long), ("put", 80, -F(short))]
    return finding(claim="hedge", digital=1, positions=positions, **more)


def test_the_sharp_hedge_is_exact():
    found = hedge()
    assert (found.verdict, found.hedge.valid, found.hedge.bound) == ("exact", True, SHARP)


def test_a_dear_hedge_is_conservative_by_its_excess():
    found = hedge(cash=1)
    assert (found.verdict, found.hedge.valid, found.error) == ("conservative", True, F(1, 100))


def test_a_shortfall_at_zero_is_mended_with_cash():
    # At X = 0 it pays 10 - 0.8 * 11.5 = 0.8, and it costs 0.7 - 0.115.
    found = hedge(short="11.5")
    check = found.hedge
    assert (found.verdict, check.state, check.shortfall) == ("refuted", 0, F(1, 5))
    assert (check.extra_cash, check.extra_forward, check.bound) == (F(1, 5), 0, F("0.785"))
    assert found.error == F("0.785") - SHARP
    assert crash_of(found.distribution)[0] > F("0.585")


def test_a_shortfall_at_the_threshold_itself():
    check = hedge(long=9, short=10).hedge
    assert (check.state, check.just_above, check.shortfall) == (F(9, 10), False, F(1, 10))
    assert (check.extra_cash, check.extra_forward) == (F(1, 10), 0)


def test_a_shortfall_just_above_the_threshold():
    # It owes 1 less in a crash, and pays 10 (1 - X)+ less: nothing is missing until K is passed.
    check = finding(claim="hedge", digital=-1, put=-10, positions=[("put", 100, -10)]).hedge
    assert (check.state, check.just_above, check.shortfall) == (F(9, 10), True, 1)


def test_a_slope_at_infinity_below_zero_is_invalid_however_small():
    tiny = F(1, 10**15)
    found = hedge(forwards=-tiny)
    assert (found.verdict, found.safe, found.hedge.valid) == ("agrees", False, False)
    assert (found.hedge.tail_slope, found.hedge.extra_forward) == (-tiny, tiny)
    assert hedge(forwards=-tiny, tolerance=0).verdict == "refuted"


def test_under_a_cap_the_tail_needs_no_slope():
    claim = {"claim": "hedge", "digital": 1, "cash": 200, "forwards": -1}
    [found] = audited(claim, support_cap=3).findings
    assert (found.hedge.valid, found.hedge.tail_slope) == (True, None)
    assert audited(claim, support_cap=4).findings[0].hedge.state == 4


def test_a_stated_bound_is_held_against_the_one_proved():
    verdicts = [hedge(upper=upper).verdict for upper in ("0.587499", "0.587500", "0.587501")]
    assert verdicts == ["refuted", "exact", "conservative"]


def test_the_papers_dual_vector():
    # The same hedge in calls: each put is its call, less X, plus its strike.
    vector = {"nu": [1, "1.25"], "lambda_ask": [0, 10], "lambda_bid": ["11.25", 0]}
    found = finding(claim="dual", digital=1, **vector)
    assert (found.verdict, found.hedge.bound) == ("exact", SHARP)
    assert finding(claim="dual", digital=1, **vector | {"nu": [1, 1]}).verdict == "refuted"


def test_a_contract_that_is_not_quoted_is_not_audited():
    found = finding(claim="hedge", digital=1, positions=[("put", 95, 1)])
    assert (found.verdict, "95 put" in found.reason) == ("not audited", True)


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(st.lists(st.integers(-12, 12), min_size=6, max_size=6))
def test_a_repair_is_valid_and_no_cheaper_one_is(numbers):
    digital, put, cash, forwards, low, high = numbers
    positions = [("put", 80, low), ("put", 100, high)]
    terms = {"digital": digital, "put": put, "cash": 100 * cash, "forwards": forwards}
    check = finding(claim="hedge", positions=positions, **terms).hedge
    level = F(9, 10)

    def lack(x, crash):
        paid = cash + forwards * (x - 1) + low * max(F(4, 5) - x, 0) + high * max(1 - x, 0)
        return crash * (digital + put * (level - x)) - paid

    ends = [(0, True), (F(4, 5), True), (level, True), (level, False), (1, False)]

    def cash_needed(extra):
        return max(0, *(lack(x, crash) - extra * x for x, crash in ends))

    assert check.extra_forward >= max(0, -forwards)
    assert check.extra_cash == cash_needed(check.extra_forward)
    others = (max(0, -forwards) + F(step, 8) for step in range(200))
    assert check.extra_cash + check.extra_forward <= min(f + cash_needed(f) for f in others)
