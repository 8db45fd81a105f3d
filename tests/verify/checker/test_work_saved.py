"""False claims that would pass if the checker saved work where it must not."""

import json

import pytest

from tests.verify.checker import examples_v2 as x
from tests.verify.checker import second_checker
from tests.verify.checker.documents import broken_rule, failure

CASH = x.mean(x.leg("at_or_above", 0))


def market(*quotes):
    return x.BARE | {"quotes": x.texts(quotes)}


def holding(*quantities, **more):
    return x.hedge(**more) | {"positions": [[i, str(q)] for i, q in enumerate(quantities)]}


def never_positive(problem, legs, hedge, exclusions=()):
    claim = x.span(x.mean(*legs), upper={"bound": "0"})
    return x.certificate(problem, claim, {"upper": {"hedges": [hedge]}}, exclusions=exclusions)


def all_fit(problem, *witnesses):
    claims = [x.span(CASH, lower={"reached": "1"})] * len(witnesses)
    steps = [{"lower": {"witness": index}} for index in range(len(witnesses))]
    return x.certificate(problem, claims, steps, witnesses)


FREE_CALLS = market(("call", 120, 0, 0), ("call", 150, 0, 0))
HALVES = x.witness((50, "1/2"), (150, "1/2"))
HALF_ESCAPES = x.witness((49, "1/2"), (150, "1/2"), escape="1/2")
NO_SLACK = {"budget": "0"}
FALSE_CLAIMS = {
    # The call is worth the escaping mean, although the highest atom is the same.
    "mean that starts to escape": (
        all_fit(market(("call", 200, 0, 0)) | NO_SLACK, HALVES, HALF_ESCAPES),
        "witness.budget",
    ),
    "mean that stops escaping": (
        all_fit(market(("call", 200, "1/2", "1/2")) | NO_SLACK, HALF_ESCAPES, HALVES),
        "witness.budget",
    ),
    # Every unit is 1, so no overspending could be smaller.
    "a budget missed by one unit": (
        all_fit(market(("put", 100, 1, 1)) | NO_SLACK, x.SURE),
        "witness.budget",
    ),
    # Nothing does not cover S^2 below 150, although it would if the square were left out.
    "a curved cell with a strike inside": (
        never_positive(FREE_CALLS, [x.leg("below", 150, 1, 2)], holding(0, 0)),
        "hedge.jump",
    ),
    # The free call at 120 excludes what is above 120, and leaves room from 50 to there.
    "an exclusion with a strike inside a cell, in a finer scale": (
        never_positive(
            FREE_CALLS,
            [x.leg("above", 50), x.leg("at_or_above", 120, -1)],
            x.hedge(),
            exclusions=[x.hedge(cuts=["1/3"]) | {"positions": [[1, "1"]]}, holding(1, 0)],
        ),
        "hedge.jump",
    ),
    # The put is worth 1/25.
    "an atom below the least strike there can be": (
        all_fit(market(("put", 1, 0, 0)), x.witness((0, "1/25"), (104, "4/5"), (105, "4/25"))),
        "witness.quotes",
    ),
    # Half the mass is at 50 halves, and then at 50. The put is worth 7.5, and then nothing.
    "the same lowest atom in a coarser scale": (
        all_fit(
            market(("put", 40, 7, 8)),
            x.witness((25, "1/2"), ("349/2", "1/4"), ("351/2", "1/4")),
            HALVES,
        ),
        "witness.quotes",
    ),
    # A quarter is at 300, and then at 300 halves. The call is worth 25, and then nothing.
    "the same highest atom in a finer scale": (
        all_fit(
            market(("call", 200, 25, 25)),
            x.witness((0, "1/4"), (50, "1/2"), (300, "1/4")),
            x.witness(("165/2", "1/2"), (85, "1/4"), (150, "1/4")),
        ),
        "witness.quotes",
    ),
}


@pytest.mark.parametrize("name", FALSE_CLAIMS)
def test_a_false_claim_is_rejected(name):
    document, rule = FALSE_CLAIMS[name]
    assert broken_rule(document) == rule
    assert second_checker.broken_rule(json.dumps(document))


def test_a_miss_of_one_unit_is_named_on_its_side():
    assert "above its ask, by 1" in failure(all_fit(market(("put", 101, 0, 0)), x.SURE)).args[1]
