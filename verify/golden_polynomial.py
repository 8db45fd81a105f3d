"""Golden files about curved payoffs: a physical frontier, or the range of a polynomial's mean."""

from fractions import Fraction

from tailproof._exact.certificate import Json
from tailproof._exact.errors import InternalError
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.reader import read_payoff
from tailproof._exact.payoffs.rows import Mean
from tailproof._verify.certified_polynomial import prove_enclosure, prove_physical
from tailproof._verify.golden_topics import claims_of


def applies(claims: list[Json]) -> bool:
    return _physical(claims) is not None or _curved_mean(claims) is not None


def reproduce(constraints: Constraints, claims: list[Json], *, floats: bool = True) -> Json:
    if quantity := _curved_mean(claims):
        return prove_enclosure(constraints, quantity, floats=floats).certificate
    level, gamma = _physical(claims) or (Fraction(0), 0)
    threshold = level / constraints.section.forward
    return prove_physical(constraints, threshold, gamma, floats=floats).certificate


def confirm(constraints: Constraints, claims: list[Json]) -> tuple[str, ...]:
    """With no float's help, the exact search must find enclosures that overlap these."""
    fresh = claims_of(reproduce(constraints, claims, floats=False))
    for stored, again in zip(claims, fresh, strict=False):
        for end in {"lower", "upper"} & stored.keys():
            first, second = _bracket(stored[end]), _bracket(again[end])
            if first != second and (max(first) < min(second) or max(second) < min(first)):
                raise InternalError(f"two searches disagree on the {end} end of a range")
    return "rounded atoms", "control points"


def _bracket(end: str | Json) -> list[Fraction]:
    values = end.values() if isinstance(end, dict) else [end]
    return [Fraction(value) for value in values if value != "infinite"]


def _curved_mean(claims: list[Json]) -> Mean | None:
    match claims:
        case [{"kind": "range", "quantity": {"kind": "mean", "payoff": legs}}]:
            return Mean(payoff) if (payoff := read_payoff(legs)).degree > 1 else None
    return None


def _physical(claims: list[Json]) -> tuple[Fraction, int] | None:
    """The crash level and gamma, if these are the claims of a physical frontier."""
    match claims:
        case [
            {"kind": "region", "payoffs": [[["at_or_below", level, _, gamma]], _], "per": _},
            *more,
        ]:
            if gamma in (1, 2) and len(more) in (2, 3) and all(x["kind"] == "range" for x in more):
                return Fraction(level), gamma
    return None
