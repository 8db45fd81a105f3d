from fractions import Fraction as F
from statistics import NormalDist

import pytest

import tailproof
from tailproof import CrossSection, InputError, payoffs, tail_risk
from tests.shared import ROOT

QUOTES = [("put", 80, 1, 2), ("put", 100, 6, 7)]
SECTION = CrossSection(QUOTES, forward=100, spot=99)


@pytest.fixture(scope="module")
def chain():
    path = ROOT / "examples" / "synthetic_chain.csv"
    return tailproof.read_chain(path, forward=5000, discount="0.995184")


def test_the_lower_tail_as_worked_by_hand():
    """The tangent of slope 1/10 is x/10 - 6. The floor is x/80, and then x - 94."""
    risk = tail_risk(SECTION, "10%")
    assert risk.status == "sharp" and tailproof.check(risk.certificate).valid
    assert risk.quantile_range == (60, F(880, 9))
    assert risk.tail_mean_range == risk.tail_mean_reached == (60, F(6580, 79))
    assert risk.var_range == (F(20, 9), 40)
    assert risk.expected_shortfall_range == (F(1320, 79), 40)
    assert tail_risk(SECTION, 0.1, base="spot").var_range == (F(11, 9), 39)
    assert [quote.strike for quote in risk.binding["quantile"][1]] == [80, 100]


def test_the_upper_tail_is_the_rest_of_the_lower_one():
    upper, rest = tail_risk(SECTION, "1/4", side="upper"), tail_risk(SECTION, "3/4")
    assert upper.quantile_range == rest.quantile_range
    assert upper.tail_mean_range == tuple(400 - 3 * x for x in rest.tail_mean_range[::-1])
    assert upper.var_range == tuple(x - 100 for x in upper.quantile_range)
    assert not upper.caveats and "share is 25%" in rest.caveats[0].message
    with pytest.raises(InputError, match="strict=True refuses"):
        tail_risk(SECTION, "99%", strict=True)


def test_each_distribution_has_its_end_as_a_quantile(chain):
    risk = tail_risk(chain, "1%")
    for end, atoms in zip(risk.quantile_range, risk.quantile_distributions, strict=True):
        assert (
            sum(m for x, m in atoms if x < end) <= F(1, 100) <= sum(m for x, m in atoms if x <= end)
        )
        assert sum(x * m for x, m in atoms) == chain.forward


def test_a_file_gives_its_otm_quotes_and_a_section_by_hand_all(chain):
    assert tail_risk(chain).section == tailproof.select(chain, "otm")
    by_hand = CrossSection(chain.quotes, chain.forward, chain.discount)
    assert len(tail_risk(by_hand).section.quotes) == len(chain.quotes)


def test_the_band_is_each_digitals_price_range_in_one_small_certificate(chain):
    risk = tail_risk(chain, band=True)
    assert len(risk.band) == 200 and len(risk.certificate["claim"]["claims"]) == 202
    witnesses = risk.certificate["proof"]["witnesses"]
    assert (
        sum("base" in witness for witness in witnesses) > len(witnesses) / 2
        and len(witnesses) < 200
    )
    for level, least, greatest in risk.band[::45]:
        priced = tailproof.price_range(chain, payoffs.at_or_below(level))
        assert (priced.lower, priced.upper) == (least, greatest)


def test_views_budgets_and_caps_move_the_ranges():
    plain = tail_risk(SECTION, "10%").quantile_range
    viewed = tail_risk(SECTION, "10%", given=[(payoffs.at_or_below(90), "11%", None)])
    relaxed = tail_risk(SECTION, "10%", budget="1/1000")
    assert viewed.quantile_range[1] == 90 and relaxed.status == "relaxed"
    assert relaxed.quantile_range[0] < plain[0] and plain[1] < relaxed.quantile_range[1]
    assert tail_risk(SECTION, "1%", side="upper", support_cap=2).quantile_range[1] == 200


@pytest.mark.parametrize(
    ("quotes", "given"),
    [([("put", 80, 5, 6), ("put", 90, 1, 2)], []), (QUOTES, [(payoffs.put(80), 3, 4)])],
)
def test_when_nothing_fits_there_is_an_arbitrage_and_no_range(quotes, given):
    risk = tail_risk(CrossSection(quotes, 100), given=given, curve=[(90, "0.1")])
    assert risk.status == "arbitrage" and risk.arbitrage.cost < 0
    assert risk.var_range is risk.quantile_range is None and not risk.curve_outside
    assert tailproof.check(risk.certificate).valid and risk.to_dict()["var_range"] is None


def test_a_curve_is_held_to_the_band_at_its_own_levels():
    """At 80 the CDF runs from the slope 1/80 up to the slope 3/10."""
    risk = tail_risk(
        SECTION, band=[], curve=[(80, "30%"), (80, "0.301"), (80, "1/80"), (80, 0.012)]
    )
    assert risk.band == ((80, F(1, 80), F(3, 10)),)
    assert risk.curve_outside == ((80, F(3, 250)), (80, F(301, 1000)))
    assert tail_risk(SECTION, band=20, curve=NormalDist(100, 2).cdf).curve_outside
    assert not tail_risk(SECTION, band=20, curve=NormalDist(100, 17).cdf).curve_outside


def test_results_turn_into_frames_pictures_and_html(tmp_path):
    risk = tail_risk(SECTION, "10%")
    assert risk.plot(tmp_path / "band.svg").axes and "<svg" in risk._repr_html_()
    frame = pytest.importorskip("pandas").DataFrame({"cdf": [0.4], "level": [80]})
    assert tail_risk(SECTION, band=1, curve=frame).curve_outside == ((80, F(2, 5)),)
    row = tailproof.to_frame(risk).iloc[0]
    assert row["var_lower"] <= F(20, 9) and row["expected_shortfall_upper"] == 40


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"share": 5}, "share is 5: it is a probability"),
        ({"share": 0}, "strictly between 0 and 1"),
        ({"side": "left"}, "give 'lower' or 'upper'"),
        ({"base": 100}, "give 'forward' or 'spot'"),
        ({"base": "spot"}, "give spot"),
        ({"band": 0}, "^band is 0"),
        ({"band": "200"}, "give True, a count"),
        ({"band": [-1]}, r"band\[0\] is -1"),
        ({"band": range(20_001)}, "keep them to 20,000"),
        ({"curve": 0.5}, "give a list or a table"),
        ({"curve": "no-such-curve.csv"}, "no-such-curve.csv"),
        ({"curve": [90, 0.1]}, r"curve\[0\] is 90"),
        ({"curve": []}, "has no point"),
        ({"curve": [(90, 12)]}, "write % after each"),
        ({"curve": [(90, float("nan"))]}, "give a finite number"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        tail_risk(CrossSection(QUOTES, 100), **arguments)


def test_levels_that_look_like_shares_of_the_forward_get_a_caveat():
    [caveat] = tail_risk(SECTION, curve=[("0.8", "0.1"), ("0.9", "0.2")]).caveats
    assert caveat.code == "units" and "give 90" in caveat.message
