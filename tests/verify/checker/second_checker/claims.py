"""A certificate of version 2, and its claims about distributions."""

from copy import copy
from fractions import Fraction
from math import inf

from . import hedges, reports, witnesses
from .payoffs import CASH, UNDERLYING, read_payoff, read_quantity, read_row, tail, times
from .plane import cross, dot, sides_of
from .problem import Problem
from .shape import counted, entry, keyed, kind_of, listed, need, number, pair, pairs, word


class Proof:
    """What the steps of a certificate share."""

    def __init__(self, problem, value):
        keyed(value, "exclusions witnesses anchor steps")
        self.problem, self.excludes = problem, bool(listed(value["exclusions"]))
        need(problem.budget is None or not self.excludes, "exclusion.budget")
        self.support = hedges.first_support(problem)
        for hedge in hedges.read_hedges(problem, problem.given, value["exclusions"]):
            self.support = hedges.exclude(self.support, hedge)
        self.witnesses = []
        for written in listed(value["witnesses"]):
            self.witnesses.append(witnesses.read_witness(written, self.witnesses))
        self.used = {written["base"] for written in value["witnesses"] if "base" in written}
        self.anchor = None
        if value["anchor"] is not None:
            self.anchor = witnesses.read_witness(value["anchor"])
            need(problem.budget is None, "anchor.present")
            witnesses.fits(problem, self.anchor)
            need(self.anchor.real, "witness.real")

    def named(self, index):
        witness = entry(self.witnesses, index, "witness.index")
        self.used.add(index)
        return witness

    def approached(self, index):
        witnesses.approached(self.problem, self.named(index), self.anchor)
        return self.named(index)

    def real(self, index):
        witnesses.fits(self.problem, self.named(index))
        need(self.named(index).real, "witness.real")
        return self.named(index)


def verify(top):
    """The claims, once they are all proved."""
    proof = Proof(Problem(top["problem"]), top["proof"])
    claims = [top["claim"]]
    if type(top["claim"]) is dict and top["claim"].get("kind") == "list":
        claims = listed(keyed(top["claim"], "kind claims")["claims"])
        need(claims)
    steps, proved = counted(top["proof"]["steps"], len(claims)), []
    for claim, step in zip(claims, steps, strict=True):
        kind = kind_of(claim, " ".join([*PROVERS, *reports.COMPARISONS]))
        if kind in PROVERS:
            proved.append((claim, PROVERS[kind](proof, claim, step)))
        else:
            reports.COMPARISONS[kind](proved, claim, step)
            proved.append((claim, {}))
    need(len(proof.used) == len(proof.witnesses), "claim.evidence")
    return claims


# Each prover returns the figures that it proves, as intervals by name.


def prove_range(proof, claim, step):
    keyed(claim, "kind quantity", "lower upper")
    ends = [end for end in ("lower", "upper") if end in claim]
    need(ends)
    keyed(step, " ".join(ends))
    quantity = read_quantity(claim["quantity"])
    figures = {end: prove_end(proof, quantity, end, claim[end], step[end]) for end in ends}
    return {end: figure for end, figure in figures.items() if figure}


def prove_end(proof, quantity, end, stated, step):
    problem, sign = proof.problem, 1 if end == "upper" else -1
    if stated == "infinite":
        witness = proof.approached(keyed(step, "witness")["witness"])
        need(quantity.kind == "mean" and witness.escape > 0, "bound.infinite")
        *_, square, cube = tail(quantity.payoff)
        need(sign * (cube or square) > 0, "bound.infinite")
        return [sign * inf] * 2
    if type(stated) is not dict:
        stated = {"bound": stated, "reached": stated}
    need(keyed(stated, "", "bound reached"))
    keys = hedges.bound_keys(quantity, end) if "bound" in stated else ""
    keyed(step, keys + " witness" * ("reached" in stated))
    bound = sign * inf
    if "bound" in stated:
        bound = number(stated["bound"])
        hedges.bound(problem, proof.support, problem.given, quantity, end, bound, step)
    if "reached" not in stated:
        return None
    reached = number(stated["reached"])
    lowest_tail = quantity.side == end and problem.budget is None
    read = proof.real if quantity.kind == "quantile" or lowest_tail else proof.approached
    found = witnesses.values(problem, read(step["witness"]), quantity)
    need(found, "bound.value")
    need(sign * reached <= max(sign * value for value in found) <= sign * bound, "bound.value")
    return sorted([reached, bound])


def prove_region(proof, claim, step):
    keyed(claim, "kind payoffs vertices", "per inner")
    keyed(step, "hedges witnesses")
    g, h = map(read_payoff, listed(claim["payoffs"], 2))
    per = read_payoff(claim["per"]) if "per" in claim else CASH
    inner = pairs(claim.get("inner", claim["vertices"]))
    need(inner, "polygon.empty")
    sides = sides_of(pairs(claim["vertices"]))
    written = counted(step["hedges"], len(sides))
    held = hedges.read_hedges(proof.problem, proof.problem.given, written, "target")
    for hedge, text, (normal, point) in zip(held, written, sides, strict=True):
        a, b = pair(text["target"])
        need(cross((a, b), normal) == 0 and dot((a, b), normal) > 0, "hedge.target")
        target, ceiling = times(a, g) + times(b, h), dot((a, b), point)
        if "per" in claim:
            target, ceiling = target + times(-ceiling, per), 0
        hedges.dominates(proof.support, hedge, target, ceiling)
    for index, (x, y) in zip(counted(step["witnesses"], len(inner)), inner, strict=True):
        first, second, weight = map(proof.approached(index).mean, (g, h, per))
        need(weight > 0 and (first, second) == (x * weight, y * weight), "witness.point")
    return {}


