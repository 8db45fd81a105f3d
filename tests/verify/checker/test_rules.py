"""Each rule at its boundary, with the figures that its message must give."""

import json
from contextlib import nullcontext
from fractions import Fraction
from itertools import product

import pytest

from tailproof._verify import checker
from tests.verify.checker import examples as x
from tests.verify.checker import second_checker
from tests.verify.checker.documents import (
    broken_rule,
    certificate,
    changed,
    failure,
    hedge,
    problem,
    region,
    scenario,
    witness,
)

HEDGE, WITNESS, ANCHOR = "proof.hedges.0", "proof.witnesses.0", "proof.anchor"
EXCLUSIONS, QUOTES = "proof.exclusions", "problem.quotes"
IN_POINTS = {"problem.forward": "100", "problem.discount": "1/2"}
POINTS_PUT = IN_POINTS | {QUOTES: [["put", "100", "25/4", "25/2"]]}
FAR_CALL = {QUOTES: [["call", "2", "0", "1"]]}


def polygon(*vertices):
    return {"claim": region(*vertices)}


def after_excluding(quotes, exclusion, last):
    """That p = 2 is impossible, by a last hedge that needs some states gone."""
    claim = scenario("impossible", 2, 0)
    return certificate(problem(*quotes), claim, [last], exclusions=[exclusion])


STILL_VALID = {
    "in index points": (x.BOUND, POINTS_PUT),
    "a call at the forward is its put": (x.POSSIBLE, {f"{QUOTES}.0.0": "call"}),
    "a target's length is free": (x.WEDGE, {"proof.hedges.2.target": ["-1/7", "2/7"]}),
    "a position of 0": (x.BOUND, {f"{HEDGE}.positions": [[0, "0"]]}),
    "atoms repeated and empty": (x.WEDGE, {WITNESS: witness((1, "1/3"), (0, 0), (1, "2/3"))}),
    "an atom on the cap": (x.POSSIBLE, {"problem.support_cap": "3/2"}),
    "held at the next node": (
        x.BOUND,
        {ANCHOR: witness(("1/2", "1/4"), (1, "1/2"), ("3/2", "1/4"))},
    ),
    "held at the last node": (x.WEDGE, FAR_CALL | {ANCHOR: witness((0, "1/2"), (2, "1/2"))}),
    "above K, the last node": (x.WEDGE, {WITNESS: witness(above=1, escape="1/2")}),
    "a relaxed region has no anchor": (
        x.WEDGE,
        {"problem.budget": "0", "claim.status": "relaxed", ANCHOR: None},
    ),
    "a budget to spare": (x.RELAXED, {"problem.budget": "1"}),
    "a budget takes 3 a unit": (x.ARBITRAGE, {"problem.budget": "1/12", "claim.profit": "1/4"}),
    # A put less a call at 1, plus the forward, is cash of 1, and they are quoted at parity.
    "a bound's hedge is divided by its multiple": (
        x.BOUND,
        {
            QUOTES: [[kind, "1", "1/4", "1/4"] for kind in ("put", "call")],
            ANCHOR: witness((0, "1/8"), ("3/4", "1/2"), ("5/3", "3/8")),
            "proof.hedges.1": hedge(("2/3", 0), "-1/5", "1/5", [(0, "23/15"), (1, "-1/5")]),
        },
    ),
    "a package of twice the digital": (x.BOUND, {"claim.digital": "2", "claim.upper": "1"}),
    "labels": (x.WEDGE, {"problem.labels": {"date": "never read"}}),
    "a package of nothing": (
        x.PACKAGE,
        {f"claim.{key}": "0" for key in ("digital", "put", "lower", "upper")}
        | {"proof.hedges": [hedge(), hedge()]},
    ),
    "nothing escapes, so no tail is held": (
        x.POINT,
        {QUOTES: [["put", "1", "0", "0"], ["call", "2", "0", "1"]]},
    ),
    # The worthless call at 2 is 0 on the states that the put excluded, and brings none back.
    "an excluded state stays out": (
        x.EXCLUDED,
        {
            QUOTES: [["put", "1", "0", "0"], ["call", "2", "0", "0"]],
            EXCLUSIONS: [hedge(positions=[(0, 1)]), hedge(positions=[(1, 1)])],
        },
    ),
    # The put at 3/4 is positive at K+, and 0 at 3/4.
    "K+ goes by its surplus": (
        after_excluding([("put", "3/4", 0, 0)], hedge(positions=[(0, 1)]), hedge((1, 0))),
        {},
    ),
    # The call at K is 0 at K+, and has a slope of 1.
    "K+ goes with its cell": (
        after_excluding([("call", "1/2", 0, 0)], hedge(positions=[(0, 1)]), hedge((-1, 0), -1)),
        {"claim.probability": "0"},
    ),
    # The call spread is positive at 2, and has a slope of 0.
    "infinity goes with its cell": (
        after_excluding(
            [("call", 1, 0, 0), ("call", 2, 0, 0)],
            hedge(positions=[(0, 1), (1, -1)]),
            hedge((1, 0), cash=1, positions=[(1, -1)]),
        ),
        {},
    ),
    "every state goes": (
        after_excluding([("put", 2, 0, 0)], hedge(positions=[(0, 1)]), hedge(cash=-1)),
        {"problem.support_cap": "3/2"},
    ),
}

