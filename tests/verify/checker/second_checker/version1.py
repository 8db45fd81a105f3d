"""Version 1, by its own few states, and not as a case of version 2."""

from fractions import Fraction

from .plane import cross, dot, sides_of
from .shape import keyed, listed, need, number, pair

ABOVE, INFINITY = "K+", "infinity"
CLAIM_KEYS = {
    "region": "status vertices",
    "bound": "status digital put lower upper",
    "scenario": "status probability loss verdict",
    "arbitrage": "vertices profit",
    "margin": "value",
    "slack": "value",
}


def read_hedge(value):
    keyed(value, "target cash forward positions")
    positions = [listed(row, 2) for row in listed(value["positions"])]
    need(all(type(index) is int for index, _ in positions))
    positions = [(index, number(size)) for index, size in positions]
    return pair(value["target"]), number(value["cash"]), number(value["forward"]), positions


def read_witness(value):
    keyed(value, "atoms above escape")
    return list(map(pair, listed(value["atoms"]))), number(value["above"]), number(value["escape"])


def read_claim(value):
    need(type(value) is dict and value.get("kind") in list(CLAIM_KEYS))
    claim = dict(keyed(value, "kind " + CLAIM_KEYS[value["kind"]]))
    need(claim.get("status", "sharp") in ("sharp", "relaxed"))
    need(claim.get("verdict", "limit") in ("possible", "impossible", "limit"))
    for key in claim.keys() - {"kind", "status", "verdict"}:
        claim[key] = (
            list(map(pair, listed(claim[key]))) if key == "vertices" else number(claim[key])
        )
    return claim


def read(top):
    proof = keyed(top["proof"], "exclusions hedges witnesses anchor")
    evidence = (
        list(map(read_hedge, listed(proof["exclusions"]))),
        list(map(read_hedge, listed(proof["hedges"]))),
        list(map(read_witness, listed(proof["witnesses"]))),
        None if proof["anchor"] is None else read_witness(proof["anchor"]),
    )
    claim = read_claim(top["claim"])
    return Market(top["problem"]), claim, *evidence


