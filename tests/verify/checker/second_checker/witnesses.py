"""Witnesses, the values that they give, and the anchor."""

from dataclasses import dataclass
from fractions import Fraction

from .payoffs import CASH, UNDERLYING, degree, leg, pays, tail
from .shape import entry, keyed, listed, need, number, pair, pairs


@dataclass(frozen=True)
class Witness:
    atoms: dict  # The text of a state, to the text of its mass.
    masses: list  # (state, side, mass), where the side is -1 just below and 1 just above.
    escape: Fraction

    @property
    def real(self):
        return self.escape == 0 and all(mass == 0 for _, side, mass in self.masses if side)

    def mean(self, payoff):
        _, slope, *curves = tail(payoff)
        need(self.escape == 0 or not any(curves), "witness.escape")
        held = sum(mass * pays(payoff, x, side) for x, side, mass in self.masses)
        return held + self.escape * slope


def read_witness(value, earlier=None):
    keyed(value, "atoms", "below above escape" + ("" if earlier is None else " base"))
    count = len(pairs(value["atoms"]))
    atoms = dict(value["atoms"])
    need(len(atoms) == count)
    if "base" in value:
        removed = [state for state, mass in atoms.items() if mass == "0"]
        atoms = entry(earlier, value["base"], "witness.index").atoms | atoms
        for state in removed:
            del atoms[state]
    masses = [(number(x), 0, number(mass)) for x, mass in atoms.items()]
    for key, side in [("below", -1), ("above", 1)]:
        masses += [(x, side, mass) for x, mass in map(pair, listed(value.get(key, [])))]
    return Witness(atoms, masses, number(value.get("escape", "0")))


def values(problem, witness, quantity):
    """The least and the most value of a quantity, or None if it has none."""
    if quantity.kind == "mean":
        return [witness.mean(quantity.payoff)] * 2
    if quantity.kind == "ratio":
        top, bottom = witness.mean(quantity.payoff), witness.mean(quantity.per)
        return [top / bottom] * 2 if bottom > 0 else None
    states, share = [x for x, _, _ in witness.masses], quantity.share
    if quantity.kind == "quantile":
        found = [
            x
            for x in states
            if witness.mean(leg("below", x)) <= share <= witness.mean(leg("at_or_below", x))
        ]
        return [min(found), max(found)] if found else None
    lowest = share if quantity.side == "lower" else 1 - share
    value = max(k - witness.mean(leg("put", k)) / lowest for k in states)
    return [value if quantity.side == "lower" else (problem.forward - lowest * value) / share] * 2


def meets(problem, witness, row):
    found = values(problem, witness, row.quantity)
    if found is None:
        return False
    return (row.low is None or found[1] >= row.low) and (row.high is None or found[0] <= row.high)


def signed_and_capped(problem, witness):
    need(witness.escape >= 0, "witness.sign")
    for x, side, mass in witness.masses:
        need((x, side) >= (0, 0) and mass >= 0, "witness.sign")
    if problem.cap is not None:
        need(witness.escape == 0, "witness.cap")
        need(all((x, side) <= (problem.cap, 0) for x, side, _ in witness.masses), "witness.cap")


def prices(problem, witness):
    """Each quote's bid, price and ask, once the sign, cap, mass and mean rules hold."""
    signed_and_capped(problem, witness)
    need(witness.mean(CASH) == 1, "witness.mass")
    need(witness.mean(UNDERLYING) == problem.forward, "witness.mean")
    return list(zip(problem.bids, map(witness.mean, problem.payoffs), problem.asks, strict=True))


def missed(problem, witness):
    """The weighted sum of the misses."""
    misses = [max(bid - price, price - ask, 0) for bid, price, ask in prices(problem, witness)]
    return sum(weight * miss for weight, miss in zip(problem.weights, misses, strict=True))


def fits(problem, witness):
    rule = "witness.quotes" if problem.budget is None else "witness.budget"
    need(missed(problem, witness) <= (problem.budget or 0) * problem.forward, rule)
    for row in problem.given:
        curved = any(degree(*part) > 1 for part in row.quantity.payoff)
        need((witness.real or not curved) and meets(problem, witness, row), "witness.given")


def approached(problem, witness, anchor):
    fits(problem, witness)
    if problem.budget is not None or witness.real:
        return
    need(anchor is not None, "anchor.present")
    carriers = [x for x, side, mass in anchor.masses if side == 0 and mass > 0]
    kinks = problem.strikes
    breaks = [level for row in problem.given for _, level, _, _ in row.quantity.payoff]
    for x, side, mass in witness.masses:
        if side == 1 and mass > 0:
            y = min((y for y in carriers if y > x), default=None)
            need(y is not None and not any(x < k < y for k in kinks), "anchor.above")
            need(not any(x < level <= y for level in breaks), "anchor.above")
        if side == -1 and mass > 0:
            y = max((y for y in carriers if y < x), default=None)
            need(y is not None and not any(y < k < x for k in kinks), "anchor.below")
            need(not any(y <= level < x for level in breaks), "anchor.below")
    if witness.escape > 0:
        need(all(max(carriers) >= k for k in kinks), "anchor.escape")
        need(all(max(carriers) > level for level in breaks), "anchor.escape")
