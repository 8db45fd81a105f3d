"""What can be claimed about a problem. Every number is exact.

An `Estimate` is in index points, as its quantity is. All other claims are about a crash frontier,
and are normalised by the forward.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias, cast

from tailproof._exact.depth import P0
from tailproof._exact.evidence import ONE, ZERO, Hedge, Point
from tailproof._exact.payoffs import rows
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
class Estimate:
    """Some distribution that fits gives the quantity this value; or the figure bounds its range.

    `origin` is the quantity's value where the reported number is 0: for a VaR, the spot.
    """

    quantity: rows.Quantity
    side: Side
    figure: Figure
    origin: Fraction = ZERO

    @property
    def row(self) -> rows.Row:
        return rows.row_around(self.quantity, *self.figure)


@dataclass(frozen=True)
class Together:
    """One distribution that fits has all these values."""

    members: tuple[Estimate, ...]


@dataclass(frozen=True)
class Physical:
    """A polygon or an area of the physical frontier, under power utility with this gamma."""

    gamma: int
    claim: Shape | Quantity


@dataclass(frozen=True)
class Unread:
    """Something was claimed that cannot be audited."""

    reason: str


CrashClaim: TypeAlias = Price | Quantity | Shape | Vertex | Scenario | Feasible | Interior | Cover
Claim: TypeAlias = CrashClaim | Estimate | Together | Physical | Unread

AREAS = "area", "benchmark_area", "area_ratio", "gain"
"""These need logarithms, which the checker does not have."""


def is_area(claim: Claim) -> bool:
    claim = claim.claim if isinstance(claim, Physical) else claim
    return isinstance(claim, Quantity) and claim.name in AREAS


def is_point_estimate(claim: Claim) -> bool:
    return isinstance(claim, Together) or (isinstance(claim, Estimate) and claim.side == "value")


def values(spot: Spot) -> Point:
    return spot[0].value, spot[1].value


def with_tolerance(claim: Claim, change: Callable[[Figure], Fraction]) -> Claim:
    """The claim with a new tolerance to each of its figures."""

    def moved(figure: Figure, origin: Fraction = ZERO) -> Figure:
        return Figure(figure.value, change(Figure(figure.value - origin, figure.tolerance)))

    match claim:
        case Price() | Quantity():
            return replace(claim, figure=moved(claim.figure))
        case Estimate():
            return replace(claim, figure=moved(claim.figure, claim.origin))
        case Together(members):
            return Together(tuple(replace(x, figure=moved(x.figure, x.origin)) for x in members))
        case Physical():
            return Physical(
                claim.gamma, cast(Shape | Quantity, with_tolerance(claim.claim, change))
            )
        case Shape():
            return replace(claim, points=tuple((moved(p), moved(x)) for p, x in claim.points))
        case Vertex(point=(p, loss)):
            return Vertex((moved(p), moved(loss)))
        case Scenario():
            return replace(claim, probability=moved(claim.probability), size=moved(claim.size))
        case Cover():
            tolerance = change(Figure(ONE, claim.tolerance))
            return Cover(claim.hedge, claim.bound and moved(claim.bound), tolerance)
    return claim
