"""Both ends of a mean or of a ratio, each enclosed to a share of the range's size."""

from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

from tailproof._exact.evidence import ONE, ZERO
from tailproof._exact.payoffs.claims import End
from tailproof._exact.payoffs.evidence import PayoffHedge, hedge_cost
from tailproof._exact.payoffs.payoff import Payoff, single, tail, value_at
from tailproof._exact.polynomial.enclosure import Encloser, Enclosure
from tailproof._exact.polynomial.moments import Moments
from tailproof._exact.polynomial.short_numbers import power_of_ten
from tailproof._exact.polynomial.surplus import repaired

NARROWEST = Fraction(1, 1000)
"""A range's *size* is its width, or this share of its larger end if that is more."""

_NOTHING = Fraction(1, 10**9)
"""A range that is smaller than this share of the payoff is enclosed as if it were that large."""

Ends: TypeAlias = tuple[End, End]


def ratio_range(
    encloser: Encloser,
    gain: Payoff,
    per: Payoff,
    gap: Fraction,
    *,
    known: Moments | None = None,
    most: Fraction = ONE,
) -> Ends:
    """The least and the greatest E gain / E per. `known` is as in `Encloser.furthest`.

    Where the payoffs alone keep the ratio from 0 to `most`, the bounds stay there too.
    """
    found = _enclosed(encloser, gain, per, (-ONE, ONE), gap, known)
    found[ONE] = _no_looser(encloser, found[ONE], gain, per, most)
    return _end(found[-ONE], -ONE), _end(found[ONE], ONE)


def mean_range(encloser: Encloser, payoff: Payoff, gap: Fraction) -> Ends:
    """The least and the greatest mean. An end may be infinite where there is no cap."""
    leading = next((c for c in reversed(tail(payoff)[2:]) if c), ZERO)
    escaping = encloser.anchors.escaping if leading else None
    signs = tuple(sign for sign in (-ONE, ONE) if escaping is None or sign * leading < 0)
    cash = single("at_or_above", ZERO)
    ends = dict.fromkeys((-ONE, ONE), End(witness=escaping))
    for sign, found in _enclosed(encloser, payoff, cash, signs, gap, None).items():
        # It covers the payoff less the bound, so with that much more cash it covers the payoff.
        paid = found.hedge.cash + found.bound - hedge_cost(encloser.constraints, found.hedge)
        ends[sign] = _end(found._replace(hedge=replace(found.hedge, cash=paid)), sign)
    return ends[-ONE], ends[ONE]


def gap_of(ends: Ends) -> Fraction:
    """The wider of the two enclosures, as a share of the range's size."""
    pairs = [(x.bound, x.reached) for x in ends if x.bound is not None and x.reached is not None]
    widest = max(abs(bound - reached) for bound, reached in pairs)
    size = _size([reached for _, reached in pairs]) or _size([bound for bound, _ in pairs])
    return widest and widest / size


def _size(values: list[Fraction]) -> Fraction:
    """With one end infinite, the size is that of the other."""
    if len(values) == 1:
        return abs(values[0])
    return max(max(values) - min(values), NARROWEST * max(map(abs, values)))


def _end(found: Enclosure, sign: Fraction) -> End:
    return End(sign * found.bound, [found.hedge], sign * found.reached, found.moments.witness)


def _enclosed(
    encloser: Encloser,
    gain: Payoff,
    per: Payoff,
    signs: tuple[Fraction, ...],
    gap: Fraction,
    known: Moments | None,
) -> dict[Fraction, Enclosure]:
    """The greatest ratio with each sign. The size is guessed at first, and then learnt."""
    start = float(known.ratio(gain, per) or 0) if known else 0.0
    glances = {sign: encloser.glance([(sign, gain)], per, float(sign) * start) for sign in signs}
    seen = [sign * Fraction(value) for sign, value in glances.items() if value is not None]
    size = _size(seen) if len(seen) == len(signs) else ZERO
    typical = _typical(encloser, gain, per)
    tolerance = gap * size * 3 / 4 if size > typical * _NOTHING else typical / 1000
    found: dict[Fraction, Enclosure] = {}
    while True:
        for sign in reversed(signs):
            last = found.get(sign)
            if last is None or last.bound - last.reached > tolerance:
                encloser.progress("enclosing a range")
                found[sign] = encloser.furthest(
                    [(sign, gain)],
                    per,
                    tolerance,
                    known=last.moments if last else known,
                    guess=None if last else glances[sign],
                )
        size = max(_size([sign * end.reached for sign, end in found.items()]), typical * _NOTHING)
        widest = max(end.bound - end.reached for end in found.values())
        if widest <= gap * size:
            break
        # Where the size is lost in the gaps it may be far greater than it looks.
        tolerance = max(gap * size * 3 / 4, gap * widest / 10)
    return {sign: _no_looser(encloser, x, sign * gain, per, ZERO) for sign, x in found.items()}


def _no_looser(
    encloser: Encloser, found: Enclosure, gain: Payoff, per: Payoff, plain: Fraction
) -> Enclosure:
    """A plain bound in place of one just beyond it, if no option is needed to prove it."""
    if found.reached <= plain < found.bound:
        hedge = repaired(encloser.constraints, PayoffHedge(), gain - plain * per)
        if hedge and not hedge.cash:
            return found._replace(bound=plain, hedge=hedge)
    return found


def _typical(encloser: Encloser, gain: Payoff, per: Payoff) -> Fraction:
    """A round number about as large as the payoff is, over `per`, up to twice the forward."""
    levels = [encloser.constraints.section.forward * halves / 2 for halves in range(5)]
    gains, weights = (max(abs(value_at(g, x)) for x in levels) for g in (gain, per))
    return power_of_ten((gains or ONE) / (weights or ONE))
