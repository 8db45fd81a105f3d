"""Holding a forward and a discount, given or estimated, against the file's parity and calendar."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from tailproof._exact.numbers import brief, decimal, interval, written
from tailproof._exact.quotes import Caveat, Quote
from tailproof.chains.layout.raw_section import RawSection, Sourced
from tailproof.chains.market.forward_search import curing_forward
from tailproof.chains.market.parity import Parity, Span
from tailproof.chains.market.rates import plausible_discounts
from tailproof.chains.market.slopes import SIDES, distance, last_slope, towards_the_money
from tailproof.chains.market.ticks import ticks_of
from tailproof.plain_text import counted

_TOLERANCE = Fraction(1, 1000)
"""By how much a forward may miss parity, through rounding or a slightly different discount."""
_FILES_TOLERANCE = Fraction(1, 200)
"""A vendor's own forward is often from the index's close, some minutes from that of the options."""
_JOINED = 3
"""How many quotes of each side are held against the other, where they share no strike."""


class Market(NamedTuple):
    """A forward and a discount, with all that they can be held against."""

    raw: RawSection
    quotes: Sequence[Quote]
    parity: Parity
    forward: Sourced
    discount: Sourced
    spot: Fraction | None
    american: bool
    has_rate: bool
    forward_is_files: bool

    @property
    def is_implied(self) -> bool:
        return "put-call parity" in self.forward.source

    @property
    def parity_range(self) -> Span | None:
        """The forwards that the quotes support."""
        if not self.american:
            return self.parity.supported(self.discount.value)
        unknown = [] if self.has_rate else [plausible_discounts(self.raw.days)[0]]
        spans = map(self.parity.american_range, [self.discount.value, *unknown])
        ends = [end for span in spans for end in span or ()]
        return (min(ends), max(ends)) if ends else None


def is_outside(forward: Fraction, span: Span, tolerance: Fraction = _TOLERANCE) -> bool:
    return not span[0] * (1 - tolerance) <= forward <= span[1] * (1 + tolerance)


def outside_parity(forward: Fraction, span: Span) -> str:
    return (
        f"the forward {written(forward)} is outside the {interval(*span)} that put-call parity "
        "allows: check it, or let --forward parity take one from the quotes"
    )


def discount_doubt(
    discount: Fraction, days: int | None, parity: Parity, *, american: bool
) -> str | None:
    """Why a discount that parity did not give is implausible, if it is."""
    implied = None if american else parity.discount
    if implied:
        years = Fraction(days, 365) if days is not None else Fraction(1, 4)
        # Rates implied by options differ from those of bills and swaps by up to about a point.
        is_apart = abs(discount / implied.value - 1) > max(Fraction(1, 1000), years / 100)
        if not is_apart:
            return None
        misfits = parity.misfits(discount)
        if misfits > 2 * parity.misfits(implied.value):
            return (
                f"at a discount of {decimal(discount)}, put-call parity fails at {misfits:,} of "
                f"{len(parity.pairs):,} strikes whatever the forward. The quotes imply "
                f"--discount {written(implied.value)}"
            )
    low, high = plausible_discounts(days)
    if low <= discount <= high:
        return None
    term = "any usual term" if days is None else counted(days, "day")
    return (
        f"a discount of {decimal(discount)} is implausible for {term}, where rates of -2% to 25% "
        f"give {interval(low, high, 4)}: check it and the dates, or give --rate"
    )


def caveats_about(market: Market, span: Span | None) -> Iterator[Caveat]:
    """`span` is the market's parity range."""
    parity, discount = market.parity, market.discount
    if discount is parity.discount:
        doubt = _loose_discount(market)
    elif discount.source.startswith("assumed"):
        doubt = None
    else:
        doubt = discount_doubt(discount.value, market.raw.days, parity, american=market.american)
    if doubt := doubt or _too_little_interest(market):
        yield Caveat("discount", doubt)
    first = _loose_forward(market, span) if market.is_implied else _contradicted(market, span)
    if doubt := first or _far_from_spot(market) or _two_levels(market):
        yield Caveat("forward", doubt)


def _loose_discount(market: Market) -> str | None:
    parity, value = market.parity, market.discount.value
    if market.american:
        return (
            f"the discount {written(value)} is fitted to put-call parity, which American options "
            "do not obey, and is probably too high: give --rate"
        )
    error = Fraction(1, 10)
    if plausible_discounts(market.raw.days)[0] > 1 - error / 2 or any(
        parity.misfits(value * (1 + sign * error)) > parity.misfits(value) for sign in (1, -1)
    ):
        return None
    return (
        f"the discount {written(value)} is fitted to quotes so wide or so close together that "
        "one 10% higher or lower fits as well: give --rate"
    )


