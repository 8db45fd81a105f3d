import json
import math
from dataclasses import replace
from fractions import Fraction

import pytest

from tailproof._exact.problem import pose
from tailproof._exact.quotes import CrossSection
from tailproof._verify.replica.procedure import float_frontier
from tests.shared import SHARED, needs_shared

ONE_PUT = CrossSection([("put", 90, 1, 2)], forward=100)
CROSSED = CrossSection([("put", 90, 3, 4), ("put", 100, 1, 2)], forward=100)


def flat(ring):
    return [x for point in sorted(ring, key=lambda point: round(sum(point), 9)) for x in point]


def test_one_put_at_the_threshold_gives_the_wedge_between_its_bid_and_ask():
    run = float_frontier(pose(ONE_PUT, "0.9"))
    assert (run.mode, run.feasible, run.stop, run.interior) == ("hard", True, "edges", True)
    assert run.margin == pytest.approx(0.5)
    corners = [0.01 / 0.9, 0.01, 0.02 / 0.9, 0.02, 1, 0.01, 1, 0.02]
    assert flat(run.inner) == pytest.approx(corners)
    # The integral over L of log(1 / (L / K)), whose antiderivative is L (1 + log(K / L)).
    area = 0.02 * (1 + math.log(45)) - 0.01 * (1 + math.log(90))
    assert (run.area, run.outer_area, run.area_ratio) == pytest.approx((area, area, 1))
    assert run.depth_range == pytest.approx((0.01, 0.9))
    assert run.solves == 2 + 4 + 2 * (len(run.supports) - 4)  # Each direction takes two programs.


def test_a_budget_widens_the_quotes():
    run = float_frontier(pose(ONE_PUT, "0.9", budget="0.005"))
    assert (run.mode, run.margin, run.least_slack) == ("relaxed", None, 0)
    losses = [loss for _, loss in run.inner]
    assert (min(losses), max(losses)) == pytest.approx((0.005, 0.025))


def test_a_cap_bounds_the_crash_probability():
    # The mean is 1 = K p - L + cap (1 - p) at the extreme, so p = (1 - L) / 1.1 with L at its bid.
    section = CrossSection([("put", 90, 1, 2), ("put", 150, 0, 150)], forward=100)
    run = float_frontier(pose(section, "0.9", support_cap=2))
    assert max(p for p, _ in run.inner) == pytest.approx(0.99 / 1.1)


def test_inconsistent_quotes_get_their_least_slack_and_no_polygon():
    # P(0.9) <= 0.9 P(1), so the bid falls from 0.03 to 0.018, at a weight of one half.
    problem = pose(CROSSED, "0.9")
    for budget, feasible in [(None, False), (Fraction("0.0059"), False), (Fraction("0.007"), True)]:
        run = float_frontier(replace(problem, budget=budget))
        assert (run.feasible, bool(run.inner), run.failure) == (feasible, feasible, None)
        assert run.least_slack == pytest.approx(0.006)


def test_the_margin_is_a_share_of_the_spread():
    # 0.01 + 0.04 eta <= 0.9 (0.03 - 0.02 eta) gives eta = 17 / 58.
    section = CrossSection([("put", 90, 1, 5), ("put", 100, 1, 3)], forward=100)
    assert float_frontier(pose(section, "0.9")).margin == pytest.approx(17 / 58)


def test_a_locked_quote_has_no_interior_and_gives_a_segment():
    run = float_frontier(pose(CrossSection([("put", 90, 2, 2)], forward=100), "0.9"))
    assert (run.margin, run.interior, run.stop) == (0, False, "segment")
    assert flat(run.inner) == pytest.approx([0.02 / 0.9, 0.02, 1, 0.02])
    assert (run.area, run.area_ratio) == (0, None)


def test_the_time_limit_raises():
    with pytest.raises(TimeoutError):
        float_frontier(pose(ONE_PUT, "0.9"), time_limit=0)


@needs_shared
@pytest.mark.parametrize("name", ["put_pair", "local_eight", "put_wing"])
def test_it_reports_what_the_authors_package_reported(name):
    path = SHARED / "reported" / "hod-2018-02-05-2018-02-28-spxw-wing-K090-nested.json"
    record = json.loads(path.read_text())["frontiers"][name]
    quotes = [[q[key] for key in ("cp_flag", "strike", "bid", "ask")] for q in record["quotes"]]
    section = CrossSection(quotes, record["forward"], record["discount"])
    run = float_frontier(pose(section, record["K"]))
    assert run.margin == pytest.approx(record["interior_margin"], abs=1e-9)
    assert run.area == pytest.approx(record["area"], rel=1e-8)
    assert run.depth_range == pytest.approx((record["depth_lo"], record["depth_hi"]), abs=1e-9)
