"""The chance of a fall or of a rise."""

from fractions import Fraction
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ONE, ZERO
from tailproof._exact.numbers import brief, decimal, proportion, written
from tailproof._exact.payoffs.payoff import KINDS, Kind, single
from tailproof._exact.payoffs.rows import Mean
from tailproof._exact.polygon import Range
from tailproof._verify.audit.claims import Estimate, Figure, Side
from tailproof.claims.claimed_numbers import (
    is_scaled,
    read_unit,
    require_within,
    unit_hint,
)
from tailproof.claims.estimates.context import Context, read_level
from tailproof.claims.rows import Row
from tailproof.claims.vocabulary import word

_EVENTS: dict[str, Kind] = {
    **dict.fromkeys(["at_or_below", "<=", "fall", "drop", "down"], "at_or_below"),
    **dict.fromkeys(["at_or_above", ">=", "rise", "rally", "up"], "at_or_above"),
    **dict.fromkeys(["below", "<"], "below"),
    **dict.fromkeys(["above", ">"], "above"),
}


def probability_estimate(row: Row, side: Side, context: Context) -> Estimate:
    fields = row.fields
    move = _move(fields.get("named_move", fields["move"])) if "move" in fields else None
    stated = word(fields.get("event", "rise" if move and move > 0 else "fall"))
    if stated not in _EVENTS:
        raise InputError(f"the event is {brief(fields['event'])}: give {', '.join(KINDS[2:])}")
    if move and move > 0 and stated in ("fall", "drop", "down") and "event" in fields:
        move = -move
    low, high = _level(row, move, context)
    unit = read_unit(fields.get("unit"))  # Beside a probability, points are those of its level.
    figure = context.figure(fields[side], side, None if unit == "points" else unit)
    require_within(figure, 0, 1, "a probability", unit_hint(fields[side]))
    widened = Figure(figure.value, figure.tolerance + _sliver(low, high, context))
    return Estimate(Mean(single(_EVENTS[stated], low)), side, widened)


def _move(text: Any) -> Fraction:
    move = proportion(text, "the move")
    if abs(move) >= 1 and not is_scaled(text):
        raise InputError(f"the move is {brief(text)}: write it as a percent, or give its level")
    return move


def _level(row: Row, move: Fraction | None, context: Context) -> Range:
    fields, what = row.fields, brief(row.title or row.kind)
    given = fields.get("level", fields.get("strike"))
    if given is None and move is not None:
        ends = context.bases.of(fields, what).after(move)
        if ends[0] < 0:
            raise InputError(f"a move of {written(100 * move)}% ends below 0: check its unit")
        return ends
    if given is None and context.threshold is not None:
        return context.threshold * context.forward, context.threshold * context.forward
    if given is None:
        raise InputError(f"{what} has no level: give level in index points, move, or threshold")
    level = read_level(given, fields, context.bases)
    if move is not None:
        declared = "base" in fields or context.bases.default is not None
        bases = [context.bases.of(fields, what)] if declared else context.bases.candidates()
        if all(abs(base.after(move)[0] - level) > level / 50 for base in bases):
            raise InputError(
                f"a move of {written(100 * move)}% does not lead to the level {written(level)}: "
                "check both, and the date and expiry"
            )
    return level, level


def _sliver(low: Fraction, high: Fraction, context: Context) -> Fraction:
    """How far a chance can differ between two levels with no strike near them.

    Mass between them can be spread to the far one and to the next strike, which changes no price.
    Only this share of it then ends on the other side.
    """
    if low == high:
        return ZERO
    strikes = (quote.strike for quote in context.bases.section.quotes)
    room = min(min(abs(strike - low), abs(strike - high)) for strike in (ZERO, *strikes))
    return Fraction(decimal((high - low) / room, 1, "up")) if room > high - low else ONE
