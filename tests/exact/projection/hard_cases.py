"""Small synthetic problems that aim at ties, locked quotes, forced atoms and empty tails."""

import random
from fractions import Fraction

from tailproof._exact.problem import pose
from tailproof._exact.quotes import CrossSection

FORWARD = 10


def hard_problem(seed, *, budgets=(None, None, None, 0), most=7):
    """Quotes round the prices of a law on a coarse lattice, which may itself be only a limit."""
    rng = random.Random(seed)
    level = rng.randint(1, 9)
    atoms = _limit_law(rng, level)
    reach = rng.choice([level, 12, 16, 25])
    spreads = rng.choice([[0], [0, 0, 0, 1], [0, 1, 2, 8], [1, 3]])
    strikes = [rng.choice([level, rng.randint(1, reach)]) for _ in range(rng.randint(0, 1))]
    strikes += [rng.randint(1, reach) for _ in range(rng.randint(0, most - 1))]
    quotes = [_quote(rng, atoms, strike, spreads) for strike in strikes]
    cap = rng.choice([None, None, None, "1.1", "1.25", "1.5", 2, 3])
    threshold = Fraction(level, FORWARD) + rng.choice([0, 0, 0, Fraction(1, 30)])
    section = CrossSection(quotes, FORWARD)
    return pose(section, threshold, budget=rng.choice(budgets), support_cap=cap)


def _limit_law(rng, level):
    """Atoms whose mean is at most the forward. Whatever it falls short by has escaped."""
    states = [rng.choice([level, rng.randint(0, 20)]) for _ in range(rng.randint(1, 4))]
    atoms = [(state, Fraction(1, len(states))) for state in states]
    mean = Fraction(sum(states), len(states))
    if mean > FORWARD:
        return [(0, 1 - FORWARD / mean), *((x, mass * FORWARD / mean) for x, mass in atoms)]
    if rng.random() < 0.5:
        far = rng.randint(11, 25)
        share = (FORWARD - mean) / (far - mean)
        return [(far, share), *((x, mass * (1 - share)) for x, mass in atoms)]
    return atoms


def _quote(rng, atoms, strike, spreads):
    kind = rng.choice(["put", "call"])
    price = sum(mass * max(strike - state, 0) for state, mass in atoms)
    price += FORWARD - strike if kind == "call" else 0
    price += Fraction(rng.choice([-1, 1]), 4) if rng.random() < 0.04 else 0
    below, above = (Fraction(rng.choice(spreads), 8) for _ in range(2))
    return kind, strike, max(price - below, 0), max(price + above, 0)
