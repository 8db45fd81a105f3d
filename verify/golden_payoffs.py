"""Golden files about piecewise linear payoffs: a range, a joint region, rows, or an arbitrage."""

from fractions import Fraction

from tailproof._exact.certificate import Json
from tailproof._exact.engines import cdd_installed
from tailproof._exact.errors import InternalError
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.reader import read_payoff, read_row
from tailproof._exact.polygon import dot, sides
from tailproof._verify.certified_payoffs import prove_joint_region, prove_range, prove_rows


def applies(claims: list[Json]) -> bool:
    payoffs = _payoffs(claims[0]) if len(claims) == 1 else None
    return payoffs is not None and all(payoff.degree <= 1 for payoff in payoffs)


def reproduce(constraints: Constraints, claims: list[Json]) -> Json:
    """An arbitrage keeps no trace of its question, and is the answer to any."""
    [claim] = claims
    payoffs = _payoffs(claim) or [Payoff()]
    if claim["kind"] == "scenario":
        return prove_rows(constraints, list(map(read_row, claim["rows"]))).certificate
    if claim["kind"] == "region":
        return prove_joint_region(constraints, *payoffs).certificate
    return prove_range(constraints, payoffs[0]).certificate


def confirm(constraints: Constraints, claims: list[Json]) -> tuple[str, ...]:
    """cddlib has its say if it is installed and the problem is small."""
    fresh = reproduce(constraints, claims)["claim"]
    if not cdd_installed():
        return ("simplex",)
    from tailproof._exact.projection import any_payoff

    if not any_payoff.Dense(constraints, _payoffs(fresh) or []).small:
        return ("simplex",)
    if fresh["kind"] == "scenario":
        rows = list(map(read_row, fresh["rows"]))
        agreed = any_payoff.verdict(constraints, rows) == fresh["verdict"]
    else:
        maxima = _maxima(fresh)
        agreed = any_payoff.greatest_means(constraints, list(maxima)) == list(maxima.values())
    if not agreed:
        raise InternalError(f"the engines simplex and cdd disagree on this {fresh['kind']}")
    return "simplex", "cdd"


def _payoffs(claim: Json) -> list[Payoff] | None:
    """Those that the claim is about, or None if it is not about means alone."""
    match claim:
        case {"kind": "arbitrage"}:
            return []
        case {"kind": "range", "quantity": {"kind": "mean", "payoff": legs}}:
            return [read_payoff(legs)]
        case {"kind": "region", "payoffs": pair} if "per" not in claim:
            return list(map(read_payoff, pair))
        case {"kind": "scenario", "rows": rows}:
            quantities = [row["quantity"] for row in rows]
            if all(quantity["kind"] == "mean" for quantity in quantities):
                return [read_payoff(quantity["payoff"]) for quantity in quantities]
    return None


def _maxima(claim: Json) -> dict[Payoff, Fraction | None]:
    """Greatest means that amount to the claim: for a polygon, past each side and each vertex."""
    payoffs = _payoffs(claim)
    if not payoffs:
        return {Payoff(): None}
    if claim["kind"] == "range":
        return {-payoffs[0]: -Fraction(claim["lower"]), payoffs[0]: Fraction(claim["upper"])}
    vertices = tuple((Fraction(x), Fraction(y)) for x, y in claim["vertices"])
    normals = [normal for normal, _ in sides(vertices)]
    normals += [
        (a + c, b + d) for (a, b), (c, d) in zip(normals, normals[1:] + normals[:1], strict=True)
    ]
    return {
        a * payoffs[0] + b * payoffs[1]: max(dot((a, b), vertex) for vertex in vertices)
        for a, b in normals
    }