BROKEN = [
    *(
        (x.POSSIBLE, {f"problem.{key}": value}, "problem", "")
        for key, values in {
            "forward": ["0", "-1"],
            "discount": ["0", "-1"],
            "threshold": ["0", "1", "-1/2", "2"],
            "budget": ["-1/1000"],
            "support_cap": ["1", "0"],
            "quotes.0.1": ["0", "-1"],
            "quotes.0.2": ["-1/8", "3/8"],
            "weights": [[], ["0"], ["-1"], ["1", "1"]],
        }.items()
        for value in values
    ),
    (x.RELAXED, {"problem.weights": ["1", "0", "1"]}, "problem", "weights"),
    (x.BOUND, {"claim.status": "relaxed"}, "claim.status", ""),
    (x.RELAXED, {"claim.status": "sharp"}, "claim.status", ""),
    *(
        (x.BOUND, {f"{HEDGE}.positions": [[i, "0"] for i in indices]}, "hedge.positions", "")
        for indices in ([1], [-1], [0, 0], [0, 1], [0, -1])
    ),
    # 3/2 puts pay 3/4 at K.
    (
        x.IMPOSSIBLE,
        POINTS_PUT | {f"{HEDGE}.positions.0.1": "3/2"},
        "hedge.state",
        "short by 0.25 at X = 0.5, index level 50",
    ),
    # Cash of 1/4 is short of the put at K only below 1/4.
    (x.IMPOSSIBLE, {HEDGE: hedge((0, 1), "1/4")}, "hedge.state", "short by 0.25 at X = 0,"),
    (x.CAPPED, {HEDGE: hedge((0, 1), "1/4")}, "hedge.state", "short by 0.25 at X = 0,"),
    # -1/4 + 1{X <= K} is below 0 from K+ on.
    (x.BOUND, {f"{HEDGE}.cash": "-1/4"}, "hedge.jump", "short by 0.25 just above X = 0.5,"),
    (
        x.BOUND,
        {HEDGE: hedge((-1, 0), 1, "-1/4")},
        "hedge.tail",
        "by 0.25 a unit of X beyond X = 0.5,",
    ),
    (x.CAPPED, {"problem.support_cap": "3"}, "hedge.state", "short by 2 at X = 3,"),
    (x.CAPPED, {"problem.support_cap": ...}, "hedge.tail", "by 2 a unit of X beyond X = 0.5,"),
    # It is short by 1 at the excluded K, as at the allowed 1.
    (x.EXCLUDED, {HEDGE: hedge((1, 0), -1, 0, [(0, 2)])}, "hedge.state", "by 1 at X = 1,"),
    *(
        (x.WEDGE, {f"proof.hedges.{index}.target": target.split()}, "hedge.target", "")
        for index, targets in enumerate([["0 0", "0 1"], ["0 0", "-1 0"], ["1 -2", "-1 1"]])
        for target in targets
    ),
    (x.BOUND, {"proof.hedges.1.target": ["1", "-1"]}, "hedge.target", "(1, 0)"),
    (x.BOUND, {"claim.digital": "2", "claim.put": "1"}, "hedge.target", "(-1, -0.5)"),
    (x.BOUND, {"claim.digital": "1", "claim.put": "2"}, "hedge.target", "(-0.5, -1)"),
    (x.POINT, {"proof.hedges.1.target": ["0", "0"]}, "hedge.target", "(0, 1)"),
    (x.POINT, {"proof.hedges.2.target": ["0", "0"]}, "hedge.target", "(-1, 0)"),
    *(
        (base, {f"{HEDGE}.target": target}, "hedge.target", "(0, 0)")
        for base in (x.ARBITRAGE, x.SLACK, x.MARGIN)
        for target in (["-1", "0"], ["0", "-1"])
    ),
    (x.WEDGE, {"proof.hedges.1.cash": "5/4"}, "hedge.cost", "hedges[1] costs 0.25 more"),
    (x.BOUND, {f"{HEDGE}.cash": "1/4"}, "hedge.cost", "hedges[0] costs 0.25 more"),
    (x.IMPOSSIBLE, {"claim.probability": "1/2"}, "hedge.profit", "loses 0"),
    (x.IMPOSSIBLE, {"claim.probability": "1/4"}, "hedge.profit", "loses 0.25"),
    (x.ARBITRAGE, {"problem.budget": "1/6"}, "hedge.profit", "loses 0"),
    (x.LIMIT, {"proof.hedges.1.cash": "1"}, "hedge.profit", "hedges[1]"),
    (x.LIMIT, {HEDGE: ...}, "hedge.tail", ""),
    (x.LIMIT, {f"{HEDGE}.cash": "5/4"}, "exclusion.cost", "costs 0.25 too much"),
    (x.EXCLUDED, {f"{QUOTES}.0.3": "1/8"}, "exclusion.cost", "costs 0.125 too much"),
    (x.EXCLUDED, {EXCLUSIONS: [hedge(positions=[(0, 1)])] * 2}, "exclusion.effect", "[1]"),
    (x.EXCLUDED, {f"{EXCLUSIONS}.0.target": ["-1", "0"]}, "hedge.target", "exclusions[0]"),
    (x.EXCLUDED, {f"{EXCLUSIONS}.0.cash": "-1"}, "hedge.state", "exclusions[0]"),
    (x.POSSIBLE, {EXCLUSIONS: [hedge()]}, "exclusion.effect", ""),
    (x.RELAXED, {EXCLUSIONS: [hedge()]}, "exclusion.budget", ""),
    # The call at 1 excludes only infinity. K+ stays, since 1 does.
    (
        after_excluding([("call", 1, 0, 0)], hedge(positions=[(0, 1)]), hedge((-2, 0), -2, 2)),
        {},
        "hedge.jump",
        "",
    ),
    # The put at 1 excludes all below 1. Infinity stays, since 1 does.
    (x.EXCLUDED, {HEDGE: hedge((1, 0), 1, -1)}, "hedge.tail", ""),
    # The put at 2 excludes all below the cap of 2, which is no limit and stays.
    (
        after_excluding([("put", 2, 0, 0)], hedge(positions=[(0, 1)]), hedge(cash=-1)),
        {"problem.support_cap": "2"},
        "hedge.state",
        "at X = 2,",
    ),
    *(
        (x.WEDGE, {WITNESS: negative}, "witness.sign", "")
        for negative in (
            witness((1, 1), (-1, 0)),
            witness((1, 2), (1, -1)),
            witness((1, 1), ("1/2", 1), above=-1),
            witness((2, 1), escape=-1),
        )
    ),
    (x.POSSIBLE, {"problem.support_cap": "5/4"}, "witness.cap", ""),
    (x.MIDDLE, {"problem.support_cap": "2", WITNESS: witness((0, 1), escape=1)}, "witness.cap", ""),
    (x.WEDGE, {WITNESS: witness()}, "witness.mass", "mass 0,"),
    (x.WEDGE, {WITNESS: witness((1, 1), above="1/4")}, "witness.mass", "mass 1.25,"),
    (x.WEDGE, {WITNESS: witness(("3/4", 1))}, "witness.mean", "mean 0.75,"),
    (x.WEDGE, {WITNESS: witness((1, 1), escape="1/4")}, "witness.mean", "mean 1.25,"),
    (x.BOUND, {ANCHOR: x.SURE}, "witness.quotes", "anchor prices quote 0 below its bid, by 0.125"),
    (
        x.POSSIBLE,
        {WITNESS: witness(("1/5", "1/2"), ("9/5", "1/2"))},
        "witness.quotes",
        "above its ask, by 0.15",
    ),
    (x.POSSIBLE, {f"{QUOTES}.0": ["put", "1", "3/8", "1"]}, "witness.quotes", "bid, by 0.125"),
    # A put at 2 is worth 1 if X stays below 2.
    (x.POSSIBLE, {f"{QUOTES}.0": ["put", "2", "9/8", "2"]}, "witness.quotes", "bid, by 0.125"),
    (x.RELAXED, {"problem.budget": "1/8"}, "witness.budget", "overspends by 0.03125"),
    (x.RELAXED, {"problem.budget": "0"}, "witness.budget", "overspends by 0.15625"),
    (x.SLACK, {"claim.value": "1/15"}, "witness.budget", "overspends by 0.1"),
    (x.POSSIBLE, {"claim.loss": "1/8"}, "witness.point", "does not meet row 1"),
    (x.POSSIBLE, {WITNESS: x.BOUND["proof"]["witnesses"][0]}, "witness.real", ""),
    (x.WEDGE, {ANCHOR: witness((0, 1), escape=1)}, "witness.real", "anchor"),
    (x.LIMIT, {ANCHOR: None}, "anchor.present", ""),
    (x.POINT, {ANCHOR: None}, "anchor.present", ""),
    (x.POSSIBLE, {ANCHOR: x.ON_THE_BID}, "anchor.present", ""),
    (x.WEDGE, {"problem.budget": "0", "claim.status": "relaxed"}, "anchor.present", ""),
    (x.BOUND, {ANCHOR: x.ON_THE_ASK}, "anchor.above", ""),
    (x.BOUND, {ANCHOR: witness(("1/2", "1/2"), (1, 0), ("3/2", "1/2"))}, "anchor.above", ""),
    (
        x.BOUND,
        {ANCHOR: x.ON_THE_ASK, QUOTES: [*x.PUT["quotes"], ["call", "2", "0", "1"]]},
        "anchor.above",
        "",
    ),
    (x.WEDGE, FAR_CALL, "anchor.escape", ""),
    (x.WEDGE, {QUOTES: [["call", k, "0", "1"] for k in "12"]}, "anchor.escape", ""),
    (x.WEDGE, polygon(), "polygon.empty", ""),
    (x.WEDGE, polygon((0, 0), (0, 0)), "polygon.order", ""),
    (x.WEDGE, polygon((1, 0), (0, 0)), "polygon.order", ""),
    (x.WEDGE, polygon((1, 0), (1, "1/2"), (0, 0)), "polygon.order", ""),
    # An upright segment rises, so only its evidence is at fault.
    (x.WEDGE, polygon((1, 0), (1, "1/2")), "claim.evidence", "4 hedges"),
    # A pentagram turns left at every vertex.
    (x.WEDGE, polygon((0, 0), (2, 4), (4, 16), (1, 1), (3, 9)), "polygon.order", ""),
    (x.WEDGE, polygon((0, 0), (1, "1/2"), (1, 0)), "polygon.convex", "vertex 0"),
    (x.WEDGE, polygon((0, 0), ("1/2", 0), (1, 0), (1, "1/2")), "polygon.convex", "vertex 1"),
    (x.WEDGE, polygon((0, 0), (1, 0), (1, "1/2"), (1, "1/2")), "polygon.convex", "vertex 2"),
    (x.WEDGE, {HEDGE: ...}, "claim.evidence", "3 hedges"),
    (x.SEGMENT, {WITNESS: ...}, "claim.evidence", "2 witnesses"),
    (x.BOUND, {HEDGE: ...}, "claim.evidence", "2 hedges"),
    (x.BOUND, {WITNESS: ...}, "claim.evidence", "2 witnesses"),
    *(
        (base, {"proof.witnesses": [x.SURE] * 2}, "claim.evidence", "witnesses")
        for base in (x.ARBITRAGE, x.SLACK, x.POSSIBLE, x.IMPOSSIBLE)
    ),
    (x.LIMIT, {"proof.hedges": []}, "claim.evidence", "needs a hedge"),
    (x.IMPOSSIBLE, {"proof.hedges": x.LIMIT["proof"]["hedges"]}, "claim.evidence", ""),
    (x.SLACK, {"problem.budget": "0"}, "claim.evidence", ""),
    (x.MARGIN, {EXCLUSIONS: [hedge()]}, "claim.evidence", ""),
    (x.MARGIN, {"proof.hedges": []}, "claim.evidence", ""),
    (x.BOUND, {"claim.lower": "-1"}, "bound.value", "gives 0, short of -1"),
    (x.PACKAGE, {"claim.upper": "0"}, "bound.value", "gives 1, beyond the upper bound"),
    (x.ARBITRAGE, {"claim.profit": "1/4"}, "arbitrage.claim", "a profit of 0.5"),
    (x.ARBITRAGE, {"claim.vertices": [["0", "0"]]}, "arbitrage.claim", ""),
    (x.SLACK, {"claim.value": "-1/6"}, "slack.range", ""),
    (x.SLACK, {"claim.value": "1/5"}, "slack.least", ""),
    (x.SLACK, {HEDGE: hedge()}, "slack.least", ""),
    (x.SLACK, {f"{HEDGE}.cash": "-3"}, "hedge.state", ""),
    (x.MARGIN, {"claim.value": "-1/4"}, "margin.range", "from 0 to 1/2"),
    (x.MIDDLE, {"claim.value": "51/100"}, "margin.range", "from 0 to 1/2"),
    (x.LOCKED, {"claim.value": "1/100"}, "margin.range", "from 0 to 0"),
    (x.MIDDLE, {QUOTES: [["put", "2", "1/2", "3/2"], ["put", "2", "1", "1"]]}, "margin.range", ""),
    (x.MARGIN, {f"{HEDGE}.cash": "-1"}, "hedge.state", ""),
    (x.MARGIN, {"claim.value": "1/5"}, "margin.most", ""),
    (x.MARGIN, {HEDGE: hedge()}, "margin.most", ""),
    (x.MARGIN, {"claim.value": "2/7"}, "margin.room", "quote 0"),
    (x.MIDDLE, {f"{QUOTES}.0.2": "3/5"}, "margin.room", "quote 0"),
    (x.LOCKED, {f"{QUOTES}.0.1": "3"}, "margin.room", "quote 0"),
]


