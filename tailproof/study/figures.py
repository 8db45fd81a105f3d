"""A case's figures, read from its certificates and from nothing else.

The study and a later recheck both come through here, so what is tabulated is what was proved.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from tailproof._exact import depth
from tailproof._exact.caveat_labels import from_labels
from tailproof._exact.certificate import Json
from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.evidence import ONE
from tailproof._exact.numbers import decimal
from tailproof._exact.polygon import Polygon, Range, loss_range, probability_range
from tailproof.study.records import Case, Figures, Heading, Span, Standing

_DIGITS = 20


class _Area(NamedTuple):
    exact: ClosedForm
    enclosure: Range


class _Shape:
    """The polygon that a certificate claims, and its area where p >= p0."""

    def __init__(self, certificate: Json, p0: Fraction) -> None:
        vertices = certificate["claim"]["vertices"]
        self.polygon: Polygon = tuple((Fraction(p), Fraction(loss)) for p, loss in vertices)
        self.p0, self.area = p0, _area(self.polygon, p0)


def describe(
    heading: Heading,
    evidence: Sequence[str],
    sets: Mapping[str, str],
    certificates: Mapping[str, Json],
) -> Case:
    """The case that the named certificates prove. `sets` gives each quote set's, largest last."""
    *_, last = sets.values()
    p0 = Fraction(heading.p0)
    largest, regions = _Shape(certificates[last], p0), []
    for quote_set, name in sets.items():
        shape = largest if name == last else _Shape(certificates[name], p0)
        figures = _figures(quote_set, name, certificates[name], shape)
        if largest.polygon and name != last and (kept := _share(largest.area, shape.area)):
            figures = replace(figures, gain=_outward((1 - kept[1], 1 - kept[0])))
        regions.append(figures)
    claims = {
        (claim := certificates[name]["claim"])["kind"]: claim.get("value") for name in evidence
    }
    problem = certificates[last]["problem"]
    return Case(
        heading=heading,
        threshold=problem["threshold"],
        standing=_standing(claims.get("margin"), regions[-1]),
        budget=problem.get("budget"),
        margin=claims.get("margin"),
        least_slack=claims.get("slack", "0"),
        evidence=tuple(evidence),
        regions=tuple(regions),
        caveats=from_labels(problem.get("labels", {})),
        american=_is_american(problem),
    )


def _is_american(problem: Json) -> bool:
    return bool(problem.get("labels", {}).get("exercise") == "american")


def _standing(margin: str | None, largest: Figures) -> Standing:
    if margin is not None:
        return "interior" if Fraction(margin) > 0 else "boundary"
    return "relaxed" if largest.vertices else "beyond budget"


def _figures(quote_set: str, name: str, certificate: Json, shape: _Shape) -> Figures:
    polygon, problem = shape.polygon, certificate["problem"]
    status = certificate["claim"].get("status", "arbitrage")
    bare = Figures(
        quote_set=quote_set,
        certificate=name,
        status="outer" if _is_american(problem) and status == "sharp" else status,
        quotes=len(problem["quotes"]),
        vertices=len(polygon),
    )
    if not polygon:
        return bare
    low, high = probability_range(polygon)
    benchmark = _area(depth.benchmark(polygon, Fraction(problem["threshold"])), shape.p0)
    return replace(
        bare,
        probability=_outward((low, high)),
        loss=_outward(loss_range(polygon)),
        depth=_outward(depth.depth_range(polygon)),
        width=_outward((high - low, high - low)),
        area=_outward(shape.area.enclosure),
        area_ratio=_outward(_share(shape.area, benchmark)) if len(polygon) > 2 else None,
    )


def _area(polygon: Polygon, p0: Fraction) -> _Area:
    # With digits to spare, the rounded ends do not depend on how tight Arb's ball happens to be.
    exact = depth.area(polygon, p0)
    return _Area(exact, exact.enclosure(2 * _DIGITS))


def _share(part: _Area, whole: _Area) -> Range | None:
    """An enclosure of the quotient, which is exactly 1 for equal areas. None if there is no whole.

    Dividing enclosures, rather than calling `depth.gain`, finds each area once and not four times.
    """
    (low, high), (least, most) = part.enclosure, whole.enclosure
    if not least:
        return None
    return (ONE, ONE) if part.exact == whole.exact else (low / most, high / least)


def _outward(span: Range | None) -> Span | None:
    return span and (decimal(span[0], _DIGITS, "down"), decimal(span[1], _DIGITS, "up"))