class Market:
    def __init__(self, value):
        keyed(value, "forward discount threshold quotes", "budget support_cap weights labels")
        labels = value.get("labels", {})
        need(type(labels) is dict and all(type(label) is str for label in labels.values()))
        forward, discount = number(value["forward"]), number(value["discount"])
        self.level = number(value["threshold"])
        self.budget = number(value["budget"]) if "budget" in value else None
        self.cap = number(value["support_cap"]) if "support_cap" in value else None
        rows = [listed(row, 4) for row in listed(value["quotes"])]
        need(all(row[0] in ("put", "call") for row in rows))
        rows = [(kind, *map(number, rest)) for kind, *rest in rows]
        strikes = [row[1] for row in rows]
        self.weights = [Fraction(1, len(set(strikes)) * strikes.count(k)) for k in strikes]
        if "weights" in value:
            self.weights = list(map(number, listed(value["weights"], len(rows))))
        need(forward > 0 and discount > 0 and 0 < self.level < 1, "problem")
        need(all(k > 0 and 0 <= bid <= ask for _, k, bid, ask in rows), "problem")
        need(self.budget is None or self.budget >= 0, "problem")
        need(self.cap is None or self.cap > 1, "problem")
        need(all(weight > 0 for weight in self.weights), "problem")
        unit = forward * discount
        self.quotes = [(kind, k / forward, bid / unit, ask / unit) for kind, k, bid, ask in rows]
        nodes = {0, self.level, *(quote[1] for quote in self.quotes)}
        if self.cap is not None:
            nodes = {x for x in nodes if x < self.cap} | {self.cap}
        self.nodes = sorted(nodes)
        self.states = self.nodes + [INFINITY] * (self.cap is None)
        self.states.insert(self.states.index(self.level) + 1, ABOVE)
        self.allowed = set(self.states)

    def payoff(self, index, x):
        kind, strike, _, _ = self.quotes[index]
        return max(strike - x if kind == "put" else x - strike, 0)

    def surplus(self, hedge, state):
        (a, b), cash, forward, positions = hedge
        if state == INFINITY:
            far = self.nodes[-1] + 1
            return self.surplus(hedge, far + 1) - self.surplus(hedge, far)
        if state == ABOVE:
            return self.surplus(hedge, self.level) + a
        held = cash + forward * state + sum(q * self.payoff(i, state) for i, q in positions)
        return held - a * (state <= self.level) - b * max(self.level - state, 0)

    def leverage(self, hedge):
        return max((abs(q) / self.weights[i] for i, q in hedge[3]), default=0)

    def cost(self, hedge):
        _, cash, forward, positions = hedge
        paid = sum(q * self.quotes[i][3 if q > 0 else 2] for i, q in positions)
        return cash + forward + paid + (self.budget or 0) * self.leverage(hedge)

    def gain(self, hedge, point):
        return dot(hedge[0], point) - self.cost(hedge)

    def dominates(self, hedge, direction=None):
        if direction is not None:
            along = cross(hedge[0], direction) == 0 and dot(hedge[0], direction) > 0
            need(along or hedge[0] == direction == (0, 0), "hedge.target")
        indices = [index for index, _ in hedge[3]]
        need(all(0 <= index < len(self.quotes) for index in indices), "hedge.positions")
        need(len(set(indices)) == len(indices), "hedge.positions")
        for state in self.states:
            rule = {ABOVE: "hedge.jump", INFINITY: "hedge.tail"}.get(state, "hedge.state")
            need(state not in self.allowed or self.surplus(hedge, state) >= 0, rule)

    def closes(self, hedge, direction, point):
        self.dominates(hedge, direction)
        need(self.gain(hedge, point) >= 0, "hedge.cost")

    def refutes(self, hedge, point, direction=None):
        self.dominates(hedge, direction)
        need(self.gain(hedge, point) > 0, "hedge.profit")

    def exclude(self, hedge, point, direction=None):
        self.dominates(hedge, direction)
        need(self.gain(hedge, point) >= 0, "exclusion.cost")
        gone = {state for state in self.allowed if self.surplus(hedge, state) > 0}
        need(gone, "exclusion.effect")
        self.allowed -= gone
        if self.states[self.states.index(ABOVE) + 1] not in self.allowed:
            self.allowed.discard(ABOVE)
        if self.states[-2] not in self.allowed:
            self.allowed.discard(INFINITY)

    def prices(self, witness):
        atoms, above, escape = witness
        need(min(above, escape, *(x for atom in atoms for x in atom)) >= 0, "witness.sign")
        if self.cap is not None:
            need(escape == 0 and all(x <= self.cap for x, _ in atoms), "witness.cap")
        atoms = [*atoms, (self.level, above)]
        need(sum(mass for _, mass in atoms) == 1, "witness.mass")
        need(sum(x * mass for x, mass in atoms) + escape == 1, "witness.mean")
        for index, (kind, _, bid, ask) in enumerate(self.quotes):
            price = sum(mass * self.payoff(index, x) for x, mass in atoms)
            yield bid, price + escape * (kind == "call"), ask

    def fits(self, witness, point=None, real=False):
        """The witness's point."""
        misses = [max(bid - price, price - ask, 0) for bid, price, ask in self.prices(witness)]
        if self.budget is None:
            need(not any(misses), "witness.quotes")
        else:
            need(dot(self.weights, misses) <= self.budget, "witness.budget")
        crashes = [(x, mass) for x, mass in witness[0] if x <= self.level]
        found = sum(m for _, m in crashes), sum(m * (self.level - x) for x, m in crashes)
        need(point in (None, found), "witness.point")
        need(not real or witness[1:] == (0, 0), "witness.real")
        return found

    def anchors(self, anchor, witnesses):
        self.fits(anchor, real=True)
        held = [x for x, mass in anchor[0] if mass > 0 and x > self.level]
        beyond = [x for x in self.nodes if x > self.level]
        if any(above for _, above, _ in witnesses):
            need(any(not beyond or x <= beyond[0] for x in held), "anchor.above")
        if any(escape for _, _, escape in witnesses):
            need(any(x >= self.nodes[-1] for x in held), "anchor.escape")


