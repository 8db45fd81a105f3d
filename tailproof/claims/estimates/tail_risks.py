"""Quantiles and tail means, as levels, as returns, or as VaR and expected shortfall."""

from fractions import Fraction
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ONE, ZERO
from tailproof._exact.numbers import brief, decimal, proportion
from tailproof._exact.payoffs.rows import Quantile, Quantity, TailMean
from tailproof._exact.polygon import Range
from tailproof._verify.audit.claims import Estimate, Figure, Side
from tailproof.claims.bases import Base
from tailproof.claims.claimed_numbers import (
    is_scaled,
    read_figure,
    read_unit,
    require_within,
)
from tailproof.claims.estimates.context import PLAUSIBLE, Context, scaled
from tailproof.claims.reported_unit import AS_JUDGED, ReportedUnit, unit_of_share
from tailproof.claims.rows import Row
from tailproof.claims.vocabulary import word

_OTHER_SIDE: dict[Side, Side] = {"lower": "upper", "upper": "lower", "value": "value"}


def tail_risk_estimate(row: Row, side: Side, context: Context) -> Estimate:
    share, upper = _share(row)
    quantity: Quantity = Quantile(1 - share if upper else share)
    if row.kind in ("tail_mean", "es"):
        quantity = TailMean(share, "upper" if upper else "lower")
    loss = row.kind in ("var", "es")
    read = _as_loss if loss else _as_level
    (low, high), origin, falling = read(row, side, context, quantity, upper)
    figure = Figure((low + high) / 2, (high - low) / 2)
    what = f"the {'quantile' if isinstance(quantity, Quantile) else 'tail mean'} in index points"
    require_within(figure, *_possible(quantity, context.forward), what, "check its sign and unit")
    level = row.fields.get("level")
    if level is not None and not _is_a_share(row, level):
        listed = read_figure(level, "level", counts=True)
        if (
            side == "value"
            and abs(listed.value - figure.value) > listed.tolerance + figure.tolerance
        ):
            raise InputError(
                f"its value puts {what} at {decimal(figure.value)}, and its level is {level}: "
                "check the base and the unit, or leave the level out"
            )
    return Estimate(quantity, _OTHER_SIDE[side] if falling else side, figure, origin)


def tail_risk_unit(row: Row, side: Side, context: Context, estimate: Estimate) -> ReportedUnit:
    """From a level back to the loss or the return that was reported. A log return stays a level."""
    if not estimate.origin:
        return AS_JUDGED
    value, unit = row.fields[side], row.fields.get("unit")
    is_loss = row.kind in ("var", "es")
    # A loss of the lower tail rises as the level falls, unless it was written as a return.
    as_return = proportion(value, side) < 0 and estimate.figure.value < estimate.origin
    sign = -1 if is_loss and not _share(row)[1] and not as_return else 1
    if is_loss and _is_in_points(value, read_unit(unit), side):
        return ReportedUnit("", Fraction(sign), estimate.origin)
    if _base(row, context, estimate.quantity).log:
        return AS_JUDGED
    symbol, factor, _ = unit_of_share(value, unit)
    return ReportedUnit(symbol, sign * factor / estimate.origin, estimate.origin)


def _is_in_points(loss: Any, unit: str | None, side: Side) -> bool:
    if unit is None and not is_scaled(loss) and (size := abs(proportion(loss, side))) >= 1:
        if size <= 100:
            raise InputError(f"{brief(loss)} may be in two units: write {loss}%, or unit=points")
        return True
    return unit == "points"


def _is_a_share(row: Row, level: Any) -> bool:
    """A table may keep the 95% of a VaR under the same heading as its levels in points."""
    return is_scaled(level) or (0 < proportion(level, "level") < 1 and "share" not in row.fields)


