"""A payoff at expiry, as a sum of legs, and the arithmetic of payoffs."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from operator import attrgetter
from typing import Literal, NamedTuple, TypeAlias

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import Number, brief, rational, written

Kind: TypeAlias = Literal["put", "call", "below", "at_or_below", "at_or_above", "above"]
Side: TypeAlias = Literal[-1, 0, 1]
"""Just below a level, at it, or just above it."""

KINDS: tuple[Kind, ...] = ("put", "call", "below", "at_or_below", "at_or_above", "above")
MAX_DEGREE = 3

_ZERO = Fraction(0)
_LEVEL = attrgetter("level")


class InPuts(NamedTuple):
    """A leg as amounts of cash, of S, and of the put and the downside digital at its edge."""

    cash: Fraction
    forward: Fraction
    put: Fraction
    digital: Fraction


class PayoffLeg(NamedTuple):
    """amount * S**power times a put, a call or a digital, which is struck at the level."""

    kind: Kind
    level: Fraction
    amount: Fraction
    power: int = 0

    @property
    def degree(self) -> int:
        return self.power + (not self.jumps)

    @property
    def jumps(self) -> bool:
        return self.kind not in ("put", "call")

    @property
    def edge(self) -> int:
        """A leg pays on one side of an edge, which is just below its level (-1) or just above."""
        return 1 if self.kind in ("at_or_below", "above") else -1

    @property
    def pays_under(self) -> bool:
        return self.kind in ("put", "below", "at_or_below")

    def pays_at(self, state: Fraction, side: Side = 0) -> bool:
        return ((state, 2 * side) < (self.level, self.edge)) == self.pays_under

    def terms(self) -> tuple[tuple[int, Fraction], ...]:
        """(power of S, coefficient) for the polynomial that it pays, where it pays."""
        if self.jumps:
            return ((self.power, self.amount),)
        slope = self.amount if self.kind == "call" else -self.amount
        return (self.power, -slope * self.level), (self.power + 1, slope)

    def line(self) -> tuple[Fraction, Fraction]:
        """For a degree of at most 1: it pays the first plus the second times S, where it pays."""
        terms = dict(self.terms())
        return terms.get(0, _ZERO), terms.get(1, _ZERO)

    def in_puts(self) -> InPuts:
        """For a degree of at most 1. To pay over an edge is to pay everywhere, less under it."""
        constant, slope = self.line()
        jump = constant + slope * self.level if self.jumps else _ZERO
        if self.pays_under:
            return InPuts(_ZERO, _ZERO, -slope, jump)
        return InPuts(constant, slope, slope, -jump)


@dataclass(frozen=True, init=False, repr=False)
class Payoff:
    """What a contract pays at expiry, as a function of the underlying S, in index points.

    Build one from `tailproof.payoffs`, with +, - and *. A number in a sum is cash.

    >>> spread = Payoff([("put", 100, 1), ("put", 90, -1)])
    >>> spread(95), 2 * spread + 1
    (Fraction(5, 1), <Payoff 1 - 2 put(90) + 2 put(100)>)
    """

    legs: tuple[PayoffLeg, ...]

    __array_ufunc__ = None  # So that a numpy number on the left leaves the arithmetic to us.

    def __init__(self, legs: Iterable[Iterable[Number]] = ()) -> None:
        """Each leg is (kind, level, amount) or (kind, level, amount, power)."""
        if isinstance(legs, str) or not isinstance(legs, Iterable):
            raise InputError(f"legs is {brief(legs)}: give a list of (kind, level, amount)")
        amounts: defaultdict[tuple[Fraction, Kind, int], Fraction] = defaultdict(Fraction)
        for given in legs:
            leg = given if isinstance(given, PayoffLeg) else read_leg(given)
            amounts[leg.level, leg.kind, leg.power] += leg.amount
        merged = tuple(
            PayoffLeg(kind, level, amount, power)
            for (level, kind, power), amount in sorted(amounts.items())
            if amount
        )
        vars(self).update(legs=merged)
        if self.degree > MAX_DEGREE:
            raise InputError(
                f"the payoff has degree {self.degree} in S: the most is {MAX_DEGREE}, "
                "where a put or a call counts as 1"
            )

    @property
    def degree(self) -> int:
        """The highest degree of a leg. A payoff of degree 0 or 1 is piecewise linear."""
        return max((leg.degree for leg in self.legs), default=0)

    @property
    def levels(self) -> tuple[Fraction, ...]:
        """Where it may bend or jump, in rising order."""
        return tuple(dict.fromkeys(leg.level for leg in self.legs))

    def __call__(self, state: Number) -> Fraction:
        """What it pays when S ends here."""
        return value_at(self, rational(state, "state"))

    def __add__(self, other: "Payoff | Number") -> "Payoff":
        # Only where the other's legs go is merged anew, so that a long sum is not quadratic.
        if not (added := _as_payoff(other).legs):
            return self
        start = bisect_left(self.legs, added[0].level, key=_LEVEL)
        stop = bisect_right(self.legs, added[-1].level, key=_LEVEL)
        total = Payoff(self.legs[start:stop] + added)
        vars(total).update(legs=self.legs[:start] + total.legs + self.legs[stop:])
        return total

    __radd__ = __add__

    def __neg__(self) -> "Payoff":
        return self * -1

    def __sub__(self, other: "Payoff | Number") -> "Payoff":
        return self + -_as_payoff(other)

    def __rsub__(self, other: Number) -> "Payoff":
        return -self + other

    def __mul__(self, other: "Payoff | Number") -> "Payoff":
        if isinstance(other, Payoff):
            return Payoff(x for a in self.legs for b in other.legs for x in _product(a, b))
        factor = _exact(other, "the factor of a payoff")
        scaled = Payoff()
        if factor:  # The legs stay merged and in order.
            legs = (PayoffLeg(x.kind, x.level, x.amount * factor, x.power) for x in self.legs)
            vars(scaled).update(legs=tuple(legs))
        return scaled

    __rmul__ = __mul__

    def __truediv__(self, other: Number) -> "Payoff":
        divisor = _exact(other, "the divisor of a payoff")
        if not divisor:
            raise InputError("the divisor of a payoff is 0: give another number")
        return self * (1 / divisor)

    def __pow__(self, exponent: int) -> "Payoff":
        product = _as_payoff(1)
        for _ in range(_read_power(exponent)):
            product *= self
        return product

    def __str__(self) -> str:
        text = " ".join(_leg_text(leg) for leg in self.legs)
        return text.removeprefix("+ ") if text.startswith("+") else text.replace(" ", "", 1) or "0"

    def __repr__(self) -> str:
        return f"<Payoff {self}>"


def single(kind: Kind, level: Fraction, power: int = 0) -> Payoff:
    """One unit of one leg, from numbers that need no reading."""
    return Payoff([PayoffLeg(kind, level, Fraction(1), power)])


def polynomial(payoff: Payoff, state: Fraction, side: Side = 0) -> list[Fraction]:
    """The coefficients of 1, S, S**2 and S**3 that it pays at this state, or just beside it."""
    coefficients = [_ZERO] * (MAX_DEGREE + 1)
    for leg in payoff.legs:
        if leg.pays_at(state, side):
            for power, coefficient in leg.terms():
                coefficients[power] += coefficient
    return coefficients


def tail(payoff: Payoff) -> list[Fraction]:
    """The polynomial that it pays beyond its last level."""
    return polynomial(payoff, max(payoff.levels, default=_ZERO), 1)


def value_at(payoff: Payoff, state: Fraction, side: Side = 0) -> Fraction:
    """What it pays at this state, or its limit from one side."""
    terms = enumerate(polynomial(payoff, state, side))
    return sum((coefficient * state**power for power, coefficient in terms if coefficient), _ZERO)


def values_along(payoff: Payoff, points: Iterable[tuple[Fraction, Side]]) -> Iterator[Fraction]:
    """`value_at` each of these (state, side), which rise, in one pass over the legs."""
    ahead = sorted(payoff.legs, key=lambda leg: (leg.level, leg.edge), reverse=True)
    coefficients = polynomial(payoff, _ZERO, -1)[: payoff.degree + 1]
    for state, side in points:
        while ahead and (ahead[-1].level, ahead[-1].edge) < (state, 2 * side):
            leg = ahead.pop()
            for power, coefficient in leg.terms():
                coefficients[power] += -coefficient if leg.pays_under else coefficient
        value = coefficients[-1]
        for coefficient in coefficients[-2::-1]:
            value = value * state + coefficient if value else coefficient
        yield value


def read_leg(given: Iterable[Number]) -> PayoffLeg:
    parts = tuple(given) if isinstance(given, tuple | list) else ()
    if len(parts) not in (3, 4):
        raise InputError(f"a leg is {brief(given)}: give (kind, level, amount)")
    kind = next((kind for kind in KINDS if kind == parts[0]), None)
    if kind is None:
        raise InputError(f"a leg's kind is {brief(parts[0])}: choose from {', '.join(KINDS)}")
    level = rational(parts[1], f"the level of {kind}")
    if level < 0:
        raise InputError(
            f"the level of {kind} is {written(level)}: give 0 or more, in index points"
        )
    power = _read_power(parts[3]) if len(parts) == 4 else 0
    return PayoffLeg(kind, level, rational(parts[2], f"the amount of {kind}"), power)


def _read_power(power: object) -> int:
    if isinstance(power, bool) or not isinstance(power, int) or not 0 <= power <= MAX_DEGREE:
        raise InputError(f"a power is {brief(power)}: give a whole number from 0 to {MAX_DEGREE}")
    return power


def _exact(number: Number, name: str) -> Fraction:
    """A Fraction is taken at any length, since engines scale payoffs by what they find."""
    return number if isinstance(number, Fraction) else rational(number, name)


def _as_payoff(term: Payoff | Number) -> Payoff:
    if isinstance(term, Payoff):
        return term
    return Payoff([PayoffLeg("at_or_above", _ZERO, _exact(term, "a term of a payoff"))])


def _pays_everywhere(leg: PayoffLeg) -> bool:
    return not leg.level and leg.kind in ("call", "at_or_above")


def _product(first: PayoffLeg, second: PayoffLeg) -> Iterator[PayoffLeg]:
    """The legs of a product. A power of S leaves the other leg's kind as it was written."""
    # Of two plain powers the call keeps its kind, so that like terms of a product are merged.
    ordered = sorted((first, second), key=lambda leg: leg.kind == "call")
    for plain, other in ordered, ordered[::-1]:
        if _pays_everywhere(plain):
            yield other._replace(
                amount=plain.amount * other.amount, power=other.power + plain.degree
            )
            return
    for kind, level, sign in _overlap(first, second):
        for power, coefficient in first.terms():
            for more, factor in second.terms():
                yield PayoffLeg(kind, level, sign * coefficient * factor, power + more)


def _overlap(*legs: PayoffLeg) -> list[tuple[Kind, Fraction, int]]:
    """Digitals, with signs, that add up to 1 just where all these legs pay."""
    under: dict[int, Kind] = {-1: "below", 1: "at_or_below"}
    over: dict[int, Kind] = {-1: "at_or_above", 1: "above"}
    end = min(((x.level, x.edge) for x in legs if x.pays_under), default=None)
    start = max(((x.level, x.edge) for x in legs if not x.pays_under), default=None)
    if start is None:
        return [(under[end[1]], end[0], 1)] if end else []
    if end is None:
        return [(over[start[1]], start[0], 1)]
    return [(under[end[1]], end[0], 1), (under[start[1]], start[0], -1)] if start < end else []


def _leg_text(leg: PayoffLeg) -> str:
    power = leg.degree if _pays_everywhere(leg) else leg.power
    factors = [] if not power else ["S" if power == 1 else f"S^{power}"]
    if not _pays_everywhere(leg):
        factors.append(f"{leg.kind}({written(leg.level)})")
    if abs(leg.amount) != 1 or not factors:
        factors.insert(0, written(abs(leg.amount)))
    return " ".join(["-" if leg.amount < 0 else "+", *factors])