def prove_scenario(proof, claim, step):
    keyed(claim, "kind rows verdict", "reported")
    word(claim.get("reported", "possible"), "possible impossible")
    verdict = word(claim["verdict"], "possible impossible limit")
    problem, rows = proof.problem, list(map(read_row, listed(claim["rows"])))
    if verdict == "impossible" and type(step) is dict and "row" in step:
        prove_row_out_of_reach(proof, rows, step)
        return {}
    keyed(step, {"possible": "witness", "impossible": "hedges", "limit": "hedges witness"}[verdict])
    need(verdict != "limit" or all(row.quantity.kind == "mean" for row in rows), "scenario.limit")
    if "witness" in step:
        witness = (proof.real if verdict == "possible" else proof.approached)(step["witness"])
        need(all(witnesses.meets(problem, witness, row) for row in rows), "witness.point")
    if "hedges" in step:
        hedges.refute(problem, proof.support, problem.given + rows, step["hedges"])
    return {}


def prove_row_out_of_reach(proof, rows, step):
    row = entry(rows, step["row"], "scenario.bound")
    end = word(step.get("end"), "lower upper")
    keyed(step, "row end bound " + hedges.bound_keys(row.quantity, end))
    bound = number(step["bound"])
    if end == "upper":
        need(row.low is not None and bound < row.low, "scenario.bound")
    else:
        need(row.high is not None and bound > row.high, "scenario.bound")
    held = proof.problem.given + rows
    hedges.bound(proof.problem, proof.support, held, row.quantity, end, bound, step)


def prove_arbitrage(proof, claim, step):
    profit = number(keyed(claim, "kind profit")["profit"])
    written = counted(keyed(step, "hedges")["hedges"], 1)
    hedge = hedges.refute(proof.problem, proof.support, proof.problem.given, written)
    need(profit == -hedge.cost, "arbitrage.claim")
    return {}


def plain_value(proof, claim, step):
    """The value of a margin or a slack, which are about the quotes alone."""
    keyed(step, "hedges witness")
    problem = proof.problem
    need(problem.budget is None and not problem.given and not proof.excludes, "claim.evidence")
    return number(keyed(claim, "kind value")["value"])


def prove_margin(proof, claim, step):
    value, problem = plain_value(proof, claim, step), proof.problem
    spreads = [ask - bid for bid, ask in zip(problem.bids, problem.asks, strict=True)]
    most = Fraction(1, 2) if all(spreads) else 0
    need(0 <= value <= most, "margin.range")
    for bid, price, ask in witnesses.prices(problem, proof.named(step["witness"])):
        need(min(price - bid, ask - price) >= value * (ask - bid), "margin.room")
    for hedge in hedges.read_hedges(problem, [], counted(step["hedges"], value < most)):
        hedges.dominates(proof.support, hedge, [])
        spread = sum(abs(size) * spreads[index] for index, size in hedge.positions.items())
        need(spread > 0 and hedge.cost <= value * spread, "margin.most")
    return {"value": [value, value]}


def prove_slack(proof, claim, step):
    value, problem = plain_value(proof, claim, step), copy(proof.problem)
    need(value >= 0, "slack.range")
    problem.budget = value
    witnesses.fits(problem, proof.named(step["witness"]))
    for hedge in hedges.read_hedges(problem, [], counted(step["hedges"], value > 0)):
        hedges.dominates(proof.support, hedge, [])
        need(hedge.leverage > 0 and hedge.cost <= 0, "slack.least")
    return {"value": [value, value]}


def prove_repair(proof, claim, step):
    keyed(claim, "kind payoff portfolio price cost")
    problem, payoff = proof.problem, read_payoff(claim["payoff"])
    price, cost = number(claim["price"]), number(claim["cost"])
    keyed(step, "cash forward" + " witness" * (price > 0))
    cash, forward = number(step["cash"]), number(step["forward"])
    portfolio = hedges.read_hedge(problem, [], keyed(claim["portfolio"], "cash forward positions"))
    need(cash >= 0 and forward >= 0 and cash + forward * problem.forward == price, "repair.price")
    need(portfolio.cost + price == cost, "repair.price")
    left_to_cover = payoff + times(-cash, CASH) + times(-forward, UNDERLYING)
    hedges.dominates(hedges.first_support(problem), portfolio, left_to_cover)
    if price > 0:
        witness = proof.named(step["witness"])
        witnesses.signed_and_capped(problem, witness)
        need(witness.mean(CASH) <= 1, "repair.least")
        need(witness.mean(UNDERLYING) <= problem.forward, "repair.least")
        need(witness.mean(payoff + times(-1, portfolio.payoff)) == price, "repair.least")
    return {"price": [price, price], "cost": [cost, cost]}


PROVERS = {
    "range": prove_range,
    "region": prove_region,
    "scenario": prove_scenario,
    "arbitrage": prove_arbitrage,
    "margin": prove_margin,
    "slack": prove_slack,
    "repair": prove_repair,
}
