"""Settling a cross section's forward and discount, each with its source.

Flags come first, then what the file states, then put-call parity. A derived value is rounded once.
What had to be assumed is a caveat.
"""

from fractions import Fraction
from functools import cached_property

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import decimal, written
from tailproof._exact.quotes import Caveat
from tailproof.chains.layout.raw_section import RawSection, Sourced
from tailproof.chains.market import coins
from tailproof.chains.market.parity import Parity
from tailproof.chains.market.rates import (
    DIGITS,
    ROUNDED,
    decay,
    discount_at,
    plausible_discounts,
    yearly_readings,
)
from tailproof.chains.parsed_options import ParsedOptions
from tailproof.tables.decimals import float32_originals, number

_BRIEF_DAYS = 10
"""Over so short a term, no usual rate or yield moves a price by much more than 0.1%."""


class ForwardAndDiscount:
    """The sources of one cross section's forward and discount."""

    def __init__(self, raw: RawSection, asked: ParsedOptions, parity: Parity, style: str) -> None:
        """`style` is "european", "american" or "unknown". Only the first obeys parity."""
        self._style = style
        self._raw, self._asked, self._parity = raw, asked, parity
        self._is_brief = raw.days is not None and raw.days <= _BRIEF_DAYS
        self.caveats: list[Caveat] = []

    @cached_property
    def stated_discount(self) -> Sourced | None:
        """The discount of a flag or of the file, as against an estimate."""
        return self._given_discount() or _column(self._raw, "discount") or self._at_file_rate()

    def discount(self) -> Sourced:
        """Early exercise steepens parity, so only European quotes may imply a discount above 1."""
        if self.stated_discount:
            return self.stated_discount
        implied, (low, high) = self._parity.discount, plausible_discounts(self._raw.days)
        if implied and low <= implied.value <= (high if self._style == "european" else 1):
            return implied
        cause = "nothing gives a discount"
        if implied:
            cause = f"put-call parity gives an implausible discount of {written(implied.value)}"
        if not self._is_brief:
            self._doubt("discount", f"{cause}, so it is taken to be 1: give --rate or --discount")
        return Sourced(Fraction(1), "assumed, as the file and parity give none", estimated=True)

    def forward(self, discount: Fraction) -> Sourced:
        american = self._style == "american"
        if stated := self._stated_forward(discount):
            return stated
        can_carry = not self._asked.parity and spot_of(self._raw, self._asked)
        if can_carry and american and self.stated_discount and self._file_yields:
            return self._carried(discount)
        if implied := self._parity.forward(discount):
            return self._within_reach(implied, discount) if american else implied
        if can_carry:
            return self._carried(discount)
        raise InputError(
            "no strike has both a call and a put, so parity gives no forward: "
            "give --forward, or --spot with --rate and --dividend-yield"
        )

    def in_the_coin(self) -> tuple[Sourced, Sourced]:
        """The forward and discount of prices in the coin. The index price is not the forward."""
        needless = Sourced(Fraction(1), "prices in the coin, converted at the forward, need none")
        discount = self._given_discount() or needless
        if self._asked.parity:
            forward = coins.parity_in_coin(self._parity)
        else:
            forward = self._stated_forward(discount.value)
            forward = forward or coins.coin_forward(self._raw, self._parity)
        if not forward and not self._asked.parity and spot_of(self._raw, self._asked):
            forward = self._carried(discount.value)
        if not forward:
            coin = self._raw.root or "the coin"
            raise InputError(f"prices are in {coin}, and the file lacks its price: give --forward")
        return forward, discount

    def _within_reach(self, implied: Sourced, discount: Fraction) -> Sourced:
        """At a known rate, the estimate is kept to what American quotes allow."""
        span = self._parity.american_range(discount) if self.stated_discount else None
        if span is None or span[0] <= implied.value <= span[1]:
            return implied
        is_low = implied.value < span[0]
        edge = decimal(span[0], 6, "up") if is_low else decimal(span[1], 6, "down")
        return Sourced(Fraction(edge), f"{implied.source}, moved to what the quotes allow", True)

    def _doubt(self, code: str, message: str) -> None:
        self.caveats.append(Caveat(code, message))

    def _given_discount(self) -> Sourced | None:
        asked = self._asked
        if asked.discount:
            return Sourced(asked.discount, "given")
        if asked.rate is not None:
            return discount_at(asked.rate, self._raw.days, "given")
        return _listed(self._raw, "discount")

    def _stated_forward(self, discount: Fraction) -> Sourced | None:
        asked, raw = self._asked, self._raw
        if asked.parity:
            return None
        if asked.forward:
            return Sourced(asked.forward, "given")
        if listed := _listed(raw, "forward"):
            return listed
        if asked.spot or asked.dividend_yield is not None:
            return self._carried(discount)
        banner = _banner(raw.facts.forward)
        return _column(raw, "forward") or (
            Sourced(banner, "stated in the file") if banner else None
        )

    def _at_file_rate(self) -> Sourced | None:
        raw = self._raw
        if raw.days is None:
            return None
        if raw.facts.percent_rate:
            percent = number(raw.facts.percent_rate, "point") or Fraction(0)
            return discount_at(percent / 100, raw.days, "in the file")
        rates = yearly_readings(raw, "rate")
        readings = [discount_at(rate, raw.days, "in the file") for rate in rates]
        if len(readings) == 2:
            if self._style == "european" and (implied := self._parity.discount):
                return min(readings, key=lambda reading: abs(reading.value - implied.value))
            self._doubt_reading("discount", "rate", rates)
        return readings[0] if readings else None

    def _doubt_reading(self, code: str, flag: str, rates: tuple[Fraction, ...]) -> None:
        """Up to 0.1 a rate is all but always a fraction. Above that it may well be in percent."""
        if max(map(abs, rates)) > Fraction(1, 10) and not self._is_brief:
            used, other = (f"{written(rate * 100)}%" for rate in rates)
            self._doubt(
                code,
                f"the file's {flag.replace('-', ' ')} may mean {used}, as it is read, or {other}: "
                f"give --{flag} {used} or --{flag} {other}",
            )

    @cached_property
    def _file_yields(self) -> tuple[Fraction, ...]:
        return () if self._raw.days is None else yearly_readings(self._raw, "dividend_yield")

    def _dividend_yield(self) -> Fraction | None:
        if self._asked.dividend_yield is not None:
            return self._asked.dividend_yield
        yields, heading = self._file_yields, self._raw.spelling.headings.get("dividend_yield", "")
        if len(yields) == 2:
            self._doubt_reading("forward", "dividend-yield", yields)
        elif (
            yields and yields[0] and heading.strip().casefold() in ("div", "dividend", "dividends")
        ):
            self._doubt(
                "forward",
                f"the file's dividend is read as a yield of {written(yields[0] * 100)}%, but may "
                "be an amount: give --dividend-yield or --forward",
            )
        return yields[0] if yields else None

    def _carried(self, discount: Fraction) -> Sourced:
        spot, paid = spot_of(self._raw, self._asked), self._dividend_yield()
        if not spot:
            raise InputError("--dividend-yield needs a spot, which the file lacks: give --spot")
        whose = "the given" if self._asked.spot else "the file's"
        if paid is None and not self._parity.near and not self._is_brief:
            self._doubt(
                "forward",
                f"the forward is {whose} spot carried with no dividends, and no strike has both a "
                "call and a put to test it: give --dividend-yield (0 for none) or --forward",
            )
        value = spot * decay(paid or Fraction(0), self._raw.days, "a dividend yield") / discount
        dividends = f"q = {decimal(paid * 100, 8)}%" if paid else "no dividends"
        source = f"S exp(-q T) / D from {whose} spot {written(spot)} with {dividends}, {ROUNDED}"
        return Sourced(Fraction(decimal(value, DIGITS)), source, estimated=True)


def spot_of(raw: RawSection, asked: ParsedOptions) -> Fraction | None:
    return asked.spot or raw.typical("spot")[0] or _banner(raw.facts.spot)


def _listed(raw: RawSection, what: str) -> Sourced | None:
    found = raw.listed.get(what)
    if isinstance(found, str):
        raise InputError(found)
    return found


def _column(raw: RawSection, role: str) -> Sourced | None:
    value, constant = raw.typical(role)
    if value is None:
        return None
    source = f"{'' if constant else 'the median of '}the file's {role} column"
    return Sourced(float32_originals([value]).get(value, value), source, estimated=not constant)


def _banner(text: str | None) -> Fraction | None:
    """A positive price from a title."""
    try:
        value = number(text or "", "point")
    except InputError:
        return None
    return value if value and value > 0 else None
