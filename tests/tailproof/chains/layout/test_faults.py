"""Synthetic files that each stand for one fault of a layout, with the values that are right."""

import datetime
from fractions import Fraction
from pathlib import Path

import pytest

import tailproof
from tailproof._exact.errors import InputError
from tailproof.chains.options import ChainOptions
from tailproof.chains.reading import load
from tests.tailproof.chains.market import said

FAULTS = Path(__file__).parent / "faults"


def loaded(name, **flags):
    return load(FAULTS / name, ChainOptions(**flags))


def messages(found, code):
    return [caveat.message for caveat in found.section.caveats if caveat.code == code]


def percents(found):
    """The range of p in percent, to two places."""
    region = tailproof.frontier(tailproof.select(found.section, "wing"), "0.9")
    return tuple(round(float(100 * end), 2) for end in region.probability_range)


def test_a_d_in_a_coins_symbol_is_a_decimal_point():
    strikes = {quote.strike for quote in loaded("coin_decimal_strikes.csv").section.quotes}
    assert {Fraction("0.35"), Fraction("0.4"), Fraction("0.425")} <= strikes


def test_an_expiry_in_utc_is_the_day_that_its_symbol_says():
    found = loaded("utc_expiry.json")
    assert (str(found.date), str(found.expiry), found.days) == ("2025-12-12", "2026-01-16", 35)
    assert not messages(found, "expiry") + messages(found, "dates")
    assert loaded("utc_expiry.json", expiry="2026-01-16") == found


def test_an_expiry_column_is_held_against_the_symbols():
    [message] = messages(loaded("expiry_against_symbol.csv"), "expiry")
    assert "2026-06-17" in message
    assert "2026-06-18" in message
    assert "--columns expiry=_" in message
    mended = loaded("expiry_against_symbol.csv", columns="expiry=_")
    assert (str(mended.expiry), messages(mended, "expiry")) == ("2026-06-18", [])


@pytest.mark.parametrize("columns", [None, "time=ms_of_day"])
def test_times_in_milliseconds_are_snapshots(columns):
    last = loaded("two_times.csv", columns=columns)
    assert (last.section.labels["snapshot"], len(last.section.quotes)) == ("16:00", 28)
    first = loaded("two_times.csv", columns=columns, snapshot="10:00")
    assert percents(first) == (13.08, 18.84)


def test_an_adjusted_root_is_a_choice():
    with pytest.raises(InputError, match=r"--root +ABC, ABC1"):
        loaded("two_roots.csv")
    assert len(loaded("two_roots.csv", root="ABC1").section.quotes) == 14


def test_a_header_left_of_its_data_is_moved():
    found = loaded("header_shifted.csv")
    assert (found.section.forward, percents(found)) == (17500, (2.11, 6.73))
    assert "1 cell left of its data" in said(found)


@pytest.mark.parametrize("columns", [None, "bid=bid1Price,ask=ask1Price"])
def test_bybits_tickers_are_quotes(columns):
    assert len(loaded("bybit.json", columns=columns).section.quotes) == 16


def test_a_settlement_price_needs_a_declared_spread():
    with pytest.raises(InputError, match=r"--spread 0\.5"):
        loaded("settlement_only.csv")
    found = loaded("settlement_only.csv", spread="0.5")
    assert ("put", 4000, Fraction("6.28"), Fraction("6.78")) in found.section.quotes
    assert "declared spread of 0.5" in messages(found, "spread")[0]


def test_formulas_with_no_value_are_named():
    with pytest.raises(InputError, match=r"no stored value \(E2 '=F2-0\.2'"):
        loaded("uncached_formulas.xlsx", forward=100, discount=1)


def test_serial_dates_count_from_the_workbooks_epoch():
    found = loaded("epoch_1904.xlsx", forward=100, discount=1)
    assert (found.date, found.days) == (datetime.date(2024, 1, 3), 44)
