"""Certificates whose hedges have no cash to spare."""

from fractions import Fraction

from tests.verify.checker import documents
from tests.verify.checker import examples_v2 as x
from tests.verify.checker.second_checker import hedges, payoffs, version1
from tests.verify.checker.second_checker.problem import Problem

from .parts import (
    ENDS,
    FORWARD,
    HAIR,
    LEVELS,
    and_a_hair_off,
    draw_payoff,
    draw_problem,
    draw_quantity,
    moved,
    signed,
    size,
    some,
)

# A row about no payoff at all. Holding it moves a hedge's cost, and nothing else.
FEE = x.row(x.mean(), 1, 1)


def draw_positions(chance, count):
    return [[index, str(signed(chance))] for index in some(chance, range(count), count)]


def draw_holding(chance, index, row):
    if row.quantity.kind == "tail_mean":
        return [index, str(-size(chance)), str(chance.choice(LEVELS))]
    return [index, str(signed(chance))]


def tightest(problem, rows, support, hedge, target):
    """The hedge with just the forward, and then just the cash, that it needs to dominate."""
    for key in "forward", "cash":
        found = hedges.controls(support, hedges.read_hedge(problem, rows, hedge), target)
        if key == "forward":
            values = [controls[1][1] for (_, stop), controls in found.items() if stop is None]
        else:
            listed = [control for controls in found.values() for control in controls]
            values = [value for rule, value in listed if rule != "hedge.tail"]
        hedge = hedge | {key: str(Fraction(hedge[key]) - min(values, default=0))}
    return hedge


def draw_hedge(chance, problem, rows, support, target):
    held = [
        draw_holding(chance, index, rows[index])
        for index in some(chance, range(len(rows)), 2)
        if None not in (rows[index].low, rows[index].high)
    ]
    cuts = [size(chance) for _ in range(chance.randrange(3))]
    hedge = x.hedge(0, signed(chance), cuts=cuts)
    hedge |= {"positions": draw_positions(chance, len(problem.strikes)), "rows": held}
    return tightest(problem, rows, support, hedge, target)


def costing(problem, rows, hedge, cost):
    """The hedge with as much of the fee, which is row 0, as gives it this cost."""
    fee = cost - hedges.read_hedge(problem, rows, hedge).cost
    return hedge | {"rows": hedge.get("rows", []) + [[0, str(fee)]] * bool(fee)}


def draw_exclusion(chance, problem, rows, support):
    """An option bought for nothing, and the support that it leaves."""
    bought = [[chance.randrange(len(problem.strikes)), str(size(chance))]]
    hedge = x.hedge(cuts=[size(chance)]) | {"positions": bought}
    hedge = costing(problem, rows, hedge, 0)
    return hedge, hedges.exclude(support, hedges.read_hedge(problem, rows, hedge))


def draw_row(chance, quantity):
    low = chance.choice(LEVELS) - chance.choice([0, 0, 1])
    return x.row(quantity, low, low + chance.choice([0, size(chance)]))


def draw_setting(chance):
    """A problem with given rows, perhaps with an exclusion, and the support that is left."""
    data = draw_problem(chance)
    data["given"] = [FEE, draw_row(chance, x.mean(*draw_payoff(chance, 1)))]
    problem, exclusions = Problem(data), []
    support = hedges.first_support(problem)
    if problem.budget is None and chance.random() < 0.5:
        hedge, support = draw_exclusion(chance, problem, problem.given, support)
        exclusions.append(hedge)
    return data, problem, exclusions, support


def draw_tail_goals(chance, problem, quantity, end, value):
    """The targets and ceilings of a bound on a tail mean, and the key that states them."""
    share, end, value = hedges.tail_terms(problem, quantity, end, value)
    if end == "lower":
        weight = size(chance) / 12
        puts = x.texts([(chance.choice(LEVELS), weight), (size(chance), 1 - weight)])
        return [hedges.goal_of_puts(share, value, puts)], {"puts": puts}
    last = max(value + 1, (problem.forward - share * value) / (1 - share))
    middle = (value + 2 * last) / 3
    ends = [(value, middle), (middle, last)]
    pieces = x.texts([(start, stop, size(chance) / 12) for start, stop in ends])
    return hedges.goals_of_pieces(problem.forward, share, value, pieces), {"pieces": pieces}


def bound(chance):
    """A bound on any quantity. Each hedge has no cash to spare, and costs just its ceiling."""
    data, problem, exclusions, support = draw_setting(chance)
    written = draw_quantity(chance, 3 if problem.cap else chance.choice([1, 1, 3]))
    quantity, rows, more = payoffs.read_quantity(written), problem.given, {}
    (end, sign), value = chance.choice(list(ENDS.items())), size(chance)
    if quantity.kind == "tail_mean":
        goals, more = draw_tail_goals(chance, problem, quantity, end, value)
    elif quantity.kind == "quantile":
        goals = [([], -HAIR)]
    elif quantity.kind == "ratio":
        goals = [(payoffs.times(sign, quantity.payoff + payoffs.times(-value, quantity.per)), 0)]
    else:
        goals = [(payoffs.times(sign, quantity.payoff), sign * value)]
    held = [
        costing(problem, rows, draw_hedge(chance, problem, rows, support, target), ceiling)
        for target, ceiling in goals
    ]
    claim = x.span(written, **{end: {"bound": str(value)}})
    document = x.certificate(data, claim, {end: {"hedges": held, **more}}, exclusions=exclusions)
    hedge = f"proof.steps.0.{end}.hedges.{chance.randrange(len(held))}"
    return and_a_hair_off(document, [f"{hedge}.cash", f"{hedge}.forward"])


def refutation(chance):
    """An impossible scenario, whose last hedge holds rows of any kind and gains a hair."""
    data, problem, exclusions, support = draw_setting(chance)
    degree = 3 if problem.cap else 1
    written = [draw_row(chance, draw_quantity(chance, degree)) for _ in range(2)]
    rows, held = problem.given + list(map(payoffs.read_row, written)), []
    if chance.random() < 0.3:
        hedge, support = draw_exclusion(chance, problem, rows, support)
        held.append(hedge)
    held.append(costing(problem, rows, draw_hedge(chance, problem, rows, support, []), -HAIR))
    claim = x.scenario("impossible", *written)
    document = x.certificate(data, claim, {"hedges": held}, exclusions=exclusions)
    return and_a_hair_off(document, [f"proof.steps.0.hedges.{len(held) - 1}.cash"])


def crash_refutation(chance):
    """In version 1, a point that is a hair outside its hedge's half-plane."""
    data = draw_problem(chance) | {"threshold": str(chance.choice(LEVELS[1:4]) / FORWARD)}
    market = version1.Market(data)
    target, positions = (signed(chance), signed(chance)), draw_positions(chance, len(market.quotes))
    hedge = documents.hedge(target, 0, signed(chance), positions)
    if market.cap is None:
        slope = market.surplus(version1.read_hedge(hedge), version1.INFINITY)
        hedge = moved(hedge, "forward", -slope)
    states = [state for state in market.states if state != version1.INFINITY]
    hedge["cash"] = str(-min(market.surplus(version1.read_hedge(hedge), at) for at in states))
    probability = (market.cost(version1.read_hedge(hedge)) + HAIR - target[1]) / target[0]
    status = "relaxed" if "budget" in data else "sharp"
    claim = documents.scenario("impossible", probability, 1, status)
    document = documents.certificate(data, claim, [hedge])
    return and_a_hair_off(document, ["proof.hedges.0.cash", "proof.hedges.0.forward"])
