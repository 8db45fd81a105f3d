"""What a claim is called, and what it says."""

from fractions import Fraction

from tailproof._exact.evidence import Point
from tailproof._exact.numbers import decimal
from tailproof._exact.payoffs import rows
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.quotes import CrossSection
from tailproof._exact.rounded_text import shown, small
from tailproof._verify.audit.claims import (
    Claim,
    Cover,
    Estimate,
    Feasible,
    Interior,
    Physical,
    Price,
    Quantity,
    Scenario,
    Shape,
    Together,
    Vertex,
)
from tailproof.plain_text import counted, figure

_QUANTITIES = {
    "benchmark_area": "benchmark area",
    "area_ratio": "area ratio",
    "interior_margin": "interior margin eta*",
    "least_slack": "least slack delta*",
}
_SHAPES = {"inner": "inner polygon", "outer": "outer polygon", "vertices": "polygon"}
_KINDS = {"loss": "L", "depth": "depth", "svix": "SVIX", "svix_squared": "SVIX squared"}
MOST_NAMED = 6


def title(claim: Claim, kind: str = "", section: CrossSection | None = None) -> str:
    """What the claim is about, in a few words and without the number that it reports.

    `kind` is the word for an estimate in its file, which tells a VaR from a quantile.
    """
    match claim:
        case Price():
            return bounded(payoff_name(claim.direction), claim.side)
        case Quantity():
            name = _QUANTITIES.get(claim.name, claim.name)
            name += f" over the set '{claim.baseline}'" if claim.name == "gain" else ""
            return bounded(name, claim.side)
        case Estimate():
            return bounded(_estimated(claim, kind, section), reported_side(claim, kind))
        case Together():
            return "the estimates together"
        case Physical():
            return f"{title(claim.claim)}, physical"
        case Shape():
            return _SHAPES[claim.role]
        case Vertex():
            return "vertex"
        case Scenario():
            return "scenario" if claim.holds else "impossible scenario"
        case Feasible():
            return "feasibility"
        case Interior():
            return "interior condition"
        case Cover():
            return f"hedge of {payoff_name(claim.hedge.target)}"
    return "claim"


def bounded(name: str, side: str) -> str:
    return name if side == "value" else f"{side} bound on {name}"


def reported_side(claim: Estimate, kind: str) -> str:
    """A bound on a loss in the lower tail is the opposite bound on the level."""
    if kind in ("var", "es") and claim.side != "value" and not _is_upper(claim.quantity):
        return "lower" if claim.side == "upper" else "upper"
    return claim.side


def _is_upper(quantity: rows.Quantity) -> bool:
    if isinstance(quantity, rows.Quantile):
        return 2 * quantity.share > 1
    return isinstance(quantity, rows.TailMean) and quantity.side == "upper"


def _estimated(claim: Estimate, kind: str, section: CrossSection | None) -> str:
    match claim.quantity, kind:
        case ((rows.Quantile(share) | rows.TailMean(share)), ("var" | "es")):
            name = "VaR" if kind == "var" else "expected shortfall"
            return (
                "upside " * _is_upper(claim.quantity)
                + f"{name} at {percent(max(share, 1 - share))}"
            )
        case rows.Ratio(_, per), ("halfplane" | "portfolio") if per.degree:
            return "a physical half-plane"
        case rows.Mean(payoff), "price" if section:
            return f"price of {payoff_text(payoff / section.discount)}"
        case rows.Ratio(_, per), ("probability" | "loss" | "depth") if per.degree:
            return "physical " + {"probability": "p"}.get(kind, _KINDS.get(kind, kind))
        case ((rows.Mean(payoff) | rows.Ratio(payoff)), ("loss" | "depth")):
            return f"{_KINDS[kind]} below {figure(payoff.levels[-1])}"
        case _, "variance" | "svix" | "svix_squared":
            return _KINDS.get(kind, kind)
    return quantity_name(claim.quantity)


def quantity_name(quantity: rows.Quantity) -> str:
    match quantity:
        case rows.Quantile(share):
            return f"{percent(share)} quantile"
        case rows.TailMean(share, side):
            return f"mean of the {'lowest' if side == 'lower' else 'highest'} {percent(share)}"
        case rows.Mean(payoff) if is_chance(quantity):
            [leg] = payoff.legs
            return f"chance of ending {leg.kind.replace('_', ' ')} {figure(leg.level, 8)}"
        case rows.Mean(payoff):
            return f"mean of {payoff_text(payoff)}"
        case rows.Ratio(payoff, per):
            return f"mean of {payoff_text(payoff)} over the mean of {payoff_text(per)}"


def is_chance(quantity: rows.Quantity) -> bool:
    legs = quantity.payoff.legs if isinstance(quantity, rows.Mean) else ()
    return len(legs) == 1 and legs[0].amount == 1 and not legs[0].degree


def percent(share: Fraction) -> str:
    return f"{figure(100 * share)}%"


def payoff_text(payoff: Payoff) -> str:
    """With its numbers cut short, and so for reading only."""
    short = (
        leg._replace(level=Fraction(decimal(leg.level, 8)), amount=Fraction(decimal(leg.amount)))
        for leg in payoff.legs[:MOST_NAMED]
    )
    return str(Payoff(short)) + " ..." * (len(payoff.legs) > MOST_NAMED)


def payoff_name(direction: Point) -> str:
    """Such as "p - 0.5 L".

    >>> payoff_name((Fraction(1), Fraction(-1, 2))), payoff_name((Fraction(0), Fraction(1)))
    ('p - 0.5 L', 'L')
    """
    terms = [f"{decimal(size)} {name}" for size, name in zip(direction, "pL", strict=True) if size]
    terms = [term.replace("1 ", "") if term[:-2] in ("1", "-1") else term for term in terms]
    return " + ".join(terms).replace("+ -", "- ") or "nothing"


def reported(claim: Claim) -> str:
    """What the claim says, from its numbers."""
    match claim:
        case Price() | Quantity() | Estimate():
            return shown(claim.figure.value, 17)
        case Together():
            return counted(len(claim.members), "value")
        case Physical():
            return reported(claim.claim)
        case Shape():
            return counted(len(claim.points), "point")
        case Vertex(point=(p, loss)):
            return f"p {shown(p.value, 17)}, loss {shown(loss.value, 17)}"
        case Scenario(probability=p, size=size):
            return f"p {shown(p.value, 17)}, {claim.measure} {shown(size.value, 17)}"
        case Feasible():
            return "feasible" if claim.holds else "infeasible"
        case Interior():
            return f"eta* {'>' if claim.holds else '<='} {small(claim.floor)}"
        case Cover():
            return counted(len(claim.hedge.positions), "position")
    return ""
