"""Witnesses keep few of the lines of the asks' hull, and still fit."""

from fractions import Fraction as F
from itertools import combinations, pairwise
from random import Random

import pytest

import tailproof
from tailproof._exact.envelope import thinning
from tailproof._exact.envelope.ceiling import capped_lattice, ceiling
from tailproof._exact.problem import pose


def uniform_market(chance, count):
    """Uneven quotes around the prices of S uniform on [0, 200], where a put is worth k^2 / 400."""
    quotes = []
    for strike in chance.sample(range(10, 190), count):
        kind, price = chance.choice(["put", "call"]), F(strike**2, 400)
        price += 100 - strike if kind == "call" else 0
        bid = price - chance.choice([0, *[F(chance.randint(1, 300), 100)] * 5])
        quotes.append((kind, strike, max(bid, 0), price + F(chance.randint(0, 3), 100)))
    return tailproof.CrossSection(quotes, forward=100)


@pytest.mark.parametrize("seed", range(40))
def test_the_checker_accepts_thinned_witnesses_and_margins(seed):
    chance = Random(seed)
    section, cap = uniform_market(chance, 30), chance.choice([None, 2])
    threshold = F(chance.randint(2, 99), 100)
    region = tailproof.frontier(section, threshold, engine="envelope", support_cap=cap)
    assert tailproof.check(region.certificate).valid
    assert tailproof.check(tailproof.feasibility(section).certificate).valid


@pytest.mark.parametrize("seed", range(20))
def test_no_fewer_lines_cover_the_bids(seed):
    curve = ceiling(capped_lattice(pose(uniform_market(Random(seed), 9), "0.9")))
    corners = [(x, y) for x, _, y, _ in curve.knots]
    slopes = [0, *(F(y1 - y0, x1 - x0) for (x0, y0), (x1, y1) in pairwise(corners)), 1]
    lines = list(zip(slopes, [corners[0], *corners], strict=True))

    def covers(chosen):
        return all(
            any(y + slope * (strike - x) >= bid for slope, (x, y) in chosen)
            for strike, bid, _, _ in curve.rows
        )

    found = [lines[index] for index in thinning.thinned(curve, ()).chosen]
    assert covers(found)
    fewer = combinations(lines[1:-1], len(found) - 3)
    assert not any(covers([lines[0], *inner, lines[-1]]) for inner in fewer)


def test_states_with_long_denominators_give_way_to_the_strikes(monkeypatch):
    section = uniform_market(Random(1), 30)
    strikes = {F(quote.strike, 100) for quote in section.quotes} | {0, F(9, 10)}

    def states():
        witnesses = tailproof.frontier(section, "0.9").certificate["proof"]["witnesses"]
        return {F(state) for witness in witnesses for state, _ in witness["atoms"]}

    assert not states() <= strikes
    monkeypatch.setattr(thinning, "_LONGEST_DENOMINATOR", 1)
    assert states() <= strikes