def _too_little_interest(market: Market) -> str | None:
    """Even American options keep C - P <= S - D K, whatever the dividends."""
    near, spot, discount = market.parity.near, market.spot, market.discount.value
    if not (market.american and market.has_rate and spot and near):
        return None
    # The spot may be from some minutes before the quotes.
    most = spot * (1 + _FILES_TOLERANCE) * market.parity.ticks.unit
    if 2 * sum(pair.low + discount * pair.strike > most for pair in near) <= len(near):
        return None
    return (
        f"calls less puts are dearer than a spot of {decimal(spot)} and a discount of "
        f"{decimal(discount)} allow, so the rate or the spot is too low: check --rate and --spot"
    )


def _loose_forward(market: Market, span: Span | None) -> str | None:
    forward, parity = market.forward.value, market.parity
    remedy = "give --forward, or --spot with --dividend-yield"
    if market.american:
        allowed = f" The quotes allow {interval(*span)}." if span else ""
        return (
            f"the forward {written(forward)} is fitted to put-call parity, which American options "
            f"do not obey.{allowed} The result holds only if it is right: {remedy}"
        )
    width = (span[1] - span[0]) / forward if span else Fraction(1)
    is_pinned = len(parity.pairs) > 2 and width < Fraction(1, 200)
    if len(parity.near) < 3 and not is_pinned:
        strikes = "only " + counted(len(parity.near), "strike")
        return f"the forward {written(forward)} rests on put-call parity at {strikes}: {remedy}"
    if span and width > Fraction(1, 10):
        return (
            f"the forward {written(forward)} is estimated from wide quotes, which allow any in "
            f"{interval(*span)}: {remedy}"
        )
    return None


def _contradicted(market: Market, span: Span | None) -> str | None:
    forward = market.forward.value
    tolerance = _FILES_TOLERANCE if market.forward_is_files else _TOLERANCE
    if span is None:
        discount = market.discount.value
        return lopsided(market.quotes, forward, discount) or _sides_apart(market, tolerance)
    return outside_parity(forward, span) if is_outside(forward, span, tolerance) else None


def _sides_apart(market: Market, tolerance: Fraction) -> str | None:
    """Puts and calls that share no strike must still join into one curve near the money."""
    puts, calls = (towards_the_money(market.quotes, side)[-_JOINED:] for side in SIDES)
    if market.american or not (puts and calls):
        return None
    forward = market.forward.value
    cure = curing_forward(ticks_of([*puts, *calls]), forward, market.discount.value)
    if cure is None or not is_outside(forward, (cure, cure), 2 * tolerance):
        return None
    return (
        f"at the forward {written(forward)} the puts and calls nearest the money hold an "
        f"arbitrage, and with --forward {written(cure)} they hold none: check it"
    )


def lopsided(quotes: Sequence[Quote], forward: Fraction, discount: Fraction) -> str | None:
    """With one side alone: the index is about as likely to end on either side of its forward."""
    for side in SIDES:
        beyond, fault = ("below", "high") if side == "put" else ("above", "low")
        wing = towards_the_money(quotes, side)
        out = [quote for quote in wing if distance(quote, forward) >= 0]
        slope = last_slope(out) if len(out) > 3 else None
        if slope and slope.low > discount * Fraction(3, 4):
            return (
                f"by its {side}s, the index ends {beyond} the forward of {decimal(forward)} with "
                f"probability over 75%, so that is probably too {fault}: give --forward"
            )
        deep = [quote for quote in wing if distance(quote, forward) < 0]
        cheap = sum(quote.ask < -distance(quote, forward) * discount for quote in deep)
        if cheap > max(1, len(deep) // 2):
            return (
                f"at a forward of {decimal(forward)}, {cheap:,} of the {len(deep):,} {side}s in "
                "the money are offered below their intrinsic value: give --forward"
            )
    return None


def _far_from_spot(market: Market) -> str | None:
    forward, spot, days = market.forward.value, market.spot, market.raw.days
    if not spot or market.raw.underlying == "VIX":  # Nothing ties its futures to the index.
        return None
    drift = Fraction(1, 2)
    if not market.parity.near and days is not None:
        drift = Fraction(3, 100) + Fraction(days, 365) / 4
    elif days is not None:
        drift = max(drift, Fraction(days, 365) / 4)
    if 1 / (1 + drift) < forward / spot < 1 + drift:
        return None
    return (
        f"the spot {decimal(spot)} is too far from the forward {decimal(forward)} for the time to "
        "expiry. One of them may be mistyped, or from before a split: give --forward and --spot"
    )


def _two_levels(market: Market) -> str | None:
    parity = market.parity
    if parity.strays < max(3, len(parity.pairs) // 5):
        return None
    remedy = "take them out of the file"
    if market.is_implied:
        remedy = "give --forward or --spot to say which are current"
    if unread := market.raw.spelling.unread_labels:
        remedy += (
            f". If they are another underlying's, and one of {', '.join(map(brief, unread[:12]))} "
            "says so, name it with --columns root=HEADING"
        )
    return (
        f"{parity.strays:,} of {len(parity.pairs):,} strikes are priced for quite another forward "
        f"than the rest, as after a split: {remedy}"
    )
