"""Synthetic problems that aim at the hard corners, and the checker as a test's judge."""

import random
from fractions import Fraction as F

from tailproof._exact.certificate import certificate, region_certificate
from tailproof._exact.problem import pose
from tailproof._exact.quotes import CrossSection
from tailproof._verify.checker import verify

BUDGETS = None, None, None, 0, "1/1000", "1/100", "1/5"


def posed(quotes, *, weights=None, **options):
    return pose(CrossSection(quotes, forward=100, weights=weights), "0.9", **options)


def generated(seed, budgets=BUDGETS):
    """Quotes around a law of few atoms: often locked, tied, doubled, or made inconsistent."""
    rng = random.Random(seed)
    strikes = rng.choice([range(60, 150, 10), range(80, 125, 5), range(40, 200, 8)])
    law = {x: F(rng.randint(1, 4)) for x in rng.sample([0, 90, 300, *strikes], rng.randint(1, 4))}
    excess = sum((x - 100) * mass for x, mass in law.items())
    if excess > 0 or rng.random() < 0.6:  # Otherwise the missing mean escapes.
        balance = 0 if excess > 0 else 150
        law[balance] = law.get(balance, 0) + excess / (100 - balance)
    noise, quotes = rng.choice([0, 0, 2]), []
    for strike in rng.choices(strikes, k=rng.randint(0, rng.choice([4, 6, len(strikes)]))):
        kind = rng.choice(["put", "call"])
        put = sum(mass * max(strike - x, 0) for x, mass in law.items()) / sum(law.values())
        price = max(put + (100 - strike) * (kind == "call") + rng.randint(-noise, noise), 0)
        bid, ask = max(price - rng.choice([0, 0, 1, 2]), 0), price + rng.choice([0, 0, 1, 3])
        quotes.append((kind, strike, bid, ask))
    weights = [F(rng.randint(1, 5), rng.randint(1, 3)) for _ in quotes]
    return pose(
        CrossSection(quotes, 100, weights=rng.choice([None, None, weights])),
        rng.choice(["0.9", "0.9", "0.85", "0.5", "0.97"]),
        budget=rng.choice(budgets),
        support_cap=rng.choice([None, None, None, None, "1.1", "1.25", "1.5", "3"]),
    )


def noisy(seed):
    """A longer chain about a smooth curve, rounded to a tick, and seldom free of arbitrage."""
    rng = random.Random(seed)
    tick, noise, quotes = F(1, rng.choice([1, 4, 20])), rng.choice([0, 1, 3]), []
    for strike in rng.choices(range(50, 150, rng.choice([1, 5])), k=rng.randint(12, 24)):
        kind = rng.choice(["put", "put", "call"])
        value = F((strike - 50) ** 2, 200) + (100 - strike) * (kind == "call")
        price = max(round(value / tick) + rng.randint(-noise, noise), 0)
        bid, ask = max(price - rng.randint(0, 2), 0), price + rng.randint(0, 2)
        quotes.append((kind, strike, bid * tick, ask * tick))
    level, cap = rng.choice(["0.9", "0.873", "0.55"]), rng.choice([None, None, "1.3"])
    return pose(CrossSection(quotes, 100), level, support_cap=cap)


def forced(seed):
    """Locked quotes that leave a stretch above K, or the tail, with no mass."""
    rng = random.Random(seed)
    slope, height = F(rng.randint(2, 4), 5), rng.randint(0, 2)
    line = [("put", k, *[height + slope * (k - 90)] * 2) for k in (90, 100, 110)]
    tail = [("call", k, *[F(rng.randint(0, 5) > 0, 2)] * 2) for k in (130, 140)]
    loose = [("put", rng.choice([60, 80]), 0, rng.randint(1, 3))]
    return posed(rng.choice([line, tail, line + tail]) + loose * rng.randint(0, 1))


def checked(problem, solution):
    """The solution's vertices, once the checker has accepted its proof."""
    verify(region_certificate(problem, solution))
    return solution.vertices


def check_claim(problem, kind, claim, **evidence):
    verify(certificate(problem, {"kind": kind, **claim}, **evidence))
