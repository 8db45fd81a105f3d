"""The vendors' own files, against the counts and the cases that were published with them."""

import json
from collections import Counter
from fractions import Fraction

import pytest

from tailproof._exact.selection import select
from tailproof.chains.chain_file import raw_sections
from tailproof.chains.chain_section import ChainSection
from tailproof.chains.options import ChainOptions
from tailproof.chains.reading import load, prepare
from tests.shared import SHARED, needs_shared, section_of
from tests.tailproof.chains.market import load_all

pytestmark = needs_shared
CHAINS = SHARED / "chains"

# Quotes, cross sections by date and expiry, zero asks and crossed quotes.
COUNTS = {
    "barchart_spx_2021-06-14.csv": (894, 1, 0, 6),
    "bloomberg_spx_exp2025-12-19.xlsx": (980, 1, 0, 0),
    "cboe_new_spx_2022-06-10.csv": (19670, 44, 102, 0),
    "cboe_old_spx_2011-01-24.csv": (1920, 16, 10, 0),
    "cboe_quotedata_spx_2020-03-20.dat": (19000, 37, 0, 0),
    "datashop_spxw_2019-06-26.csv": (10384, 30, 0, 0),
    "deribit_api_btc_2020-05-21.csv": (326, 7, 49, 0),
    "hod_spxw_panel_2018-01_02.csv": (14438, 40, 15, 0),
    "ivolatility_spx_panel_2011-01.csv": (9832, 77, 1, 0),
    "nse_nifty_exp2026-08-04.csv": (186, 1, 0, 0),
    "om_spx_2020-12-01.csv": (2072, 3, 0, 0),
    "optionsdx_aapl_2016-01.csv": (23908, 274, 216, 23),
    "semicolon_spx_calls_2022-02.csv": (642, 7, 0, 1),
    "vixwhite_near.dat": (370, 1, 0, 0),
    "yfinance_spx_puts_2024-11-12.csv": (4156, 28, 4, 0),
}
FORWARDS = {"semicolon": 4500, "yfinance": 6000}  # These have only calls, or only puts.


@pytest.mark.parametrize("name", COUNTS)
def test_a_file_loads_as_it_is_and_every_quote_is_accounted_for(name):
    flags = ChainOptions(min_volume=0, forward=FORWARDS.get(name.split("_")[0]))
    raws = list(raw_sections(CHAINS / name, flags))
    results = [prepare(raw, flags) for raw in raws]
    dropped = sum((Counter(result.dropped) for result in results), Counter())
    usable = [result for result in results if isinstance(result, ChainSection)]
    assert len(usable) >= max(1, len(results) - 1)
    assert COUNTS[name] == (
        sum(len(loaded.section.quotes) for loaded in usable) + dropped.total(),
        len({(raw.date, raw.expiry, raw.days) for raw in raws}),
        dropped["with no offer (ask 0 or blank)"],
        dropped["crossed (bid above ask)"],
    )


def test_the_forward_of_the_vix_white_paper():
    forward = load(CHAINS / "vixwhite_near.dat", ChainOptions()).section.forward
    assert abs(forward - Fraction("1962.89996")) < Fraction(1, 10)


def test_a_real_zero_curve():
    flags = ChainOptions(days=17, zero_curve=CHAINS / "om_zerocurve_2020-12-01.csv")
    rate = (0.114128 + (0.21648 - 0.114128) * (17 - 13) / (49 - 13)) / 100
    discount = load(CHAINS / "om_spx_2020-12-01.csv", flags).section.discount
    assert float(discount) == pytest.approx(1 - rate * 17 / 365, abs=1e-8)


@pytest.mark.slow
def test_the_wings_are_those_of_the_market_cases():
    lines = (SHARED / "cases" / "market.jsonl").read_text().splitlines()
    cases = [case for case in map(json.loads, lines) if case["selection"] == "wing"]
    panels = {source: load_all(CHAINS / source) for source in {case["source"] for case in cases}}
    assert len(cases) == 198
    for case in cases:
        [loaded] = [
            found
            for found in panels[case["source"]]
            if (str(found.date), str(found.expiry)) == (case["date"], case["expiry"])
            and found.root in (None, case["root"])
        ]
        theirs = section_of(case)
        ours = type(theirs)(loaded.section.quotes, theirs.forward, theirs.discount)
        assert sorted(select(ours).quotes) == sorted(theirs.quotes), case["name"]
        assert abs(loaded.section.forward / theirs.forward - 1) < Fraction(1, 1000), case["name"]
