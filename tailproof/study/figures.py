"""A case's figures, read from its certificates and from nothing else.

The study and a later recheck both come through here, so what is tabulated is what was proved.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from flint import fmpq

from tailproof._exact.caveat_labels import from_labels
from tailproof._exact.certificate import Json
from tailproof._exact.closed_form import LogSum, enclose
from tailproof._exact.depth import benchmark_corners, boundary_integral, depth_range
from tailproof._exact.numbers import decimal
from tailproof.study.records import Case, Figures, Heading, Span, Standing, number

_Pair: TypeAlias = tuple[fmpq, fmpq]  # A point, a range or an enclosure.

_DIGITS = 20


class _Area(NamedTuple):
    exact: LogSum
    enclosure: _Pair


class _Shape:
    """The polygon that a certificate claims, and its area where p >= p0."""

    def __init__(self, certificate: Json, p0: fmpq) -> None:
        self.corners = [(number(p), number(loss)) for p, loss in certificate["claim"]["vertices"]]
        self.p0, self.area = p0, _area(self.corners, p0)


def describe(
    heading: Heading,
    evidence: Sequence[str],
    sets: Mapping[str, str],
    certificates: Mapping[str, Json],
) -> Case:
    """The case that the named certificates prove. `sets` gives each quote set's, largest last."""
    *_, last = sets.values()
    p0 = number(heading.p0)
    largest, regions = _Shape(certificates[last], p0), []
    for quote_set, name in sets.items():
        shape = largest if name == last else _Shape(certificates[name], p0)
        kept = _share(largest.area, shape.area) if largest.corners and name != last else None
        gain = kept and (1 - kept[1], 1 - kept[0])
        regions.append(_figures(quote_set, name, certificates[name], shape, gain))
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
        return "interior" if number(margin) > 0 else "boundary"
    return "relaxed" if largest.vertices else "beyond budget"


def _figures(
    quote_set: str, name: str, certificate: Json, shape: _Shape, gain: _Pair | None
) -> Figures:
    problem, status = certificate["problem"], certificate["claim"].get("status", "arbitrage")
    spans = _spans(shape, number(problem["threshold"])) if shape.corners else {}
    return Figures(
        quote_set=quote_set,
        certificate=name,
        status="outer" if _is_american(problem) and status == "sharp" else status,
        quotes=len(problem["quotes"]),
        vertices=len(shape.corners),
        gain=_outward(gain),
        **{field: _outward(span) for field, span in spans.items()},
    )


def _spans(shape: _Shape, threshold: fmpq) -> dict[str, _Pair | None]:
    probability, loss = ((min(axis), max(axis)) for axis in zip(*shape.corners, strict=True))
    benchmark = _area(benchmark_corners(probability, loss, threshold), shape.p0)
    width = probability[1] - probability[0]
    return {
        "probability": probability,
        "loss": loss,
        "depth": depth_range(shape.corners),
        "width": (width, width),
        "area": shape.area.enclosure,
        "area_ratio": _share(shape.area, benchmark) if len(shape.corners) > 2 else None,
    }


def _area(corners: Sequence[_Pair], p0: fmpq) -> _Area:
    # With digits to spare, the rounded ends do not depend on how tight Arb's ball happens to be.
    exact = boundary_integral(corners, p0)
    return _Area(exact, enclose(exact, None, 2 * _DIGITS))


def _share(part: _Area, whole: _Area) -> _Pair | None:
    """An enclosure of the quotient, which is exactly 1 for equal areas. None if there is no whole.

    Dividing enclosures, rather than calling `depth.gain`, finds each area once and not four times.
    """
    (low, high), (least, most) = part.enclosure, whole.enclosure
    if not least:
        return None
    return (fmpq(1), fmpq(1)) if part.exact == whole.exact else (low / most, high / least)


def _outward(span: _Pair | None) -> Span | None:
    return span and (decimal(span[0], _DIGITS, "down"), decimal(span[1], _DIGITS, "up"))
