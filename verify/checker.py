"""Verify a tailproof certificate, or an audit's evidence. This is all that a reader has to trust.

Run it as `python -I -S checker.py FILE.json`, with Python 3.10 or later and nothing else.
Exit code 0: the claim is proved. 1: the proof breaks a rule. 2: the file is refused, as not in the
format or past a limit. certificate-format.md specifies each rule under the name that it has here.

S is the underlying at expiry. A distribution of S *fits* when its mean is the forward, it meets
the given rows, and it prices each quote from bid to ask, or misses by no more than the budget.
A *hedge* pays at least some target, so its cost bounds the target's mean. A *witness* is a
distribution that fits, or a limit of such, so its mean of the target can be reached.

The parts of this file are, in order: the entry points, the data, the rules for hedges, the rules
for witnesses, the claims, version 1 as a special case, an audit's evidence, reading, and printing.
For speed, a long list of rationals is held as integers over one common denominator, its *unit*,
and a rational that is only multiplied and compared is a pair of integers, a *ratio*.
"""

from __future__ import annotations

import json
import re
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from itertools import accumulate, chain, compress, groupby, pairwise, takewhile
from math import lcm
from operator import add, eq, mul, sub
from typing import Any, NamedTuple

FORMAT, EVIDENCE_FORMAT = "tailproof-certificate", "tailproof-evidence"
VERSIONS = (1, 2)
MAX_BYTES = 64 * 2**20
MAX_MARKS = 10**7  # of the characters [ { and , in one file
MAX_CHARACTERS = 4000  # of one number
MAX_UNIT_BITS = 2**16  # of a common denominator
MAX_WORK = 5 * 10**7  # multiplications of words, estimated before they are done
VERSION_1_ALLOWANCE = 4  # times that, since stored files had to meet it by a lower estimate
WORD_BITS = 512
MAX_DEGREE = 3


class CertificateError(Exception):
    """The certificate proves nothing. The arguments are the rule's name and the reason."""


class Refused(CertificateError):
    """The input is not in the format, or is past a limit."""


class Rejected(CertificateError):
    """The input is in the format, and breaks a rule of proof."""


# ---- Entry points --------------------------------------------------------------------------------
def confirm(document: object) -> list[str]:
    """What a certificate or an audit's evidence proves, in words. Raises if it proves nothing."""
    if isinstance(document, dict) and document.get("format") == EVIDENCE_FORMAT:
        return evidence_statement(verify_evidence(document))
    return statement(verify(document))


def verify(document: object, meter: Meter | None = None) -> Certificate:
    """Return the certificate if each of its claims is proved. Raise a CertificateError if not."""
    certificate = Reader(meter).certificate(document)
    claims = certificate.claims
    if certificate.crash_claim is not None:
        claims = [restate_version_1(certificate, certificate.crash_claim)]
    if any(isinstance(claim, Margin | Slack) for claim in claims):
        check_quotes_alone(certificate)
    setting = establish(certificate)
    for claim in claims:
        PROVERS[type(claim)](setting, claim)
    return certificate


# ---- Data ----------------------------------------------------------------------------------------
Point = tuple[Fraction, Fraction]
Ratio = tuple[int, int]  # a numerator and a positive denominator, which may share a factor
ZERO, ONE = Fraction(0), Fraction(1)
PLUS, MINUS = (1, 1), (-1, 1)  # as ratios
Direction = tuple[int, int]  # It stands for each of its positive multiples.
LOWER, UPPER = -1, 1  # An end of a range, as the sign that makes "beyond it" mean "greater".
ENDS = {"lower": LOWER, "upper": UPPER}
JUST_BELOW, AT, JUST_ABOVE = -1, 0, 1  # Where a witness's mass lies, relative to its state.


class Shape(NamedTuple):
    """A kind of leg, which pays on one side of its level."""

    pays_below: bool
    switches_at: int  # AT or JUST_ABOVE: the first place that counts as the upper side
    is_option: bool  # it pays the distance from its level, rather than 1


SHAPES = {
    "put": Shape(pays_below=True, switches_at=AT, is_option=True),
    "call": Shape(pays_below=False, switches_at=AT, is_option=True),
    "below": Shape(pays_below=True, switches_at=AT, is_option=False),
    "at_or_below": Shape(pays_below=True, switches_at=JUST_ABOVE, is_option=False),
    "at_or_above": Shape(pays_below=False, switches_at=AT, is_option=False),
    "above": Shape(pays_below=False, switches_at=JUST_ABOVE, is_option=False),
}


class Leg(NamedTuple):
    """Pays amount * S**power times a put, a call or a digital."""

    kind: str
    level: Fraction
    amount: Ratio = PLUS
    power: int = 0

    @property
    def degree(self) -> int:
        return self.power + SHAPES[self.kind].is_option


Payoff = Sequence[Leg]
CASH, UNDERLYING = [Leg("at_or_above", ZERO)], [Leg("call", ZERO)]


class Quantity(NamedTuple):
    """A mean, a ratio of means, a quantile or a tail mean. Each kind uses some of the fields."""

    kind: str
    payoff: Payoff = ()
    per: Payoff = ()
    share: Fraction = ZERO
    upper_tail: bool = False


class Row(NamedTuple):
    """That a quantity lies from low to high. None is no end."""

    quantity: Quantity
    low: Fraction | None
    high: Fraction | None
    stated_as_value: bool = False  # with a tolerance, which only changes how it is printed


class Weights(NamedTuple):
    """What the budget charges for missing each quote, in multiples of 1 / unit."""

    sizes: list[int]
    unit: int


Quote = tuple[int, int, int, int]  # a strike, the bid and ask of the put there, and an index


class Market(NamedTuple):
    """The problem. Strikes and undiscounted prices are multiples of 1 / unit."""

    forward: Fraction
    discount: Fraction
    threshold: Fraction | None  # in version 1 alone
    budget: Fraction | None
    cap: Fraction | None  # in forwards
    given: list[Row]
    mean: Fraction  # of S: the forward, or 1 in version 1, whose unit is the forward
    unit: int
    mean_in_units: int
    top: int | None  # the cap, as a level
    quotes: list[Quote]  # A call's prices come through parity.
    calls: list[bool]  # by quote
    strikes: list[int]  # by quote
    ladder: list[Quote]  # the quotes, in order of strike
    kinks: list[int]  # their strikes
    weights: Weights | None  # None for the default, which is built only when it is needed
    longest: int  # no integer above is longer
    meter: Meter


class Holding(NamedTuple):
    """So many units of a row. One on a tail mean names the strike of the put that it sells."""

    row: int
    quantity: Fraction
    strike: Fraction | None = None


class Hedge(NamedTuple):
    """A portfolio. Its cash, forward, quantities and aim are multiples of 1 / unit."""

    name: str
    unit: int
    cash: int
    forward: int
    quotes: list[int]  # those that it has a position in, in order of strike
    quantities: list[int]  # of each: bought when positive, else sold
    holdings: list[Holding]
    cuts: list[Fraction]
    aim: Direction  # the amounts of a region's two payoffs that it covers
    longest: int  # no amount above is longer

    @property
    def positions(self) -> Iterable[tuple[int, int]]:
        return zip(self.quotes, self.quantities, strict=True)

    @property
    def target(self) -> Point:
        return Fraction(self.aim[0], self.unit), Fraction(self.aim[1], self.unit)


class Witness(NamedTuple):
    """Atoms and limit terms. States are multiples of 1 / scale, and the rest of 1 / unit."""

    name: str
    scale: int  # a multiple of the market's unit
    unit: int
    atoms: list[tuple[int, int, Ratio]]  # (state, JUST_BELOW or AT or JUST_ABOVE, mass), in order
    states: list[int]  # the first column of atoms
    masses: list[int]  # the last column, in the unit
    limits: list[tuple[int, int]]  # the state and side of each atom with mass that is not AT it
    escape: int
    longest: int  # no state is longer, nor is the scale


class Bound(NamedTuple):
    """That no value of a quantity lies beyond this one, with the evidence."""

    end: int
    value: Fraction
    hedges: list[Hedge]
    puts: list[tuple[Fraction, ...]]  # (strike, weight), for the lower end of a tail mean
    pieces: list[tuple[Fraction, ...]]  # (start, stop, blend), for its upper end


class End(NamedTuple):
    """One end of a range. With a witness and nothing reached, it is infinite."""

    bound: Bound | None
    reached: Fraction | None
    witness: Witness | None


class Range(NamedTuple):
    quantity: Quantity
    ends: dict[str, End]


class Region(NamedTuple):
    payoffs: tuple[Payoff, Payoff]
    per: Payoff | None
    vertices: list[Point]
    inner: list[Point] | None
    hedges: list[Hedge]
    witnesses: list[Witness]

    @property
    def reached(self) -> list[Point]:
        return self.vertices if self.inner is None else self.inner


class Scenario(NamedTuple):
    rows: list[Row]
    verdict: str
    witness: Witness | None
    hedges: list[Hedge]
    bounded_row: tuple[int, Bound] | None = None
    reported: str = "possible"


class Arbitrage(NamedTuple):
    profit: Fraction
    hedges: list[Hedge]


class Margin(NamedTuple):
    value: Fraction
    hedges: list[Hedge]
    witness: Witness


class Slack(NamedTuple):
    value: Fraction
    hedges: list[Hedge]
    witness: Witness


class Repair(NamedTuple):
    payoff: Payoff
    portfolio: Hedge
    price: Fraction
    cost: Fraction
    cash: Fraction
    forward: Fraction
    witness: Witness | None


class Report(NamedTuple):
    of: int
    subject: Any  # the claim at that index
    figure: str
    side: str
    value: Fraction
    tolerance: Fraction
    verdict: str


class Box(NamedTuple):
    """A reported point with its two tolerances."""

    x: Fraction
    y: Fraction
    half_width: Fraction
    half_height: Fraction


class Separation(NamedTuple):
    point: int
    direction: Point


Mixture = list[tuple[int, Fraction]]


class Polygon(NamedTuple):
    of: int
    region: Region
    role: str
    boxes: list[Box]
    verdict: str
    inside: list[Mixture] | Separation | None
    covers: list[Mixture] | Separation | None


Claim = Range | Region | Scenario | Arbitrage | Margin | Slack | Repair | Report | Polygon


class CrashClaim(NamedTuple):
    """A claim of version 1, by its own keys, with its hedges."""

    terms: dict[str, Any]
    hedges: list[Hedge]


class Certificate(NamedTuple):
    market: Market
    exclusions: list[Hedge]
    witnesses: list[Witness]
    anchor: Witness | None
    claims: list[Claim]  # in version 2
    crash_claim: CrashClaim | None  # in version 1


class Support(NamedTuple):
    """Where mass may lie. Nodes are multiples of 1 / scale, and the first is 0."""

    scale: int
    nodes: list[int]
    allowed: list[bool]  # by place: each node, and then the open cell that follows it


class Surplus(NamedTuple):
    """A hedge's payoff less its target, on the places of a support. In multiples of 1 / unit.

    It is one polynomial on each cell only if the support was first cut at the hedge's strikes.
    """

    support: Support
    values: list[tuple[int, ...]]  # by place: the value at a node, the control values of a cell
    unit: int


class Misses(NamedTuple):
    """Quotes that a witness prices outside bid to ask, in order of strike."""

    quotes: list[Quote]
    sizes: list[int]  # positive above the ask, and negative below the bid
    unit: int


class Fit(NamedTuple):
    """A witness that has been found to fit."""

    witness: Witness
    missed: list[Quote]  # those that it prices outside bid to ask, in the ladder's order


class Setting(NamedTuple):
    """What all the claims of a certificate build on."""

    market: Market
    support: Support  # after the exclusions
    anchor: Witness | None
    carriers: list[int]  # the anchor's states of positive mass, in its own scale
    breaks: list[Fraction]  # the levels at which a given payoff may jump, in order
    fits: dict[str, Fit]  # by the witness's name, in the order in which they were found


