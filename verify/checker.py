"""Verify a tailproof certificate. This file is all that a reader has to trust.

Run it as `python -I -S checker.py CERTIFICATE.json`, with Python 3.10 or later and nothing else.
Exit code 0: the claim is proved. 1: the proof breaks a rule. 2: the file is refused, as not in the
format or past a limit. The format and each rule are specified in docs/certificate-format.md.

X is the index at expiry over its forward, K the threshold, p = Q(X <= K) and L = E(K - X)+.
A measure *fits* when it lives on [0, cap], has mean 1, and prices each quote from bid to ask (or
misses them by no more than the budget). The file has four parts: reading, the rules of evidence,
the evidence that each kind of claim needs, and reporting. For speed, a long list of rationals is
held as integers over one common denominator, called its unit.
"""

import json
import re
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from itertools import accumulate, compress, groupby, pairwise
from math import lcm
from operator import add, mul, sub
from typing import Any, NamedTuple

FORMAT, VERSION = "tailproof-certificate", 1
MAX_BYTES, MAX_MARKS = 64 * 2**20, 10**7  # of the file; a mark is one of [ { ,
MAX_CHARACTERS = 4000  # of one number
MAX_UNIT_BITS = 2**16  # of a common denominator
MAX_WORK = 5 * 10**7  # multiplications of 512-bit words, estimated before they are done

Point = tuple[Fraction, Fraction]  # (p, L), or the payoff a 1{X <= K} + b (K - X)+ as (a, b)
Side = tuple[Point, Point]  # a half-plane, as its outward normal and a point on its edge
ZERO, ONE, NOTHING = Fraction(0), Fraction(1), (Fraction(0), Fraction(0))


class CertificateError(Exception):
    """The certificate proves nothing. The arguments are the rule's name and the reason."""


class Refused(CertificateError):
    """The input is not in the format, or is past a limit."""


class Rejected(CertificateError):
    """The input is in the format, and breaks a rule of proof."""


class Market(NamedTuple):
    """The problem, normalised. Strikes, prices and nodes are multiples of 1 / unit."""

    forward: Fraction
    discount: Fraction
    threshold: Fraction
    budget: Fraction | None
    cap: Fraction | None
    unit: int
    calls: list[bool]  # by quote, like the next four
    strikes: list[int]
    bids: list[int]  # of the put at that strike: a call's come through parity
    asks: list[int]
    weights: list[int]  # multiples of 1 / weight_unit
    weight_unit: int
    nodes: list[int]  # 0, the strikes, K and the cap, up to the cap; K twice, the second for K+
    jump: int  # the place of K+ in nodes


class Hedge(NamedTuple):
    """A portfolio that pays cash + forward X + its options. Amounts are multiples of 1 / unit."""

    name: str
    unit: int
    target: tuple[int, int]
    cash: int
    forward: int
    positions: list[tuple[int, int]]  # (quote, quantity): bought when positive, else sold


class Witness(NamedTuple):
    """Atoms, mass just above K, and escaping mean. Masses are multiples of 1 / unit."""

    name: str
    unit: int
    stretch: int  # states are multiples of 1 / (stretch * the market's unit)
    states: list[int]
    masses: list[int]
    above: int
    escape: Fraction


class Certificate(NamedTuple):
    market: Market
    claim: dict[str, Any]
    exclusions: list[Hedge]
    hedges: list[Hedge]
    witnesses: list[Witness]
    anchor: Witness | None


def verify(document: object) -> Certificate:
    """Return the certificate if its claim is proved, and raise a CertificateError if not."""
    certificate = Reader().certificate(document)
    claim, status = certificate.claim, "sharp" if certificate.market.budget is None else "relaxed"
    if claim.get("status", status) != status:
        raise Rejected("claim.status", "a claim is relaxed under a budget, and sharp without one")
    CLAIMS[claim["kind"]][0](certificate)
    return certificate


# ---- Reading: no field is believed, only parsed --------------------------------------------------
NUMBER = re.compile(r"(-?[0-9]+)(?:\.([0-9]+)|/([1-9][0-9]*))?")
WORDS = {"status": ("sharp", "relaxed"), "verdict": ("possible", "limit", "impossible")}


def parse(data: bytes | str) -> object:
    """JSON in which no key repeats and every bare number is a small integer."""
    marks: Any = "[{," if isinstance(data, str) else b"[{,"
    if len(data) > MAX_BYTES or sum(map(data.count, marks)) > MAX_MARKS:
        raise Refused("limit", f"the file is larger than {MAX_BYTES} bytes or {MAX_MARKS} values")
    try:
        hooks: Any = dict.fromkeys(["parse_int", "parse_float", "parse_constant"], bare_number)
        return json.loads(data, object_pairs_hook=distinct_keys, **hooks)
    except RecursionError:
        raise Refused("limit", "the JSON nests deeper than the format's six levels") from None
    except ValueError as error:
        raise Refused("format", f"the file is not JSON ({error}); ask for a fresh copy") from None


def distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        twice = next(a for a, b in pairwise(sorted(key for key, _ in pairs)) if a == b)
        raise Refused("format", f"the key {quoted(twice)} stands twice in one object")
    return found


def bare_number(text: str) -> int:
    if not re.fullmatch("-?[0-9]{1,9}", text):
        raise Refused("format", f'{quoted(text)} is a bare number; write a string such as "17/20"')
    return int(text)


def fields(value: Any, place: str, required: str, optional: str = "") -> dict[str, Any]:
    """An object that has every required key, and no unknown one."""
    if not isinstance(value, dict):
        raise Refused("format", f"{place} must be an object, not {quoted(value)}")
    if unknown := [key for key in value if key not in f"{required} {optional}".split()]:
        raise Refused("format", f"{place} has the unknown field {quoted(unknown[0])}")
    if missing := [key for key in required.split() if key not in value]:
        raise Refused("format", f"{place} lacks the field {quoted(missing[0])}")
    return value


def items(value: Any, place: str) -> list[Any]:
    if not isinstance(value, list):
        raise Refused("format", f"{place} must be a list, not {quoted(value)}")
    return value


def columns(value: Any, place: str, width: int) -> Sequence[Sequence[Any]]:
    """The columns of a list whose rows are lists of this width."""
    for index, row in enumerate(items(value, place)):
        if not isinstance(row, list) or len(row) != width:
            raise Refused("format", f"row {index} of {place} must be a list of {width} entries")
    return list(zip(*value, strict=True)) or [()] * width


