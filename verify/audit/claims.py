"""What can be claimed about a problem. Every number is exact and normalised."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from tailproof._exact.depth import P0
from tailproof._exact.evidence import ONE, ZERO, Hedge, Point
from tailproof._exact.numbers import decimal
from tailproof._exact.selection import QuoteSet

LEAST_TOLERANCE = Fraction(1, 10**9)
"""What a floating-point solver is allowed by default, however many digits it prints."""

Side: TypeAlias = Literal["lower", "upper", "value"]
QuantityName: TypeAlias = Literal[
    "depth", "area", "benchmark_area", "area_ratio", "gain", "interior_margin", "least_slack"
]
Role: TypeAlias = Literal["inner", "outer", "vertices"]

PROBABILITY, LOSS = (ONE, ZERO), (ZERO, ONE)


class Figure(NamedTuple):
    """A reported number, and how far it may be from the truth and still agree."""

    value: Fraction
    tolerance: Fraction = LEAST_TOLERANCE


Spot: TypeAlias = tuple[Figure, Figure]
"""A reported (p, L)."""


@dataclass(frozen=True)
class Price:
    """One end of the range of a p + b L. An upper end is the half-plane a p + b L <= figure."""

    direction: Point
    side: Literal["lower", "upper"]
    figure: Figure


@dataclass(frozen=True)
class Quantity:
    """A value, or a bound on one. Areas use `p0`, and a gain is over the set `baseline`."""

    name: QuantityName
    side: Side
    figure: Figure
    p0: Fraction = P0
    baseline: QuoteSet = "pair"


@dataclass(frozen=True)
class Shape:
    """The polygon with these corners lies inside the region, or around it, or is it."""

    role: Role
    points: tuple[Spot, ...]


@dataclass(frozen=True)
class Vertex:
    """This is one of the region's corners."""

    point: Spot


@dataclass(frozen=True)
class Scenario:
    """Some distribution that fits has this p with this size of crash, or none has."""

    probability: Figure
    size: Figure
    measure: Literal["loss", "depth"] = "loss"
    holds: bool = True

    @property
    def point(self) -> Point:
        p = self.probability.value
        return p, self.size.value * (p if self.measure == "depth" else 1)


@dataclass(frozen=True)
class Feasible:
    """Some distribution fits the quotes as they stand, with no budget; or none does."""

    holds: bool


@dataclass(frozen=True)
class Interior:
    """The interior margin eta* exceeds `floor`, or it does not."""

    holds: bool
    floor: Fraction = ZERO


@dataclass(frozen=True)
class Cover:
    """The hedge pays at least its target in every state, and so proves `bound` if one is given."""

    hedge: Hedge
    bound: Figure | None = None
    tolerance: Fraction = LEAST_TOLERANCE


@dataclass(frozen=True)
class Unread:
    """Something was claimed that cannot be audited."""

    reason: str


Claim: TypeAlias = (
    Price | Quantity | Shape | Vertex | Scenario | Feasible | Interior | Cover | Unread
)

_QUANTITIES = {
    "benchmark_area": "benchmark area",
    "area_ratio": "area ratio",
    "interior_margin": "interior margin eta*",
    "least_slack": "least slack delta*",
}
_SHAPES = {"inner": "inner polygon", "outer": "outer polygon", "vertices": "polygon"}


def values(spot: Spot) -> Point:
    return spot[0].value, spot[1].value


def with_tolerance(claim: Claim, change: Callable[[Fraction], Fraction]) -> Claim:
    """The claim with each of its tolerances changed."""

    def moved(figure: Figure) -> Figure:
        return Figure(figure.value, change(figure.tolerance))

    match claim:
        case Price() | Quantity():
            return replace(claim, figure=moved(claim.figure))
        case Shape():
            return replace(claim, points=tuple((moved(p), moved(x)) for p, x in claim.points))
        case Vertex(point=(p, loss)):
            return Vertex((moved(p), moved(loss)))
        case Scenario():
            return replace(claim, probability=moved(claim.probability), size=moved(claim.size))
        case Cover():
            return Cover(claim.hedge, claim.bound and moved(claim.bound), change(claim.tolerance))
    return claim


def title(claim: Claim) -> str:
    """What the claim is about, in a few words and without the number that it reports."""
    match claim:
        case Price():
            return f"{claim.side} bound on {payoff_name(claim.direction)}"
        case Quantity():
            name = _QUANTITIES.get(claim.name, claim.name)
            name += f" over the set '{claim.baseline}'" if claim.name == "gain" else ""
            return name if claim.side == "value" else f"{claim.side} bound on {name}"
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


def payoff_name(direction: Point) -> str:
    """Such as "p - 0.5 L".

    >>> payoff_name((Fraction(1), Fraction(-1, 2))), payoff_name(LOSS)
    ('p - 0.5 L', 'L')
    """
    terms = [f"{decimal(size)} {name}" for size, name in zip(direction, "pL", strict=True) if size]
    terms = [term.replace("1 ", "") if term[:-2] in ("1", "-1") else term for term in terms]
    return " + ".join(terms).replace("+ -", "- ") or "nothing"