def _share(row: Row) -> tuple[Fraction, bool]:
    """The share of the tail, and whether that is the upper one. VaR at 95% is VaR at 5%."""
    fields = row.fields
    given = fields.get("named_share", fields.get("share", fields.get("confidence")))
    if given is None and "level" in fields and _is_a_share(row, fields["level"]):
        given = fields["level"]
    if given is None:
        raise InputError(f"'{row.title or row.kind}' has no share: give one, such as share=5%")
    share = proportion(given, "share")
    if "share" not in fields and not is_scaled(given) and share >= 50:
        share /= 100  # A confidence of 99 has one reading.
    if not 0 < share < 1:
        raise InputError(f"the share is {brief(given)}: give one between 0 and 1, such as 5%")
    if row.kind in ("var", "es"):
        share = min(share, 1 - share)
    elif "share" not in fields and "confidence" in fields:
        share = 1 - share
    elif row.kind == "tail_mean" and 2 * share > 1 and "tail" not in fields:
        raise InputError(f"a tail of {given} is most of the distribution: give its share, or tail")
    if (side := word(fields.get("tail", "lower"))) not in ("lower", "upper", "left", "right"):
        raise InputError(f"the tail is {brief(fields['tail'])}: give lower or upper")
    upper = side in ("upper", "right")
    return min(share, 1 - share) if upper and row.kind == "quantile" else share, upper


def _possible(quantity: Quantity, forward: Fraction) -> Range:
    """What a mean of F allows, whatever the quotes."""
    assert isinstance(quantity, Quantile | TailMean)
    if isinstance(quantity, Quantile):
        return ZERO, forward / (1 - quantity.share)
    return (forward, forward / quantity.share) if quantity.side == "upper" else (ZERO, forward)


def _as_level(
    row: Row, side: Side, context: Context, quantity: Quantity, upper: bool
) -> tuple[Range, Fraction, bool]:
    """(the interval in points, the level of a reported 0, whether it falls as the number rises)."""
    value, unit = row.fields[side], read_unit(row.fields.get("unit"))
    relative = is_scaled(value) or unit in ("%", "bp", "fraction")
    figure = context.figure(value, side, unit, counts=not relative)
    signed = figure.value < 0 or str(value).strip().startswith("+") or "returns" in row.fields
    if signed and unit != "points" and (relative or abs(figure.value) < 1):
        base = _base(row, context, quantity)
        return _moved(base, figure, 1), base.level, False
    if relative and "of_base" in row.fields:
        return scaled(figure, context.bases.of(row.fields, "it").level), ZERO, False
    if relative or (unit is None and 0 < PLAUSIBLE * figure.value < context.forward):
        raise InputError(
            f"{brief(value)} may be a return, a loss or a share of the spot: give the level in "
            "index points, a signed return such as -24.2%, or a share such as '75.8% of spot'"
        )
    return scaled(figure, ONE), ZERO, False


def _as_loss(
    row: Row, side: Side, context: Context, quantity: Quantity, upper: bool
) -> tuple[Range, Fraction, bool]:
    value, unit = row.fields[side], read_unit(row.fields.get("unit"))
    if _is_in_points(value, unit, side):
        unit = "points"
    figure = context.figure(value, side, unit, counts=unit == "points")
    base = _base(row, context, quantity)
    if unit == "points":
        base, figure = base._replace(log=False), Figure(*(x / base.level for x in figure))
    sign = 1 if upper else -1
    if figure.value < 0:  # A loss written as a return, unless it could really be a gain.
        least, most = _possible(quantity, context.forward)
        if upper or side != "value" or least <= min(_moved(base, figure, sign)) <= most:
            raise InputError(f"{brief(value)} may be a loss or a gain: write a loss with no sign")
        sign = 1
    return _moved(base, figure, sign), base.level, not upper


def _base(row: Row, context: Context, quantity: Quantity) -> Base:
    base = context.bases.of(row.fields, brief(row.title or row.kind))
    if base.log and isinstance(quantity, TailMean) and row.fields.get("unit") != "points":
        raise InputError(
            "a mean of log returns is not the log of a mean level, and the quotes do not bound it: "
            "report the shortfall in simple returns or in index points"
        )
    return base


def _moved(base: Base, figure: Figure, sign: int) -> Range:
    value, tolerance = figure
    return base.after(sign * value - tolerance)[0], base.after(sign * value + tolerance)[1]