def test_a_target_must_be_a_positive_multiple_of_its_direction():
    [any_hedge] = checker.Reader().certificate(x.IMPOSSIBLE).crash_claim.hedges
    for a, b, u, v in product(range(-2, 3), repeat=4):
        is_multiple = any((a, b) == (t * u, t * v) for t in (Fraction(1, 2), 1, 2))
        with nullcontext() if is_multiple else pytest.raises(checker.Rejected, match="aim along"):
            checker.check_target(any_hedge._replace(aim=(a, b)), (u, v))


def test_a_divided_hedge_keeps_its_target_in_proportion():
    document = changed(x.IMPOSSIBLE, {f"{HEDGE}.target": ["2", "-4"]})
    [whole] = checker.Reader().certificate(document).crash_claim.hedges
    assert checker.divided(whole, Fraction(2, 3)).target == (3, -6)


@pytest.mark.parametrize("name", x.VALID)
def test_a_derived_certificate_is_valid(name):
    assert broken_rule(x.VALID[name]) is None
    assert second_checker.broken_rule(json.dumps(x.VALID[name])) is None


@pytest.mark.parametrize("name", STILL_VALID)
def test_a_change_within_the_rules_is_valid(name):
    document = changed(*STILL_VALID[name])
    assert broken_rule(document) is None
    assert second_checker.broken_rule(json.dumps(document)) is None


@pytest.mark.parametrize(("base", "changes", "rule", "words"), BROKEN, ids=[x[2] for x in BROKEN])
def test_a_change_breaks_its_rule(base, changes, rule, words):
    error = failure(document := changed(base, changes))
    assert (type(error), error.args[0]) == (checker.Rejected, rule)
    assert words in error.args[1]
    assert second_checker.broken_rule(json.dumps(document))
