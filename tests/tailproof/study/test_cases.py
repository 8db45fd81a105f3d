"""Each case's standing and figures, the robustness specifications, and the medians over them."""

import statistics
from fractions import Fraction

import pytest

import tailproof
from tailproof._exact.quotes import CrossSection
from tailproof.study.specifications import SPECIFICATIONS
from tests.tailproof.study.panels import (
    QUICK,
    certificate,
    chain,
    day,
    eligible,
    rows,
    studied,
    study,
    summary,
    synthetic,
)

SHORT = "--horizons", "short", "--threshold", "0.9"
LOCKED = {90: (8, 8)}
# The put at 90 is bid 8.08. The asks at 89 and 91 average 8.055, so the bid is 0.025 too high. That
# is 1/4000 of the forward, at a weight of 1/33.
STALE, LEAST_SLACK = {90: (8.08, 8.2)}, Fraction(1, 4000 * 33)
WILD = {90: (12, 13)}


@pytest.fixture(scope="module")
def standings(tmp_path_factory):
    weeks = [chain(7 * n, 14, changed=c) for n, c in enumerate([None, LOCKED, STALE, WILD])]
    return studied(tmp_path_factory.mktemp("standings"), *weeks, flags=SHORT)


def test_cases_are_counted_by_standing(standings):
    assert [(row["standing"], row["status"]) for row in rows(standings, quote_set="wing")] == [
        ("interior", "sharp"),
        ("boundary", "sharp"),
        ("relaxed", "relaxed"),
        ("beyond budget", "arbitrage"),
    ]
    ones = dict.fromkeys(["interior", "boundary", "relaxed", "beyond_budget", "primary"], 1)
    counts = {"cases": 4, "feasible": 2, "ambiguous": 0, "degenerate": 0, **ones}
    assert summary(standings)["counts"] == counts
    assert summary(standings)["area_ratio"]["cases"] == 1


def test_a_relaxed_case_shares_its_budget_and_weights_with_its_smaller_sets(standings):
    relaxed = rows(standings, standing="relaxed")
    assert [row["status"] for row in relaxed] == ["relaxed"] * 3
    assert float(relaxed[0]["least_slack"]) == pytest.approx(LEAST_SLACK, rel=1e-13)
    pair, eight, wing = (certificate(standings, row)["problem"] for row in relaxed)
    assert pair["budget"] == eight["budget"] == wing["budget"] == "0.00005"
    assert (pair["weights"], eight["weights"]) == (["1/33"] * 2, ["1/33"] * 8)
    assert [quote[1] for quote in pair["quotes"]] == ["89", "90"]
    assert [int(quote[1]) for quote in eight["quotes"]] == list(range(86, 94))


def test_every_row_has_a_valid_certificate_and_the_figures_of_the_api(standings):
    table = rows(standings)
    for case in (table[index : index + 3] for index in range(0, len(table), 3)):
        documents = [certificate(standings, row) for row in case]
        assert all(map(tailproof.check, documents))
        regions = [region_of(document["problem"]) for document in documents]
        for row, region in zip(case, regions, strict=True):
            if not region.vertices:
                assert row["area"] == row["p_min"] == ""
                continue
            low, high = region.probability_range
            assert 0 <= low - Fraction(row["p_min"]) < 1e-14
            assert 0 <= Fraction(row["p_max"]) - high < 1e-14
            gain = None if region is regions[-1] else regions[-1].gain(region)
            found = {"area": region.area(), "area_ratio": region.area_ratio(), "gain": gain}
            for name, value in {**found, "p_width": high - low}.items():
                expected = None if value is None else pytest.approx(float(value), rel=1e-13)
                assert (float(row[name]) if row[name] else None) == expected


def region_of(problem):
    terms = problem["quotes"], problem["forward"], problem["discount"]
    section = CrossSection(*terms, weights=problem.get("weights"))
    return tailproof.frontier(section, problem["threshold"], budget=problem.get("budget"))


def test_the_law_behind_the_quotes_is_inside_the_bounds(standings):
    for row in rows(standings, standing="interior"):  # Uniform on [0.5, 1.5], at K = 0.9.
        assert float(row["p_min"]) < 0.4 < float(row["p_max"])
        assert float(row["loss_min"]) < 0.08 < float(row["loss_max"])
        assert float(row["depth_min"]) < 0.2 < float(row["depth_max"])


def test_a_wing_of_eight_strikes_gains_exactly_nothing_over_the_local_eight(tmp_path):
    flags = *SHORT, "--min-strikes", "8"
    output = studied(tmp_path, chain(0, 14, strikes=range(86, 94)), flags=flags)
    assert summary(output)["primary"][0]["gains"]["local8"]["median"] == ["0", "0"]


def test_a_region_wholly_below_p0_is_degenerate_and_has_no_ratio(tmp_path):
    output = studied(tmp_path, chain(0, 14), flags=(*SHORT, "--p0", "0.99"))
    assert summary(output)["counts"]["degenerate"] == 1
    assert summary(output)["area_ratio"] == {"cases": 0, "median": None}


def test_quotes_that_only_the_papers_system_fits_are_not_feasible(tmp_path):
    # Calls worth 1 at both 102 and 104 need mean that escapes to infinity.
    puts = chain(0, 14, strikes=[102, 104], changed={102: (3, 3), 104: (5, 5)})
    output = studied(tmp_path, puts, flags=(*SHORT, "--min-strikes", "2"))
    [wing] = rows(output, quote_set="wing")
    assert (wing["standing"], wing["least_slack"]) == ("relaxed", "0")


