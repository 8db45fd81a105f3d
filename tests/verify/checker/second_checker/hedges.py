"""Hedges, domination, exclusions and bounds."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from .payoffs import CASH, UNDERLYING, Quantity, Row, derivative, leg, pays, polynomial, times
from .shape import counted, entry, integer, keyed, listed, need, number, numbers, pairs

ZERO = Fraction(0)


@dataclass(frozen=True)
class Hedge:
    payoff: list
    positions: dict
    cuts: list
    leverage: Fraction
    cost: Fraction


def holding(problem, rows, written):
    """What an entry of a hedge's `rows` pays, and its price."""
    index, size, *strike = listed(written, 2, 3)
    size, strike = number(size), list(map(number, strike))
    row = entry(rows, index, "hedge.rows")
    quantity, share = row.quantity, row.quantity.share
    need(size != 0 and bool(strike) == (quantity.kind == "tail_mean"), "hedge.rows")
    if quantity.kind == "tail_mean":
        end = row.high if quantity.side == "lower" else row.low
        need(size < 0, "hedge.rows")
    elif quantity.kind == "quantile":
        end = row.low if size > 0 else row.high
    else:
        end = row.high if size > 0 else row.low
    need(end is not None, "hedge.rows")
    if quantity.kind == "mean":
        unit, price = quantity.payoff, end
    elif quantity.kind == "ratio":
        unit, price = quantity.payoff + times(-end, quantity.per), 0
    elif quantity.kind == "quantile":
        unit, price = leg("below" if size > 0 else "at_or_below", end), share
    else:
        if quantity.side == "upper":
            share, end = 1 - share, (problem.forward - share * end) / (1 - share)
        unit, price = leg("put", strike[0]), share * (strike[0] - end)
    return times(size, unit), size * price


def read_positions(problem, value):
    written = [listed(position, 2) for position in listed(value)]
    positions = {integer(index): number(size) for index, size in written}
    need(len(positions) == len(written), "hedge.positions")
    need(all(0 <= index < len(problem.strikes) for index in positions), "hedge.positions")
    return positions


def read_hedge(problem, rows, value, before=None, extra=""):
    if type(value) is dict and "changes" in value and before is not None:
        keyed(value, f"cash forward changes {extra}", "rows cuts")
        positions = before.positions | read_positions(problem, value["changes"])
        for index, size in value["changes"]:
            if size == "0":
                del positions[index]
    else:
        keyed(value, f"cash forward positions {extra}", "rows cuts")
        positions = read_positions(problem, value["positions"])
    cash, forward = number(value["cash"]), number(value["forward"])
    payoff = times(cash, CASH) + times(forward, UNDERLYING)
    leverage = max((abs(size) / problem.weights[i] for i, size in positions.items()), default=0)
    cost = cash + problem.forward * (forward + (problem.budget or 0) * leverage)
    for index, size in positions.items():
        payoff += times(size, problem.payoffs[index])
        cost += size * (problem.asks if size > 0 else problem.bids)[index]
    for written in listed(value.get("rows", [])):
        held, price = holding(problem, rows, written)
        payoff, cost = payoff + held, cost + price
    cuts = list(map(number, listed(value.get("cuts", []))))
    need(all(cut >= 0 for cut in cuts), "hedge.cuts")
    return Hedge(payoff, positions, cuts, leverage, cost)


def read_hedges(problem, rows, value, extra=""):
    hedges = []
    for written in listed(value):
        hedges.append(read_hedge(problem, rows, written, hedges[-1] if hedges else None, extra))
    return hedges


def first_support(problem):
    """A support is a list of parts (u, v): a node if u = v, else a cell. None is infinity."""
    nodes = [(ZERO, ZERO)] + ([] if problem.cap is None else [(problem.cap, problem.cap)])
    return [*nodes, (ZERO, problem.cap)]


def split(support, nodes):
    for u, v in support:
        inside = sorted(x for x in set(nodes) if u < x and (v is None or x < v))
        yield from ((x, x) for x in inside)
        yield from pairwise([u, *inside, v])