def verify(market, claim, exclusions, hedges, witnesses, anchor):
    def counts(*expected):
        need((len(hedges), len(witnesses)) == expected, "claim.evidence")

    kind, zero = claim.get("verdict", claim["kind"]), (0, 0)
    status = "sharp" if market.budget is None else "relaxed"
    need(claim.get("status", status) == status, "claim.status")
    need(market.budget is None or not exclusions, "exclusion.budget")
    for hedge in exclusions:
        market.exclude(hedge, zero, zero)
    anchored = kind in ("region", "bound", "limit") and market.budget is None
    need((anchor is not None) == anchored, "anchor.present")
    point = claim.get("probability"), claim.get("loss")
    if kind == "region":
        sides = sides_of(claim["vertices"])
        counts(len(sides), len(claim["vertices"]))
        for hedge, side in zip(hedges, sides, strict=True):
            market.closes(hedge, *side)
        for witness, vertex in zip(witnesses, claim["vertices"], strict=True):
            market.fits(witness, vertex)
    elif kind == "bound":
        counts(2, 2)
        a, b = claim["digital"], claim["put"]
        for index, (end, direction) in enumerate([("lower", (-a, -b)), ("upper", (a, b))]):
            reached = market.fits(witnesses[index])
            need(dot((a, b), reached) == claim[end], "bound.value")
            market.closes(hedges[index], direction, reached)
    elif kind == "possible":
        counts(0, 1)
        market.fits(witnesses[0], point, real=True)
    elif kind == "impossible":
        counts(1, 0)
        market.refutes(hedges[0], point)
    elif kind == "limit":
        counts(max(len(hedges), 1), 1)
        market.fits(witnesses[0], point)
        for hedge in hedges[:-1]:
            market.exclude(hedge, point)
        market.refutes(hedges[-1], point)
    elif kind == "arbitrage":
        counts(1, 0)
        market.refutes(hedges[0], zero, zero)
        need(not claim["vertices"], "arbitrage.claim")
        need(claim["profit"] == -market.cost(hedges[0]), "arbitrage.claim")
    else:
        need(market.budget is None and not exclusions, "claim.evidence")
        (margin if kind == "margin" else slack)(market, claim["value"], hedges, witnesses)
    if anchored:
        market.anchors(anchor, witnesses)


def margin(market, value, hedges, witnesses):
    spreads = [ask - bid for _, _, bid, ask in market.quotes]
    top = Fraction(1, 2) if all(spreads) else 0
    need(0 <= value <= top, "margin.range")
    need((len(hedges), len(witnesses)) == (value < top, 1), "claim.evidence")
    for bid, price, ask in market.prices(witnesses[0]):
        need(min(price - bid, ask - price) >= value * (ask - bid), "margin.room")
    for hedge in hedges:
        market.dominates(hedge, (0, 0))
        spread = sum(abs(q) * spreads[i] for i, q in hedge[3])
        need(spread > 0 and market.cost(hedge) <= value * spread, "margin.most")


def slack(market, value, hedges, witnesses):
    need(value >= 0, "slack.range")
    need((len(hedges), len(witnesses)) == (value > 0, 1), "claim.evidence")
    market.budget = value
    market.fits(witnesses[0])
    for hedge in hedges:
        market.dominates(hedge, (0, 0))
        need(market.leverage(hedge) > 0 and market.cost(hedge) <= 0, "slack.least")
