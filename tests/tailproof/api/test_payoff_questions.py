"""`price_range`, `joint_region`, `consistent` and the rally, against answers known otherwise."""

from fractions import Fraction

import pytest

import tailproof
from tailproof import CrossSection, InputError, consistent, joint_region, price_range
from tailproof.payoffs import Payoff, above, at_or_above, at_or_below, below, call, forward, put
from tests.shared import ROOT, cases, points, section_of

TWO_PUTS = CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7)], 100)
CROSSED = CrossSection([("put", 90, 3, 4), ("put", 100, 1, 2)], 100)
# The 90 put is free and the butterfly costs nothing, so half of the mass is at 90 exactly.
FORCED_ATOM = CrossSection([("put", 90, 0, 0), ("put", 100, 5, 5), ("put", 110, 10, 10)], 100)
CHAIN = ROOT / "examples" / "synthetic_chain.csv"


def ends(result):
    return result.lower, result.upper


def pays(portfolio, forward, state):
    options = (x.quantity * Payoff([(*x.quote[:2], 1)])(state) for x in portfolio.legs)
    rows = (x.quantity * x.payoff(state) for x in portfolio.rows)
    return sum([*options, *rows], portfolio.cash + portfolio.forwards * (state - forward))


@pytest.mark.parametrize(
    "case", [x for x in cases("payoffs") if x.values[0] is None or "payoff" in x.values[0]]
)
def test_the_shared_cases(case):
    section, payoff = section_of(case), Payoff(case["payoff"])
    assert ends(price_range(section, payoff)) == tuple(map(Fraction, case["range"]))
    if "given" in case:
        given = [(Payoff(legs), low, high) for legs, low, high in case["given"]]
        expected = tuple(map(Fraction, case["range_given"] or ())) or (None, None)
        assert ends(price_range(section, payoff, given=given)) == expected
    if "second" in case:
        region = joint_region(section, payoff, Payoff(case["second"]))
        assert region.vertices == points(case["vertices"])


def test_bertsimas_and_popescus_published_range():
    prices = {95: "12.875", 100: "8.375", 110: "1.875", 115: "0.625", 120: "0.25"}
    section = CrossSection([("call", k, x, x) for k, x in prices.items()], 105)
    result = price_range(section, call(105))
    assert ends(result) == (Fraction("3.875"), Fraction("5.125"))
    assert tailproof.check(result.certificate).valid


@pytest.mark.parametrize("payoff", [put(95) - 10 * below(85), put(90) - 10 * at_or_below(90)])
@pytest.mark.parametrize("given", [[], [(below(90), "20%", "25%")]])
def test_each_hedge_covers_its_side_and_costs_its_end_today(payoff, given):
    section = CrossSection([("put", 80, 1, 2), ("call", 100, 6, 7)], 100, "0.9")
    result = price_range(section, payoff, given=given)
    for sign, end, hedge in (
        (-1, result.lower, result.lower_hedge),
        (1, result.upper, result.upper_hedge),
    ):
        promised = hedge.cash + sum(x.quantity * x.price for x in hedge.rows)
        paid = sum(x.quantity * x.price for x in hedge.legs) + promised * section.discount
        assert hedge.cost == paid == sign * end * section.discount
        assert hedge.target == sign * payoff
        assert all(pays(hedge, 100, x) >= sign * payoff(x) for x in [*range(70, 110), 0, 10**6])


def test_what_version_1_can_state_is_written_in_it():
    region = tailproof.frontier(TWO_PUTS, "0.9")
    package, joint = at_or_below(90) - put(90) / 10, (at_or_below(90), put(90) / 100)
    same = tailproof.bound(region, digital=1, put=-10)
    assert price_range(TWO_PUTS, package).certificate == same.certificate
    assert joint_region(TWO_PUTS, *joint).certificate == region.certificate
    assert price_range(CROSSED, call(120)).certificate["version"] == 1
    assert price_range(TWO_PUTS, below(90)).certificate["version"] == 2


def test_a_range_is_true_without_the_interior_condition():
    sharp, system = (price_range(FORCED_ATOM, above(90), budget=budget) for budget in (None, 0))
    assert (ends(sharp), sharp.status) == ((Fraction(1, 2), Fraction(1, 2)), "sharp")
    assert (ends(system), system.status) == ((Fraction(1, 2), 1), "relaxed")
    assert sharp.exclusions and not system.exclusions


