"""Over seeded markets and claims of every kind: no true claim is refuted, and no false one passes.

A market is quoted around a known distribution, so what is true of that is possible. What is false,
and which bounds are true, the oracle says.
"""

import random
from fractions import Fraction as F

import pytest

import tailproof
from tests.verify.audit.oracle import FORWARD, MARGIN, PAYS, STATES, Oracle, pays

PASSES = {"exact", "agrees", "possible", "conservative"}


class Market:
    def __init__(self, seed):
        self.random = draw = random.Random(seed)
        pairs = [(draw.randint(35, 99), draw.randint(101, 150)) for _ in range(8)]
        shares = [F(high - FORWARD, high - low) for low, high in pairs]
        atoms = [
            (x, m / 8)
            for (a, b), w in zip(pairs, shares, strict=True)
            for x, m in ((a, w), (b, 1 - w))
        ]
        self.atoms = sorted(atoms)
        self.quotes = [
            self._quote(strike) for strike in draw.sample(range(50, 141), draw.randint(3, 9))
        ]
        self.section = tailproof.CrossSection(self.quotes, FORWARD, spot=96)
        self.oracle = Oracle(self.quotes)
        self.level = draw.randint(self.atoms[0][0] + 1, 99)

    def _quote(self, strike):
        kind = "put" if strike < FORWARD else "call"
        price, width = self.mean([(kind, strike, 1)]), F(self.random.randint(1, 30), 100)
        return kind, strike, max(round(price - width, 2), 0), round(price + width, 2)

    def mean(self, legs):
        return sum(
            m * size * int(PAYS[kind](x, k)) for x, m in self.atoms for kind, k, size in legs
        )

    def quantile(self, share):
        return next(x for x, _ in self.atoms if self.mean([("at_or_below", x, 1)]) >= share)

    def tail_mean(self, share):
        level = self.quantile(share)
        return level - self.mean([("put", level, 1)]) / share


def spelt(value):
    return f"{float(value):.6f}"


def about_a_number(claim, truth, low, high, *, scale=1, least=0, most=1e9):
    """True and false claims, from a value that is possible and numbers at or outside its range."""
    yield True, {**claim, "value": spelt(truth / scale)}
    for side, end, sign in ("lower", low, -1), ("upper", high, 1):
        if (
            end is not None
            and least < (beyond := end + sign * MARGIN * max(abs(end), scale)) < most
        ):
            yield False, {**claim, "value": spelt(beyond / scale)}
            yield True, {**claim, side: spelt(beyond / scale)}
        if least < (short := truth - sign * MARGIN * scale) < most:
            yield False, {**claim, side: spelt(short / scale)}


def means(market):
    draw, level = market.random, market.random.randint(45, 145)
    event = draw.choice(["below", "at_or_below", "at_or_above", "above"])
    legs = [(draw.choice(list(PAYS)), draw.randint(45, 145), draw.randint(1, 9)) for _ in range(3)]
    chance = {"claim": "probability", "level": level, "event": event}
    crash = {"threshold": F(market.level, 100)}
    for claim, payoff, terms in [
        (chance, [(event, level, 1)], {"most": 1}),
        ({"claim": "price", "payoff": legs}, legs, {}),
        ({"claim": "probability", **crash}, [("at_or_below", market.level, 1)], {"most": 1}),
        ({"claim": "loss", **crash}, [("put", market.level, 1)], {"scale": 100}),
    ]:
        yield from about_a_number(
            claim, market.mean(payoff), *market.oracle.range(pays(payoff)), **terms
        )


def tails(market):
    share = F(market.random.randint(3, 30), 100)
    for kind, loss, truth, (low, high) in [
        ("quantile", "var", market.quantile(share), market.oracle.quantile_range(share)),
        ("tail_mean", "es", market.tail_mean(share), market.oracle.tail_mean_range(share)),
    ]:
        claim = {"claim": kind, "share": share, "unit": "points"}
        yield from about_a_number(claim, F(truth), low, high, most=100)
        as_loss = {"claim": loss, "confidence": 1 - share, "base": "spot"}
        ends = (None if end is None else 1 - end / 96 for end in (high, low))
        if truth < 96:
            yield from about_a_number(as_loss, 1 - F(truth) / 96, *ends, most=1)


