"""Hypothesis strategies for quote sets. `tailproof.strategies` is their public home."""

from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from math import ceil, floor

from hypothesis import strategies as st

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof._exact.payoffs.payoff import KINDS as LEG_KINDS
from tailproof._exact.payoffs.payoff import Payoff, PayoffLeg
from tailproof._exact.quotes import CrossSection
from tailproof._fuzz.kinds import BUILDERS
from tailproof._fuzz.naive import NIL, Atoms, Option, price
from tailproof._fuzz.pieces import THRESHOLDS, Draft, any_law, balanced, menu
from tailproof._fuzz.quote_set import QuoteSet

KINDS = (*BUILDERS, "market")

_FORWARDS, _DISCOUNTS = menu("100 1 4000 3665.2"), menu("1 0.99 0.9987 1.002")
_INDEX_LEVELS, _TICKS = menu("4000 3665.2 1187.35 412.6"), menu("0.05 0.1 0.01")
_TAIL_MASSES = st.lists(menu("0.02 0.04 0.01 0.002"), min_size=12, max_size=12)
_TAIL_STATES = [Fraction(x, 100) for x in (30, 55, 70, 78, 84, 89, 93, 96, 98, 102, 106, 112)]
_LISTED = st.sampled_from([(), (False,), (False,), (False,), (), (True,), (False, True)])
"""Which of a strike's options are quoted, by whether each is in the money."""
_PLACES, _EXTRA_TICKS = st.integers(-12, 6), st.integers(0, 2)
_BUDGETS, _WEIGHTS = menu("0.001 0 0.0001 0.01 1e-9 1"), menu("1 0.5 3 0.01")
_CAPS, _HEADROOM = menu("2 1.5 1.1 1.01"), menu("1 0 0.05")
_SHARES = menu("0.05 0.01 0.1 0.25 0.5 0.9 0.95")
_LEGS = st.lists(
    st.tuples(
        st.sampled_from(LEG_KINDS),
        st.integers(0, 99),
        menu("0 0.5 0 1 0.25 0.001 0.999"),
        menu("1 -1 2 -0.5 10 -3"),
    ),
    min_size=1,
    max_size=4,
)
_SELDOM, _RARELY = (st.sampled_from([False] * against + [True]) for against in (4, 39))


@st.composite
def laws(draw: st.DrawFn) -> Atoms:
    """Rational laws of S_T / F with mean 1, as (state, mass) in rising order of state."""
    return any_law(draw)


def quote_sets(
    *kinds: str,
    budgets: bool = False,
    support_caps: bool = False,
    payoffs: bool = False,
    shares: bool = False,
) -> st.SearchStrategy[QuoteSet]:
    """Quote sets of these kinds, or of all of `KINDS`. They shrink to a few round quotes.

    With `budgets` some have a slack budget, and a few their own weights. With `support_caps` some
    have a cap. A kind describes the quotes without either. With `payoffs` each has a `payoff`, and
    with `shares` the `share` of a quantile.
    """
    for kind in kinds:
        if kind not in KINDS:
            raise InputError(f"the kind is {brief(kind)}: choose from {', '.join(KINDS)}")
    plain = _quote_sets(st.sampled_from(kinds or KINDS), budgets, support_caps)
    return _with_subjects(plain, payoffs, shares) if payoffs or shares else plain


@st.composite
def payoffs_for(draw: st.DrawFn, section: CrossSection) -> Payoff:
    """Piecewise linear payoffs that bend and jump on, just beside and between these strikes."""
    marks = sorted({NIL, section.forward, *(quote.strike for quote in section.quotes)})
    marks.append(2 * marks[-1])
    # A place is a share of the list, so that it keeps its meaning while the quotes shrink.
    legs = []
    for kind, place, offset, amount in draw(_LEGS):
        cell = (place + 50) % 100 * (len(marks) - 1) // 100
        level = marks[cell] + offset * (marks[cell + 1] - marks[cell])
        size = amount if kind in ("put", "call") else amount * section.forward / 10
        legs.append(PayoffLeg(kind, level, size))
    return Payoff(legs)


@st.composite
def _with_subjects(
    draw: st.DrawFn, examples: st.SearchStrategy[QuoteSet], payoffs: bool, shares: bool
) -> QuoteSet:
    example = draw(examples)
    payoff = draw(payoffs_for(example.section)) if payoffs else None
    # At a share that the law's own atoms add up to, a quantile is a whole interval.
    ties = [total for total in accumulate(mass for _, mass in example.law or ()) if 0 < total < 1]
    choices = _SHARES | st.sampled_from(ties) if ties else _SHARES
    return replace(example, payoff=payoff, share=draw(choices) if shares else None)


@st.composite
def _quote_sets(
    draw: st.DrawFn, kinds: st.SearchStrategy[str], budgets: bool, support_caps: bool
) -> QuoteSet:
    kind, level = draw(kinds), draw(THRESHOLDS)
    forward, discount = draw(_INDEX_LEVELS if kind == "market" else _FORWARDS), draw(_DISCOUNTS)
    if kind == "market":
        draft = _market(draw, level, forward, discount)
    else:
        draft = BUILDERS[kind](draw, level)
    draft = _capped(draw, draft) if support_caps and draw(_SELDOM) else draft._replace(cap=None)
    # Under a budget a long chain takes a hundred times the usual work, so few of them get one.
    odds = _SELDOM if len(draft.options) < 8 else _RARELY
    budget = draw(_BUDGETS) if budgets and draw(odds) else None
    weights = [draw(_WEIGHTS) for _ in draft.options] if budget and draw(_SELDOM) else None
    cash = forward * discount
    rows = [(name, k * forward, bid * cash, ask * cash) for name, k, bid, ask in draft.options]
    section = CrossSection(rows, forward, discount, weights=weights)
    return QuoteSet(section, draft.threshold, budget, draft.cap, draft.law, kind)


def _market(draw: st.DrawFn, level: Fraction, forward: Fraction, discount: Fraction) -> Draft:
    """Listed strikes, mostly out of the money, with a skewed law's prices rounded out to ticks."""
    law = balanced(list(zip(_TAIL_STATES, draw(_TAIL_MASSES), strict=True)))
    tick, step = draw(_TICKS) / (forward * discount), 5 * ceil(forward / 200) / forward
    listed = [(place, side) for place in range(-11, 5) for side in draw(_LISTED)]
    options, ticks = [], draw(_EXTRA_TICKS)
    for place, in_the_money in listed or [(draw(_PLACES), False)]:
        strike = (round(1 / step) + place) * step
        kind = "put" if (strike <= 1) != in_the_money else "call"
        fair = price(kind, strike, law) / tick
        bid, ask = (floor(fair) - ticks) * tick, (floor(fair) + 1 + ticks) * tick
        options.append(Option(kind, strike, max(bid, NIL), ask))
    return Draft(level, options, law)


def _capped(draw: st.DrawFn, draft: Draft) -> Draft:
    """A cap that the law respects, or else any cap, which may lie below strikes and atoms."""
    if draft.cap is not None and draw(st.booleans()):
        return draft._replace(options=draft.options[:-1])
    if draft.law and not draw(_SELDOM) and (cap := draft.law[-1][0] + draw(_HEADROOM)) > 1:
        return draft._replace(cap=cap)
    cap = draw(_CAPS)
    return draft._replace(cap=cap, law=draft.law if draft.law and draft.law[-1][0] <= cap else None)
