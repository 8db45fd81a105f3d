"""Certificates whose witnesses only just fit."""

from fractions import Fraction

from tests.verify.checker import examples_v2 as x
from tests.verify.checker.documents import changed
from tests.verify.checker.second_checker import hedges, payoffs, witnesses
from tests.verify.checker.second_checker.problem import Problem

from .hedged import draw_hedge
from .parts import (
    ENDS,
    FORWARD,
    LEVELS,
    and_a_hair_off,
    draw_payoff,
    draw_problem,
    draw_quantity,
    size,
)


def draw_witness(chance, *, limits, escape=0):
    """A mixture of two-point laws, with mass 1 and the forward as its mean."""
    mean, terms = FORWARD - escape, {"atoms": {}, "below": {}, "above": {}}
    shares = [size(chance) for _ in range(chance.randint(1, 3))]
    states = [*LEVELS, size(chance) / 2]
    for share in shares:
        low = chance.choice([state for state in states if state < mean])
        high = chance.choice([state for state in states if state >= mean])
        upper = (mean - low) / (high - low)
        for state, mass in (low, 1 - upper), (high, upper):
            where = chance.choice(list(terms)) if limits and chance.random() < 0.5 else "atoms"
            terms[where][state] = terms[where].get(state, 0) + mass * share / sum(shares)
    listed = {key: list(masses.items()) for key, masses in terms.items()}
    return x.witness(*listed.pop("atoms"), escape=escape, **listed)


def with_prices(data, index, bid, ask):
    """The problem with these undiscounted prices for one quote."""
    discount = Fraction(data["discount"])
    return changed(
        data, {f"quotes.{index}.2": str(bid * discount), f"quotes.{index}.3": str(ask * discount)}
    )


def draw_fit(chance):
    """A problem that a witness and its anchor only just fit, and the paths of what is tight."""
    data = draw_problem(chance)
    escape = 0 if "support_cap" in data else chance.choice([0, 0, Fraction(2, 3)])
    witness = draw_witness(chance, limits=chance.random() < 0.6, escape=escape)
    anchor = None if "budget" in data else draw_witness(chance, limits=False)
    laws = [witnesses.read_witness(law) for law in (witness, anchor) if law]
    problem = Problem(data)
    if anchor is None:
        data["budget"] = str(witnesses.missed(problem, laws[0]) / FORWARD)
        tight = ["problem.budget"]
    else:
        for index, payoff in enumerate(problem.payoffs):
            prices = [law.mean(payoff) for law in laws]
            data = with_prices(data, index, min(prices), max(prices))
        tight = [f"problem.quotes.{chance.randrange(len(problem.payoffs))}.{chance.choice('23')}"]
    if chance.random() < 0.4:
        legs = draw_payoff(chance, chance.choice([1, 1, 2]))
        means = [law.mean(payoffs.read_payoff(legs)) for law in laws]
        data["given"] = [x.row(x.mean(*legs), min(means), max(means))]
        tight.append(f"problem.given.0.{chance.choice(['low', 'high'])}")
    return data, witness, anchor, tight


def reached(chance):
    """That a quantity reaches just the value that a witness gives it."""
    data, witness, anchor, tight = draw_fit(chance)
    written, end = draw_quantity(chance, 3), chance.choice(list(ENDS))
    law, quantity = witnesses.read_witness(witness), payoffs.read_quantity(written)
    least, most = witnesses.values(Problem(data), law, quantity) or (0, 0)
    claim = x.span(written, **{end: {"reached": str(least if end == "lower" else most)}})
    document = x.certificate(data, claim, {end: {"witness": 0}}, [witness], anchor)
    return and_a_hair_off(document, [f"claim.{end}.reached", *tight])


def region(chance):
    """A rectangle that four hedges prove, around the point of a witness."""
    data, witness, anchor, _ = draw_fit(chance)
    problem, law = Problem(data), witnesses.read_witness(witness)
    written = [draw_payoff(chance, 3 if problem.cap else 1) for _ in range(2)]
    first, second = map(payoffs.read_payoff, written)
    support, held, costs = hedges.first_support(problem), [], []
    for normal in (0, -1), (1, 0), (0, 1), (-1, 0):
        multiple = size(chance)
        a, b = (multiple * part for part in normal)
        target = payoffs.times(a, first) + payoffs.times(b, second)
        hedge = draw_hedge(chance, problem, problem.given, support, target)
        costs.append(hedges.read_hedge(problem, problem.given, hedge).cost / multiple)
        held.append(hedge | {"target": x.texts([a, b])})
    bottom, right, top, left = -costs[0], costs[1], costs[2], -costs[3]
    claim = {
        "kind": "region",
        "payoffs": written,
        "vertices": x.texts([(left, bottom), (right, bottom), (right, top), (left, top)]),
        "inner": x.texts([(law.mean(first), law.mean(second))]),
    }
    document = x.certificate(data, claim, {"hedges": held, "witnesses": [0]}, [witness], anchor)
    cash = f"proof.steps.0.hedges.{chance.randrange(4)}.cash"
    return and_a_hair_off(document, [cash, f"claim.inner.0.{chance.randrange(2)}"])


def margin_or_slack(chance):
    """The last two quotes are of one option. They overlap by the margin, or part by the slack."""
    data = {key: value for key, value in draw_problem(chance).items() if key != "budget"}
    count, witness = len(data["quotes"]), draw_witness(chance, limits=False)
    data["quotes"] += [["put", "4", "0", "0"]] * 2  # It is worth at least 10/7.
    if "weights" in data:
        data["weights"] += x.texts(sorted([size(chance), size(chance)], reverse=True))
    problem, law = Problem(data), witnesses.read_witness(witness)
    prices = [law.mean(payoff) for payoff in problem.payoffs]
    for index, price in enumerate(prices[:count]):
        data = with_prices(data, index, 0, 2 * price or 1)
    kind, price, gap = chance.choice(["margin", "slack"]), prices[-1], size(chance) / 25
    if kind == "margin":
        value, spread = size(chance) / 25, size(chance) / 12
        data = with_prices(data, count, price - (1 - value) * gap, price + value * gap)
        data = with_prices(data, count + 1, price - value * spread, price + (1 - value) * spread)
    else:
        value = problem.weights[-1] * gap / FORWARD
        data = with_prices(data, count, 0, price)
        data = with_prices(data, count + 1, price + gap, price + 1)
    amount = size(chance)
    positions = chance.sample([[count, str(amount)], [count + 1, str(-amount)]], 2)
    step = x.end(0, x.hedge() | {"positions": positions})
    document = x.certificate(data, {"kind": kind, "value": str(value)}, step, [witness])
    return and_a_hair_off(document, ["claim.value", "proof.steps.0.hedges.0.cash"])