def variances(market):
    truth = sum(mass * (F(x, 100) - 1) ** 2 for x, mass in market.atoms)
    # The oracle's distributions have whole states, which adds at most a quarter of a point squared.
    least = market.oracle.least(((STATES / 100 - 1) ** 2).clip(max=1e4)) - 1e-4
    yield from about_a_number({"claim": "variance"}, truth, least, None)


def of_the_frontier(market):
    level, oracle = market.level, market.oracle
    digital, put = [("at_or_below", level, 1)], [("put", level, F(1, 100))]
    p, loss = market.mean(digital), market.mean(put)
    ps, losses = oracle.range(pays(digital)), oracle.range(pays(put))
    box = [
        (x + i * 1e-4, y + j * 1e-4)
        for i, x in zip((-1, 1), ps, strict=True)
        for j, y in zip((-1, 1), losses, strict=True)
    ]
    outside = p, F(losses[1] + 1e-3)
    best = -oracle.least(-pays(digital) + 3 * pays(put))
    puts = [
        (kind, strike) for kind, strike, _, _ in market.quotes if kind == "put" and strike >= level
    ]
    claims = [
        (True, {"claim": "scenario", "probability": p, "loss": loss}),
        (True, {"claim": "scenario", "probability": p, "depth": loss / p}),
        (False, {"claim": "scenario", "probability": p, "loss": loss, "value": "no"}),
        (False, {"claim": "scenario", "probability": p, "loss": outside[1]}),
        (True, {"claim": "scenario", "probability": p, "loss": outside[1], "value": "no"}),
        (True, {"claim": "depth", "value": loss / p}),
        (False, {"claim": "depth", "upper": loss / p * F(99, 100)}),
        (True, {"claim": "portfolio", "digital": 1, "put": -3, "upper": best + MARGIN}),
        (False, {"claim": "portfolio", "digital": 1, "put": -3, "upper": best - MARGIN}),
        (True, {"claim": "outer", "points": box}),
        (False, {"claim": "outer", "points": [(min(x, ps[1] - MARGIN), y) for x, y in box]}),
        (True, {"claim": "inner", "points": [(p, loss)]}),
        (False, {"claim": "inner", "points": [(p, loss), outside]}),
        (False, {"claim": "polygon", "points": box}),
        (False, {"claim": "vertex", "probability": outside[0], "loss": outside[1]}),
        (True, {"claim": "feasible", "value": "yes"}),
        (False, {"claim": "feasible", "value": "no"}),
        (True, {"claim": "least_slack", "value": 0}),
        (False, {"claim": "interior_margin", "upper": 0}),
        (True, {"claim": "area", "upper": 1}),
        (False, {"claim": "area", "lower": 1}),
        *((True, {"claim": "hedge", "put": 1, "positions": [(*x, 1)]}) for x in puts[:1]),
        *((False, {"claim": "hedge", "put": 2, "positions": [(*x, F(1, 2))]}) for x in puts[:1]),
    ]
    for holds, claim in claims:
        yield holds, {**claim, "threshold": F(level, 100)}


@pytest.mark.parametrize("seed", range(6))
def test_no_true_claim_is_refuted_and_no_false_one_passes(seed):
    market = Market(seed)
    made = [pair for make in (means, tails, variances, of_the_frontier) for pair in make(market)]
    # The true estimates are all of one distribution, so they are also judged together.
    claims = [{**claim, "group": "true" if holds else at} for at, (holds, claim) in enumerate(made)]
    claims = [{**x, "group": at} if x.get("value") == "no" else x for at, x in enumerate(claims)]
    [result] = tailproof.audit(claims, market.section)
    *each, together = result.findings
    for (holds, claim), found in zip(made, each, strict=True):
        unit = found.verdict == "not audited" and "is never" in found.reason
        assert found.verdict in (PASSES if holds else {"refuted"}) or unit, (claim, found)
        assert found.confirmed or unit or claim["claim"] == "area"
    assert (together.verdict, len(each) > 50) == ("possible", True)
    assert tailproof.check(result.evidence).valid