def test_a_cap_bounds_what_escapes():
    """With no quote, a call is worth up to the forward, or the most on the two points 0 and 200."""
    nothing = CrossSection([], 100)
    assert ends(price_range(nothing, call(150))) == (0, 100)
    assert ends(price_range(nothing, call(150), support_cap=2)) == (0, 25)


def test_an_arbitrage_blames_the_quotes_or_else_the_given_rows():
    quotes = price_range(CROSSED, below(95), given=[(below(80), 0, 1)])
    view = price_range(TWO_PUTS, below(95), given=[(put(90), 0, 9), (below(80), "90%", None)])
    assert (quotes.status, ends(quotes), quotes.arbitrage.rows) == ("arbitrage", (None, None), ())
    assert [(x.index, x.given, x.price) for x in view.arbitrage.rows] == [
        (1, True, Fraction("0.9"))
    ]
    assert view.arbitrage.cost < 0
    assert price_range(CROSSED, below(95), budget="min").status == "relaxed"


def test_a_rally_with_no_quotes_is_markovs_triangle():
    """p is at most 1 / K, and then G is 0. What is not needed for p may escape: G <= 1 - K p."""
    region = tailproof.frontier(CrossSection([], 100), "1.25", rally=True)
    assert region.vertices == ((0, 0), (Fraction(4, 5), 0), (0, 1))
    assert (region.probability_range, region.gain_range) == ((0, Fraction(4, 5)), (0, 1))
    assert region.contains("40%", "0.5") and not region.contains("40%", "0.51")


def test_a_possible_table_comes_with_a_real_distribution():
    rows = [(at_or_below(90), "0.2", "0.2"), (below(90), "0.2", "0.2"), (call(120), 1, None)]
    result = consistent(TWO_PUTS, rows)
    quoted = [(put(80), 1, 2), (put(100), 6, 7), (forward(), 100, 100), (at_or_above(0), 1, 1)]
    assert (result.verdict, result.conflict, result.portfolio) == ("possible", (), None)
    for payoff, low, high in rows + quoted:
        mean = sum(mass * payoff(x) for x, mass in result.distribution)
        assert Fraction(low) <= mean <= Fraction(high or mean)


def test_an_impossible_table_names_the_rows_that_its_portfolio_holds():
    rows = [(put(90), 0, 9), (below(90), "20%", None), (above(0), 0, 1), (below(95), None, "15%")]
    result = consistent(TWO_PUTS, rows, given=[(put(85), 0, 9)])
    assert (result.verdict, result.conflict) == ("impossible", (1, 3))
    assert [(x.index, x.given) for x in result.portfolio.rows] == [(1, False), (3, False)]
    assert result.portfolio.cost < 0 <= min(pays(result.portfolio, 100, x) for x in range(200))
    assert consistent(CROSSED, rows[:1]).conflict == ()


def test_a_certain_fall_is_a_limit_unless_a_cap_keeps_it_away():
    """The mean is 100, so some mass lies above 95, though it may be ever less and farther out."""
    rows = [(put(90), 0, 9), (below(95), 1, 1)]
    limit = consistent(CrossSection([], 100), rows)
    assert (limit.verdict, limit.conflict, limit.distribution) == ("limit", (1,), None)
    assert consistent(CrossSection([], 100), rows, support_cap=9).verdict == "impossible"


def test_a_large_table_with_one_row_off_is_refuted_by_that_row():
    """Large enough that HiGHS suggests the basis."""
    from benchmarks.cases import synthetic
    from benchmarks.payoffs import table_of_rows

    section = synthetic(60).section
    assert consistent(section, table_of_rows(60)).verdict == "possible"
    assert 30 in consistent(section, table_of_rows(60, off=[30])).conflict


def needed_rows(section, rows, **terms):
    """The rows of the conflict, once each is seen to be needed."""
    named = [rows[row] for row in consistent(section, rows, **terms).conflict]
    assert consistent(section, named, **terms).verdict == "impossible"
    for spared in named:
        rest = [row for row in named if row != spared]
        assert consistent(section, rest, **terms).verdict == "possible"
    return named


@pytest.mark.parametrize("budget", [None, "1e-5"])
def test_a_long_conflict_needs_each_of_its_rows(budget):
    from benchmarks.cases import synthetic
    from benchmarks.payoffs import table_of_rows

    rows = [(g, low * Fraction(6, 5), None) for g, low, _ in table_of_rows(60)[:40]]
    assert 3 < len(needed_rows(synthetic(12).section, rows, budget=budget)) < len(rows)


