"""From screened quotes to a market: units, bad strikes, exercise style, discount and forward."""

from typing import NamedTuple

from tailproof._exact.quotes import Caveat
from tailproof.chains.layout.raw_section import Sourced
from tailproof.chains.market import coins, faults, units
from tailproof.chains.market.exercise import Style, exercise_caveats, style_of
from tailproof.chains.market.forward_and_discount import ForwardAndDiscount, spot_of
from tailproof.chains.market.parity import Parity, Span
from tailproof.chains.market.plausibility import Market, caveats_about, outside_parity
from tailproof.chains.market.screening import Screened
from tailproof.chains.market.ticks import ticks_of
from tailproof.chains.parsed_options import ParsedOptions


class Settled(NamedTuple):
    """`converted` is whether the quotes are to be read as American, for an outer bound."""

    market: Market
    parity_range: Span | None
    converted: bool
    caveats: tuple[Caveat, ...]

    @property
    def forward_is_doubtful(self) -> bool:
        forward, span = self.market.forward, self.parity_range
        return forward.estimated or bool(span and not span[0] <= forward.value <= span[1])


class _Terms(NamedTuple):
    parity: Parity
    style: Style
    carry: ForwardAndDiscount
    forward: Sourced
    discount: Sourced


def settle(found: Screened, asked: ParsedOptions) -> Settled:
    """Test each premise against the file. This converts and drops quotes of `found` as it goes."""
    raw, spot = found.raw, spot_of(found.raw, asked)
    level = asked.forward or spot
    parity = Parity(found.as_read, level)
    if coins.in_the_coin(found, parity, asked):
        terms = _in_the_coin(found, asked, parity)
    else:
        units.refuse_by_parity(parity)
        terms = _in_cash(found, asked, parity)
        if faults.drop_before_split(found, terms.forward.value):
            terms = _in_cash(found, asked, Parity(ticks_of(found.sound), level))
    parity, style, has_rate = terms.parity, terms.style, bool(terms.carry.stated_discount)
    market = Market(
        raw=raw,
        quotes=found.sound,
        parity=parity,
        forward=terms.forward,
        discount=terms.discount,
        spot=spot,
        american=(asked.exercise or style.name) == "american",
        has_rate=has_rate,
        forward_is_files=not (asked.forward or asked.spot),
    )
    converted, span = market.american and has_rate, market.parity_range
    caveats = [*found.caveats]
    if len(parity.pairs) < 3:
        caveats += units.check_each_side(market.quotes, terms.forward.value, asked)
    if converted or asked.exercise == "american" or _exercise_matters(market, style):
        caveats += exercise_caveats(
            style, asked.exercise, converted=converted, has_rate=has_rate, parity=parity
        )
    caveats += [*terms.carry.caveats, *caveats_about(market, span)]
    forward = terms.forward.value
    is_reported = any(caveat.code == "forward" for caveat in caveats)
    if span and not span[0] <= forward <= span[1] and not (is_reported or market.is_implied):
        found.notices.append(outside_parity(forward, span))
    return Settled(market=market, parity_range=span, converted=converted, caveats=tuple(caveats))


def _in_cash(found: Screened, asked: ParsedOptions, parity: Parity) -> _Terms:
    style = style_of(found.raw, parity)
    carry = ForwardAndDiscount(found.raw, asked, parity, asked.exercise or style.name)
    discount = carry.discount()
    forward = carry.forward(discount.value)
    return _Terms(parity, style, carry, forward, discount)


def _in_the_coin(found: Screened, asked: ParsedOptions, parity: Parity) -> _Terms:
    carry = ForwardAndDiscount(found.raw, asked, parity, "european")
    forward, discount = carry.in_the_coin()
    coins.convert(found, forward.value, discount.value)
    faults.refuse_distant_strikes(found, forward.value)
    in_points = Parity(ticks_of(found.sound))
    units.refuse_by_parity(in_points)
    return _Terms(in_points, Style("european"), carry, forward, discount)


def _exercise_matters(market: Market, style: Style) -> bool:
    """Nobody exercises early on the last day, nor a put when there is no interest to earn."""
    if style.name != "unknown":
        return True
    only_puts = all(quote.type == "put" for quote in market.quotes)
    return market.raw.days != 0 and not (
        only_puts and market.has_rate and market.discount.value >= 1
    )