def test_calibration_raises_the_budget_to_the_95th_percentile_of_the_least_slack(tmp_path):
    weeks = chain(0, 14), chain(7, 14, changed=STALE), chain(14, 14, changed=WILD), chain(21, 14)
    flags = *SHORT, "--budget", "1e-9", "--calibrate-until", day(7)
    output = studied(tmp_path, *weeks, flags=flags)
    [budget] = {row["budget"] for row in rows(output)} - {""}
    assert 0 <= Fraction(budget) - LEAST_SLACK * Fraction(95, 100) < 1e-11
    counts = {row["name"]: row["cases"] for row in summary(output)["subsamples"]}
    assert counts == {"all": 2, "after calibration": 1, "2024-2026": 2}


def test_subperiods_run_from_the_first_year(tmp_path):
    weeks = [chain(364 * years, 14) for years in (0, 1, 2, 5)]
    output = studied(tmp_path, *weeks, flags=(*SHORT, "--subperiod-years", "2"))
    counts = {row["name"]: row["cases"] for row in summary(output)["subsamples"]}
    assert counts == {"all": 4, "2024-2025": 2, "2026-2027": 1, "2028-2029": 1}


def test_the_medians_are_those_of_the_tidy_table(tmp_path):
    output = tmp_path / "out"
    assert study(synthetic(tmp_path, 9), output, *QUICK, "--rate", "0.04") == 0
    found = summary(output)
    assert found["relaxed"]
    for group, chosen in ("primary", {"primary": "true"}), ("relaxed", {"standing": "relaxed"}):
        for cell in found[group]:
            where = {"horizon": cell["horizon"], "threshold": cell["threshold"], **chosen}
            measures = [
                (cell["width"], "wing", "p_width"),
                (cell["area_ratio"], "wing", "area_ratio"),
            ]
            measures += [(gain, name, "gain") for name, gain in cell["gains"].items()]
            for estimate, quote_set, column in measures:
                values = [float(row[column]) for row in rows(output, quote_set=quote_set, **where)]
                assert estimate["cases"] == len(values)
                assert float(estimate["median"][0]) == pytest.approx(statistics.median(values))


MIXED = CrossSection(
    [
        ("put", "70.4", "0.1", "0.5"),  # In the wing only once the forward falls.
        ("put", 80, "0.1", "0.5"),
        ("put", 90, 2, 4),
        ("put", 90, 3, 4),
        ("put", 90, 2, 3),
        ("put", 100, 6, 7),
        ("put", "105.2", 9, 10),  # In the wing only once the forward rises.
        ("call", 100, 6, 7),
    ],
    forward=100,
)


@pytest.mark.parametrize(
    ("name", "forward", "quotes"),
    [
        ("forward-down", "99.8", "70.4:0.1:0.5 80:0.1:0.5 90:2:4 90:3:4 90:2:3 100:6:7"),
        ("forward-up", "100.2", "80:0.1:0.5 90:2:4 90:3:4 90:2:3 100:6:7 105.2:9:10"),
        ("doubled-spread", "100", "80:0:0.7 90:1:5 90:2.5:4.5 90:1.5:3.5 100:5.5:7.5"),
        ("thinning", "100", "80:0.1:0.5 100:6:7"),
        ("narrowest", "100", "80:0.1:0.5 90:2:3 100:6:7"),
    ],
)
def test_what_each_specification_does_to_the_quotes(name, forward, quotes):
    expected = CrossSection([("put", *quote.split(":")) for quote in quotes.split()], forward)
    assert SPECIFICATIONS[name].quotes(MIXED) == expected


def test_the_robustness_checks_end_to_end(tmp_path):
    call = ["SPX", day(0), day(14), "call", 110, 7.9, 8.1, 1]
    ambiguous = eligible(7) + eligible(7, root="SPXW")
    weeks = eligible(0), [call], chain(0, 80), chain(0, 95), ambiguous, eligible(14, changed=STALE)
    output = studied(tmp_path, *weeks, flags=("--threshold", "0.9", "--robustness", "all"))

    def first(name):
        return rows(output, specification=name)[0]

    assert not [row for row in rows(output, date=str(day(7))) if row["specification"] != "main"]
    assert (first("long")["days"], rows(output, specification="main", horizon="long")) == ("95", [])
    assert (first("threshold-low")["threshold"], first("threshold-high")["threshold"]) == (
        "0.8",
        "0.95",
    )
    assert (first("calls")["quote_set"], first("calls")["quotes"]) == ("all", "34")
    assert (first("p0-low")["p0"], first("p0-high")["p0"]) == ("0.00001", "0.001")
    assert first("p0-low")["certificate"] == rows(output, quote_set="wing")[0]["certificate"]
    assert (
        certificate(output, first("thinning"))["problem"]["labels"]["specification"] == "thinning"
    )
    checks = {row["specification"]: row for row in summary(output)["robustness"]}
    assert list(checks) == list(SPECIFICATIONS)
    assert (checks["p0-low"]["cases"], checks["p0-low"]["relaxed"]) == (4, 2)
    assert (checks["doubled-spread"]["cases"], checks["doubled-spread"]["relaxed"]) == (4, 0)
    medians = [float(cell["median"][0]) for cell in checks["calls"]["cells"]]
    ends = [float(checks["calls"][f"{end}_median"][0]) for end in ("least", "greatest")]
    assert ends == [min(medians), max(medians)]


def test_the_checks_can_take_one_week_in_several(tmp_path):
    flags = *SHORT, "--robustness", "thinning", "--robustness-every", "3"
    output = studied(tmp_path, *(chain(7 * week, 14) for week in range(6)), flags=flags)
    assert len(rows(output, specification="thinning")) == 2
