"""The kinds of quote set. Each is built to be hard in one way, which chance rarely manages."""

from collections.abc import Callable
from fractions import Fraction

from hypothesis import strategies as st

from tailproof._fuzz.naive import NIL, Atoms, Option, price
from tailproof._fuzz.pieces import (
    HALF_SPREADS,
    MASSES,
    SHARES,
    SPREADS,
    STRIKES,
    TINY,
    TYPES,
    Draft,
    any_law,
    gathered,
    grid,
    law_with,
    menu,
    quote,
    quotes,
    split,
    straight_stretch,
)

_HAIRS = menu("1e-6 -1e-6")
_FAR_UP, _FAR_DOWN = menu("5 10 100 1000"), menu("0.01 0.001 0.00001")
_CEILINGS, _WINGS, _REACHES = grid(20, 21, 40), menu("1 0.5"), menu("1 0.5 0.9 0")
_HIGHEST = Fraction(99, 100)
_PRIMES = st.sampled_from([10**9 + 7, 2**61 - 1, 10**18 + 9, 2**89 - 1])
_LATTICE_ROWS = st.lists(
    st.tuples(grid(10, 6, 14), TYPES, st.integers(0, 6), st.integers(0, 3)), min_size=1, max_size=5
)


def known_law(draw: st.DrawFn, level: Fraction) -> Draft:
    law = any_law(draw)
    return Draft(level, quotes(draw, law, least=1, most=8), law)


def coarse_lattice(draw: st.DrawFn, level: Fraction) -> Draft:
    """No law behind the quotes. So few prices are possible that ties and arbitrage are common."""
    options = []
    for strike, kind, time_value, spread in draw(_LATTICE_ROWS):
        bid = price(kind, strike, [(Fraction(1), Fraction(1))]) + Fraction(time_value, 40)
        options.append(Option(kind, strike, bid, bid + Fraction(spread, 40)))
    return Draft(level, options, None)


def atom_at_threshold(draw: st.DrawFn, level: Fraction) -> Draft:
    law = law_with(draw, (level, draw(MASSES)))
    near = [quote(draw, law, level + step * Fraction(1, 100)) for step in (-1, 1)]
    return Draft(level, near + quotes(draw, law), law)


def atom_near_threshold(draw: st.DrawFn, level: Fraction) -> Draft:
    state = level + draw(_HAIRS)
    law = law_with(draw, (state, draw(MASSES)))
    close = st.sampled_from([state, level, 2 * level - state, 2 * state - level])
    return Draft(level, quotes(draw, law, least=1, strikes=close) + quotes(draw, law), law)


def strike_at_threshold(draw: st.DrawFn, level: Fraction) -> Draft:
    law = any_law(draw)
    return Draft(level, [quote(draw, law, level), *quotes(draw, law, most=4)], law)


def threshold_outside(draw: st.DrawFn, level: Fraction) -> Draft:
    law, under = any_law(draw), draw(st.booleans())
    strikes = SHARES.map(lambda share: level * share if under else level + share)
    return Draft(level, quotes(draw, law, least=1, most=4, strikes=strikes), law)


def locked(draw: st.DrawFn, level: Fraction) -> Draft:
    law = any_law(draw)
    strikes = draw(st.lists(STRIKES, min_size=1, max_size=5))
    options = [quote(draw, law, strike, below=NIL, above=NIL) for strike in strikes]
    return Draft(level, options + quotes(draw, law, most=2), law)


def repeated(draw: st.DrawFn, level: Fraction) -> Draft:
    law = any_law(draw)
    first = quote(draw, law, draw(STRIKES))
    again = quote(draw, law, first.strike, kind=first.type) if draw(st.booleans()) else first
    return Draft(level, [first, *quotes(draw, law), again], law)


def zero_bids(draw: st.DrawFn, level: Fraction) -> Draft:
    law = any_law(draw)
    unbid = [option._replace(bid=NIL) for option in quotes(draw, law, least=1)]
    return Draft(level, unbid + quotes(draw, law), law)


def calls_with_puts(draw: st.DrawFn, level: Fraction) -> Draft:
    law = any_law(draw)
    strikes = draw(st.lists(STRIKES, min_size=1, max_size=3))
    pairs = [quote(draw, law, strike, kind=kind) for strike in strikes for kind in ("put", "call")]
    return Draft(level, pairs + quotes(draw, law, most=2), law)