class Meter:
    """Counts the work that a file calls for, and refuses the file before that passes the limit.

    A charge, and any variable whose name begins with `longest`, is an estimate that can only
    refuse a file. A reader who is checking the rules may skip them.
    """

    def __init__(self) -> None:
        self.work, self.limit = 0, MAX_WORK

    def charge(self, count: int, first: int, second: int) -> None:
        """Count so many multiplications of numbers as long as these two."""
        words = 1 + first.bit_length() // WORD_BITS
        self.work += count * words * (1 + second.bit_length() // WORD_BITS)
        if self.work > self.limit:
            raise Refused("limit", f"checking would take over {self.limit} multiplications")

    def in_one_unit(self, ratios: Sequence[Ratio], unit: int, place: str) -> tuple[list[int], int]:
        """The ratios as multiples of 1 / their unit, the least that the given unit divides."""
        charged = unit
        self.charge(len(ratios), unit, 1)
        for _, bottom in ratios:
            if unit % bottom:
                unit = lcm(unit, bottom)
                if unit.bit_length() > MAX_UNIT_BITS:
                    reason = f"{place} needs a denominator of over {MAX_UNIT_BITS} bits"
                    raise Refused("limit", reason)
                if unit.bit_length() > 2 * charged.bit_length() + WORD_BITS:
                    charged = unit
                    self.charge(len(ratios), unit, 1)
        return [top * (unit // bottom) for top, bottom in ratios], unit

    def sum_of(self, ratios: Iterable[Ratio]) -> Ratio:
        total, unit = 0, 1
        for top, bottom in ratios:
            self.charge(20, abs(total) + unit + bottom, abs(top) + bottom)
            common = lcm(unit, bottom)
            total, unit = total * (common // unit) + top * (common // bottom), common
        return total, unit

    def sum_of_products(self, pairs: Iterable[tuple[Fraction, Fraction]]) -> Fraction:
        return self.fraction(self.sum_of(times(as_ratio(x), as_ratio(y)) for x, y in pairs))

    def fraction(self, value: Ratio) -> Fraction:
        longest = abs(value[0]) + value[1]
        self.charge(1, longest, longest)
        return Fraction(*value)


as_ratio = Fraction.as_integer_ratio


def times(x: Ratio, y: Ratio) -> Ratio:
    return x[0] * y[0], x[1] * y[1]


def excess(x: Ratio, y: Ratio) -> Ratio:
    """x - y. Its sign is that of its numerator."""
    return x[0] * y[1] - y[0] * x[1], x[1] * y[1]


def length(value: Fraction) -> int:
    """An integer as long as the longer part of this fraction."""
    top, bottom = value.as_integer_ratio()
    return abs(top) + bottom


def distinct(values: Iterable[int]) -> list[int]:
    """In rising order. A set would take quadratic time on integers chosen to share a hash."""
    return [value for value, _ in groupby(sorted(values))]


def combination(market: Market, *parts: tuple[Ratio, Payoff]) -> list[Leg]:
    """The sum of these multiples of payoffs."""
    legs = []
    for (p, q), payoff in parts:
        for kind, level, (top, bottom), power in payoff:
            market.meter.charge(20, abs(p) + q, abs(top) + bottom)
            legs.append(Leg(kind, level, (p * top, q * bottom), power))
    return legs


# ---- The rules for hedges ------------------------------------------------------------------------
def row_trade(market: Market, row: Row, holding: Holding) -> tuple[Payoff, Fraction] | None:
    """What one unit of a row pays, and its price. None if the row cannot be held so.

    A distribution that meets the row values the payoff at no more than the price when it is
    bought, and at no less when it is sold.
    """
    quantity, bought = row.quantity, holding.quantity > 0
    if not holding.quantity or (holding.strike is not None) != (quantity.kind == "tail_mean"):
        return None
    if holding.strike is not None:
        end = row.low if quantity.upper_tail else row.high
        if bought or end is None:
            return None
        price = lower_share(quantity) * (holding.strike - as_lower_tail(market, quantity, end))
        return [Leg("put", holding.strike)], price
    if quantity.kind == "quantile":
        level = row.low if bought else row.high
        kind = "below" if bought else "at_or_below"
        return None if level is None else ([Leg(kind, level)], quantity.share)
    end = row.high if bought else row.low
    if end is None:
        return None
    if quantity.kind == "ratio":
        return combination(market, (PLUS, quantity.payoff), (as_ratio(-end), quantity.per)), ZERO
    return quantity.payoff, end


def row_holdings(market: Market, hedge: Hedge, rows: Sequence[Row]) -> tuple[list[Leg], Fraction]:
    """What the hedge's holdings of rows pay and cost, in all. Given rows are numbered first."""
    legs, prices = [], []
    for holding in hedge.holdings:
        trade, given = None, len(market.given)
        if 0 <= holding.row < given + len(rows):
            row = market.given[holding.row] if holding.row < given else rows[holding.row - given]
            trade = row_trade(market, row, holding)
        if trade is None:
            raise Rejected("hedge.rows", f"{hedge.name} cannot hold row {holding.row} as it does")
        legs += combination(market, (as_ratio(holding.quantity), trade[0]))
        prices.append((holding.quantity, trade[1]))
    return legs, market.meter.sum_of_products(prices)


def weights_of(market: Market) -> Weights:
    """As declared, or else the paper's: 1 / (distinct strikes * quotes at this strike)."""
    if market.weights is not None:
        return market.weights
    market.meter.charge(10 * len(market.strikes), market.longest, 1)
    kinks = market.kinks
    shares = [(1, bisect_right(kinks, k) - bisect_left(kinks, k)) for k in market.strikes]
    sizes, unit = market.meter.in_one_unit(shares, 1, "the weights")
    return Weights(sizes, unit * max(1, len(distinct(kinks))))


def leverage(market: Market, hedge: Hedge) -> Ratio:
    """The largest |quantity| / weight: what a unit of weighted slack can add to a hedge's price."""
    sizes, unit = weights_of(market)
    most, its_weight = 0, 1
    for quote, quantity in hedge.positions:
        if abs(quantity) * its_weight > most * sizes[quote]:
            most, its_weight = abs(quantity), sizes[quote]
    return most * unit, its_weight * hedge.unit


def cost(market: Market, hedge: Hedge, rows: Sequence[Row] = ()) -> Fraction:
    """The most that a distribution which fits, and meets the rows, can say the hedge is worth."""
    total = hedge.cash * market.unit + hedge.forward * market.mean_in_units
    for index, quantity in hedge.positions:
        strike, bid, ask, _ = market.quotes[index]
        total += quantity * (ask if quantity > 0 else bid)
        if market.calls[index]:
            total += quantity * (market.mean_in_units - strike)
    paid = total, hedge.unit * market.unit
    if hedge.holdings:
        paid = market.meter.sum_of([paid, as_ratio(row_holdings(market, hedge, rows)[1])])
    if market.budget:
        allowance = times(as_ratio(market.budget), (market.mean_in_units, market.unit))
        paid = market.meter.sum_of([paid, times(allowance, leverage(market, hedge))])
    return market.meter.fraction(paid)


def first_support(market: Market) -> Support:
    """Every state from 0, up to the cap if there is one."""
    if market.top is None:
        return Support(market.unit, [0], [True, True])
    return Support(market.unit, [0, market.top], [True, True, True, False])


def refined(support: Support, scale: int, levels: Iterable[int]) -> Support:
    """The same set of states in a finer scale, with a node at each of these levels too."""
    stretch = scale // support.scale
    old = [node * stretch for node in support.nodes]
    nodes = distinct(old + [level for level in levels if level > 0])
    allowed = []
    for node in nodes:
        index = bisect_right(old, node) - 1
        at_node, in_cell = support.allowed[2 * index], support.allowed[2 * index + 1]
        allowed += [at_node if old[index] == node else in_cell, in_cell]
    return Support(scale, nodes, allowed)


def cut_at_strikes(market: Market, hedge: Hedge, support: Support) -> Support:
    """The same set of states, with a node at the strike of each of the hedge's positions."""
    stretch = support.scale // market.unit
    return refined(support, support.scale, [market.strikes[i] * stretch for i in hedge.quotes])


Polynomial = tuple[int, ...]  # four coefficients, the constant first


def pieces_of(legs: Iterable[tuple[str, int, int, int]]) -> tuple[list[int], list[Polynomial]]:
    """A sum of (kind, level, amount, power) legs, as switches and the polynomials between them.

    A switch is 2 * level if it acts at the level, and one more if it acts just above. There is a
    polynomial before the first switch, and one after each.
    """
    first, changes = [0, 0, 0, 0], []
    for kind, level, amount, power in legs:
        pays_below, switches_at, is_option = SHAPES[kind]
        change = [0, 0, 0, 0]  # what it pays above the level, less what it pays below
        if is_option:
            change[power], change[power + 1] = -amount * level, amount
        else:
            change[power] = -amount if pays_below else amount
        if pays_below:
            first[power] -= change[power]
            if is_option:
                first[power + 1] -= amount
        changes.append((2 * level + switches_at, change))
    switches, polynomials = [], [tuple(first)]
    for switch, change in sorted(changes):
        switches.append(switch)
        polynomials.append(tuple(map(add, polynomials[-1], change)))
    return switches, polynomials


class Lines(NamedTuple):
    """A continuous payoff: one straight line before the first kink, and one after each."""

    kinks: list[int]
    constants: list[int]
    slopes: list[int]


def lines_of(market: Market, hedge: Hedge, scale: int, boost: int) -> Lines:
    """What the hedge's cash, forward and positions pay, times the boost.

    Only the puts pay before the first strike. At a strike a put stops paying or a call starts, and
    either adds its amount times S - strike.
    """
    stretch, strikes, calls = scale // market.unit, market.strikes, market.calls
    kinks = [strikes[quote] * stretch for quote in hedge.quotes]
    amounts = [quantity * boost for quantity in hedge.quantities]
    moments = list(map(mul, amounts, kinks))
    puts = [not calls[quote] for quote in hedge.quotes]
    constant = hedge.cash * boost * scale + sum(compress(moments, puts))
    slope = hedge.forward * boost - sum(compress(amounts, puts))
    constants = list(accumulate(moments, sub, initial=constant))
    return Lines(kinks, constants, list(accumulate(amounts, initial=slope)))


def value_at(polynomial: Polynomial, x: int) -> int:
    constant, linear, square, cube = polynomial
    return ((cube * x + square) * x + linear) * x + constant


def slope_at(polynomial: Polynomial, x: int) -> int:
    _, linear, square, cube = polynomial
    return (3 * cube * x + 2 * square) * x + linear


def control_values(polynomial: Polynomial, start: int, stop: int | None) -> tuple[int, ...]:
    """Positive multiples of the coefficients in a basis that is positive inside the cell.

    That is Bernstein's basis on a bounded cell, and the powers of S - start on the last. The limits
    at the cell's ends come first. A straight line's other values lie between those two.
    """
    constant, linear, square, cube = polynomial
    if stop is not None and not square and not cube:
        return constant + linear * start, constant + linear * stop
    left = value_at(polynomial, start)
    if stop is None:
        return left, slope_at(polynomial, start), 3 * cube * start + square, cube
    right = value_at(polynomial, stop)
    leaving = 3 * left + (stop - start) * slope_at(polynomial, start)
    arriving = 3 * right - (stop - start) * slope_at(polynomial, stop)
    return left, right, leaving, arriving


def cell_values(
    lines: Lines, polynomial: Polynomial, start: int, stop: int | None
) -> tuple[int, ...]:
    """The control values of the lines and a polynomial together.

    A cell may have kinks inside only if it is bounded, and the polynomial is straight. The sum is
    then least at a kink or at an end, so its values there stand as the control values.
    """
    (kinks, constants, slopes), (constant, linear, square, cube) = lines, polynomial
    first = bisect_right(kinks, start)
    if stop is None or (last := bisect_left(kinks, stop)) == first:
        whole = constant + constants[first], linear + slopes[first], square, cube
        return control_values(whole, start, stop)
    arrivals = enumerate([*kinks[first:last], stop], first)
    later = [constant + constants[j] + (linear + slopes[j]) * x for j, x in arrivals]
    return constant + constants[first] + (linear + slopes[first]) * start, *later


def surplus(
    market: Market, support: Support, hedge: Hedge, held: Payoff, target: Payoff
) -> Surplus:
    """What the hedge's cash, forward and positions pay with the held legs, less the target."""
    meter, extra = market.meter, [*held, *target]
    marks = [leg.level for leg in extra] + hedge.cuts
    levels, scale = meter.in_one_unit(list(map(as_ratio, marks)), support.scale, hedge.name)
    amounts, unit = meter.in_one_unit([leg.amount for leg in extra], hedge.unit, hedge.name)
    degrees = [leg.degree for leg in extra]
    degree = max([1, *degrees])

    longest_state = max([market.longest * scale, support.nodes[-1] * scale, *map(abs, levels)])
    longest_amount = max([hedge.longest * (unit // hedge.unit), *map(abs, amounts)])
    meter.charge(
        4 * degree * (len(support.nodes) + len(levels) + len(hedge.quotes) + 2),
        longest_amount * longest_state ** (degree - 1),
        longest_state,
    )

    # States are scaled to integers, so a leg of lower degree is scaled up to match the highest.
    boost = unit // hedge.unit * scale ** (degree - 1)
    lines = lines_of(market, hedge, scale, boost)
    legs = []
    for index, leg in enumerate(extra):
        amount = amounts[index] * scale ** (degree - degrees[index])
        legs.append((leg.kind, levels[index], amount if index < len(held) else -amount, leg.power))
    switches, polynomials = pieces_of(legs)

    # A curved cell may hold no strike, and nor may the last.
    strikes = lines.kinks if degree > 1 else lines.kinks[-1:]
    support = refined(support, scale, levels + strikes)
    values: list[tuple[int, ...]] = []
    for node, following in zip(support.nodes, [*support.nodes[1:], None], strict=True):
        at_node = bisect_right(switches, 2 * node + AT)
        on_cell = bisect_right(switches, 2 * node + JUST_ABOVE, at_node)
        controls = cell_values(lines, polynomials[on_cell], node, following)
        value = controls[0]
        if at_node != on_cell:  # The legs jump just above the node. The lines do not.
            value += value_at(polynomials[at_node], node) - value_at(polynomials[on_cell], node)
        values += [(value,), controls]
    return Surplus(support, values, unit * scale**degree)


def check_dominates(
    market: Market, support: Support, rows: Sequence[Row], hedge: Hedge, target: Payoff
) -> Surplus:
    """The hedge pays at least the target wherever mass may lie, so its cost bounds the target."""
    held = row_holdings(market, hedge, rows)[0] if hedge.holdings else []
    found = surplus(market, support, hedge, held, target)
    in_support = compress(found.values, found.support.allowed)
    if min(map(min, in_support), default=0) < 0:
        in_detail = surplus(market, cut_at_strikes(market, hedge, support), hedge, held, target)
        raise worst_shortfall(market, hedge, in_detail)
    return found


def check_hedge(
    setting: Setting, rows: Sequence[Row], hedge: Hedge, target: Payoff, ceiling: Ratio
) -> None:
    """No distribution that fits, and meets the rows, gives the target a mean above the ceiling."""
    check_dominates(setting.market, setting.support, rows, hedge, target)
    over = excess(as_ratio(cost(setting.market, hedge, rows)), ceiling)
    if over[0] > 0:
        reason = f"{hedge.name} costs {shown(Fraction(*over))} more than its bound"
        raise Rejected("hedge.cost", reason)


def exclude(market: Market, support: Support, rows: Sequence[Row], hedge: Hedge) -> Support:
    """The support that is left to a distribution which fits and meets the rows.

    It expects the hedge to pay no more than its cost, which is at most 0. The hedge never pays
    less than 0, so there is no mass where it pays more: at such a node, or in a cell with a
    positive control value and no strike inside.
    """
    found = check_dominates(market, cut_at_strikes(market, hedge, support), rows, hedge, ())
    paid = cost(market, hedge, rows)
    if paid > 0:
        raise Rejected("exclusion.cost", f"{hedge.name} costs {shown(paid)} too much")
    before = found.support.allowed
    allowed = [was and not any(values) for was, values in zip(before, found.values, strict=True)]
    if allowed == before:
        raise Rejected("exclusion.effect", f"{hedge.name} excludes no state")
    return found.support._replace(allowed=allowed)


def refute(setting: Setting, rows: Sequence[Row], hedges: list[Hedge]) -> Fraction:
    """No distribution fits and meets the rows. Returns the profit of the last hedge.

    Each hedge but the last excludes. The last cannot lose on what is left, and costs less than 0.
    """
    if not hedges:
        raise Rejected("claim.evidence", "a refutation needs a hedge")
    market, support = setting.market, setting.support
    for hedge in hedges[:-1]:
        support = exclude(market, support, rows, hedge)
    check_dominates(market, support, rows, hedges[-1], ())
    paid = cost(market, hedges[-1], rows)
    if paid >= 0:
        raise Rejected("hedge.profit", f"{hedges[-1].name} must gain, and loses {shown(paid)}")
    return -paid


def check_count(evidence: Collection[object], count: int, what: str) -> None:
    """A proof holds just what its claim needs, so that no evidence goes unread."""
    if len(evidence) != count:
        raise Rejected("claim.evidence", f"it needs {count} {what}, and has {len(evidence)}")


def check_bound(setting: Setting, rows: Sequence[Row], quantity: Quantity, bound: Bound) -> None:
    """Under no distribution that fits, and meets the rows, is the quantity beyond the bound."""
    market = setting.market
    if quantity.kind == "quantile":
        check_quantile_bound(setting, rows, quantity.share, bound)
    elif quantity.kind == "tail_mean":
        share, value = lower_share(quantity), as_lower_tail(market, quantity, bound.value)
        if lower_tail_end(quantity, bound.end) == LOWER:
            check_tail_mean_at_least(setting, rows, share, value, bound)
        else:
            check_tail_mean_at_most(setting, rows, share, value, bound)
    else:
        check_count(bound.hedges, 1, "hedge for a bound")
        sign, most = (bound.end, 1), as_ratio(bound.end * bound.value)
        target = combination(market, (sign, quantity.payoff), (times(MINUS, most), quantity.per))
        ceiling = (0, 1) if quantity.kind == "ratio" else most
        check_hedge(setting, rows, bound.hedges[0], target, ceiling)


def check_quantile_bound(
    setting: Setting, rows: Sequence[Row], share: Fraction, bound: Bound
) -> None:
    """With a quantile above v, at most the share is at or below v. With one below, at least."""
    if bound.end == UPPER:
        beyond = Row(Quantity("mean", [Leg("at_or_below", bound.value)]), None, share)
    else:
        beyond = Row(Quantity("mean", [Leg("below", bound.value)]), share, None)
    refute(setting, [*rows, beyond], bound.hedges)


def lower_share(quantity: Quantity) -> Fraction:
    """The mean is fixed, so an upper tail's mean follows from that of the rest, a lower tail."""
    return 1 - quantity.share if quantity.upper_tail else quantity.share


def lower_tail_end(quantity: Quantity, end: int) -> int:
    return -end if quantity.upper_tail else end


def as_lower_tail(market: Market, quantity: Quantity, value: Fraction) -> Fraction:
    if quantity.upper_tail:
        return (market.mean - quantity.share * value) / (1 - quantity.share)
    return value


def check_tail_mean_at_least(
    setting: Setting, rows: Sequence[Row], share: Fraction, value: Fraction, bound: Bound
) -> None:
    """The tail mean is at least k - put(k) / share at each strike k, and so on any average."""
    meter = setting.market.meter
    total = meter.sum_of_products((ONE, weight) for _, weight in bound.puts)
    if total != 1 or any(strike < 0 or weight < 0 for strike, weight in bound.puts):
        raise Rejected("tail.puts", "the weights must sum to 1, with no strike or weight negative")
    check_count(bound.hedges, 1, "hedge for a bound")
    mean_strike = meter.sum_of_products((strike, weight) for strike, weight in bound.puts)
    target = [Leg("put", strike, as_ratio(weight)) for strike, weight in bound.puts]
    check_hedge(setting, rows, bound.hedges[0], target, as_ratio(share * (mean_strike - value)))


def check_tail_mean_at_most(
    setting: Setting, rows: Sequence[Row], share: Fraction, value: Fraction, bound: Bound
) -> None:
    """The tail mean is the greatest k - put(k) / share, so that must be bounded at every k.

    It is at most k, which covers each k up to the value. On a piece, a put pays at least
    (k - S) times any blend of digitals, which is linear in k, so a hedge at each end covers the
    piece. A put is worth at least k less the mean, which covers each k beyond the last piece.
    """
    market, reach = setting.market, value
    check_count(bound.hedges, 2 * len(bound.pieces), "hedges, two to a piece")
    for index, (start, stop, blend) in enumerate(bound.pieces):
        if not (0 <= start < stop and start <= reach and 0 <= blend <= 1):
            raise Rejected("tail.pieces", f"piece {index} leaves a gap, or is out of range")
        mix = (start, 1 - blend), (stop, blend)
        digitals = [Leg("at_or_below", level, as_ratio(weight)) for level, weight in mix]
        times_state = [leg._replace(power=1) for leg in digitals]
        at_start, at_stop = bound.hedges[2 * index : 2 * index + 2]
        for strike, hedge in (start, at_start), (stop, at_stop):
            target = times_state + combination(market, (as_ratio(-strike), digitals))
            check_hedge(setting, rows, hedge, target, as_ratio(share * (value - strike)))
        reach = stop
    if reach - (reach - market.mean) / share > value:
        raise Rejected("tail.pieces", f"the pieces stop too soon, at {shown(reach)}")


# ---- The rules for witnesses ---------------------------------------------------------------------
def tail_of(market: Market, payoff: Payoff) -> list[Ratio]:
    """The coefficients of S, S**2 and S**3 in what the payoff pays beyond its last level."""
    terms: list[list[Ratio]] = [[], [], [], []]
    for leg in payoff:
        if not SHAPES[leg.kind].pays_below:
            terms[leg.degree].append(leg.amount)
        if leg.kind == "call":
            terms[leg.power].append(times(leg.amount, as_ratio(-leg.level)))
    return [market.meter.sum_of(ratios) for ratios in terms[1:]]


def count_below(levels: Sequence[int], unit: int, x: Ratio, side: int) -> int:
    """How many of these multiples of 1 / unit, which are in order, lie below that side of x."""
    whole, remainder = divmod(x[0] * unit, x[1])
    return (bisect_right if remainder or side == JUST_ABOVE else bisect_left)(levels, whole)


def atoms_mean(meter: Meter, witness: Witness, leg: Leg) -> Ratio:
    """The leg's mean over the witness's atoms, limit terms among them."""
    kind, level, (amount, unit), power = leg
    (pays_below, switches_at, is_option), (top, bottom) = SHAPES[kind], as_ratio(level)
    meter.charge(
        20 + len(witness.states) * (power + is_option + 1),
        witness.unit * (abs(top) + bottom),
        witness.longest ** (power + is_option),
    )
    # A level that is no multiple of 1 / scale lies between states, so its side does not matter.
    whole, remainder = divmod(top * witness.scale, bottom)
    switch = bisect_left(witness.atoms, (whole + 1,) if remainder else (whole, switches_at))
    paying = slice(None, switch) if pays_below else slice(switch, None)
    states, weights, unit = witness.states[paying], witness.masses[paying], unit * witness.unit
    for _ in range(power):
        weights, unit = list(map(mul, weights, states)), unit * witness.scale
    if not is_option:
        return amount * sum(weights), unit
    distance = sum(map(mul, weights, states)) * bottom - sum(weights) * top * witness.scale
    return amount * (-distance if pays_below else distance), unit * witness.scale * bottom


def mean_of(market: Market, witness: Witness, payoff: Payoff) -> Ratio:
    """The payoff's mean. Escaping mean earns the slope of its tail, which must be straight."""
    terms, has_tail = [], False
    for leg in payoff:
        terms.append(atoms_mean(market.meter, witness, leg))
        has_tail |= not SHAPES[leg.kind].pays_below
    if has_tail and witness.escape:
        slope, (square, _), (cube, _) = tail_of(market, payoff)
        if square or cube:
            raise Rejected("witness.escape", f"{witness.name} gives a curved payoff no finite mean")
        terms.append(times(slope, (witness.escape, witness.unit)))
    return terms[0] if len(terms) == 1 else market.meter.sum_of(terms)


def values_of(market: Market, witness: Witness, quantity: Quantity) -> tuple[Fraction, ...]:
    """The least and the greatest value of the quantity, or its one value, or none."""

    def mean(payoff: Payoff) -> Fraction:
        return market.meter.fraction(mean_of(market, witness, payoff))

    if quantity.kind == "mean":
        return (mean(quantity.payoff),)
    if quantity.kind == "ratio":
        top, bottom = mean(quantity.payoff), mean(quantity.per)
        return (top / bottom,) if bottom > 0 else ()
    share = lower_share(quantity)
    market.meter.charge(len(witness.masses), witness.unit, length(share))
    cumulative = [mass * share.denominator for mass in accumulate(witness.masses)]
    wanted = share.numerator * witness.unit
    least = Fraction(witness.states[bisect_left(cumulative, wanted)], witness.scale)
    if quantity.kind == "quantile":
        return least, Fraction(witness.states[bisect_right(cumulative, wanted)], witness.scale)
    # k - put(k) / share is greatest at a quantile.
    lower_tail = least - mean([Leg("put", least)]) / share
    if quantity.upper_tail:
        return ((market.mean - share * lower_tail) / quantity.share,)
    return (lower_tail,)


def meets(market: Market, witness: Witness, row: Row) -> bool:
    """Whether some value of the row's quantity lies in its interval."""
    market.meter.charge(20, 1, 1)  # Even a row about no payoff takes time.
    values = values_of(market, witness, row.quantity)
    if not values or (row.low is not None and values[-1] < row.low):
        return False
    return row.high is None or values[0] <= row.high


def mass_and_mean(market: Market, witness: Witness) -> tuple[Ratio, Ratio]:
    """The witness's totals, once all that it holds is known to lie among the states."""
    name, scale, unit, atoms, states, masses, _, escape, longest = witness
    if escape < 0 or (atoms and (atoms[0][:2] < (0, AT) or min(masses) < 0)):
        raise Rejected("witness.sign", f"{name} has a negative state, mass or limit term")
    if market.top is not None:
        top = market.top * (scale // market.unit)
        if escape or (atoms and atoms[-1][:2] > (top, AT)):
            raise Rejected("witness.cap", f"{name} reaches beyond the support cap")
    market.meter.charge(len(atoms), unit, market.longest * longest)
    return (sum(masses), unit), (sum(map(mul, states, masses)) + escape * scale, scale * unit)


def check_totals(market: Market, witness: Witness) -> None:
    mass, mean = mass_and_mean(market, witness)
    if mass[0] != mass[1]:
        raise Rejected("witness.mass", f"{witness.name} has mass {shown(Fraction(*mass))}, not 1")
    if excess(mean, (market.mean_in_units, market.unit))[0]:
        reason = f"{witness.name} has mean {shown(Fraction(*mean))}, not {shown(market.mean)}"
        raise Rejected("witness.mean", reason)


def mispriced(witness: Witness, quotes: list[Quote], unit: int) -> Misses:
    """The quotes that the witness misses. They come in order of strike, as multiples of 1 / unit.

    A put's price is its strike times the mass below it, less the moment of that mass.
    """
    common = lcm(unit, witness.scale)
    stretch, states, masses = common // unit, witness.states, witness.masses
    if common != witness.scale:
        states = [state * (common // witness.scale) for state in states]
    factor, missed, sizes = stretch * witness.unit, [], []
    count, passed, mass_below, moment_below = len(states), 0, 0, 0
    next_atom = 0  # No atom that is not yet passed lies below a strike up to this.
    for quote in quotes:
        strike, bid, ask, _ = quote
        if strike > next_atom:
            level = strike * stretch
            while passed < count and states[passed] < level:
                mass_below += masses[passed]
                moment_below += masses[passed] * states[passed]
                passed += 1
            slope = mass_below * stretch
            next_atom = states[passed] // stretch if passed < count else quotes[-1][0]
        price = strike * slope - moment_below
        if price > (edge := ask * factor) or price < (edge := bid * factor):
            missed.append(quote)
            sizes.append(price - edge)
    return Misses(missed, sizes, factor * unit)


def count_shared(first: Iterable[object], second: Iterable[object]) -> int:
    """How many entries two sequences begin with in common."""
    return sum(takewhile(bool, map(eq, first, second)))


def in_doubt(market: Market, witness: Witness, earlier: Fit | None) -> list[Quote]:
    """The quotes that a witness of mass 1 and the right mean may miss, in order of strike.

    A put's price depends on the atoms below its strike alone. With the mass and the mean fixed, it
    also follows from the atoms above, and the escaping mean. So where either part is the same as
    an earlier witness's, so is the price, and a quote that was not missed then is not missed now.
    """
    if earlier is None or earlier.witness.scale != witness.scale:
        return market.ladder
    other, missed = earlier
    kinks, start, stop = market.kinks, 0, len(market.kinks)
    if shared := count_shared(witness.atoms, other.atoms):
        last_shared = witness.states[shared - 1], witness.scale
        start = count_below(kinks, market.unit, last_shared, JUST_ABOVE)
    shared = count_shared(reversed(witness.atoms), reversed(other.atoms))
    if shared and witness.escape * other.unit == other.escape * witness.unit:
        first_shared = witness.states[-shared], witness.scale
        stop = count_below(kinks, market.unit, first_shared, JUST_BELOW)
    if not (between := market.ladder[start:stop]):
        return missed
    below, above = bisect_left(missed, between[0]), bisect_right(missed, between[-1])
    return missed[:below] + between + missed[above:]


def check_fit(market: Market, witness: Witness, earlier: Fit | None = None) -> Fit:
    """It prices every quote from bid to ask, or within the budget, and meets the given rows."""
    check_totals(market, witness)
    quotes = in_doubt(market, witness, earlier)
    market.meter.charge(len(quotes), witness.unit, market.longest * witness.longest)
    missed, misses, unit = mispriced(witness, quotes, market.unit)
    if market.budget is not None:
        weights = weights_of(market)
        spent = sum(map(mul, [weights.sizes[quote[3]] for quote in missed], map(abs, misses)))
        share = spent * market.unit, weights.unit * unit * market.mean_in_units
        if (over := excess(share, as_ratio(market.budget)))[0] > 0:
            reason = f"{witness.name} overspends by {shown(Fraction(*over))}"
            raise Rejected("witness.budget", reason)
    elif missed:
        side = "above its ask" if misses[0] > 0 else "below its bid"
        reason = f"prices quote {missed[0][3]} {side}, by {shown(Fraction(abs(misses[0]), unit))}"
        raise Rejected("witness.quotes", f"{witness.name} {reason}")
    for index, row in enumerate(market.given):
        curved = any(leg.degree > 1 for leg in row.quantity.payoff)
        if (curved and not is_real(witness)) or not meets(market, witness, row):
            raise Rejected("witness.given", f"{witness.name} does not meet given row {index}")
    return Fit(witness, missed)


def is_real(witness: Witness) -> bool:
    return not witness.escape and not witness.limits


def check_real(witness: Witness) -> None:
    if not is_real(witness):
        raise Rejected("witness.real", f"{witness.name} has a limit term, so it is no measure")


def check_approached(setting: Setting, witness: Witness) -> None:
    """The witness fits and, without a budget, real distributions that fit come arbitrarily close.

    Mix it with a little of the anchor. Limit mass can merge with a carrier in its own cell into a
    real atom, and a carrier in the last cell can move out to carry the escaping mean. Each quote
    and given payoff is affine on those cells, so none of their means changes.
    """
    if witness.name in setting.fits:
        return
    latest = next(reversed(setting.fits.values()), None)
    setting.fits[witness.name] = check_fit(setting.market, witness, latest)
    if setting.market.budget is None and not is_real(witness):
        if setting.anchor is None:
            raise Rejected("anchor.present", f"{witness.name} has a limit term, and no anchor")
        check_carriers(setting, setting.anchor, witness)


def check_carriers(setting: Setting, anchor: Witness, witness: Witness) -> None:
    """The anchor has a carrier for each of the witness's limit terms."""
    market, breaks = setting.market, setting.breaks
    for state, side in witness.limits:
        market.meter.charge(100, state + witness.scale, anchor.scale * market.longest)
        if not has_carrier(setting, anchor, (state, witness.scale), side):
            word, x = "above" if side == JUST_ABOVE else "below", Fraction(state, witness.scale)
            reason = f"the anchor has no mass in the cell {word} {place(market, x)}"
            raise Rejected("anchor.above" if side == JUST_ABOVE else "anchor.below", reason)
    if witness.escape:
        last = setting.carriers[-1], anchor.scale
        kink_beyond = count_below(market.kinks, market.unit, last, JUST_ABOVE) < len(market.kinks)
        if kink_beyond or (breaks and Fraction(*last) <= breaks[-1]):
            raise Rejected("anchor.escape", "the anchor has no mass in the tail")


def has_carrier(setting: Setting, anchor: Witness, x: Ratio, side: int) -> bool:
    """Whether each quote and given payoff is affine from that side of x to the nearest carrier."""
    carriers, breaks, kinks = setting.carriers, setting.breaks, setting.market.kinks
    below = count_below(carriers, anchor.scale, x, side)
    nearest = below if side == JUST_ABOVE else below - 1
    if not 0 <= nearest < len(carriers):
        return False
    y, unit = (carriers[nearest], anchor.scale), setting.market.unit
    if count_below(kinks, unit, x, side) != count_below(kinks, unit, y, -side):
        return False
    breaks_below = bisect_right if side == JUST_ABOVE else bisect_left
    return not breaks or breaks_below(breaks, Fraction(*x)) == breaks_below(breaks, Fraction(*y))


def establish(certificate: Certificate) -> Setting:
    """Check the anchor and apply the exclusions, whatever the claims are."""
    market, anchor, carriers, fits = certificate.market, certificate.anchor, [], {}
    if anchor is not None:
        if market.budget is not None:
            raise Rejected("anchor.present", "a relaxed claim has no anchor")
        check_real(anchor)
        fits[anchor.name] = check_fit(market, anchor)
        carriers = list(compress(anchor.states, anchor.masses))
    if certificate.exclusions and market.budget is not None:
        raise Rejected("exclusion.budget", "the relaxed system keeps its limits: exclude nothing")
    support = first_support(market)
    for hedge in certificate.exclusions:
        support = exclude(market, support, (), hedge)
    breaks = sorted(leg.level for row in market.given for leg in row.quantity.payoff)
    return Setting(market, support, anchor, carriers, breaks, fits)


# ---- Claims --------------------------------------------------------------------------------------
def prove_range(setting: Setting, claim: Range) -> None:
    """At each end, hedges keep the quantity within its bound, and a witness reaches a value."""
    market, quantity = setting.market, claim.quantity
    for name, (bound, reached, witness) in claim.ends.items():
        end = ENDS[name]
        if witness is not None:
            check_approached(setting, witness)
            if reached is None:
                check_infinite(market, quantity, end, witness)
            else:
                value = check_reached(market, quantity, end, reached, witness)
                if bound is not None and end * value > end * bound.value:
                    reason = f"{witness.name} gives {shown(value)}, beyond the {name} bound"
                    raise Rejected("bound.value", reason)
        if bound is not None:
            check_bound(setting, (), quantity, bound)


def check_reached(
    market: Market, quantity: Quantity, end: int, reached: Fraction, witness: Witness
) -> Fraction:
    """The witness has this value, or one beyond it, which is returned.

    A quantile may jump near a limit, and the least tail mean takes every put at once, so these two
    need a real distribution.
    """
    least_tail = quantity.kind == "tail_mean" and lower_tail_end(quantity, end) == LOWER
    if quantity.kind == "quantile" or (least_tail and market.budget is None):
        check_real(witness)
    values = values_of(market, witness, quantity)
    if not values:
        raise Rejected("bound.value", f"{witness.name} gives the quantity no value")
    value = values[-1] if end == UPPER else values[0]
    if end * value < end * reached:
        reason = f"{witness.name} gives {shown(value)}, short of {shown(reached)}"
        raise Rejected("bound.value", reason)
    return value


def check_infinite(market: Market, quantity: Quantity, end: int, witness: Witness) -> None:
    """Ever less mass, ever farther out, carries the escaping mean. A curved tail outgrows it."""
    _, (square, _), (cube, _) = tail_of(market, quantity.payoff)
    if quantity.kind != "mean" or not witness.escape or end * (cube or square) <= 0:
        raise Rejected("bound.infinite", "it needs escaping mean, and a tail that curves that way")


def homogeneous(point: Point) -> tuple[int, int, int]:
    """The point's coordinates as multiples of 1 / a common unit, and that unit."""
    (x, across), (y, up) = as_ratio(point[0]), as_ratio(point[1])
    return x * up, y * across, across * up


def sides(vertices: list[Point]) -> list[tuple[Direction, Point]]:
    """Half-planes that meet in the vertices' convex hull, as outward normals with a point each."""
    if not vertices:
        raise Rejected("polygon.empty", "a region needs a vertex; claim an arbitrage instead")
    if len(vertices) == 1:
        return [(normal, vertices[0]) for normal in ((1, 0), (0, 1), (-1, 0), (0, -1))]
    corners = pairwise(map(homogeneous, vertices + vertices[:1]))
    steps = [(x1 * u0 - x0 * u1, y1 * u0 - y0 * u1) for (x0, y0, u0), (x1, y1, u1) in corners]
    rising = [step > (0, 0) for step in steps]
    if not rising[0] or rising != sorted(rising, reverse=True):
        raise Rejected("polygon.order", "the vertices must go once round, from the least")
    edges = [((dy, -dx), start) for (dx, dy), start in zip(steps, vertices, strict=True)]
    if len(vertices) == 2:
        return [*edges, (steps[0], vertices[1]), (steps[1], vertices[0])]
    for index, (dx, dy) in enumerate(steps):
        last_dx, last_dy = steps[index - 1]
        if last_dx * dy <= last_dy * dx:
            raise Rejected("polygon.convex", f"the boundary does not turn left at vertex {index}")
    return edges


def check_target(hedge: Hedge, wanted: Direction) -> None:
    """The hedge's target is a positive multiple of the direction, which may be (0, 0)."""
    (a, b), (u, v) = hedge.aim, wanted
    same_way = a * v == b * u and a * u + b * v > 0
    if not same_way and not a == b == u == v == 0:
        size = max(abs(u), abs(v), 1)
        along = point_words((Fraction(u, size), Fraction(v, size)))
        raise Rejected("hedge.target", f"{hedge.name} must aim along {along}")


def prove_region(setting: Setting, claim: Region) -> None:
    """Hedges keep the region inside the polygon. It is convex, and witnesses reach the points."""
    market, (first, second) = setting.market, claim.payoffs
    half_planes = sides(claim.vertices)
    if not claim.reached:
        raise Rejected("polygon.empty", "a region needs an inner point")
    check_count(claim.hedges, len(half_planes), "hedges, one to a side")
    check_count(claim.witnesses, len(claim.reached), "witnesses, one to a point")
    for hedge, (normal, point) in zip(claim.hedges, half_planes, strict=True):
        check_target(hedge, normal)
        (a, b), unit = hedge.aim, hedge.unit
        x, y, point_unit = homogeneous(point)
        target = combination(market, ((a, unit), first), ((b, unit), second))
        ceiling = a * x + b * y, unit * point_unit
        if claim.per is not None:
            target += combination(market, (times(MINUS, ceiling), claim.per))
            ceiling = 0, 1
        check_hedge(setting, (), hedge, target, ceiling)
    for witness, point in zip(claim.witnesses, claim.reached, strict=True):
        check_approached(setting, witness)
        per = PLUS
        if claim.per is not None:
            per = as_ratio(market.meter.fraction(mean_of(market, witness, claim.per)))
        for payoff, value in zip(claim.payoffs, point, strict=True):
            found = mean_of(market, witness, payoff)
            if per[0] <= 0 or excess(found, times(as_ratio(value), per))[0]:
                reason = f"{witness.name} does not give {point_words(point)}"
                raise Rejected("witness.point", reason)


def prove_scenario(setting: Setting, claim: Scenario) -> None:
    """A real distribution meets the rows; or none does; or none does, though a limit does."""
    if claim.verdict == "limit" and any(row.quantity.kind != "mean" for row in claim.rows):
        raise Rejected("scenario.limit", "only means can be met in the limit")
    if claim.bounded_row is not None:
        check_row_out_of_reach(setting, claim.rows, *claim.bounded_row)
    elif claim.verdict != "possible":
        refute(setting, claim.rows, claim.hedges)
    if claim.witness is not None:
        if claim.verdict == "possible":
            check_real(claim.witness)
        check_approached(setting, claim.witness)
        for index, row in enumerate(claim.rows):
            if not meets(setting.market, claim.witness, row):
                raise Rejected("witness.point", f"{claim.witness.name} does not meet row {index}")


def check_row_out_of_reach(setting: Setting, rows: list[Row], index: int, bound: Bound) -> None:
    """The rows together keep one row's quantity short of that row's own interval."""
    nearest = rows[index].low if bound.end == UPPER else rows[index].high
    if nearest is None or bound.end * bound.value >= bound.end * nearest:
        raise Rejected("scenario.bound", f"the bound does not rule out row {index}")
    check_bound(setting, rows, rows[index].quantity, bound)


def prove_arbitrage(setting: Setting, claim: Arbitrage) -> None:
    """A hedge of nothing costs less than nothing, so nothing fits."""
    check_count(claim.hedges, 1, "hedge")
    profit = refute(setting, (), claim.hedges)
    if claim.profit != profit:
        raise Rejected("arbitrage.claim", f"the hedge has a profit of {shown(profit)}")


def check_quotes_alone(certificate: Certificate) -> None:
    """The margin and the slack are about the quotes, and nothing else."""
    market = certificate.market
    if market.budget is not None or market.given or certificate.exclusions:
        raise Rejected("claim.evidence", "this claim takes no budget, given row or exclusion")


def prove_margin(setting: Setting, claim: Margin) -> None:
    """Quotes this much tighter admit a witness, and tighter still make the hedge an arbitrage."""
    market, value = setting.market, claim.value
    longest = market.longest * claim.witness.unit * claim.witness.longest
    market.meter.charge(3 * len(market.strikes) + len(claim.witness.atoms), length(value), longest)
    spreads = [ask - bid for _, bid, ask, _ in market.quotes]
    most = Fraction(1, 2) if all(spreads) else ZERO  # A locked quote has no interior.
    if not 0 <= value <= most:
        raise Rejected("margin.range", f"the margin of these quotes lies from 0 to {most}")
    check_count(claim.hedges, 1 if value < most else 0, "hedges")
    for hedge in claim.hedges:
        check_dominates(market, setting.support, (), hedge, ())
        crossed = sum(abs(quantity) * spreads[quote] for quote, quantity in hedge.positions)
        if not crossed or cost(market, hedge) > value * crossed / (hedge.unit * market.unit):
            raise Rejected("margin.most", f"{hedge.name} does not rule out a larger margin")
    part, whole = as_ratio(value)
    tighter = [
        (k * whole, bid * whole + part * spreads[i], ask * whole - part * spreads[i], i)
        for k, bid, ask, i in market.ladder
    ]
    check_totals(market, claim.witness)
    if missed := mispriced(claim.witness, tighter, market.unit * whole).quotes:
        raise Rejected("margin.room", f"the witness is not that far inside quote {missed[0][3]}")


def prove_slack(setting: Setting, claim: Slack) -> None:
    """This budget admits a witness, and any smaller one makes the hedge an arbitrage."""
    if claim.value < 0:
        raise Rejected("slack.range", "the least slack is not negative")
    check_count(claim.hedges, 1 if claim.value else 0, "hedges")
    relaxed = setting.market._replace(budget=claim.value, weights=weights_of(setting.market))
    for hedge in claim.hedges:
        check_dominates(relaxed, setting.support, (), hedge, ())
        if cost(relaxed, hedge) > 0 or not leverage(relaxed, hedge)[0]:
            raise Rejected("slack.least", f"{hedge.name} does not rule out a smaller budget")
    check_fit(relaxed, claim.witness)


def portfolio_payoff(market: Market, hedge: Hedge) -> list[Leg]:
    """What the hedge's cash, forward and positions pay."""
    market.meter.charge(20 * len(hedge.quotes), hedge.unit + market.longest, market.longest)
    cash, forward = (hedge.cash, hedge.unit), (hedge.forward, hedge.unit)
    legs = combination(market, (cash, CASH), (forward, UNDERLYING))
    for quote, quantity in hedge.positions:
        kind, strike = "call" if market.calls[quote] else "put", market.strikes[quote]
        legs.append(Leg(kind, Fraction(strike, market.unit), (quantity, hedge.unit)))
    return legs


def prove_repair(setting: Setting, claim: Repair) -> None:
    """This much cash and forward mends someone else's hedge, and nothing cheaper does.

    A witness with at most the full mass and mean values any repair at no more than its price.
    It values a repair that works at no less than the hedge's shortfall.
    """
    market, portfolio = setting.market, claim.portfolio
    price = claim.cash + claim.forward * market.mean
    stated = (claim.price, claim.cost) == (price, cost(market, portfolio) + price)
    if min(claim.cash, claim.forward) < 0 or not stated:
        raise Rejected("repair.price", "the repair's cash and forward do not give those figures")
    cash, forward = as_ratio(-claim.cash), as_ratio(-claim.forward)
    repair = combination(market, (cash, CASH), (forward, UNDERLYING))
    check_dominates(market, first_support(market), (), portfolio, [*claim.payoff, *repair])
    if claim.witness is not None:
        mass, mean = map(market.meter.fraction, mass_and_mean(market, claim.witness))
        held = combination(market, (MINUS, portfolio_payoff(market, portfolio)))
        shortfall = market.meter.fraction(mean_of(market, claim.witness, [*claim.payoff, *held]))
        if mass > 1 or mean > market.mean or shortfall != price:
            raise Rejected("repair.least", "the witness does not rule out a cheaper repair")


Extended = tuple[int, Fraction]  # (0, a number), or (LOWER, 0) or (UPPER, 0) for an infinity


def enclosure(subject: Claim, figure: str) -> list[Extended]:
    """The least and the most that a figure of a proved claim can be."""
    if isinstance(subject, Range) and figure in subject.ends:
        (bound, reached, witness), end = subject.ends[figure], ENDS[figure]
        if witness is not None:
            inner = (end, ZERO) if reached is None else (0, reached)
            outer = (end, ZERO) if bound is None else (0, bound.value)
            return [inner, outer] if end == UPPER else [outer, inner]
    if isinstance(subject, Margin | Slack) and figure == "value":
        return [(0, subject.value)] * 2
    if isinstance(subject, Repair) and figure in ("price", "cost"):
        return [(0, subject.price if figure == "price" else subject.cost)] * 2
    raise Rejected("report.subject", f"the claim that it is about proves no figure {figure!a}")


def prove_report(setting: Setting, claim: Report) -> None:
    """The verdict on a reported number holds wherever in its enclosure the true figure lies."""
    low, high = enclosure(claim.subject, claim.figure)
    setting.market.meter.charge(20, length(low[1]) + length(high[1]), length(claim.value))
    least, most = (0, claim.value - claim.tolerance), (0, claim.value + claim.tolerance)
    is_less, is_more = high < least, low > most
    close = {"exact": low == high == (0, claim.value), "agrees": least <= low and high <= most}
    by_side = {
        "upper": {**close, "conservative": is_less, "refuted": is_more},
        "lower": {**close, "conservative": is_more, "refuted": is_less},
        "value": {**close, "refuted": is_less or is_more},
        "exceeds": {"exact": is_more, "refuted": high <= most},
        "at_most": {"exact": high <= most, "refuted": is_more},
    }
    if claim.tolerance < 0 or not by_side[claim.side].get(claim.verdict):
        raise Rejected("report.verdict", f"claim {claim.of} does not make it '{claim.verdict}'")


def overlap(first: Box, second: Box) -> bool:
    """Whether two boxes have a point in common. A point is a box with no size."""
    across = abs(first.x - second.x) <= first.half_width + second.half_width
    return across and abs(first.y - second.y) <= first.half_height + second.half_height


def all_within_hull(
    meter: Meter, mixtures: list[Mixture], boxes: list[Box], hull: list[Box]
) -> bool:
    """Whether each of the boxes meets its mixture of the hull's boxes."""
    if len(mixtures) != len(boxes):
        return False
    for box, mixture in zip(boxes, mixtures, strict=True):
        if not all(0 <= index < len(hull) and weight >= 0 for index, weight in mixture):
            return False
        total = meter.sum_of_products((weight, ONE) for _, weight in mixture)
        mixed = [meter.sum_of_products((w, hull[i][part]) for i, w in mixture) for part in range(4)]
        if total != 1 or not overlap(box, Box(*mixed)):
            return False
    return True


def one_beyond_hull(meter: Meter, shown_by: Separation, boxes: list[Box], hull: list[Box]) -> bool:
    """Whether all of the named box lies farther in the direction than any of the hull does."""
    if not 0 <= shown_by.point < len(boxes):
        return False
    a, b = shown_by.direction

    def extent(box: Box, end: int) -> Fraction:
        return meter.sum_of_products(zip(box, (a, b, end * abs(a), end * abs(b)), strict=True))

    return extent(boxes[shown_by.point], LOWER) > max(extent(box, UPPER) for box in hull)


def shown_to_hold(
    meter: Meter,
    rule: str,
    evidence: list[Mixture] | Separation | None,
    holding: tuple[list[Box], list[Box]],
    failing: tuple[list[Box], list[Box]],
) -> bool | None:
    """Whether each of some boxes meets the hull of others, or None if there is no evidence.

    Mixtures show it for the first pair of lists. A separation disproves it for the second.
    """
    if evidence is None:
        return None
    if isinstance(evidence, Separation):
        if one_beyond_hull(meter, evidence, *failing):
            return False
    elif all_within_hull(meter, evidence, *holding):
        return True
    raise Rejected(rule, "the mixtures or the direction do not show it")


def prove_polygon(setting: Setting, claim: Polygon) -> None:
    """Reported points against a proved region, which lies between its inner points and vertices."""
    meter, boxes = setting.market.meter, claim.boxes
    if not boxes or any(box.half_width < 0 or box.half_height < 0 for box in boxes):
        raise Rejected("polygon.boxes", "it needs a point, and tolerances that are not negative")
    meter.charge(10 * (len(claim.region.reached) + len(claim.region.vertices)), 1, 1)
    inner = [Box(x, y, ZERO, ZERO) for x, y in claim.region.reached]
    outer = [Box(x, y, ZERO, ZERO) for x, y in claim.region.vertices]

    inside = shown_to_hold(meter, "polygon.inside", claim.inside, (boxes, inner), (boxes, outer))
    covers = shown_to_hold(meter, "polygon.covers", claim.covers, (outer, boxes), (inner, boxes))
    if claim.role == "corners":
        longest = [max(length(x) for box in listed for x in box) for listed in (boxes, outer)]
        meter.charge(10 * len(boxes) * len(outer), *longest)
        found = all(any(overlap(box, vertex) for vertex in outer) for box in boxes)
        verdicts = {"agrees": found, "refuted": not found}
    else:
        too_large, too_small = inside is False, covers is False
        verdicts = {"agrees": inside is True and covers is True, "refuted": too_large or too_small}
        if claim.role == "inner":
            verdicts |= {"conservative": inside is True and too_small, "refuted": too_large}
        if claim.role == "outer":
            verdicts |= {"conservative": covers is True and too_large, "refuted": too_small}
    if not verdicts.get(claim.verdict):
        raise Rejected("report.verdict", f"claim {claim.of} does not make it '{claim.verdict}'")


PROVERS: dict[type, Callable[[Setting, Any], None]] = {
    Range: prove_range,
    Region: prove_region,
    Scenario: prove_scenario,
    Arbitrage: prove_arbitrage,
    Margin: prove_margin,
    Slack: prove_slack,
    Repair: prove_repair,
    Report: prove_report,
    Polygon: prove_polygon,
}


# ---- Version 1, as a special case ----------------------------------------------------------------
def crash_payoffs(market: Market) -> tuple[Payoff, Payoff]:
    """The digital and the put at the threshold, whose means are p and L."""
    threshold = market.threshold or ZERO
    return [Leg("at_or_below", threshold)], [Leg("put", threshold)]


def restate_version_1(certificate: Certificate, crash_claim: CrashClaim) -> Claim:
    """The claim of version 2 that says the same, once the rules of version 1 alone are met."""
    market, witnesses, (terms, hedges) = certificate.market, certificate.witnesses, crash_claim
    kind, status = terms["kind"], "sharp" if market.budget is None else "relaxed"
    if terms.get("status", status) != status:
        raise Rejected("claim.status", "a claim is relaxed under a budget, and sharp without one")
    says_sharp = kind in ("region", "bound") or terms.get("verdict") == "limit"
    if (certificate.anchor is not None) != (says_sharp and market.budget is None):
        raise Rejected("anchor.present", "an anchor goes with a claim of sharpness, and no other")
    for hedge in certificate.exclusions:
        check_target(hedge, (0, 0))
    if kind == "region":
        return Region(crash_payoffs(market), None, terms["vertices"], None, hedges, witnesses)
    if kind == "bound":
        return restate_bound(market, crash_claim, witnesses)
    if kind == "scenario":
        return restate_scenario(market, crash_claim, witnesses)
    for hedge in hedges:
        check_target(hedge, (0, 0))
    check_count(witnesses, 0 if kind == "arbitrage" else 1, "witnesses")
    if kind == "arbitrage":
        if terms["vertices"]:
            raise Rejected("arbitrage.claim", "an arbitrage leaves no vertices")
        return Arbitrage(terms["profit"], hedges)
    return (Margin if kind == "margin" else Slack)(terms["value"], hedges, witnesses[0])


def restate_bound(market: Market, crash_claim: CrashClaim, witnesses: list[Witness]) -> Range:
    """The exact range of a package. Each hedge is divided by its multiple of the package."""
    terms, hedges = crash_claim
    check_count(hedges, 2, "hedges")
    check_count(witnesses, 2, "witnesses")
    ends = {}
    for (name, end), hedge, witness in zip(ENDS.items(), hedges, witnesses, strict=True):
        aim = end * terms["digital"], end * terms["put"]
        check_target(hedge, homogeneous(aim)[:2])
        multiple = next((a / u for a, u in zip(hedge.target, aim, strict=True) if u), ONE)
        market.meter.charge(len(hedge.quotes), length(multiple), hedge.unit)
        bound = Bound(end, terms[name], [divided(hedge, multiple)], puts=[], pieces=[])
        ends[name] = End(bound, terms[name], witness)
    digital, put = crash_payoffs(market)
    a, b = as_ratio(terms["digital"]), as_ratio(terms["put"])
    package = combination(market, (a, digital), (b, put))
    return Range(Quantity("mean", package), ends)


def divided(hedge: Hedge, divisor: Fraction) -> Hedge:
    """A hedge that holds no rows, with its target, divided by a positive number."""
    factor = divisor.denominator
    return hedge._replace(
        unit=hedge.unit * divisor.numerator,
        longest=hedge.longest * factor,
        cash=hedge.cash * factor,
        forward=hedge.forward * factor,
        quantities=[quantity * factor for quantity in hedge.quantities],
        aim=(hedge.aim[0] * factor, hedge.aim[1] * factor),
    )


def restate_scenario(market: Market, crash_claim: CrashClaim, witnesses: list[Witness]) -> Scenario:
    """Two rows, which fix p and L. A hedge sells as much of each as it covers."""
    terms, hedges = crash_claim
    verdict = terms["verdict"]
    if verdict != "limit":
        check_count(hedges, 1 if verdict == "impossible" else 0, "hedges")
    check_count(witnesses, 0 if verdict == "impossible" else 1, "witnesses")
    rows = crash_rows(market, terms["probability"], terms["loss"])
    selling = [selling_its_target(hedge) for hedge in hedges]
    return Scenario(rows, verdict, witnesses[0] if witnesses else None, selling)


def crash_rows(market: Market, probability: Fraction, loss: Fraction) -> list[Row]:
    pairs = zip(crash_payoffs(market), (probability, loss), strict=True)
    return [Row(Quantity("mean", payoff), value, value) for payoff, value in pairs]


def selling_its_target(hedge: Hedge) -> Hedge:
    holdings = [Holding(row, -amount) for row, amount in enumerate(hedge.target) if amount]
    return hedge._replace(holdings=holdings)


# ---- An audit's evidence -------------------------------------------------------------------------
GRADES = ("passed", "conservative", "refuted")
GRADE_OF = {"exact": 0, "agrees": 0, "possible": 0, "conservative": 1, "refuted": 2}
NOT_AUDITED = "not audited"


class Finding(NamedTuple):
    verdict: str
    proved: list[tuple[int, int]]  # (certificate, claim)


class Evidence(NamedTuple):
    certificates: list[Certificate]
    findings: list[Finding]


def verify_evidence(document: Any) -> Evidence:
    """Each certificate is valid, and each finding has the verdict of the claims that it names."""
    if type(document.get("version")) is not int or document["version"] != 2:
        reason = "this checker knows only version 2 of evidence; `tailproof check` opens version 1"
        raise Refused("version", reason)
    fields(document, "the evidence", "format version problems findings certificates")
    meter, certificates = Meter(), []
    for index, data in enumerate(items(document["certificates"], "certificates")):
        try:
            certificates.append(verify(data, meter))
        except CertificateError as error:
            rule, reason = error.args
            raise type(error)(rule, f"in certificates[{index}], {reason}") from None
    markets = [market_text(data["problem"]) for data in document["certificates"]]
    problems = [market_text(data) for data in items(document["problems"], "problems")]
    findings = []
    for index, data in enumerate(items(document["findings"], "findings")):
        name = f"findings[{index}]"
        finding, at = read_finding(data, name)
        problem = problems[at] if at is not None and 0 <= at < len(problems) else None
        claims = []
        for certificate, claim in finding.proved:
            if not 0 <= certificate < len(markets) or markets[certificate] != problem:
                raise Rejected("evidence.missing", f"{name} names no certificate of its problem")
            listed = certificates[certificate].claims
            if not 0 <= claim < len(listed) or grade(listed[claim]) is None:
                raise Rejected("evidence.missing", f"{name} names a claim that gives no verdict")
            claims.append(listed[claim])
        check_verdict(name, finding.verdict, claims)
        findings.append(finding)
    if not certificates or all(finding.verdict == NOT_AUDITED for finding in findings):
        raise Rejected("evidence.empty", "no claim in it was audited")
    return Evidence(certificates, findings)


def market_text(problem: Any) -> str | None:
    """The forward, the discount and the quotes, as they are written. Equal texts are one object."""
    if not isinstance(problem, dict):
        return None
    try:
        text = json.dumps([problem.get(key) for key in ("forward", "discount", "quotes")])
    except (TypeError, ValueError, RecursionError):  # Data from Python may hold anything.
        return None
    return sys.intern(text)


def grade(claim: Claim) -> int | None:
    """How badly what was reported fares, if the claim judges a report at all."""
    if isinstance(claim, Report | Polygon):
        return GRADE_OF[claim.verdict]
    if isinstance(claim, Scenario):
        right = (claim.reported == "possible") == (claim.verdict == "possible")
        return GRADE_OF["agrees" if right else "refuted"]
    return None


def check_verdict(name: str, verdict: str, claims: list[Claim]) -> None:
    """A finding is as bad as the worst of its claims, and exact only if each report is."""
    if not claims:
        return  # It is printed as not confirmed.
    worst = max(grade(claim) or 0 for claim in claims)
    inexact = any(isinstance(claim, Report) and claim.verdict != "exact" for claim in claims)
    if GRADE_OF.get(verdict) != worst or (verdict == "exact" and inexact):
        raise Rejected("evidence.verdict", f"{name} says '{verdict}', and its claims do not")


# ---- Reading: no field is believed, only parsed --------------------------------------------------
NUMBER = re.compile(r"^(-?[0-9]+)(?:\.([0-9]+)|/([1-9][0-9]*)|)$", re.MULTILINE)
WORDS = {"status": ("sharp", "relaxed"), "verdict": ("possible", "limit", "impossible")}
CRASH_CLAIMS = {
    "region": "status vertices",
    "bound": "status digital put lower upper",
    "scenario": "status probability loss verdict",
    "arbitrage": "vertices profit",
    "margin": "value",
    "slack": "value",
}
CLAIMS = {  # The required keys, and the optional ones.
    "range": ("quantity", "lower upper"),
    "region": ("payoffs vertices", "per inner"),
    "scenario": ("rows verdict", "reported"),
    "arbitrage": ("profit", ""),
    "margin": ("value", ""),
    "slack": ("value", ""),
    "repair": ("payoff portfolio price cost", ""),
    "report": ("of figure side value tolerance verdict", ""),
    "polygon": ("of role points verdict", ""),
}
QUANTITIES = {
    "mean": "payoff",
    "ratio": "payoff per",
    "quantile": "share",
    "tail_mean": "share side",
}
FIGURES = ("lower", "upper", "value", "price", "cost")
REPORTED_AS = {
    "upper": "an upper bound on",
    "lower": "a lower bound on",
    "value": "the value of",
    "exceeds": "less than",
    "at_most": "no less than",
}
ROLES = {
    "inner": "a polygon inside",
    "outer": "a polygon around",
    "vertices": "the whole of",
    "corners": "corners of",
}


def parse(data: bytes | str) -> object:
    """JSON in which no key repeats and every bare number is a small integer."""
    marks: Any = "[{," if isinstance(data, str) else b"[{,"
    if len(data) > MAX_BYTES or sum(map(data.count, marks)) > MAX_MARKS:
        raise Refused("limit", f"the file is larger than {MAX_BYTES} bytes or {MAX_MARKS} values")
    try:
        return json.loads(
            data,
            object_pairs_hook=distinct_keys,
            parse_int=bare_number,
            parse_float=bare_number,
            parse_constant=bare_number,
        )
    except RecursionError:
        raise Refused("limit", "the JSON nests far deeper than the format does") from None
    except ValueError as error:
        raise Refused("format", f"the file is not JSON ({error}); ask for a fresh copy") from None


def distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        twice = next(a for a, b in pairwise(sorted(key for key, _ in pairs)) if a == b)
        raise Refused("format", f"the key {quoted(twice)} stands twice in one object")
    return found


def bare_number(text: str) -> int:
    digits_alone = text.removeprefix("-")
    if len(digits_alone) > 9 or not digits_alone.isdigit():
        advice = 'a version or an index is a short integer, and any other a string such as "17/20"'
        raise Refused("format", f"{quoted(text)} is a bare number; {advice}")
    return int(text)


def fields(value: Any, where: str, required: str, optional: str = "") -> dict[str, Any]:
    """An object that has every required key, and no unknown one."""
    if not isinstance(value, dict):
        raise Refused("format", f"{where} must be an object, not {quoted(value)}")
    needed = required.split()
    for key in value:
        if key not in needed and key not in optional.split():
            raise Refused("format", f"{where} has the unknown field {quoted(key)}")
    for key in needed:
        if key not in value:
            raise Refused("format", f"{where} lacks the field {quoted(key)}")
    return value


def items(value: Any, where: str, lengths: Collection[int] = ()) -> list[Any]:
    """A list, with one of these lengths if any are named."""
    if not isinstance(value, list):
        raise Refused("format", f"{where} must be a list, not {quoted(value)}")
    if lengths and len(value) not in lengths:
        raise Refused("format", f"{where} must have {' or '.join(map(str, lengths))} entries")
    return value


def rows_of(value: Any, where: str, width: int) -> list[list[Any]]:
    """A list whose rows are lists of this width."""
    rows = items(value, where)
    for row in rows:
        if type(row) is not list or len(row) != width:
            number = next(index for index, other in enumerate(rows) if other is row)
            raise Refused("format", f"row {number} of {where} must be a list of {width} entries")
    return rows


def choice(value: Any, where: str, options: Iterable[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise Refused("format", f"{where} is {quoted(value)}, not one of {', '.join(options)}")
    return value


def kind_of(value: Any, where: str, options: Iterable[str]) -> str:
    return choice(value.get("kind") if isinstance(value, dict) else None, f"{where}.kind", options)


def integer(value: Any, where: str) -> int:
    if type(value) is not int or abs(value) >= 10**9:  # `parse` may not have seen it.
        raise Refused("format", f"{where} has {quoted(value)} where a bare integer belongs")
    return value


def parse_numbers(texts: Sequence[Any], where: str) -> list[tuple[int, int]]:
    """The numerator and the positive denominator of each of "-3", "4.25" and "17/20".

    One search reads them all, a text to a line. It is several times faster than one for each.
    """
    try:
        lines = "\n".join(texts)
    except TypeError:
        lines = ""
    parts = NUMBER.findall(lines)
    if texts and not len(parts) == len(texts) == lines.count("\n") + 1:
        raise no_number(texts, where)
    if len(lines) > MAX_CHARACTERS and max(map(len, texts)) > MAX_CHARACTERS:
        raise Refused("limit", f"{where} has a number of over {MAX_CHARACTERS} characters")
    return [
        (int(whole + decimals), int(denominator) if denominator else 10 ** len(decimals))
        for whole, decimals, denominator in parts
    ]


def no_number(texts: Sequence[Any], where: str) -> Refused:
    text = next(x for x in texts if not isinstance(x, str) or not NUMBER.fullmatch(x))
    return Refused("format", f'{where} has {quoted(text)}, not a string like "4.25" or "17/20"')


def read_finding(value: Any, name: str) -> tuple[Finding, int | None]:
    """A finding, and the index of its problem."""
    finding = fields(value, name, "verdict proved problem source claim point", "labels")
    verdict = choice(finding["verdict"], f"{name}.verdict", [*GRADE_OF, NOT_AUDITED])
    pairs = rows_of(finding["proved"], f"{name}.proved", 2)
    proved = [(integer(certificate, name), integer(claim, name)) for certificate, claim in pairs]
    at = None if finding["problem"] is None else integer(finding["problem"], name)
    return Finding(verdict, proved), at


class Reader:
    """Reads one certificate: its numbers, its problem, and its hedges and witnesses."""

    def __init__(self, meter: Meter | None = None) -> None:
        self.meter = meter or Meter()
        self.known: dict[str, Ratio] = {}

    def certificate(self, document: Any) -> Certificate:
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise Refused("format", f'this is no certificate: "format" must be "{FORMAT}"')
        version = document.get("version")
        if type(version) is not int or version not in VERSIONS:
            reason = "the version is not the bare integer 1 or 2; a later one needs a new checker"
            raise Refused("version", reason)
        fields(document, "the certificate", "format version problem claim proof")
        self.meter.limit = MAX_WORK * (VERSION_1_ALLOWANCE if version == 1 else 1)
        return self.version_1(document) if version == 1 else self.version_2(document)

    def version_1(self, document: dict[str, Any]) -> Certificate:
        proof = fields(document["proof"], "proof", "exclusions hedges witnesses anchor")
        terms, market = self.crash_terms(document["claim"]), self.market(document["problem"], 1)
        exclusions = self.hedges(proof["exclusions"], "exclusions", market, "target")
        hedges = self.hedges(proof["hedges"], "hedges", market, "target")
        threshold = document["problem"]["threshold"]
        witnesses = [
            self.crash_witness(value, f"witnesses[{index}]", market, threshold)
            for index, value in enumerate(items(proof["witnesses"], "witnesses"))
        ]
        anchor = proof["anchor"]
        anchor = None if anchor is None else self.crash_witness(anchor, "anchor", market, threshold)
        return Certificate(market, exclusions, witnesses, anchor, [], CrashClaim(terms, hedges))

    def version_2(self, document: dict[str, Any]) -> Certificate:
        proof = fields(document["proof"], "proof", "exclusions witnesses anchor steps")
        market = self.market(document["problem"], 2)
        exclusions = self.hedges(proof["exclusions"], "exclusions", market)
        witnesses, bases = self.witnesses(proof["witnesses"], market)
        anchor = None
        if proof["anchor"] is not None:
            data = fields(proof["anchor"], "anchor", "atoms", "below above escape")
            anchor = self.edited_witness(data, self.masses(data, "anchor"), "anchor", market)
        claim_reader = ClaimReader(self, market, witnesses)
        claims = claim_reader.claims(document["claim"], items(proof["steps"], "steps"))
        check_count(bases | claim_reader.named, len(witnesses), "witnesses in use")
        return Certificate(market, exclusions, witnesses, anchor, claims, None)

    def ratios(self, texts: Sequence[Any], where: str) -> list[Ratio]:
        """Neighbouring hedges and witnesses share most of their numbers. None is parsed twice."""
        known = self.known
        try:
            fresh = list({text: None for text in texts if text not in known})
        except TypeError:
            raise no_number(texts, where) from None
        if fresh:
            known.update(zip(fresh, parse_numbers(fresh, where), strict=True))
        return [known[text] for text in texts]

    def numbers(self, texts: Sequence[Any], where: str) -> list[Fraction]:
        found = []
        for top, bottom in parse_numbers(texts, where):
            longest = abs(top) + bottom
            self.meter.charge(100, longest, longest)
            found.append(Fraction(top, bottom))
        return found

    def number(self, text: Any, where: str) -> Fraction:
        return self.numbers([text], where)[0]

    def optional_number(self, data: dict[str, Any], key: str) -> Fraction | None:
        return self.number(data[key], key) if key in data else None

    def table(self, value: Any, where: str, width: int) -> list[tuple[Fraction, ...]]:
        """A list of rows of so many numbers."""
        read = self.numbers([text for row in rows_of(value, where, width) for text in row], where)
        return [tuple(read[start : start + width]) for start in range(0, len(read), width)]

    def points(self, value: Any, where: str) -> list[Point]:
        return [(x, y) for x, y in self.table(value, where, 2)]

    def integers(self, values: list[Ratio], unit: int, where: str) -> tuple[list[int], int, int]:
        """The values in a unit which this one divides, that unit, and the longest of them all."""
        multiples, unit = self.meter.in_one_unit(values, unit, where)
        longest = max([unit, *map(abs, multiples)])
        self.meter.charge(100 + len(values), unit, longest)
        return multiples, unit, longest

    def payoff(self, value: Any, where: str) -> list[Leg]:
        legs = []
        for entry in items(value, where):
            kind, level, amount, *rest = items(entry, f"a leg of {where}", (3, 4))
            leg = Leg(
                kind=choice(kind, f"the kind of a leg of {where}", SHAPES),
                level=self.number(level, where),
                amount=as_ratio(self.number(amount, where)),
                power=integer(rest[0], where) if rest else 0,
            )
            if leg.level < 0 or leg.power < 0 or leg.degree > MAX_DEGREE:
                raise Rejected("payoff.leg", f"{where} has a negative level, or a wrong power")
            legs.append(leg)
        return legs

    def quantity(self, value: Any, where: str) -> Quantity:
        kind = kind_of(value, where, QUANTITIES)
        data = fields(value, where, f"kind {QUANTITIES[kind]}")
        if "payoff" in data:
            per = self.payoff(data.get("per", []), where)
            return Quantity(kind, self.payoff(data["payoff"], where), per)
        share, side = self.number(data["share"], where), data.get("side", "lower")
        upper_tail = choice(side, f"{where}.side", ENDS) == "upper"
        if not 0 < share < 1:
            raise Rejected("quantity.share", f"{where} needs a share between 0 and 1")
        return Quantity(kind, share=share, upper_tail=upper_tail)

    def row(self, value: Any, where: str) -> Row:
        low: Fraction | None
        high: Fraction | None
        stated_as_value = isinstance(value, dict) and "value" in value
        if stated_as_value:
            data = fields(value, where, "quantity value tolerance")
            middle, tolerance = (self.number(data[key], where) for key in ("value", "tolerance"))
            low, high = middle - tolerance, middle + tolerance
        else:
            data = fields(value, where, "quantity low high")
            low = None if data["low"] is None else self.number(data["low"], where)
            high = None if data["high"] is None else self.number(data["high"], where)
        row = Row(self.quantity(data["quantity"], where), low, high, stated_as_value)
        if low is not None and high is not None and low > high:
            raise Rejected("row.order", f"the interval of {where} is empty")
        return row

    def rows(self, value: Any, where: str) -> list[Row]:
        return [self.row(row, f"{where}[{index}]") for index, row in enumerate(items(value, where))]

    def market(self, value: Any, version: int = 1) -> Market:
        """Undiscount the prices, and state every quote as a put. Version 1 counts in forwards."""
        required, optional = "forward discount quotes", "budget support_cap weights labels"
        if version == 1:
            problem = fields(value, "problem", f"{required} threshold", optional)
        else:
            problem = fields(value, "problem", required, f"{optional} given")
        labels = problem.get("labels", {})
        if not isinstance(labels, dict) or not all(isinstance(x, str) for x in labels.values()):
            raise Refused("format", "problem.labels must be an object whose values are strings")
        forward, discount = (self.number(problem[key], key) for key in ("forward", "discount"))
        threshold = self.optional_number(problem, "threshold")
        budget = self.optional_number(problem, "budget")
        cap = self.optional_number(problem, "support_cap")
        given = self.rows(problem.get("given", []), "given")
        if forward <= 0 or discount <= 0 or (threshold is not None and not 0 < threshold < 1):
            raise Rejected("problem", "it needs forward > 0, discount > 0 and 0 < threshold < 1")
        if (budget is not None and budget < 0) or (cap is not None and cap <= 1):
            raise Rejected("problem", "it needs budget >= 0 and support_cap > 1")
        if any(row.quantity.kind != "mean" for row in given):
            raise Rejected("problem", "a given row must be about a mean")

        calls, numbers, tick = self.quotes(problem["quotes"])
        mean = ONE if version == 1 else forward
        # A tick of strike, a tick of price, the mean, the cap and the threshold share one unit.
        strike_step = mean / (forward * tick)
        steps = [strike_step, strike_step / discount, mean, mean * (cap or 1), threshold or ONE]
        unit = lcm(*(step.denominator for step in steps))
        per_strike, per_price, mean_in_units, top, _ = (
            step.numerator * (unit // step.denominator) for step in steps
        )
        longest = max([1, *numbers]) * max(per_strike, per_price) + unit + top
        self.meter.charge(len(calls), longest, longest)
        quotes = []
        columns = zip(calls, numbers[::3], numbers[1::3], numbers[2::3], strict=True)
        for index, (call, strike, bid, ask) in enumerate(columns):
            if strike <= 0 or not 0 <= bid <= ask:
                raise Rejected("problem", f"quote {index} needs strike > 0 and 0 <= bid <= ask")
            strike, bid, ask = strike * per_strike, bid * per_price, ask * per_price
            if call:
                bid, ask = bid + strike - mean_in_units, ask + strike - mean_in_units
            quotes.append((strike, bid, ask, index))
        strikes = [quote[0] for quote in quotes]
        weights = self.weights(problem["weights"], len(calls)) if "weights" in problem else None
        market = Market(
            forward=forward,
            discount=discount,
            threshold=threshold,
            budget=budget,
            cap=cap,
            given=given,
            mean=mean,
            unit=unit,
            mean_in_units=mean_in_units,
            top=None if cap is None else top,
            quotes=quotes,
            calls=calls,
            strikes=strikes,
            ladder=sorted(quotes),
            kinks=sorted(strikes),
            weights=weights,
            longest=longest if weights is None else longest * max([weights.unit, *weights.sizes]),
            meter=self.meter,
        )
        return market if budget is None else market._replace(weights=weights_of(market))

    def quotes(self, value: Any) -> tuple[list[bool], list[int], int]:
        """Whether each is a call, then the strike, bid and ask of each in turn, and their unit."""
        texts: list[Any] = []
        calls, where = [], "problem.quotes"
        for kind, strike, bid, ask in rows_of(value, where, 4):
            calls.append(
                kind != "put" and choice(kind, "a quote's type", ("put", "call")) == "call"
            )
            texts += strike, bid, ask
        return calls, *self.meter.in_one_unit(parse_numbers(texts, where), 1, where)

    def weights(self, value: Any, count: int) -> Weights:
        values = self.ratios(items(value, "weights"), "weights")
        sizes, unit, _ = self.integers(values, 1, "weights")
        if len(sizes) != count or any(size <= 0 for size in sizes):
            raise Rejected("problem", "the weights must be above 0, and one to a quote")
        return Weights(sizes, unit)

    def hedges(self, value: Any, where: str, market: Market, more_keys: str = "") -> list[Hedge]:
        """A list of hedges. In version 2, each may change the positions of the one before it."""
        is_version_2 = market.threshold is None
        hedges: list[Hedge] = []
        positions: dict[int, Any] = {}
        for index, entry in enumerate(items(value, where)):
            name = f"{where}[{index}]"
            edits = is_version_2 and index > 0 and isinstance(entry, dict) and "changes" in entry
            key = "changes" if edits else "positions"
            optional = "rows cuts" if is_version_2 else ""
            data = fields(entry, name, f"cash forward {key} {more_keys}", optional)
            listed = self.positions(data[key], name, market)
            positions = self.edited(positions, listed) if edits else listed
            hedges.append(self.hedge(data, positions, name, market))
        return hedges

    def positions(self, value: Any, name: str, market: Market) -> dict[int, Any]:
        """The text of each quantity, by its quote."""
        found, count = {}, len(market.strikes)
        for quote, text in rows_of(value, f"the positions of {name}", 2):
            if type(quote) is not int:
                raise Refused("format", f"each position of {name} must begin with a quote's index")
            if quote in found or not 0 <= quote < count:
                reason = f"{name} names a quote twice, or one that is absent"
                raise Rejected("hedge.positions", reason)
            found[quote] = text
        return found

    def edited(self, base: dict[Any, Any], changes: dict[Any, Any]) -> dict[Any, Any]:
        """The base with the changes in place. A change to "0" removes its entry."""
        self.meter.charge(5 * len(base), 1, 1)
        result = base | changes
        for key, text in changes.items():
            if text == "0":
                del result[key]
        return result

    def hedge(
        self, data: dict[str, Any], positions: dict[int, Any], name: str, market: Market
    ) -> Hedge:
        quotes = sorted(positions, key=market.strikes.__getitem__)
        target = items(data["target"], f"{name}.target", (2,)) if "target" in data else ("0", "0")
        texts = [*target, data["cash"], data["forward"], *[positions[quote] for quote in quotes]]
        amounts, unit, longest = self.integers(self.ratios(texts, name), 1, name)
        a, b, cash, forward, *quantities = amounts
        holdings = self.holdings(data["rows"], name) if "rows" in data else []
        cuts = self.cuts(data["cuts"], name) if "cuts" in data else []
        return Hedge(name, unit, cash, forward, quotes, quantities, holdings, cuts, (a, b), longest)

    def holdings(self, value: Any, name: str) -> list[Holding]:
        holdings = []
        for entry in items(value, f"{name}.rows"):
            row, *texts = items(entry, f"an entry of {name}.rows", (2, 3))
            holdings.append(Holding(integer(row, name), *self.numbers(texts, name)))
        return holdings

    def cuts(self, value: Any, name: str) -> list[Fraction]:
        cuts = self.numbers(items(value, f"{name}.cuts"), name)
        if any(cut < 0 for cut in cuts):
            raise Rejected("hedge.cuts", f"{name} has a negative cut")
        return cuts

    def witnesses(self, value: Any, market: Market) -> tuple[list[Witness], set[int]]:
        """The witnesses of version 2, and the indices of those that others are edits of."""
        witnesses, bases = [], set()
        masses: list[dict[str, Any]] = []
        for index, entry in enumerate(items(value, "witnesses")):
            name = f"witnesses[{index}]"
            data = fields(entry, name, "atoms", "below above escape base")
            listed = self.masses(data, name)
            if "base" in data:
                base = integer(data["base"], name)
                if not 0 <= base < index:
                    raise Rejected("witness.index", f"the base of {name} is no earlier witness")
                bases.add(base)
                listed = self.edited(masses[base], listed)
            masses.append(listed)
            witnesses.append(self.edited_witness(data, listed, name, market))
        return witnesses, bases

    def masses(self, data: dict[str, Any], name: str) -> dict[str, Any]:
        """The text of each listed atom's mass, by the text of its state."""
        rows = rows_of(data["atoms"], f"{name}.atoms", 2)
        self.ratios([state for state, _ in rows], name)  # Even one that is removed is a number.
        if len(masses := dict(rows)) < len(rows):
            raise Refused("format", f"{name} lists a state twice")
        return masses

    def edited_witness(
        self, data: dict[str, Any], atoms: dict[str, Any], name: str, market: Market
    ) -> Witness:
        """A witness of version 2, whose atoms are known once any edit has been applied."""
        rows: list[Any] = list(atoms.items())
        sides = [AT] * len(rows)
        for key, side in ("below", JUST_BELOW), ("above", JUST_ABOVE):
            if key in data:
                rows += rows_of(data[key], f"{name}.{key}", 2)
                sides += [side] * len(data[key])
        return self.witness(name, market, rows, sides, data.get("escape", "0"))

    def crash_witness(self, value: Any, name: str, market: Market, threshold: str) -> Witness:
        """A witness of version 1, whose one term of limit mass is just above the threshold."""
        data = fields(value, name, "atoms above escape")
        rows = rows_of(data["atoms"], f"{name}.atoms", 2)
        sides = [AT] * len(rows) + [JUST_ABOVE]
        return self.witness(
            name, market, [*rows, (threshold, data["above"])], sides, data["escape"]
        )

    def witness(
        self, name: str, market: Market, rows: list[Any], sides: list[int], escape: Any
    ) -> Witness:
        """From the texts of each atom's state and mass, and its side."""
        values = self.ratios([*chain.from_iterable(rows), escape], name)
        states, scale, longest = self.integers(values[:-1:2], market.unit, name)
        atoms = sorted(zip(states, sides, values[1::2], strict=True))
        states.sort()
        masses, unit, _ = self.integers([mass for _, _, mass in atoms] + values[-1:], 1, name)
        escaping = masses.pop()
        limits = [(state, side) for state, side, mass in atoms if side and mass[0]]
        return Witness(name, scale, unit, atoms, states, masses, limits, escaping, longest)

    def crash_terms(self, value: Any) -> dict[str, Any]:
        """A claim of version 1, with its numbers read."""
        kind = kind_of(value, "claim", CRASH_CLAIMS)
        terms = dict(fields(value, "claim", f"kind {CRASH_CLAIMS[kind]}"))
        for key in CRASH_CLAIMS[kind].split():
            if key in WORDS:
                choice(terms[key], key, WORDS[key])
            elif key == "vertices":
                terms[key] = self.points(terms[key], key)
            else:
                terms[key] = self.number(terms[key], key)
        return terms


def bound_keys(quantity: Quantity, end: int) -> str:
    """The keys that hold the evidence of a bound."""
    if quantity.kind != "tail_mean":
        return "hedges"
    return "hedges puts" if lower_tail_end(quantity, end) == LOWER else "hedges pieces"


class ClaimReader:
    """Reads the claims of version 2, each together with its step."""

    def __init__(self, reader: Reader, market: Market, witnesses: list[Witness]) -> None:
        self.reader, self.market, self.witnesses = reader, market, witnesses
        self.named: set[int] = set()  # the witnesses that steps have named
        self.earlier: list[Claim] = []

    def claims(self, value: Any, steps: list[Any]) -> list[Claim]:
        listed = [value]
        if kind_of(value, "claim", ["list", *CLAIMS]) == "list":
            listed = items(fields(value, "claim", "kind claims")["claims"], "claims")
            if not listed:
                raise Refused("format", "the list of claims is empty")
        check_count(steps, len(listed), "steps, one to a claim")
        readers: dict[str, Callable[[dict[str, Any], Any, str], Claim]] = {
            "range": self.range,
            "region": self.region,
            "scenario": self.scenario,
            "arbitrage": self.arbitrage,
            "margin": self.margin_or_slack,
            "slack": self.margin_or_slack,
            "repair": self.repair,
            "report": self.report,
            "polygon": self.polygon,
        }
        for index, (entry, step) in enumerate(zip(listed, steps, strict=True)):
            kind = kind_of(entry, f"claim {index}", CLAIMS)
            required, optional = CLAIMS[kind]
            claim = fields(entry, f"claim {index}", f"kind {required}", optional)
            self.earlier.append(readers[kind](claim, step, f"steps[{index}]"))
        return self.earlier

    def witness(self, value: Any, where: str) -> Witness:
        index = integer(value, where)
        if not 0 <= index < len(self.witnesses):
            raise Rejected("witness.index", f"{where} names a witness that is absent")
        self.named.add(index)
        return self.witnesses[index]

    def optional_witness(self, step: dict[str, Any], where: str) -> Witness | None:
        return self.witness(step["witness"], where) if "witness" in step else None

    def hedges(self, step: dict[str, Any], where: str, more_keys: str = "") -> list[Hedge]:
        return self.reader.hedges(step.get("hedges", []), f"{where}.hedges", self.market, more_keys)

    def bound(self, end: int, value: Fraction, step: dict[str, Any], where: str) -> Bound:
        puts = self.reader.table(step.get("puts", []), f"{where}.puts", 2)
        pieces = self.reader.table(step.get("pieces", []), f"{where}.pieces", 3)
        return Bound(end, value, self.hedges(step, where), puts, pieces)

    def range(self, claim: dict[str, Any], step: Any, where: str) -> Range:
        quantity = self.reader.quantity(claim["quantity"], "a range's quantity")
        names = [name for name in ENDS if name in claim]
        if not names:
            raise Refused("format", "a range needs a lower or an upper end")
        fields(step, where, " ".join(names))
        ends = {
            name: self.end(quantity, ENDS[name], claim[name], step[name], f"{where}.{name}")
            for name in names
        }
        return Range(quantity, ends)

    def end(self, quantity: Quantity, end: int, stated: Any, step: Any, where: str) -> End:
        value: Fraction | None
        reached: Fraction | None
        if stated == "infinite":
            return End(None, None, self.witness(fields(step, where, "witness")["witness"], where))
        if isinstance(stated, dict) and stated:
            fields(stated, "the end of a range", "", "bound reached")
            value = self.reader.optional_number(stated, "bound")
            reached = self.reader.optional_number(stated, "reached")
        else:
            value = reached = self.reader.number(stated, "the end of a range")
        keys = "" if value is None else bound_keys(quantity, end)
        fields(step, where, keys if reached is None else f"{keys} witness")
        bound = None if value is None else self.bound(end, value, step, where)
        return End(bound, reached, self.optional_witness(step, where))

    def region(self, claim: dict[str, Any], step: Any, where: str) -> Region:
        reader = self.reader
        fields(step, where, "hedges witnesses")
        first, second = items(claim["payoffs"], "payoffs", (2,))
        return Region(
            payoffs=(reader.payoff(first, "payoffs"), reader.payoff(second, "payoffs")),
            per=reader.payoff(claim["per"], "per") if "per" in claim else None,
            vertices=reader.points(claim["vertices"], "vertices"),
            inner=reader.points(claim["inner"], "inner") if "inner" in claim else None,
            hedges=self.hedges(step, where, "target"),
            witnesses=[self.witness(index, where) for index in items(step["witnesses"], where)],
        )

    def scenario(self, claim: dict[str, Any], step: Any, where: str) -> Scenario:
        rows = self.reader.rows(claim["rows"], "rows")
        verdict = choice(claim["verdict"], "verdict", WORDS["verdict"])
        reported = choice(claim.get("reported", "possible"), "reported", ("possible", "impossible"))
        if verdict == "impossible" and isinstance(step, dict) and "row" in step:
            return Scenario(rows, verdict, None, [], self.bounded_row(rows, step, where), reported)
        keys = {"possible": "witness", "impossible": "hedges", "limit": "hedges witness"}
        fields(step, where, keys[verdict])
        witness = self.optional_witness(step, where)
        return Scenario(rows, verdict, witness, self.hedges(step, where), None, reported)

    def bounded_row(self, rows: list[Row], step: dict[str, Any], where: str) -> tuple[int, Bound]:
        index, end = integer(step["row"], where), ENDS[choice(step.get("end"), "end", ENDS)]
        if not 0 <= index < len(rows):
            raise Rejected("scenario.bound", f"{where} names a row that is absent")
        fields(step, where, f"row end bound {bound_keys(rows[index].quantity, end)}")
        return index, self.bound(end, self.reader.number(step["bound"], where), step, where)

    def arbitrage(self, claim: dict[str, Any], step: Any, where: str) -> Arbitrage:
        profit = self.reader.number(claim["profit"], "profit")
        return Arbitrage(profit, self.hedges(fields(step, where, "hedges"), where))

    def margin_or_slack(self, claim: dict[str, Any], step: Any, where: str) -> Margin | Slack:
        fields(step, where, "hedges witness")
        value, hedges = self.reader.number(claim["value"], "value"), self.hedges(step, where)
        witness = self.witness(step["witness"], where)
        return (Margin if claim["kind"] == "margin" else Slack)(value, hedges, witness)

    def repair(self, claim: dict[str, Any], step: Any, where: str) -> Repair:
        reader = self.reader
        price = reader.number(claim["price"], "price")
        fields(step, where, "cash forward witness" if price > 0 else "cash forward")
        portfolio = fields(claim["portfolio"], "portfolio", "cash forward positions")
        positions = reader.positions(portfolio["positions"], "portfolio", self.market)
        return Repair(
            payoff=reader.payoff(claim["payoff"], "payoff"),
            portfolio=reader.hedge(portfolio, positions, "the mended portfolio", self.market),
            price=price,
            cost=reader.number(claim["cost"], "cost"),
            cash=reader.number(step["cash"], where),
            forward=reader.number(step["forward"], where),
            witness=self.optional_witness(step, where),
        )

    def subject(self, claim: dict[str, Any]) -> Claim:
        """The earlier claim that a report or a polygon is about."""
        if not 0 <= integer(claim["of"], "of") < len(self.earlier):
            raise Rejected("report.subject", "a verdict must be about an earlier claim")
        subject: Claim = self.earlier[claim["of"]]
        return subject

    def report(self, claim: dict[str, Any], step: Any, where: str) -> Report:
        fields(step, where, "")
        verdicts = ("exact", "agrees", "conservative", "refuted")
        return Report(
            of=claim["of"],
            figure=choice(claim["figure"], "figure", FIGURES),
            side=choice(claim["side"], "side", REPORTED_AS),
            value=self.reader.number(claim["value"], "value"),
            tolerance=self.reader.number(claim["tolerance"], "tolerance"),
            verdict=choice(claim["verdict"], "verdict", verdicts),
            subject=self.subject(claim),
        )

    def polygon(self, claim: dict[str, Any], step: Any, where: str) -> Polygon:
        fields(step, where, "", "inside covers")
        role, region = choice(claim["role"], "role", ROLES), self.subject(claim)
        if not isinstance(region, Region) or (role == "corners" and region.inner is not None):
            raise Rejected("report.subject", "a polygon needs a region, and corners an exact one")
        return Polygon(
            of=claim["of"],
            region=region,
            role=role,
            boxes=[Box(*numbers) for numbers in self.reader.table(claim["points"], "points", 4)],
            verdict=choice(claim["verdict"], "verdict", ("agrees", "conservative", "refuted")),
            inside=self.geometry(step["inside"], where) if "inside" in step else None,
            covers=self.geometry(step["covers"], where) if "covers" in step else None,
        )

    def geometry(self, value: Any, where: str) -> list[Mixture] | Separation:
        if isinstance(value, dict):
            fields(value, where, "point direction")
            [direction] = self.reader.points([value["direction"]], where)
            return Separation(integer(value["point"], where), direction)
        mixtures = []
        for mixture in items(value, where):
            pairs = rows_of(mixture, where, 2)
            mixtures.append([(integer(i, where), self.reader.number(w, where)) for i, w in pairs])
        return mixtures


# ---- Printing: nothing below decides anything ----------------------------------------------------
CRASH_MEANINGS = {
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
SCENARIO_MEANINGS = {
    "possible": "a real distribution fits and meets every row",
    "impossible": "no distribution fits and meets every row",
    "limit": "no distribution fits and meets every row, though a limit witness does",
}
COMPARISONS = {"below": "<", "at_or_below": "<=", "at_or_above": ">=", "above": ">"}


def statement(certificate: Certificate) -> list[str]:
    """What a verified certificate proves, and of which problem. Its labels are not repeated."""
    market, claims = certificate.market, certificate.claims
    if certificate.crash_claim is not None:
        terms = certificate.crash_claim.terms
        return crash_words(terms) + problem_words(market, weighted=terms["kind"] == "slack")
    if len(claims) == 1:
        lines = claim_words(market, claims[0])
    else:
        lines = [f"each of these {len(claims)} claims holds"]
        for index, claim in enumerate(claims):
            first, *rest = claim_words(market, claim)
            lines += [f"claim {index}: {first}", *rest]
    lines += problem_words(market, weighted=any(isinstance(claim, Slack) for claim in claims))
    lines.append("S is the underlying at expiry, and means are risk-neutral and undiscounted")
    return lines + cautions(certificate)


def cautions(certificate: Certificate) -> list[str]:
    """What a reader might take the claims of version 2 to say, and they do not."""
    claims, lines = certificate.claims, []
    ranges = [claim for claim in claims if isinstance(claim, Range)]
    rows = [row for claim in claims if isinstance(claim, Scenario) for row in claim.rows]
    has_ends = any(isinstance(claim, Range | Region) for claim in claims)
    if certificate.market.budget is not None:
        lines.append("relaxed: bounds hold, but real distributions need not come near the ends")
    elif has_ends and not all(map(is_real, certificate.witnesses)):
        lines.append("an end or a vertex may be a limit, which no distribution attains")
    if any(all(end.witness is None for end in claim.ends.values()) for claim in ranges):
        lines.append("a range with bounds alone does not show that any distribution fits")
    quantities = [claim.quantity for claim in ranges] + [row.quantity for row in rows]
    if any(quantity.kind == "quantile" for quantity in quantities):
        lines.append("where a distribution has an interval of quantiles, any of them counts")
    return lines


def evidence_statement(evidence: Evidence) -> list[str]:
    """What each certificate proves, and then which findings follow from that."""
    findings = evidence.findings
    fates = [fate(finding) for finding in findings]
    counts = ", ".join(f"{fates.count(name)} {name}" for name in sorted(set(fates)))
    lines = [f"each certificate holds, and the findings (their descriptions unread) are: {counts}"]
    for index, certificate in enumerate(evidence.certificates):
        first, *rest = statement(certificate)
        lines += [f"certificate {index}: {first}", *(f"  {line}" for line in rest)]
    for index, finding in enumerate(findings):
        claims = [f"claim {claim} of certificate {at}" for at, claim in finding.proved]
        lines.append(", by ".join([f"finding {index}: {fates[index]}", *claims]))
    return lines


def fate(finding: Finding) -> str:
    """Only what the checker has confirmed of a verdict, which is its grade."""
    if finding.proved:
        return GRADES[GRADE_OF[finding.verdict]]
    if finding.verdict == NOT_AUDITED:
        return NOT_AUDITED
    return "NOT CONFIRMED (resting on more than this checker)"


def problem_words(market: Market, *, weighted: bool) -> list[str]:
    terms = {
        "forward": market.forward,
        "discount": market.discount,
        "threshold": market.threshold,
        "budget": market.budget,
        "cap": market.cap,
    }
    stated = ", ".join(f"{name} {shown(x)}" for name, x in terms.items() if x is not None)
    in_forwards = " forwards" if market.cap is not None and market.threshold is None else ""
    lines = [f"given {len(market.strikes)} quotes, {stated}{in_forwards}"]
    if weighted or market.budget is not None:
        sizes, unit = weights_of(market._replace(meter=Meter()))
        ends = [Fraction(pick(sizes, default=0), unit) for pick in (min, max)]
        lines.append(f"slack weights in {outward(ends)} sum to {shown(Fraction(sum(sizes), unit))}")
    return lines + [f"given that {row_words(row)}" for row in market.given]


def crash_words(terms: dict[str, Any]) -> list[str]:
    words = {key: shown(x) if isinstance(x, Fraction) else x for key, x in terms.items()}
    lines = [CRASH_MEANINGS[terms.get("verdict", terms["kind"])].format(**words)]
    if terms["kind"] == "region":
        probabilities, losses = zip(*terms["vertices"], strict=True)
        depths = [loss / p for p, loss in terms["vertices"] if p]
        ranges = {"p": probabilities, "L": losses, "depth": depths}
        lines += [f"{name} lies in {outward(values)}" for name, values in ranges.items() if values]
    return lines


def claim_words(market: Market, claim: Claim) -> list[str]:
    """A claim of version 2 in a line, followed by any rows or points that it has."""
    if isinstance(claim, Range):
        ends = [f"its {name} end {end_words(ENDS[name], end)}" for name, end in claim.ends.items()]
        return [f"the range of {quantity_words(claim.quantity)}: {'; '.join(ends)}"]
    if isinstance(claim, Region):
        return region_words(claim)
    if isinstance(claim, Scenario):
        denied = " (reported as impossible)" if claim.reported == "impossible" else ""
        rows = [f"  row {index}: {row_words(row)}" for index, row in enumerate(claim.rows)]
        return [SCENARIO_MEANINGS[claim.verdict] + denied, *(rows or ["  there are no rows"])]
    if isinstance(claim, Arbitrage):
        return [CRASH_MEANINGS["arbitrage"].format(profit=shown(claim.profit))]
    if isinstance(claim, Margin | Slack):
        kind = "margin" if isinstance(claim, Margin) else "slack"
        return [CRASH_MEANINGS[kind].format(value=shown(claim.value))]
    if isinstance(claim, Repair):
        held = portfolio_payoff(market._replace(meter=Meter()), claim.portfolio)
        return [
            "the cheapest purchase of cash and forward that makes a portfolio cover a payoff has "
            f"the price {shown(claim.price)}, and with it the cost is {shown(claim.cost)}",
            f"  portfolio: {payoff_words(held)}",
            f"  payoff: {payoff_words(claim.payoff)}",
        ]
    if isinstance(claim, Report):
        figure = f"{claim.figure} end" if claim.figure in ENDS else claim.figure
        return [
            f"{claim.verdict}: {shown(claim.value)}, with tolerance {shown(claim.tolerance)}, "
            f"as {REPORTED_AS[claim.side]} the {figure} in claim {claim.of}"
        ]
    points = [
        f"  {point_words((box.x, box.y))} within {point_words((box.half_width, box.half_height))}"
        for box in claim.boxes
    ]
    return [
        f"{claim.verdict}: these, as {ROLES[claim.role]} the region in claim {claim.of}",
        *points,
    ]


def region_words(claim: Region) -> list[str]:
    relation = "is" if claim.inner is None else "lies in"
    lines = [f"the region of (x, y) {relation} the convex hull of {len(claim.vertices)} vertices"]
    kind = "mean" if claim.per is None else "ratio"
    for axis, name in enumerate("xy"):
        quantity = Quantity(kind, claim.payoffs[axis], claim.per or ())
        span = outward([vertex[axis] for vertex in claim.vertices])
        lines.append(f"  {name}, {quantity_words(quantity)}, lies in {span}")
    lines += [f"  vertex {point_words(vertex)}" for vertex in claim.vertices]
    return lines + [f"  it contains {point_words(point)}" for point in claim.inner or []]


def end_words(sign: int, end: End) -> str:
    """Rounded so that each inequality stays true."""
    if end.bound is None and end.reached is None:
        return "is infinite" if sign == UPPER else "is minus infinity"
    value = None if end.bound is None else end.bound.value
    if value is not None and value == end.reached:
        return f"is exactly {shown(value)}"
    least, most = (value, end.reached) if sign == LOWER else (end.reached, value)
    parts = [] if least is None else [f"at least {digits(least, ROUND_FLOOR):g}"]
    parts += [] if most is None else [f"at most {digits(most, ROUND_CEILING):g}"]
    return "is " + " and ".join(parts)


def row_words(row: Row) -> str:
    subject = quantity_words(row.quantity)
    if row.stated_as_value and row.low is not None and row.high is not None:
        value, tolerance = (row.low + row.high) / 2, (row.high - row.low) / 2
        return f"{subject} is {shown(value)}, with tolerance {shown(tolerance)}"
    if row.low is not None and row.low == row.high:
        return f"{subject} is {shown(row.low)}"
    parts = [] if row.low is None else [f"at least {shown(row.low)}"]
    parts += [] if row.high is None else [f"at most {shown(row.high)}"]
    return f"{subject} is {' and '.join(parts) or 'any number'}"


def quantity_words(quantity: Quantity) -> str:
    if quantity.kind == "quantile":
        return f"the quantile of S at {shown(quantity.share)}"
    if quantity.kind == "tail_mean":
        tail = "highest" if quantity.upper_tail else "lowest"
        return f"the mean of S over its {tail} share {shown(quantity.share)}"
    mean = f"the mean of [{payoff_words(quantity.payoff)}]"
    if quantity.kind == "ratio":
        return f"{mean} over the mean of [{payoff_words(quantity.per)}]"
    return mean


def payoff_words(payoff: Payoff) -> str:
    """Such as "2 * put(90) + -1 * S^2 * 1{S <= 80}"."""
    terms = []
    for leg in payoff:
        if leg.level == 0 and leg.kind in ("at_or_above", "call"):  # cash, or a power of S
            shape, power = "", leg.degree
        elif leg.kind in COMPARISONS:
            shape, power = f"1{{S {COMPARISONS[leg.kind]} {shown(leg.level)}}}", leg.power
        else:
            shape, power = f"{leg.kind}({shown(leg.level)})", leg.power
        amount = "" if leg.amount[0] == leg.amount[1] else shown(Fraction(*leg.amount))
        factors = [amount, ("", "S", "S^2", "S^3")[power], shape]
        terms.append(" * ".join(filter(None, factors)) or "1")
    return " + ".join(terms) or "0"


def point_words(point: Point) -> str:
    return f"({shown(point[0])}, {shown(point[1])})"


def place(market: Market, state: Fraction) -> str:
    if market.threshold is None:
        return f"S = {shown(state)}"
    return f"X = {shown(state)}, index level {shown(state * market.forward)}"


def worst_shortfall(market: Market, hedge: Hedge, found: Surplus) -> Rejected:
    """The rule that a hedge breaks where it falls shortest, among the places that matter."""
    scale, nodes, allowed = found.support
    state = "S" if market.threshold is None else "X"
    values = []  # (the surplus, its node, the rule, where it is)
    dips = []  # (node, the rule) for each cell with another control value below 0
    for index, (node, following) in enumerate(zip(nodes, [*nodes[1:], None], strict=True)):
        [at_node], (left, right, *others) = found.values[2 * index : 2 * index + 2]
        if allowed[2 * index]:
            values.append((at_node, node, "hedge.state", "at"))
        if allowed[2 * index + 1]:
            values.append((left, node, "hedge.jump", "just above"))
            if following is None:
                values.append((right * scale, node, "hedge.tail", f"a unit of {state} beyond"))
            else:
                values.append((right, following, "hedge.jump", "just below"))
            if any(value < 0 for value in others):
                dips.append((node, "hedge.tail" if following is None else "hedge.cell"))
    # Of equal shortfalls, the one at the lowest node is named, and a state before a limit.
    value, node, rule, where = min(values, key=lambda x: (x[0], x[1], x[2] != "hedge.state"))
    if value < 0:
        reason = f"falls short by {shown(Fraction(-value, found.unit))} {where}"
    else:
        (node, rule), reason = dips[0], "has a negative control value in the cell above"
    return Rejected(rule, f"{hedge.name} {reason} {place(market, Fraction(node, scale))}")


def digits(value: Fraction, rounding: str) -> Decimal:
    return Context(12, rounding).divide(Decimal(value.numerator), Decimal(value.denominator))


def shown(value: Fraction) -> str:
    """The exact value where that is short, and otherwise its leading digits, marked as such."""
    nearest = digits(value, ROUND_HALF_EVEN)
    if nearest == value:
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
            raise Refused("usage", "run python -I -S checker.py FILE.json")
        with open(arguments[0], "rb") as file:  # noqa: PTH123
            lines = confirm(parse(file.read(MAX_BYTES + 1)))
    except (OSError, MemoryError) as error:
        reason = getattr(error, "strerror", "out of memory")
        print(f"REFUSED [file]: cannot read {arguments[0]!a}: {reason}", file=sys.stderr)
        return 2
    except Refused as error:
        print("REFUSED [{}]: {}".format(*error.args), file=sys.stderr)
        return 2
    except Rejected as error:
        print("INVALID [{}]: {}".format(*error.args))
        return 1
    print("VALID: " + "\n  ".join(lines))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
