"""Settling a cross section's forward and discount, each with its source.

Flags come first, then what the file states, then put-call parity. A derived value is rounded once.
"""

from decimal import Context, Decimal
from fractions import Fraction
from functools import cached_property

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import decimal, interval, written
from tailproof.chains.layout.raw_section import RawSection, Sourced
from tailproof.chains.market.parity import Parity
from tailproof.chains.market.screening import Screened
from tailproof.chains.parsed_options import ParsedOptions
from tailproof.tables.decimals import float32_originals, number

_DIGITS = 8
_ROUNDED = f"rounded to {_DIGITS} digits"


def discount_at(rate: Fraction, days: int | None, origin: str) -> Sourced:
    """exp(-r T), for a continuous rate and T in years of 365 days."""
    value = Fraction(decimal(_decay(rate, days, "a rate"), _DIGITS))
    term = "" if days is None else f" over {days}/365 years"
    return Sourced(value, f"exp(-r T) at {decimal(rate * 100, 8)}% ({origin}){term}, {_ROUNDED}")


def _decay(rate: Fraction, days: int | None, what: str) -> Fraction:
    if rate and days is None:
        raise InputError(
            f"{what} needs the time to expiry, which the file lacks: "
            "give --date and --expiry as needed, or --days, or else --forward and --discount"
        )
    power, context = -rate * (days or 0) / 365, Context(prec=50)
    if abs(power) > 20:
        raise InputError(f"{what} of {decimal(rate * 100)}% over {days} days is absurd: check both")
    return Fraction(context.exp(context.divide(Decimal(power.numerator), power.denominator)))


class ForwardAndDiscount:
    """The sources of one cross section's forward and discount. Doubts go to its notices."""

    def __init__(self, found: Screened, asked: ParsedOptions) -> None:
        self._found, self._raw, self._asked = found, found.raw, asked

    @cached_property
    def _parity(self) -> Parity:
        return Parity(self._found.sound)

    def discount(self) -> Sourced:
        asked, raw = self._asked, self._raw
        if asked.discount:
            return Sourced(asked.discount, "given")
        if asked.rate is not None:
            return discount_at(asked.rate, raw.days, "given")
        if listed := _listed(raw, "discount"):
            return listed
        if self._found.coin:
            return Sourced(Fraction(1), "prices in the coin, converted at the forward, need none")
        return _column(raw, "discount") or self._at_file_rate() or self._implied() or self._one()

    def forward(self, discount: Fraction) -> Sourced:
        asked, raw = self._asked, self._raw
        if asked.forward:
            return Sourced(asked.forward, "given")
        stated: Sourced | None
        if asked.spot or asked.dividend_yield is not None:
            stated = self._carried(discount)
        else:
            stated = _listed(raw, "forward") or self._in_file()
        if stated and not asked.parity:
            return self._compared(stated, discount)
        if implied := self._parity.forward(discount):
            self._compare_spot(implied.value)
            return implied
        if not asked.parity and self._file_spot():
            self._found.notices.append(
                "no strike has both a call and a put, so the forward is the file's spot carried "
                "with no dividends: give --dividend-yield or --forward"
            )
            return self._carried(discount)
        raise InputError(
            "no strike has both a call and a put, so parity gives no forward: "
            "give --forward, or --spot with --rate and --dividend-yield"
        )

    def _at_file_rate(self) -> Sourced | None:
        raw = self._raw
        if raw.days is None:
            return None
        if raw.facts.percent_rate:
            return discount_at(_banner(raw.facts.percent_rate) / 100, raw.days, "in the file")
        texts = {text.strip() for text in raw.texts("rate")} - {""}
        if len(texts) != 1:
            return None
        text = texts.pop()
        try:
            rate = number(text.removesuffix("%"), raw.spelling.decimal_mark)
        except InputError as error:
            raise InputError(f"the rate on {raw.place(0)} {error}") from None
        if rate is None:
            return None
        as_percent = discount_at(rate / 100, raw.days, "in the file")
        if text.endswith("%") or not 0 < abs(rate) < 1:
            return as_percent
        as_fraction = discount_at(rate, raw.days, "in the file")
        if implied := self._parity.discount:
            return min(as_fraction, as_percent, key=lambda d: abs(d.value - implied.value))
        self._found.notices.append(
            f"the file's rate {text} is read as {decimal(rate * 100)}%: if it is in percent "
            f"already, give --rate {written(rate)}%"
        )
        return as_fraction

    def _implied(self) -> Sourced | None:
        """The parity discount, if it stands for a rate that markets have seen."""
        implied = self._parity.discount
        if implied is None:
            return None
        years = Fraction(max(self._raw.days, 7), 365) if self._raw.days is not None else 2
        return implied if 1 - years / 4 <= implied.value <= 1 + years / 50 else None

    def _one(self) -> Sourced:
        if self._raw.days != 0:
            self._found.notices.append(
                "nothing gives a discount, so it is taken to be 1: give --rate or --discount"
            )
        return Sourced(Fraction(1), "assumed, as the file and parity give none", estimated=True)

    def _in_file(self) -> Sourced | None:
        if stated := self._found.coin or _column(self._raw, "forward"):
            return stated
        text = self._raw.facts.forward
        return Sourced(_banner(text), "stated in the file") if text and _banner(text) > 0 else None

    def _file_spot(self) -> Fraction | None:
        text = self._raw.facts.spot
        return self._raw.typical("spot")[0] or (max(_banner(text), Fraction(0)) if text else None)

    def _carried(self, discount: Fraction) -> Sourced:
        spot, paid = self._asked.spot or self._file_spot(), self._asked.dividend_yield
        if not spot:
            raise InputError("--dividend-yield needs a spot, which the file lacks: give --spot")
        value = spot * _decay(paid or Fraction(0), self._raw.days, "a dividend yield") / discount
        whose = "the given" if self._asked.spot else "the file's"
        dividends = f"q = {decimal(paid * 100, 8)}%" if paid else "no dividends"
        source = f"S exp(-q T) / D from {whose} spot {written(spot)} with {dividends}, {_ROUNDED}"
        return Sourced(Fraction(decimal(value, _DIGITS)), source, estimated=True)

    def _compared(self, stated: Sourced, discount: Fraction) -> Sourced:
        """A forward that the quotes contradict is still used, but counts as an estimate."""
        span = self._parity.allowed(discount)
        if span is None or span[0] <= stated.value <= span[1]:
            return stated
        self._found.notices.append(
            f"the forward {written(stated.value)} is outside the {interval(*span)} that put-call "
            "parity allows: --forward parity takes one from the quotes"
        )
        return Sourced(stated.value, stated.source, estimated=True)

    def _compare_spot(self, forward: Fraction) -> None:
        spot = self._file_spot()
        if spot and not Fraction(2, 3) < forward / spot < Fraction(3, 2):
            self._found.notices.append(
                f"the file's spot {decimal(spot)} is far from the forward {decimal(forward)} that "
                "its quotes imply: one of them may be from before a split"
            )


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


def _banner(text: str) -> Fraction:
    try:
        return number(text, "point") or Fraction(0)
    except InputError:
        return Fraction(0)