def control_values(surplus, u, v):
    """Each control value of a node or a cell, with the rule that holds it."""
    if u == v:
        return [("hedge.state", pays(surplus, u))]
    cubic = polynomial(surplus, u, 1)
    start = derivative(cubic, 0, u)
    if v is None:
        return [("hedge.jump", start)] + [
            ("hedge.tail", derivative(cubic, n, u)) for n in (1, 2, 3)
        ]
    end, third = derivative(cubic, 0, v), (v - u) / 3
    return [
        ("hedge.jump", start),
        ("hedge.jump", end),
        ("hedge.cell", start + third * derivative(cubic, 1, u)),
        ("hedge.cell", end - third * derivative(cubic, 1, v)),
    ]


def controls(support, hedge, target):
    surplus = hedge.payoff + times(-1, target)
    nodes = [level for _, level, _, _ in surplus] + hedge.cuts
    return {part: control_values(surplus, *part) for part in split(support, nodes)}


def dominates(support, hedge, target, ceiling=None):
    found = controls(support, hedge, target)
    failed = {rule for values in found.values() for rule, value in values if value < 0}
    for rule in ("hedge.state", "hedge.jump", "hedge.cell", "hedge.tail"):
        need(rule not in failed, rule)
    need(ceiling is None or hedge.cost <= ceiling, "hedge.cost")
    return found


def exclude(support, hedge):
    found = dominates(support, hedge, [])
    need(hedge.cost <= 0, "exclusion.cost")
    left = [part for part, values in found.items() if all(value == 0 for _, value in values)]
    need(len(left) < len(found), "exclusion.effect")
    return left


def refute(problem, support, rows, value):
    hedges = read_hedges(problem, rows, value)
    need(hedges, "claim.evidence")
    for hedge in hedges[:-1]:
        support = exclude(support, hedge)
    dominates(support, hedges[-1], [])
    need(hedges[-1].cost < 0, "hedge.profit")
    return hedges[-1]


def tail_terms(problem, quantity, end, value):
    """The share, end and value of the lower tail mean that stand for these."""
    share = quantity.share
    if quantity.side == "lower":
        return share, end, value
    other = "lower" if end == "upper" else "upper"
    return 1 - share, other, (problem.forward - share * value) / (1 - share)


def bound_keys(quantity, end):
    if quantity.kind != "tail_mean":
        return "hedges"
    return "hedges puts" if quantity.side == end else "hedges pieces"


def bound(problem, support, rows, quantity, end, value, step):
    sign = 1 if end == "upper" else -1
    if quantity.kind == "quantile":
        if end == "upper":
            row = Row(Quantity("mean", leg("at_or_below", value)), None, quantity.share)
        else:
            row = Row(Quantity("mean", leg("below", value)), quantity.share, None)
        refute(problem, support, [*rows, row], step["hedges"])
        return
    if quantity.kind == "mean":
        goals = [(times(sign, quantity.payoff), sign * value)]
    elif quantity.kind == "ratio":
        goals = [(times(sign, quantity.payoff + times(-value, quantity.per)), 0)]
    else:
        share, end, value = tail_terms(problem, quantity, end, value)
        if end == "lower":
            goals = [goal_of_puts(share, value, step["puts"])]
        else:
            goals = goals_of_pieces(problem.forward, share, value, step["pieces"])
    hedges = read_hedges(problem, rows, counted(step["hedges"], len(goals)))
    for hedge, goal in zip(hedges, goals, strict=True):
        dominates(support, hedge, *goal)


def goal_of_puts(share, value, written):
    puts = pairs(written)
    need(all(k >= 0 and mu >= 0 for k, mu in puts), "tail.puts")
    need(sum(mu for _, mu in puts) == 1, "tail.puts")
    return [("put", k, mu, 0) for k, mu in puts], share * (sum(k * mu for k, mu in puts) - value)


def goals_of_pieces(forward, share, value, written):
    goals, reach = [], value
    for u, w, tau in [numbers(piece, 3) for piece in listed(written)]:
        need(0 <= u < w and 0 <= tau <= 1 and u <= reach, "tail.pieces")
        reach = w
        theta = [("at_or_below", u, 1 - tau, 0), ("at_or_below", w, tau, 0)]
        theta_times_s = [(kind, level, amount, 1) for kind, level, amount, _ in theta]
        goals += [(theta_times_s + times(-e, theta), share * (value - e)) for e in (u, w)]
    need(reach - (reach - forward) / share <= value, "tail.pieces")
    return goals
