"""What must stop or qualify an answer: merged markets, sides that do not join, American quotes."""

import re
import warnings
from pathlib import Path

import pytest

import tailproof
from tailproof import payoffs
from tests.tailproof.chains.premises.models import FAULTS, black_prices, chain

STRIKES = range(3600, 5601, 100)


def index_chain(forward, **columns):
    prices = black_prices(forward, 0.15, STRIKES, scale=0.99)
    return chain(prices, 8, days=91, root="SPX", **columns)


def read(name, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return tailproof.read_chain(FAULTS / name, **options)


@pytest.mark.parametrize(("heading", "labels"), [("batch", "12"), ("Lauf", "ab")])
def test_markets_under_an_unknown_heading_are_not_merged(frontier, heading, labels):
    first, last = (
        index_chain(forward, **{heading: label})
        for forward, label in zip((5000, 5004), labels, strict=True)
    )
    alone = frontier("chain.csv", last)
    refused = frontier("chain.csv", first + last.split("\n", 1)[1])
    assert (refused.code, f"not read: '{heading}'" in refused.err) == (2, True)
    assert frontier(f"chain.csv --columns time={heading}").p == alone.p
    assert frontier(f"chain.csv --columns root={heading} --root {labels[1]}").p == alone.p
    assert frontier("chain.csv --columns time=_").codes == {"duplicate"}


@pytest.mark.parametrize("wrong", [4800, 5060])
def test_a_wrong_forward_shows_where_puts_and_calls_share_no_strike(frontier, wrong):
    prices = black_prices(5000, 0.15, STRIKES, scale=0.99)
    header, *rows = chain(prices, 0.1, days=91, root="SPX").splitlines(keepends=True)
    apart = [row for row in rows if row.startswith("put") == (int(row.split(",")[1]) < 5000)]
    right = frontier("chain.csv --forward 5000 --discount 0.99", "".join([header, *apart]))
    assert (right.code, right.codes) == (0, set())
    found = frontier(f"chain.csv --forward {wrong} --discount 0.99")
    assert found.codes == {"forward"}
    [remedy] = re.findall(r"--forward [\d.]+", found.said)
    assert frontier(f"chain.csv {remedy} --discount 0.99").codes == set()


def test_a_region_advises_on_its_arbitrage_in_python():
    region = tailproof.frontier(read("stale_put.csv"), "0.9")
    said = " ".join(region.advice)
    assert "5100" in said and "drop_conflicts=True" in said and "--" not in said
    assert region.to_dict()["advice"] == list(region.advice)
    repaired = tailproof.frontier(read("stale_put.csv", drop_conflicts=True), "0.9")
    assert (repaired.status, repaired.advice) == ("sharp", ())
    capped = tailproof.frontier(read("clean.csv"), "0.9", support_cap="1.01")
    assert "support_cap" in capped.advice[0]


@pytest.mark.parametrize("exercise", ["american", "european"])
def test_what_american_quotes_only_fail_to_rule_out_is_not_conclusive(exercise):
    section = read("american_spy.csv", spot=100, rate="5%", exercise=exercise)
    wing = tailproof.select(section, "wing")
    region, digital = tailproof.frontier(wing, "0.9"), payoffs.below(90)
    allowed = [
        tailproof.scenario(region, probability=sum(region.probability_range) / 2),
        tailproof.consistent(wing, [(digital, 0, 1)]),
        tailproof.feasibility(wing),
    ]
    assert {found.to_dict()["conclusive"] for found in allowed} == {exercise == "european"}
    assert tailproof.scenario(region, probability="99%").conclusive
    assert tailproof.consistent(wing, [(digital, "0.99", 1)]).conclusive


@pytest.mark.parametrize(
    ("forward", "deviation", "strikes", "scale", "tick"),
    [
        (100, 0.08, (85, 95), 100, 1),
        (100, 0.08, range(60, 101, 5), 16, 1),
        (100_000, 0.3, range(40_000, 80_000, 5_000), 1e-5, 0.0005),
    ],
    ids=["two in cents", "sixteenths", "a coin far from the money"],
)
def test_a_few_puts_in_another_unit_are_doubted(frontier, forward, deviation, strikes, scale, tick):
    prices = black_prices(forward, deviation, strikes, scale=scale, sides=["put"])
    line = f"chain.csv --forward {forward} --discount 1"
    assert "units" in frontier(line, chain(prices, tick, days=30)).codes
    mended = frontier(f"{line} --price-unit {1 / scale:.10g}")
    assert (mended.code, "units" in mended.codes) == (0, False)


def test_a_column_of_styles_is_known_by_its_cells(frontier):
    text = index_chain(5000, Ausuebung="American")
    assert frontier("chain.csv --forward 5000 --rate 4%", text).data["status"] == "outer"


def test_feasibility_offers_no_flag_that_it_lacks(run):
    said = run("feasibility stale_put.csv --json").said
    assert "--drop-conflicts" in said and "--budget" not in said


def test_a_second_underlying_under_an_unknown_heading_is_pointed_out(frontier):
    other = chain(black_prices(2000, 0.15, range(1510, 2400, 50)), 1, days=91, root="SPX", book="y")
    both = index_chain(5000, book="x") + other.split("\n", 1)[1]
    said = frontier("chain.csv --forward 5000", both).said
    assert "'book'" in said and "give --forward" not in said
    assert frontier("chain.csv --columns root=book --root x --exercise european").codes == set()


def test_the_sign_for_cents_is_read(frontier):
    prices = black_prices(5000, 0.15, STRIKES, scale=99)
    Path("chain.csv").write_bytes(chain(prices, 10, bid="bid \u00a2", ask="ask \u00a2").encode())
    assert "divided by 100" in frontier("chain.csv").err
