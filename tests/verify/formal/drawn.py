"""Certificates drawn at random, with no engine. Many are valid, and many miss by one rule.

Their numbers lie on a coarse grid, so that levels, strikes, atoms and the cap often coincide. That
is where two readings of a rule are likeliest to differ. The forward is 4.
"""

from fractions import Fraction

from tailproof._verify import checker
from tests.verify.checker import examples_v2 as x

GRID = range(9)
FAR = 10**6


def payoff(chance, most_degree=1, most_legs=3):
    legs = []
    for _ in range(chance.randint(1, most_legs)):
        kind = chance.choice(list(checker.SHAPES))
        power = chance.randint(0, most_degree - checker.SHAPES[kind].is_option)
        legs.append(x.leg(kind, chance.choice(GRID), chance.choice([-2, -1, 0, 1, 1, 2]), power))
    return legs


def problem(chance):
    """Quotes so wide that any law fits them, so they matter only as kinks."""
    strikes = chance.sample(GRID[1:], chance.randrange(3))
    quotes = [[chance.choice(["put", "call"]), str(k), "0", "9"] for k in strikes]
    data = {"forward": "4", "discount": "1", "quotes": quotes}
    for key, value in ("support_cap", chance.choice(["3/2", "2"])), ("budget", "1/100"):
        if chance.random() < 0.2:
            data[key] = value
    return data


def law(chance, *, limits):
    """Mass 1 and mean 4, on two or three states, perhaps with limit terms."""
    escape = chance.choice([0, 0, 1]) if limits else 0
    mean = 4 - escape
    low, high = chance.randrange(mean), chance.randint(mean + 1, GRID[-1])
    spread = chance.choice([1, Fraction(1, 2)])
    upper = spread * Fraction(mean - low, high - low)
    terms = {"atoms": [], "below": [], "above": []}
    for state, mass in (low, spread - upper), (mean, 1 - spread), (high, upper):
        where = chance.choice(["atoms", *terms]) if limits else "atoms"
        terms[where].append((state, mass))
    return x.witness(*terms.pop("atoms"), escape=escape, **terms)


def quantity(chance):
    share = chance.choice(["1/2", "1/4", "1/3", "3/4"])
    ratio = {"kind": "ratio", "payoff": payoff(chance), "per": payoff(chance)}
    tail = x.tail_mean(share, chance.choice(["lower", "upper"]))
    return chance.choice([x.mean(*payoff(chance, 3)), ratio, x.quantile(share), tail])


def domination(chance):
    """A bound on a cubic, perhaps after excluding where a given payoff is positive."""
    data, exclusions = problem(chance), []
    if chance.random() < 0.5:
        data["given"] = [x.row(x.mean(*payoff(chance, chance.choice([1, 3]), 2)), 0, 0)]
        signs = chance.choices([1, -1], k=chance.choice([1, 1, 2]))
        exclusions = [x.hedge(rows=[(0, sign)], cuts=chance.sample(GRID, 1)) for sign in signs]
    cash, forward = chance.choice([0, 1, 8, 64]), chance.choice([0, 0, 1, 8])
    option = chance.choice([-1, 0, 1]) if data["quotes"] else None
    hedge = x.hedge(cash, forward, option, cuts=chance.sample(GRID, chance.randrange(4)))
    side, bound = chance.choice([("lower", -FAR), ("upper", FAR)])
    claim = x.span(x.mean(*payoff(chance, 3)), **{side: {"bound": str(bound)}})
    return x.certificate(data, claim, {side: {"hedges": [hedge]}}, exclusions=exclusions)


def approach(chance):
    """That a value is reached, or that there is no end, by a witness that may need its anchor."""
    data = problem(chance)
    if chance.random() < 0.5:
        data["given"] = [x.row(x.mean(*payoff(chance, chance.choice([1, 1, 2]))), -FAR, None)]
    anchor = None if "budget" in data else law(chance, limits=False)
    side, witness = chance.choice(["lower", "upper"]), law(chance, limits=chance.random() < 0.8)
    end = "infinite" if chance.random() < 0.2 else {"reached": str(chance.choice(GRID))}
    claim = x.span(quantity(chance), **{side: end})
    return x.certificate(data, claim, {side: {"witness": 0}}, [witness], anchor)


def meeting(chance):
    """That a real law meets a row, often at the row's very end."""
    low = chance.choice(GRID)
    ends = chance.choice([(low, low), (low, None), (None, low), (low + Fraction(1, 2), low + 1)])
    claim = x.scenario("possible", x.row(quantity(chance), *ends))
    return x.certificate(problem(chance), claim, {"witness": 0}, [law(chance, limits=False)])


FAMILIES = domination, approach, meeting
