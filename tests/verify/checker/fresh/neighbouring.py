"""Certificates of several witnesses, each a small change to the one before it."""

from fractions import Fraction

from tests.verify.checker import examples_v2 as x
from tests.verify.checker.second_checker import witnesses
from tests.verify.checker.second_checker.problem import Problem

from .parts import FORWARD, LEVELS, and_a_hair_off, size
from .witnessed import with_prices

STATES = sorted([*LEVELS, Fraction(1, 17), Fraction(64, 19), Fraction(7)])
CASH = x.mean(x.leg("at_or_above", 0, 1))


def spread_out(chance):
    """Mass on a few states, the highest among them, with the forward as its mean."""
    masses = dict.fromkeys([FORWARD, STATES[-1], *chance.sample(STATES, 6)], Fraction(1, 40))
    rest = 1 - sum(masses.values())
    upper = (FORWARD - sum(state * mass for state, mass in masses.items())) / 4
    for state, mass in (LEVELS[0], rest - upper), (Fraction(4), upper):
        masses[state] = masses.get(state, 0) + mass
    return masses


def neighbour(chance, masses, escape):
    """Some or all of one atom moves to both sides, or moves down while its mean escapes."""
    middle = chance.choice([state for state in masses if STATES[0] < state < STATES[-1]])
    low = chance.choice([state for state in STATES if state < middle][-3:])
    high = chance.choice([state for state in STATES if state > middle][:3])
    moving = masses[middle] * chance.choice([1, Fraction(1, 2), 0])
    upper = moving * (middle - low) / (high - low)
    if chance.random() < 0.3:
        upper, escape = 0, escape + moving * (middle - low)
    masses = dict(masses)
    for state, step in (low, moving - upper), (middle, -moving), (high, upper):
        masses[state] = masses.get(state, 0) + step
    return {state: mass for state, mass in masses.items() if mass}, escape


def neighbours(chance):
    """Witnesses that together only just fit, so that a quote left unpriced changes the verdict."""
    chain = [(spread_out(chance), 0)]
    for _ in range(chance.randint(1, 3)):
        chain.append(neighbour(chance, *chain[-1]))
    written = [x.witness(*masses.items(), escape=escape) for masses, escape in chain]
    laws, anchor = list(map(witnesses.read_witness, written)), written[0]
    if chance.random() < 0.5:  # Prices then fall from one witness to the next.
        written.reverse()

    strikes = chance.choices(LEVELS[1:], k=5)
    quotes = [x.texts([chance.choice(["put", "call"]), strike, 0, 0]) for strike in strikes]
    data = {"forward": str(FORWARD), "discount": "1", "quotes": quotes}
    prices = [[law.mean(payoff) for law in laws] for payoff in Problem(data).payoffs]
    if chance.random() < 0.5:
        for index, of_quote in enumerate(prices):
            data = with_prices(data, index, min(of_quote), max(of_quote))
        moving = max(range(len(quotes)), key=lambda index: len(set(prices[index])))
        tight = [f"problem.quotes.{moving}.{side}" for side in "23"]
    else:
        for index, of_quote in enumerate(prices):
            bid = chance.choice(of_quote) * chance.choice([1, 1, Fraction(9, 10), Fraction(8, 7)])
            data = with_prices(data, index, bid, bid + chance.choice([0, size(chance) / 99]))
        data["weights"] = [str(size(chance)) for _ in quotes]
        data["budget"] = str(max(witnesses.missed(Problem(data), law) for law in laws) / FORWARD)
        anchor, tight = None, ["problem.budget"]

    claims = [x.span(CASH, lower={"reached": "1"})] * len(written)
    steps = [{"lower": {"witness": index}} for index in range(len(written))]
    return and_a_hair_off(x.certificate(data, claims, steps, written, anchor), tight)
