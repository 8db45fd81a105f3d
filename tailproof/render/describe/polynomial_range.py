"""The description of a curved payoff's range, whose ends are enclosed, or infinite."""

from fractions import Fraction
from math import inf
from typing import TYPE_CHECKING, Any

from tailproof._exact.numbers import Rounding, decimal
from tailproof.api.enclosed_answers import PolynomialRange
from tailproof.render.describe.bound import hedge_block
from tailproof.render.describe.constrained import (
    describe_nothing_fits,
    premise_blocks,
    premise_notes,
    ranged_data,
    standing,
)
from tailproof.render.description import Block, Description
from tailproof.render.json_values import Marked, upper
from tailproof.render.wording import between, headline, payoff_name

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Span = tuple[Any, Any]
"""Two Fractions, of which one may be an infinite float instead."""

_REACHED_DIGITS = 9


def describe(result: PolynomialRange) -> Description:
    section, ends = result.section, (result.lower, result.upper)
    data = {
        "status": result.status,
        "payoff": result.payoff,
        "lower": _marked(result.lower, "down"),
        "upper": _marked(result.upper, "up"),
        "reached": inward(result.reached),
        "gap": upper(result.gap),
        "infinite": _why_infinite(result),
        "lower_hedge": result.lower_hedge,
        "upper_hedge": result.upper_hedge,
        **ranged_data(result),
    }
    if result.reached is None:
        return describe_nothing_fits(result, data)
    status, tone = standing(result)
    subject = f"Price of {payoff_name(result.payoff)}"
    prices = [
        ("today", _outward(ends, section.discount)),
        ("mean at expiry, undiscounted", _outward(ends, 1)),
        ("the same, from inside", reached_text(ends, result.reached, 1)),
    ]
    sides = {"sold": result.upper_hedge, "bought": result.lower_hedge}
    hedges = {side: hedge for side, hedge in sides.items() if hedge}
    where = "every state that is left" if result.exclusions else "every state"

    def draw() -> "Figure":
        from tailproof.render.plots.payoffs import portfolios_figure

        panels = {f"The hedge of the payoff {side}": hedge for side, hedge in hedges.items()}
        return portfolios_figure(section, panels)

    return Description(
        title=f"{subject}: {status}",
        tone=tone,
        headline=headline(subject, within_gap(status) if result.gap else status, result.caveats),
        answer=f"Its risk-neutral price today is {_in_words(ends, section.discount)}.",
        caveats=result.caveats,
        notes=[_why_infinite(result), *premise_notes(result)],
        blocks=[
            Block("Price range with S in index points, rounded outward", rows=prices),
            *premise_blocks(result),
            *(hedge_block(side, hedge, section.forward, where) for side, hedge in hedges.items()),
        ],
        data=data,
        certificate=result.certificate,
        draw=draw,
    )


def within_gap(status: str) -> str:
    return "sharp to a stated gap" if status == "sharp" else status


def inward(reached: Span | None) -> list[Marked | None] | None:
    """Values that are reached round towards each other, so that the rounded ones are too."""
    return None if reached is None else [_marked(reached[0], "up"), _marked(reached[1], "down")]


def reached_text(ends: Span, reached: Span, scale: Fraction | int) -> str:
    if ends == reached:
        return "both ends are exact"
    low = _figure(reached[0], scale, _REACHED_DIGITS, "up")
    return f"{low} and {_figure(reached[1], scale, _REACHED_DIGITS, 'down')} are reached"


def _why_infinite(result: PolynomialRange) -> str | None:
    if result.upper != inf and result.lower != -inf:
        return None
    end, moves = ("upper", "rises") if result.upper == inf else ("lower", "falls")
    return (
        f"The {end} end is infinite. Beyond the last strike the payoff {moves} faster than any "
        "option does, and the quotes allow a little probability as far out as one likes. A support "
        "cap makes it finite, and it then rests on that cap."
    )


def _in_words(ends: Span, scale: Fraction) -> str:
    if ends[1] == inf:
        return f"at least {_figure(ends[0], scale, 4, 'down')}, with no upper bound"
    if ends[0] == -inf:
        return f"at most {_figure(ends[1], scale, 4, 'up')}, with no lower bound"
    return between(ends, scale)


def _outward(ends: Span, scale: Fraction | int) -> str:
    return f"[{_figure(ends[0], scale, 6, 'down')}, {_figure(ends[1], scale, 6, 'up')}]"


def _figure(end: Any, scale: Fraction | int, digits: int, rounding: Rounding) -> str:
    return str(end) if isinstance(end, float) else decimal(end * scale, digits, rounding)


def _marked(end: Any, rounding: Rounding) -> Marked | None:
    """JSON spells an infinite end "inf" or "-inf", and as a float it stays infinite."""
    if end in (inf, -inf):
        rounding = "up" if end > 0 else "down"
    return None if end is None else Marked(end, rounding)
