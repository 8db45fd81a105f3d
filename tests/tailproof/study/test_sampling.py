"""The paper's sampling: the weekday order, the choice of expiry, and contract identity."""

import csv

import pytest

from tailproof.cli.main import main
from tests.tailproof.study.panels import (
    AT_100,
    QUICK,
    certificate,
    chain,
    day,
    eligible,
    rows,
    studied,
    study,
    summary,
    written,
)

MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY = range(-2, 4)
ONE = "--threshold", "0.9"


def wings(output, *columns):
    return [tuple(row[name] for name in columns) for row in rows(output, quote_set="wing")]


@pytest.mark.parametrize("absent", range(5))
def test_the_weekday_order(tmp_path, absent):
    offered = [WEDNESDAY, TUESDAY, MONDAY, THURSDAY, FRIDAY][absent:]
    output = studied(tmp_path, *map(eligible, offered), flags=ONE)
    assert wings(output, "date") == [(str(day(offered[0])),)] * 2


def test_a_date_needs_both_horizons_and_a_weekend_never_serves(tmp_path):
    output = studied(tmp_path, chain(WEDNESDAY, 14), eligible(FRIDAY), eligible(7 + SATURDAY))
    assert set(wings(output, "date")) == {(str(day(FRIDAY)),)}
    assert [row["reason"] for row in rows(output, "sections", outcome="ineligible")] == [
        "no eligible medium expiry that day",
        "the weekly rule takes no Saturday or Sunday",
    ]


def test_a_week_that_straddles_the_new_year_is_one_week(tmp_path):
    output = studied(tmp_path, eligible(356), eligible(358))  # 31 December and 2 January.
    assert set(wings(output, "date")) == {("2024-12-31",)}


@pytest.mark.parametrize(
    ("offered", "taken"),
    [
        ((7, 13, 16, 22, 47, 60), ("13", "47")),
        ((12, 16, 43, 47), ("12", "43")),  # Ties go to the earlier.
        ((6, 21, 60, 61), ("21", "60")),
        ((7, 22), ("7", "22")),
    ],
)
def test_the_expiry_closest_to_each_target(tmp_path, offered, taken):
    output = studied(tmp_path, *(chain(0, days) for days in offered), flags=ONE)
    assert wings(output, "horizon", "days") == [*zip(("short", "medium"), taken, strict=True)]


def test_an_expiry_needs_18_distinct_strikes_inside_the_wing(tmp_path):
    # The wing is from 100 e^-0.35 = 70.47 to 100 e^0.05 = 105.13.
    seventeen = [*range(89, 106), 70, 106, 89]
    offered = chain(0, 14, strikes=seventeen), chain(0, 20, strikes=range(71, 89)), chain(0, 45)
    output = studied(tmp_path, *offered, flags=ONE)
    assert wings(output, "days", "quotes") == [("20", "18"), ("45", "33")]
    [refused] = rows(output, "sections", outcome="ineligible")
    assert refused["reason"] == "17 put strikes in the wing, of 18 needed"


def test_two_roots_on_one_expiry_are_not_merged_and_stay_out_of_the_primary_sample(tmp_path):
    chains = [eligible(0), list(chain(0, 45, root="SPXW", half_spread="0.1"))]
    output = studied(tmp_path, *chains, flags=ONE)
    assert wings(output, "root", "quotes", "ambiguous", "primary") == [
        ("SPX", "33", "false", "true"),
        ("SPX", "33", "true", "false"),
    ]
    assert summary(output)["area_ratio"]["cases"] == 1
    studied(tmp_path, *chains, flags=(*ONE, "--root", "SPX"))
    assert wings(output, "primary") == [("true",)] * 2


def test_a_second_price_at_one_strike_is_ambiguous_unless_symbols_name_the_contract(tmp_path):
    quotes = [*chain(0, 14), *chain(0, 14, strikes=[90], half_spread="0.02")]
    flags = *ONE, "--horizons", "short", "--robustness", "narrowest"
    assert wings(studied(tmp_path, quotes, flags=flags), "ambiguous") == [("true",)]
    with (tmp_path / "named.csv").open("w", newline="") as file:
        named = [[f"SPXW240124P{row[4]:05}000", row[1], *row[5:7]] for row in quotes]
        csv.writer(file).writerows([["option_symbol", "date", "bid", "ask"], *named])
    assert study(tmp_path / "named.csv", tmp_path / "out", *QUICK, *AT_100, *flags) == 0
    assert wings(tmp_path / "out", "ambiguous", "quotes") == [("false", "34"), ("false", "33")]


def test_every_date_and_expiry_keeps_roots_apart(tmp_path):
    chains = [chain(0, days) for days in (0, 3, 13, 14, 90, 200)]
    chains += [chain(0, 14, root="SPXW", half_spread="0.1"), chain(SATURDAY, 30)]
    output = studied(tmp_path, *chains, flags=(*ONE, "--sampling", "all"))
    assert wings(output, "horizon", "days", "root") == [
        ("under7", "3", "SPX"),
        ("short", "13", "SPX"),
        ("short", "14", "SPX"),
        ("short", "14", "SPXW"),
        ("long", "90", "SPX"),
        ("over120", "200", "SPX"),
        ("medium", "30", "SPX"),
    ]
    for row in rows(output):
        assert certificate(output, row)["problem"]["labels"]["root"] == row["root"]


def test_files_may_split_a_week_overlap_and_come_in_any_order(tmp_path):
    first = written(tmp_path, eligible(TUESDAY), chain(0, 14), name="first.csv")
    second = written(tmp_path, eligible(0), eligible(7), name="second.csv")
    whole = rows(studied(tmp_path, eligible(TUESDAY), eligible(0), eligible(7)))
    for one, other in (first, second), (second, first):
        files = [str(one), str(other), str(one)]
        assert main(["study", *files, "--output", str(tmp_path / "split"), *QUICK, *AT_100]) == 0
        assert rows(tmp_path / "split") == whole
