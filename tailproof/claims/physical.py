"""Claims about the physical frontier, and crashfrontier's quote sets for it."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ZERO, Point
from tailproof._exact.numbers import brief, rational
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection, subset
from tailproof._exact.selection import select
from tailproof._verify.audit.claims import (
    Claim,
    Estimate,
    Figure,
    Physical,
    Price,
    Quantity,
    Shape,
    Unread,
    is_area,
    with_tolerance,
)
from tailproof._verify.audit.statements import crash_depth, physical_price
from tailproof.claims.rows import Row

NAMED_SETS = {
    "put_wing": "wing",
    "put_pair": "pair",
    "local_eight": "local8",
    "full_panel": "all",
    "full_otm": "otm",
}
"""crashfrontier's names for its quote sets, with the nearest of ours."""

# What a cone solver is allowed, as shares of the number or of the polygon's extent. It stops when
# its two polygons are within 1% in area.
_OF_A_BOUND, _LEAST = Fraction(1, 10**4), Fraction(1, 10**8)
_OF_A_POLYGON, _OF_AN_AREA = Fraction(1, 1000), Fraction(1, 50)


def read_gamma(value: Any) -> int:
    if (gamma := rational(value, "gamma")) not in (0, 1, 2):
        raise InputError(f"gamma is {brief(value)}: give 1 or 2, or 0 for risk-neutral numbers")
    return int(gamma)


def select_physical(chain: CrossSection, name: str, threshold: Fraction | None) -> CrossSection:
    """In the physical design the wing ends at the forward, and `full_otm` adds the calls above."""
    wing = {quote for quote in select(chain, "wing").quotes if quote.strike <= chain.forward}
    calls = {quote for quote in select(chain, "otm").quotes if quote.type == "call"}
    wanted = wing | calls if name == "full_otm" else wing
    section = subset(chain, [index for index, quote in enumerate(chain.quotes) if quote in wanted])
    if name in ("put_wing", "full_otm"):
        return section
    ours: Any = NAMED_SETS.get(name, name)
    return select(
        section if name in ("put_pair", "local_eight") else chain, ours, threshold=threshold
    )


def require_same_quotes(row: Row, problem: Problem) -> None:
    """A profile has no quotes in it, but may say how many it used."""
    count, ours = row.fields.get("named_quotes"), len(problem.section.quotes)
    if count is not None and rational(count, "n_quotes") != ours:
        raise InputError(
            f"it was computed on {count} quotes, and its quote set has {ours} in this chain: "
            "check the chain, --root, --min-volume and --quotes"
        )


def tilted(
    claim: Claim, problem: Problem, gamma: int, *, exported: bool, corner: Point = (ZERO, ZERO)
) -> Claim:
    """The same claim about the physical probability and loss, whose greatest are the `corner`."""
    match claim:
        case Unread():
            return claim
        case Price(direction, side, figure):
            if exported and all(direction):  # A half-plane's terms cancel, but not their errors.
                size = sum((abs(a * x) for a, x in zip(direction, corner, strict=True)), ZERO)
                figure = Figure(figure.value, max(figure.tolerance, _OF_A_BOUND * size))
            claim = Estimate(physical_price(problem, direction, gamma), side, figure)
        case Quantity("depth", side, figure):
            claim = Estimate(crash_depth(problem, gamma), side, figure)
        case Shape() if exported:
            return Physical(gamma, _to_its_extent(claim))
        case Shape():
            return Physical(gamma, claim)
        case Quantity() if is_area(claim) and claim.name != "gain":
            return Physical(gamma, _within(claim, _OF_AN_AREA) if exported else claim)
        case _:
            raise InputError(f"with gamma {gamma}, only bounds, polygons and areas are audited")
    return _within(claim, _OF_A_BOUND) if exported else claim


def _within(claim: Any, share: Fraction) -> Any:
    return with_tolerance(claim, lambda x: max(x.tolerance, share * abs(x.value), _LEAST))


def _to_its_extent(claim: Shape) -> Shape:
    axes = ([figure.value for figure in axis] for axis in zip(*claim.points, strict=True))
    wide, tall = (max(_OF_A_POLYGON * (max(axis) - min(axis)), _LEAST) for axis in axes)
    points = tuple((Figure(p.value, wide), Figure(loss.value, tall)) for p, loss in claim.points)
    return replace(claim, points=points)