def choice(value: Any, place: str, options: Iterable[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise Refused("format", f"{place} is {quoted(value)}, not one of {', '.join(options)}")
    return value


def ratio(text: Any, place: str) -> tuple[int, int]:
    """The numerator and the positive denominator of "-3", "4.25" or "17/20"."""
    if not isinstance(text, str) or not (match := NUMBER.fullmatch(text)):
        raise Refused("format", f'{place} has {quoted(text)}, not a string like "4.25" or "17/20"')
    if len(text) > MAX_CHARACTERS:
        raise Refused("limit", f"{place} has a number of over {MAX_CHARACTERS} characters")
    whole, decimals, denominator = match.groups("")
    return int(whole + decimals), int(denominator or 10 ** len(decimals))


def distinct(values: Iterable[int]) -> list[int]:
    """In rising order. A set would take quadratic time on integers chosen to share a hash."""
    return [value for value, _ in groupby(sorted(values))]


class Reader:
    """Reads one document, and refuses it as soon as the work it calls for passes the limit."""

    def __init__(self) -> None:
        self.work, self.span = 0, 1  # the span is the market's longest integer times a weight's
        self.ratios: dict[str, tuple[int, int]] = {}  # witnesses repeat most of their numbers

    def charge(self, count: int, first: int, second: int) -> None:
        """Count so many multiplications of numbers as long as these two."""
        self.work += count * (1 + first.bit_length() // 512) * (1 + second.bit_length() // 512)
        if self.work > MAX_WORK:
            raise Refused("limit", f"checking would take over {MAX_WORK} multiplications")

    def number(self, text: Any, place: str) -> Fraction:
        numerator, denominator = ratio(text, place)
        self.charge(100, longest := max(abs(numerator), denominator), longest)
        return Fraction(numerator, denominator)

    def integers(self, texts: Sequence[Any], place: str, unit: int = 1) -> tuple[list[int], int]:
        """The numbers as multiples of 1 / their unit, which the given unit divides."""
        for text in texts:
            if not isinstance(text, str) or text not in self.ratios:
                self.ratios[text] = ratio(text, place)
        ratios = [self.ratios[text] for text in texts]
        for denominator in distinct(denominator for _, denominator in ratios):
            self.charge(2, unit, denominator)
            if (unit := lcm(unit, denominator)).bit_length() > MAX_UNIT_BITS:
                raise Refused("limit", f"{place} needs a denominator of over {MAX_UNIT_BITS} bits")
        self.charge(100 + len(ratios), unit, max([unit, *(abs(top) for top, _ in ratios)]))
        return [numerator * (unit // denominator) for numerator, denominator in ratios], unit

    def certificate(self, document: Any) -> Certificate:
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise Refused("format", f'this is no certificate: "format" must be "{FORMAT}"')
        if type(document.get("version")) is not int or document["version"] != VERSION:
            raise Refused("version", f"this checker knows only version {VERSION}; get a newer one")
        fields(document, "the certificate", "format version problem claim proof")
        proof = fields(document["proof"], "proof", "exclusions hedges witnesses anchor")
        claim, market = self.claim(document["claim"]), self.market(document["problem"])
        found: dict[str, Any] = {}
        for key in "exclusions", "hedges", "witnesses":
            read, listed = self.witness if key == "witnesses" else self.hedge, proof[key]
            found[key] = [read(x, f"{key}[{i}]", market) for i, x in enumerate(items(listed, key))]
        anchor = None if (x := proof["anchor"]) is None else self.witness(x, "anchor", market)
        return Certificate(market, claim, anchor=anchor, **found)

    def claim(self, value: Any) -> dict[str, Any]:
        kind = choice(value.get("kind") if isinstance(value, dict) else None, "claim.kind", CLAIMS)
        claim = dict(fields(value, "claim", f"kind {CLAIMS[kind][1]}"))
        for key in CLAIMS[kind][1].split():
            if key in WORDS:
                choice(claim[key], key, WORDS[key])
            elif key == "vertices":
                pairs = zip(*columns(claim[key], key, 2), strict=True)
                claim[key] = [(self.number(a, key), self.number(b, key)) for a, b in pairs]
            else:
                claim[key] = self.number(claim[key], key)
        return claim

    def market(self, value: Any) -> Market:
        """Divide strikes by F and prices by D F, and state every quote as a put."""
        needed, extra = "forward discount threshold", "budget support_cap"
        problem = fields(value, "problem", f"{needed} quotes", f"{extra} weights labels")
        labels = problem.get("labels", {})
        if not isinstance(labels, dict) or not all(isinstance(x, str) for x in labels.values()):
            raise Refused("format", "problem.labels must be an object whose values are strings")
        forward, discount, threshold = (self.number(problem[key], key) for key in needed.split())
        budget, cap = (self.number(problem[k], k) if k in problem else None for k in extra.split())
        if forward <= 0 or discount <= 0 or not 0 < threshold < 1:
            raise Rejected("problem", "it needs forward > 0, discount > 0 and 0 < threshold < 1")
        if (budget is not None and budget < 0) or (cap is not None and cap <= 1):
            raise Rejected("problem", "it needs budget >= 0 and support_cap > 1")
        calls, strikes, bids, asks, tick = self.quotes(problem["quotes"])
        scales = [1 / (tick * forward), 1 / (tick * forward * discount), threshold, cap or ZERO]
        unit = lcm(*(scale.denominator for scale in scales))
        per_strike, per_price, level, top = (int(scale * unit) for scale in scales)
        longest = max([1, *strikes, *asks]) * max(per_strike, per_price) + max(unit, top)
        self.charge(len(calls), longest, longest)
        strikes = [strike * per_strike for strike in strikes]
        parity = [k - unit if call else 0 for k, call in zip(strikes, calls, strict=True)]
        bids, asks = ([*map(add, [x * per_price for x in side], parity)] for side in (bids, asks))
        nodes = distinct([0, level, top, *(k for k in strikes if cap is None or k < top)])
        nodes.insert(jump := nodes.index(level) + 1, level)
        weights, weight_unit = self.weights(problem, strikes)
        self.span = longest * max([weight_unit, *weights])
        terms = forward, discount, threshold, budget, cap, unit, calls, strikes, bids, asks
        return Market(*terms, weights, weight_unit, nodes, jump)

    def quotes(self, value: Any) -> tuple[list[bool], list[int], list[int], list[int], int]:
        types, *numbers = columns(value, "problem.quotes", 4)
        calls = [choice(name, "a quote's type", ("put", "call")) == "call" for name in types]
        flat, tick = self.integers([*numbers[0], *numbers[1], *numbers[2]], "problem.quotes")
        strikes, bids, asks = (flat[i * len(calls) : (i + 1) * len(calls)] for i in range(3))
        for index, (strike, bid, ask) in enumerate(zip(strikes, bids, asks, strict=True)):
            if strike <= 0 or not 0 <= bid <= ask:
                raise Rejected("problem", f"quote {index} needs strike > 0 and 0 <= bid <= ask")
        return calls, strikes, bids, asks, tick

    def weights(self, problem: dict[str, Any], strikes: list[int]) -> tuple[list[int], int]:
        """As declared, or else the paper's: 1 / (distinct strikes * quotes at this strike)."""
        ks, count = sorted(strikes), len(distinct(strikes))
        usual = [f"1/{count * (bisect_right(ks, k) - bisect_left(ks, k))}" for k in strikes]
        weights, unit = self.integers(items(problem.get("weights", usual), "weights"), "weights")
        if len(weights) != len(strikes) or any(weight <= 0 for weight in weights):
            raise Rejected("problem", "the weights must be above 0, and one to a quote")
        return weights, unit

    def hedge(self, value: Any, name: str, market: Market) -> Hedge:
        hedge = fields(value, name, "target cash forward positions")
        [digital], [put] = columns([hedge["target"]], f"{name}.target", 2)
        quotes, quantities = columns(hedge["positions"], f"{name}.positions", 2)
        if not all(type(quote) is int for quote in quotes):
            raise Refused("format", f"each of {name}.positions must begin with a quote's index")
        texts = [digital, put, hedge["cash"], hedge["forward"], *quantities]
        (digital, put, cash, forward, *sizes), unit = self.integers(texts, name)
        longest = max(map(abs, [unit, digital, put, cash, forward, *sizes]))
        self.charge(len(market.nodes) + len(texts), longest, self.span)
        if len([i for i in distinct(quotes) if 0 <= i < len(market.calls)]) < len(quotes):
            raise Rejected("hedge.positions", f"{name} names a quote twice, or one that is absent")
        return Hedge(name, unit, (digital, put), cash, forward, [*zip(quotes, sizes, strict=True)])

    def witness(self, value: Any, name: str, market: Market) -> Witness:
        witness = fields(value, name, "atoms above escape")
        state_texts, mass_texts = columns(witness["atoms"], f"{name}.atoms", 2)
        states, state_unit = self.integers(state_texts, name, market.unit)
        (above, *masses), unit = self.integers([witness["above"], *mass_texts], name)
        stretch, escape = state_unit // market.unit, self.number(witness["escape"], name)
        self.charge(len(market.strikes) + len(states), unit, stretch * self.span)
        return Witness(name, unit, stretch, states, masses, above, escape)


# ---- The rules of evidence -----------------------------------------------------------------------
# The *states* are the nodes, K+ among them, and then infinity if there is no cap. Between two
# neighbouring states every payoff is affine, so what holds at both holds on the whole cell.
def ramps(xs: list[int], knots: Iterable[tuple[int, int]], level: int, slope: int) -> list[int]:
    """level + slope x + the sum of size (x - knot)+, at each x."""
    starts, sizes = zip(*sorted(knots), strict=True)
    levels = [*accumulate(map(mul, starts, sizes), sub, initial=level)]
    slopes = [*accumulate(sizes, initial=slope)]
    return [levels[(j := bisect_right(starts, x))] + slopes[j] * x for x in xs]


def surplus(market: Market, hedge: Hedge) -> list[int]:
    """Payoff less target at each state, times both units. At infinity it is the slope."""
    (digital, put), level, slope = hedge.target, hedge.cash * market.unit, hedge.forward
    options = [(market.strikes[i], size, market.calls[i]) for i, size in hedge.positions]
    options.append((market.nodes[market.jump], -put, False))
    level += sum(size * k for k, size, call in options if not call)  # (k - x)+ = (x - k)+ + k - x
    slope -= sum(size for _, size, call in options if not call)
    values = ramps(market.nodes, [option[:2] for option in options], level, slope)
    values[: market.jump] = [value - digital * market.unit for value in values[: market.jump]]
    if market.cap is None:
        values.append((slope + sum(size for _, size, _ in options)) * market.unit)
    return values


def leverage(market: Market, hedge: Hedge) -> Fraction:
    """The largest |quantity| / weight: what a unit of weighted slack can add to a hedge's price."""
    ratios = (Fraction(abs(size), market.weights[i]) for i, size in hedge.positions)
    return max(ratios, default=ZERO) * market.weight_unit / hedge.unit


def cost(market: Market, hedge: Hedge) -> Fraction:
    """The most that a measure which fits can say the hedge is worth. X itself is worth 1."""
    total = (hedge.cash + hedge.forward) * market.unit
    for i, size in hedge.positions:
        parity = market.unit - market.strikes[i] if market.calls[i] else 0
        total += size * ((market.asks[i] if size > 0 else market.bids[i]) + parity)
    price = Fraction(total, hedge.unit * market.unit)
    return price + market.budget * leverage(market, hedge) if market.budget else price


def margin_at(market: Market, hedge: Hedge, point: Point) -> Fraction:
    """The target's value at this (p, L), less the hedge's cost. Above 0, the point is ruled out."""
    return sum(map(mul, hedge.target, point), ZERO) / hedge.unit - cost(market, hedge)


def check_hedge(market: Market, hedge: Hedge, allowed: list[bool]) -> list[int]:
    """A hedge pays at least its target on the allowed states, so its cost bounds the target."""
    values = surplus(market, hedge)
    if (worst := min(compress(values, allowed), default=0)) >= 0:
        return values
    state = next(j for j, value in enumerate(values) if allowed[j] and value == worst)
    reason = f"{hedge.name} falls short by {shown(Fraction(-worst, hedge.unit * market.unit))}"
    node = Fraction([*market.nodes, market.nodes[-1]][state], market.unit)
    place = f"X = {shown(node)}, index level {shown(node * market.forward)}"
    if state == len(market.nodes):
        raise Rejected("hedge.tail", f"{reason} a unit of X beyond {place}")
    rule, where = ("hedge.jump", "just above") if state == market.jump else ("hedge.state", "at")
    raise Rejected(rule, f"{reason} {where} {place}")


def check_target(hedge: Hedge, direction: Point) -> None:
    """The hedge's target is a positive multiple of the direction; of (0, 0), that is (0, 0)."""
    (a, b), (u, v) = hedge.target, direction
    if a * v != b * u or (a > 0, a < 0, b > 0, b < 0) != (u > 0, u < 0, v > 0, v < 0):
        raise Rejected("hedge.target", f"{hedge.name} must aim along ({shown(u)}, {shown(v)})")


def exclude(market: Market, hedges: list[Hedge], point: Point, allowed: list[bool]) -> list[bool]:
    """The states left to a measure that fits and has this (p, L), after these exclusions.

    Such a measure expects a surplus of at most cost less target, which is at most 0. The surplus
    is never negative, so there is no mass where it is positive, nor inside a cell that ends there.
    K+ and infinity are only limits of such cells, and go when their cell goes.
    """
    for hedge in hedges:
        values = check_hedge(market, hedge, allowed)
        if (margin := margin_at(market, hedge, point)) < 0:
            raise Rejected("exclusion.cost", f"{hedge.name} costs {shown(-margin)} too much")
        if not any(compress(values, allowed)):
            raise Rejected("exclusion.effect", f"{hedge.name} excludes no state")
        allowed = [ok and value == 0 for ok, value in zip(allowed, values, strict=True)]
        allowed[market.jump] &= allowed[market.jump + 1]
        allowed[-1] &= allowed[-2] or market.cap is not None
    return allowed


def allowed_states(certificate: Certificate) -> list[bool]:
    """The states that the exclusions leave. With no target, they bind every measure that fits."""
    market, exclusions = certificate.market, certificate.exclusions
    if exclusions and market.budget is not None:
        raise Rejected("exclusion.budget", "the relaxed system keeps its limits: exclude nothing")
    for hedge in exclusions:
        check_target(hedge, NOTHING)
    return exclude(market, exclusions, NOTHING, [True] * (len(market.nodes) + (market.cap is None)))


def check_law(market: Market, witness: Witness) -> tuple[Point, list[int], int]:
    """A witness has mass 1 and mean 1. Returns (p, L), each quote's put price, and their unit."""
    name, unit, stretch, states, masses, above, escape = witness
    state_unit, level = stretch * market.unit, stretch * market.nodes[market.jump]
    if min(*states, *masses, above, escape.numerator) < 0:
        raise Rejected("witness.sign", f"{name} has a negative state, mass or limit term")
    if market.cap is not None and (escape or max([0, *states]) > stretch * market.nodes[-1]):
        raise Rejected("witness.cap", f"{name} reaches beyond the support cap")
    if (mass := sum(masses) + above) != unit:
        raise Rejected("witness.mass", f"{name} has mass {shown(Fraction(mass, unit))}, not 1")
    mean = Fraction(sum(map(mul, states, masses)) + level * above, state_unit * unit) + escape
    if mean != 1:
        raise Rejected("witness.mean", f"{name} has mean {shown(mean)}, not 1")
    knots = [*zip(states, masses, strict=True), (level, above)]
    loss, *prices = ramps([level, *(stretch * strike for strike in market.strikes)], knots, 0, 0)
    crash = sum(mass for state, mass in zip(states, masses, strict=True) if state <= level)
    return (Fraction(crash, unit), Fraction(loss, state_unit * unit)), prices, stretch * unit


def check_witness(market: Market, witness: Witness) -> Point:
    """A witness prices every quote from bid to ask, or within the budget. Returns its (p, L)."""
    point, prices, scale = check_law(market, witness)
    weighted = 0
    for i, (bid, price, ask) in enumerate(zip(market.bids, prices, market.asks, strict=True)):
        if not bid * scale <= price <= ask * scale:
            miss = max(bid * scale - price, price - ask * scale)
            if market.budget is None:
                side = "below its bid" if price < bid * scale else "above its ask"
                reason = f"prices quote {i} {side}, by {shown(Fraction(miss, scale * market.unit))}"
                raise Rejected("witness.quotes", f"{witness.name} {reason}")
            weighted += market.weights[i] * miss
    excess = Fraction(weighted, market.weight_unit * scale * market.unit) - (market.budget or 0)
    if excess > 0:
        raise Rejected("witness.budget", f"{witness.name} overspends by {shown(excess)}")
    return point


def check_point(market: Market, witness: Witness, claimed: Point) -> None:
    if (point := check_witness(market, witness)) != claimed:
        found, wanted = (", ".join(map(shown, pair)) for pair in (point, claimed))
        raise Rejected("witness.point", f"{witness.name} gives (p, L) = ({found}), not ({wanted})")


def check_real(witness: Witness) -> None:
    if witness.above or witness.escape:
        raise Rejected("witness.real", f"{witness.name} has a limit term, so it is no measure")


def check_anchor(market: Market, anchor: Witness, witnesses: list[Witness]) -> None:
    """Real measures that fit come arbitrarily close to each witness.

    Mix a witness with a little of the anchor. Mass just above K can merge with an atom in
    (K, next node], and an atom at or beyond the last node, and beyond K, can move out to carry the
    escaping mean. Every payoff is affine on both stretches, so no price changes, nor p, nor L.
    """
    check_real(anchor)
    check_witness(market, anchor)
    level, *beyond = (anchor.stretch * node for node in market.nodes[market.jump :])
    held = [x for x, mass in zip(anchor.states, anchor.masses, strict=True) if mass and x > level]
    if any(w.above for w in witnesses) and not any(not beyond or x <= beyond[0] for x in held):
        raise Rejected("anchor.above", "the anchor has no mass in the cell above K")
    if any(w.escape for w in witnesses) and not any(not beyond or x >= beyond[-1] for x in held):
        raise Rejected("anchor.escape", "the anchor has no mass in the tail")


def check_side(market: Market, hedge: Hedge, allowed: list[bool], side: Side) -> None:
    """Nothing that fits lies beyond this side."""
    check_target(hedge, side[0])
    check_hedge(market, hedge, allowed)
    if (margin := margin_at(market, hedge, side[1])) < 0:
        raise Rejected("hedge.cost", f"{hedge.name} costs {shown(-margin)} more than its bound")


def sides(vertices: list[Point]) -> list[Side]:
    """Half-planes whose intersection is the vertices' convex hull."""
    if not vertices:
        raise Rejected("polygon.empty", "a region needs a vertex; claim an arbitrage instead")
    if len(vertices) == 1:
        return [(u, vertices[0]) for u in ((ONE, ZERO), (ZERO, ONE), (-ONE, ZERO), (ZERO, -ONE))]
    steps = [(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(vertices + vertices[:1])]
    rising = [step > (ZERO, ZERO) for step in steps]
    if not rising[0] or rising != sorted(rising, reverse=True):
        raise Rejected("polygon.order", "the vertices must go once round, from the least")
    found = [((dl, -dp), tail) for (dp, dl), tail in zip(steps, vertices, strict=True)]
    if len(vertices) == 2:
        return [*found, (steps[0], vertices[1]), (steps[1], vertices[0])]
    for index, (dp, dl) in enumerate(steps):
        if steps[index - 1][0] * dl <= steps[index - 1][1] * dp:
            raise Rejected("polygon.convex", f"the boundary does not turn left at vertex {index}")
    return found


# ---- Claims --------------------------------------------------------------------------------------
def expect(certificate: Certificate, hedges: int, witnesses: int, *, anchor: bool = False) -> None:
    """The proof holds just what its claim needs, so that no evidence goes unread."""
    if (len(certificate.hedges), len(certificate.witnesses)) != (hedges, witnesses):
        raise Rejected("claim.evidence", f"it needs {hedges} hedges and {witnesses} witnesses")
    if (certificate.anchor is not None) != (anchor and certificate.market.budget is None):
        raise Rejected("anchor.present", "an anchor goes with a claim of sharpness, and no other")
    if certificate.anchor is not None:
        check_anchor(certificate.market, certificate.anchor, certificate.witnesses)


def prove_region(certificate: Certificate) -> None:
    """Hedges keep the region inside the polygon. It is convex, and witnesses reach each vertex."""
    market, vertices = certificate.market, certificate.claim["vertices"]
    expect(certificate, len(half_planes := sides(vertices)), len(vertices), anchor=True)
    allowed = allowed_states(certificate)
    for hedge, side in zip(certificate.hedges, half_planes, strict=True):
        check_side(market, hedge, allowed, side)
    for witness, vertex in zip(certificate.witnesses, vertices, strict=True):
        check_point(market, witness, vertex)


def prove_bound(certificate: Certificate) -> None:
    """At each end, lower then upper, a witness reaches the value and a hedge stops there."""
    market, claim = certificate.market, certificate.claim
    expect(certificate, 2, 2, anchor=True)
    allowed, a, b = allowed_states(certificate), claim["digital"], claim["put"]
    for index, (end, sign) in enumerate([("lower", -1), ("upper", 1)]):
        point = check_witness(market, certificate.witnesses[index])
        if (value := a * point[0] + b * point[1]) != claim[end]:
            raise Rejected("bound.value", f"the {end} witness values the package at {shown(value)}")
        check_side(market, certificate.hedges[index], allowed, ((sign * a, sign * b), point))


def refute(certificate: Certificate, point: Point) -> Fraction:
    """No measure that fits has this (p, L): each hedge but the last excludes, and it undercuts."""
    market, (*earlier, last) = certificate.market, certificate.hedges
    check_hedge(market, last, exclude(market, earlier, point, allowed_states(certificate)))
    if (margin := margin_at(market, last, point)) <= 0:
        raise Rejected("hedge.profit", f"{last.name} must gain, and loses {shown(-margin)}")
    return margin


def prove_arbitrage(certificate: Certificate) -> None:
    """A hedge of nothing costs less than nothing, so nothing fits, whatever its (p, L)."""
    expect(certificate, 1, 0)
    check_target(certificate.hedges[0], NOTHING)
    profit = refute(certificate, NOTHING)
    if certificate.claim["vertices"] or certificate.claim["profit"] != profit:
        raise Rejected("arbitrage.claim", f"there are no vertices, and a profit of {shown(profit)}")


def prove_scenario(certificate: Certificate) -> None:
    """A measure attains the point; or one hedge cuts it off; or it is reached only in the limit."""
    point = certificate.claim["probability"], certificate.claim["loss"]
    if (verdict := certificate.claim["verdict"]) == "possible":
        expect(certificate, 0, 1)
        check_real(certificate.witnesses[0])
        allowed_states(certificate)
    elif verdict == "impossible":
        expect(certificate, 1, 0)
        refute(certificate, point)
    else:
        expect(certificate, max(len(certificate.hedges), 1), 1, anchor=True)
        refute(certificate, point)
    for witness in certificate.witnesses:
        check_point(certificate.market, witness, point)


def prove_slack(certificate: Certificate) -> None:
    """delta*: this budget admits a witness, and any smaller one makes the hedge an arbitrage."""
    if (value := certificate.claim["value"]) < 0:
        raise Rejected("slack.range", "the least slack is not negative")
    market = certificate.market._replace(budget=value)
    for hedge in optimum_hedges(certificate, 1 if value else 0):
        if cost(market, hedge) > 0 or not leverage(market, hedge):
            raise Rejected("slack.least", f"{hedge.name} does not rule out a smaller budget")
    check_witness(market, certificate.witnesses[0])


def prove_margin(certificate: Certificate) -> None:
    """eta*: quotes this much tighter admit a witness, and tighter still an arbitrage."""
    market, value = certificate.market, certificate.claim["value"]
    spreads = [ask - bid for bid, ask in zip(market.bids, market.asks, strict=True)]
    most = Fraction(1, 2) if all(spreads) else ZERO  # a locked quote has no interior
    if not 0 <= value <= most:
        raise Rejected("margin.range", f"the margin of these quotes lies from 0 to {most}")
    for hedge in optimum_hedges(certificate, 1 if value < most else 0):
        paid = sum(abs(size) * spreads[i] for i, size in hedge.positions)
        if not paid or cost(market, hedge) > value * paid / (hedge.unit * market.unit):
            raise Rejected("margin.most", f"{hedge.name} does not rule out a larger margin")
    _, prices, scale = check_law(market, certificate.witnesses[0])
    for i, price in enumerate(prices):
        room = min(price - market.bids[i] * scale, market.asks[i] * scale - price)
        if room * value.denominator < value.numerator * spreads[i] * scale:
            raise Rejected("margin.room", f"the witness is not that far inside quote {i}")


def optimum_hedges(certificate: Certificate, count: int) -> list[Hedge]:
    """The hedge of nothing that bounds eta* or delta*; there is none at the end of the range."""
    if certificate.market.budget is not None or certificate.exclusions:
        raise Rejected("claim.evidence", "this claim takes neither a budget nor exclusions")
    expect(certificate, count, 1)
    for hedge in certificate.hedges:
        check_target(hedge, NOTHING)
        check_hedge(certificate.market, hedge, allowed_states(certificate))
    return certificate.hedges


CLAIMS: dict[str, tuple[Callable[[Certificate], None], str]] = {
    "region": (prove_region, "status vertices"),
    "bound": (prove_bound, "status digital put lower upper"),
    "scenario": (prove_scenario, "status probability loss verdict"),
    "arbitrage": (prove_arbitrage, "vertices profit"),
    "margin": (prove_margin, "value"),
    "slack": (prove_slack, "value"),
}


# ---- Reporting -----------------------------------------------------------------------------------
MEANINGS = {
    "region": "the {status} region of (p, L) is the convex hull of the listed vertices",
    "bound": "the {status} price range of {digital} digital + {put} put is [{lower}, {upper}]",
    "possible": "a real measure in the {status} region has p = {probability}, L = {loss}",
    "limit": "p = {probability}, L = {loss} is in the {status} region, but only as a limit "
    "witness: no real measure that fits has it",
    "impossible": "p = {probability}, L = {loss} is outside the {status} region",
    "arbitrage": "no measure fits: a portfolio that cannot lose where mass may lie gains {profit}",
    "margin": "the interior margin eta* is {value}",
    "slack": "the least weighted slack delta* is {value}",
}


def statement(certificate: Certificate) -> list[str]:
    """What a verified certificate proves, and of which problem. Its labels are not repeated."""
    market, claim = certificate.market, certificate.claim
    words = {key: shown(x) if isinstance(x, Fraction) else x for key, x in claim.items()}
    lines = [MEANINGS[claim.get("verdict", claim["kind"])].format(**words)]
    if claim["kind"] == "region":
        ps, losses = zip(*claim["vertices"], strict=True)
        ranges = {"p": ps, "L": losses, "depth": [loss / p for p, loss in claim["vertices"] if p]}
        lines += [f"{name} lies in {outward(values)}" for name, values in ranges.items() if values]
    terms = zip(("forward", "discount", "threshold", "budget", "cap"), market[:5], strict=True)
    given = ", ".join(f"{key} {shown(x)}" for key, x in terms if x is not None)
    lines.append(f"given {len(market.strikes)} quotes, {given}")
    if market.budget is not None or claim["kind"] == "slack":
        weights, unit = market.weights or [0], market.weight_unit
        *ends, total = (Fraction(x, unit) for x in (min(weights), max(weights), sum(weights)))
        lines.append(f"slack weights in {outward(ends)} sum to {shown(total)}")
    return lines


def digits(value: Fraction, rounding: str) -> Decimal:
    return Context(12, rounding).divide(Decimal(value.numerator), Decimal(value.denominator))


def shown(value: Fraction) -> str:
    """The exact value where that is short, and otherwise its leading digits, marked as such."""
    if (nearest := digits(value, ROUND_HALF_EVEN)) == value:
        return f"{nearest:g}"
    short = max(abs(value.numerator), value.denominator) < 10**40
    return f"{value} (about {nearest:.6g})" if short else f"about {nearest:g}"


def outward(values: Sequence[Fraction]) -> str:
    return f"[{digits(min(values), ROUND_FLOOR):g}, {digits(max(values), ROUND_CEILING):g}]"


def quoted(value: Any) -> str:
    """Untrusted input for a message: short, and with nothing that a terminal would obey."""
    return ascii(value[:40]) if isinstance(value, str) else f"a {type(value).__name__} value"


def main(arguments: list[str]) -> int:
    try:
        if len(arguments) != 1 or arguments[0] in ("-h", "--help"):
            raise Refused("usage", "run python -I -S checker.py CERTIFICATE.json")
        with open(arguments[0], "rb") as file:  # noqa: PTH123
            certificate = verify(parse(file.read(MAX_BYTES + 1)))
    except (OSError, MemoryError) as error:
        reason = getattr(error, "strerror", "out of memory")
        print(f"REFUSED [file]: cannot read {arguments[0]!a}: {reason}", file=sys.stderr)
        return 2
    except CertificateError as error:
        word, code = ("REFUSED", 2) if isinstance(error, Refused) else ("INVALID", 1)
        print("{} [{}]: {}".format(word, *error.args), file=sys.stderr if code == 2 else sys.stdout)
        return code
    print("VALID: " + "\n  ".join(statement(certificate)))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
