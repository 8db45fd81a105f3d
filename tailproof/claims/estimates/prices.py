"""The price of a payoff, and the variance."""

import re
from typing import Literal

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ONE, ZERO
from tailproof._exact.numbers import brief
from tailproof._exact.payoffs.payoff import KINDS, Payoff, single, tail, value_at
from tailproof._exact.payoffs.rows import Mean
from tailproof._verify.audit.claims import Estimate, Figure, Side
from tailproof.claims.claimed_numbers import (
    is_scaled,
    read_unit,
    require_within,
    unit_hint,
)
from tailproof.claims.estimates.context import Context, read_level, scaled
from tailproof.claims.rows import Row
from tailproof.claims.vocabulary import word

_SIDES: tuple[Literal[-1, 0, 1], ...] = -1, 0, 1
_TERM = re.compile(r"\s*([+-]?)\s*([\d./]*)\s*\*?\s*([a-z_]+)\s*\(?\s*([\d.]+)\s*\)?\s*")


def price_estimate(row: Row, side: Side, context: Context) -> Estimate:
    """A price is paid today, so it is the discounted mean."""
    payoff = _payoff(row, context) * context.bases.section.discount
    value, unit = row.fields[side], read_unit(row.fields.get("unit"))
    if payoff.degree and (is_scaled(value) or unit in ("%", "bp", "fraction")):
        scale = context.bases.of(row.fields, f"the price {value}").level
        figure = Figure(*(x * scale for x in context.figure(value, side, unit)))
    else:
        figure = context.figure(value, side, unit, counts=bool(payoff.degree))
    if payoff.degree < 2:
        paid = [
            value_at(payoff, x, at) for x in (ZERO, *payoff.levels) for at in _SIDES if x or at >= 0
        ]
        far = tail(payoff)[1] * context.forward
        hint = "give it in index points" if payoff.degree else unit_hint(value)
        require_within(
            figure, min(paid) + min(far, ZERO), max(paid) + max(far, ZERO), "this price", hint
        )
    return Estimate(Mean(payoff), side, figure)


def _payoff(row: Row, context: Context) -> Payoff:
    fields = row.fields
    given = fields.get("payoff")
    if isinstance(given, Payoff):
        return given
    if isinstance(given, list | tuple):
        return Payoff(given)
    if given is not None:
        terms = list(_TERM.finditer(text := str(given).lower()))
        if "".join(term[0] for term in terms) != text or not all(x[1] for x in terms[1:]):
            raise InputError(
                f"the payoff is {brief(given)}: write it as put(4400) - 50 below(4000)"
            )
        return Payoff((x[3], x[4], x[1] + (x[2] or "1")) for x in terms)
    kind = {"p": "put", "c": "call"}.get(name := str(fields.get("type")).lower(), word(name))
    strike = fields.get("strike", fields.get("level"))
    if kind not in KINDS or strike is None:
        raise InputError("a price needs a type, such as put, and a strike; or else a payoff")
    return single(kind, read_level(strike, fields, context.bases))


def variance_estimate(row: Row, side: Side, context: Context) -> Estimate:
    """The variance of S / F. Martin's SVIX is the root of that over the years to expiry."""
    value, unit = row.fields[side], read_unit(row.fields.get("unit"))
    figure = context.figure(value, side, unit, counts=unit == "points")
    squared = (single("call", ZERO) - context.forward) ** 2
    if unit == "points" and row.kind == "variance":
        require_within(figure, 0, None, "a variance", "check its sign")
        return Estimate(Mean(squared), side, figure)
    require_within(figure, 0, None, f"a {row.kind}", "check its sign")
    if figure.value > 4 and not is_scaled(value) and unit is None:
        raise InputError(f"{brief(value)} is no plain {row.kind}: {unit_hint(value, points=True)}")
    if row.kind != "variance":
        if not context.days:
            raise InputError(
                "SVIX is annualised, and the term is unknown: give --date and --expiry"
            )
        low, high = (max(x, ZERO) ** (2 if row.kind == "svix" else 1) for x in scaled(figure, ONE))
        figure = Figure(*(x * context.days / 730 for x in (high + low, high - low)))
    return Estimate(Mean(squared / context.forward**2), side, figure)