def collinear_asks(draw: st.DrawFn, level: Fraction) -> Draft:
    law, markup = any_law(draw), draw(HALF_SPREADS)
    line = [quote(draw, law, strike, above=markup) for strike in straight_stretch(draw, law)]
    return Draft(level, line + quotes(draw, law), law)


def far_tails(draw: st.DrawFn, level: Fraction) -> Draft:
    high, low = draw(_FAR_UP), draw(_FAR_DOWN)
    law = law_with(draw, (2 * high, draw(MASSES) / high / 10), (NIL, draw(MASSES)))
    wings = st.sampled_from([high, low, 3 * high])
    return Draft(level, quotes(draw, law, least=1, strikes=wings) + quotes(draw, law), law)


def forced_atom(draw: st.DrawFn, level: Fraction) -> Draft:
    """A free butterfly from K upward leaves no mass just above K. The system does not see that.

    So the atom at K counts in p for every measure, and the true region is the smaller. The draft
    names the cap that could stand in for the butterfly's far wing, which is its last option.
    """
    top, share = draw(_CEILINGS), draw(SHARES)
    law = gathered([*split(level, top, share), *split(level * draw(SHARES), top, 1 - share)])
    wing = level + (top - level) * draw(_WINGS)
    body = level + (wing - level) * draw(SHARES)
    fly = _butterfly(draw, law, (level, body, wing), NIL)
    return Draft(level, quotes(draw, law) + fly, law, top)


def escaping_mean(draw: st.DrawFn, level: Fraction) -> Draft:
    """A free call spread leaves no mass beyond its lower strike, yet the calls have value."""
    low = draw(STRIKES)
    states = [low * share for share in draw(st.lists(_REACHES, min_size=1, max_size=2))]
    law = gathered((min(state, _HIGHEST), Fraction(1, len(states))) for state in states)
    escape = 1 - sum((state * mass for state, mass in law), NIL)
    spread = [
        quote(draw, law, low, above=NIL, escape=escape),
        quote(draw, law, low + draw(SHARES), below=NIL, escape=escape),
    ]
    return Draft(level, spread + quotes(draw, law, escape=escape), None)


def barely_feasible(draw: st.DrawFn, level: Fraction) -> Draft:
    law = any_law(draw)
    return Draft(level, _near_arbitrage(draw, law, draw(TINY)) + quotes(draw, law), law)


def barely_infeasible(draw: st.DrawFn, level: Fraction) -> Draft:
    law = any_law(draw)
    return Draft(level, _near_arbitrage(draw, law, -draw(TINY)) + quotes(draw, law), None)


def huge_denominators(draw: st.DrawFn, level: Fraction) -> Draft:
    def nudged(value: Fraction) -> Fraction:
        return value + Fraction(draw(st.integers(1, 9)), draw(_PRIMES))

    law = law_with(draw, (nudged(level), nudged(draw(MASSES))))
    strikes = draw(st.lists(STRIKES, min_size=1, max_size=4))
    options = [quote(draw, law, nudged(strike), above=nudged(NIL)) for strike in strikes]
    return Draft(nudged(level), options, law)


def _butterfly(
    draw: st.DrawFn, law: Atoms, strikes: tuple[Fraction, Fraction, Fraction], cost: Fraction
) -> list[Option]:
    """Quotes on a straight stretch, at which a butterfly that sells one body costs just this."""
    left, body, right = strikes
    return [
        quote(draw, law, left, above=NIL),
        quote(draw, law, body, below=cost, above=draw(SPREADS)),
        quote(draw, law, right, above=NIL),
    ]


def _near_arbitrage(draw: st.DrawFn, law: Atoms, cost: Fraction) -> list[Option]:
    """A butterfly, or a purchase and a sale at one strike, that costs just this."""
    if draw(st.booleans()):
        return _butterfly(draw, law, straight_stretch(draw, law), cost)
    strike = draw(STRIKES)
    sold = quote(draw, law, strike, below=cost, above=draw(SPREADS))
    return [quote(draw, law, strike, above=NIL), sold]


BUILDERS: dict[str, Callable[[st.DrawFn, Fraction], Draft]] = {
    builder.__name__.replace("_", "-"): builder
    for builder in (
        known_law,
        coarse_lattice,
        atom_at_threshold,
        atom_near_threshold,
        strike_at_threshold,
        threshold_outside,
        locked,
        repeated,
        zero_bids,
        calls_with_puts,
        collinear_asks,
        far_tails,
        forced_atom,
        escaping_mean,
        barely_feasible,
        barely_infeasible,
        huge_denominators,
    )
}