@pytest.mark.parametrize("budget", [None, "1e-6"])
def test_a_fine_table_that_is_far_off_has_a_short_conflict(budget):
    # The put is the integral of the CDF, which the rows hold over a line whose integral is 8.
    section = CrossSection([("put", 80, 0, 6)], 100)
    rows = [(at_or_below(Fraction(at, 4)), Fraction(at, 1600), None) for at in range(1, 320)]
    assert len(needed_rows(section, rows, budget=budget, given=[(below(90), 0, "0.9")])) < 64


def test_a_conflict_of_which_no_sample_is_impossible_is_named_whole():
    cells = [(below(at + 1) - below(at), Fraction(2, 259), None) for at in range(130)]
    assert consistent(CrossSection([("put", 80, 0, 80)], 100), cells).conflict == tuple(range(130))


@pytest.fixture(scope="module")
def chain():
    return tailproof.read_chain(CHAIN, forward=5000, rate="4%", exercise="european")


def test_a_file_gives_its_out_of_the_money_quotes_unless_others_are_selected(chain):
    by_hand = CrossSection(chain.quotes, chain.forward, chain.discount)
    for section, expected in [
        (chain, tailproof.select(chain, "otm")),
        (tailproof.select(chain, "all"), chain),
        (tailproof.select(chain, "wing"), tailproof.select(chain, "wing")),
        (by_hand, chain),
    ]:
        assert price_range(section, below(4500)).section.quotes == expected.quotes


def test_quotes_that_were_left_out_are_a_caveat_whose_advice_works(chain):
    wing = tailproof.select(chain, "wing")
    [caveat] = price_range(wing, above(5500)).caveats
    assert caveat.code == "left-out" and "select(section, 'otm')" in caveat.message
    assert price_range(tailproof.select(chain, "otm"), above(5500)).caveats == ()
    with pytest.raises(InputError, match="strict=True"):
        tailproof.frontier(wing, "1.1", rally=True, strict=True)


def test_a_level_that_looks_like_a_share_is_a_caveat():
    [caveat] = consistent(TWO_PUTS, [(below("0.9"), 0, 1)]).caveats
    assert caveat.code == "units" and "give 90" in caveat.message


@pytest.mark.parametrize(
    ("ask", "reason"),
    [
        (lambda: price_range("chain.csv", put(90)), "read_chain"),
        (lambda: price_range(TWO_PUTS, lambda s: s), "tailproof.payoffs"),
        (lambda: price_range(TWO_PUTS, put(90), given=(put(80), 1, 2)), r"given\[0\]"),
        (lambda: price_range(TWO_PUTS, put(90), support_cap=1), "above 1"),
        (lambda: joint_region(TWO_PUTS, put(90), put(90) ** 2), "second has degree 2"),
        (lambda: consistent(TWO_PUTS, [(put(90), 2, 1)]), r"rows\[0\] has its low 2"),
        (lambda: consistent(TWO_PUTS, [(put(90), float("nan"), 1)]), "the low of rows"),
        (lambda: tailproof.frontier(TWO_PUTS, "0.9", rally=True), "rise of 10%"),
        (lambda: tailproof.frontier(TWO_PUTS, 110, rally=True), "rise of 10%"),
        (lambda: tailproof.frontier(TWO_PUTS, "1.1"), "rally"),
    ],
)
def test_bad_arguments_are_named(ask, reason):
    with pytest.raises(InputError, match=reason):
        ask()


@pytest.mark.parametrize(
    ("ask", "shown"),
    [
        (lambda: price_range(FORCED_ATOM, above(90)), "every state that is left"),
        (lambda: joint_region(TWO_PUTS, below(85), put(95), budget=0), "RELAXED"),
        (lambda: joint_region(TWO_PUTS, put(90), put(95), given=[(put(80), 3, 4)]), "NO ANSWER"),
        (lambda: tailproof.frontier(CROSSED, "1.1", rally=True), "ARBITRAGE"),
        (lambda: consistent(TWO_PUTS, [(put(90), 3, 4)]), "One such distribution"),
        (lambda: consistent(TWO_PUTS, [(put(90), 8, 9)]), "Rows in conflict"),
    ],
)
def test_each_result_is_a_page_with_a_picture_and_a_dict(ask, shown):
    result = ask()
    page = result._repr_html_()
    assert shown in page and "<svg" in page
    assert result.to_dict()["caveats"] == []
