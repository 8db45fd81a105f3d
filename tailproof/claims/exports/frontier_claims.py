"""What one frontier record of a crashfrontier export claims."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import Any, Literal

from tailproof._exact.errors import InputError
from tailproof._exact.problem import Problem
from tailproof._verify.audit.claims import (
    LEAST_TOLERANCE,
    LOSS,
    PROBABILITY,
    Feasible,
    Figure,
    Interior,
    Price,
    Quantity,
    QuantityName,
    Role,
    Shape,
    Side,
)
from tailproof.claims.claim_set import Stated, attempt
from tailproof.claims.exports.values import Record, absent, double, keyed, listed, truth
from tailproof.claims.physical import tilted

_ENDS: dict[str, Literal["lower", "upper"]] = {"lo": "lower", "hi": "upper"}
_COMPLETE = "edges_certified", "point", "segment", "polygon"
"""The statuses under which `inner` is said to be the whole region."""
_INTERIOR_FLOOR = Fraction(1, 10**8)
_LONGEST_NORMAL = Fraction(100)


def range_claims(record: Record) -> list[Stated]:
    """The four ends of p and L, under the names that the CSV form gives them."""
    found = []
    for axis, name in enumerate(("prob", "loss")):
        for end in _ENDS:
            found += attempt(f"{name}_{end}", partial(_end, record, axis, end, f"{name}_{end}"))
    return found


def record_claims(record: Record, p0: Fraction) -> list[Stated]:
    found = range_claims(record)
    for key, name, side in _quantities(record):
        found += attempt(key, partial(_quantity, record.get(key), key, name, side, p0))
    found += attempt("feasibility", partial(_feasibility, record))
    for role in ("inner", "outer"):
        found += attempt(role, partial(_shape, record.get(role), role))
    return found + attempt("halfplanes", partial(_half_planes, record.get("halfplanes")))


def physical_claims(record: Record, p0: Fraction, problem: Problem, gamma: int) -> list[Stated]:
    """The same, under power utility. Such a record need not have areas, polygons or a depth."""
    found = range_claims(record)
    for key, name, side in _quantities(record):
        if not absent(record.get(key)):
            found += attempt(key, partial(_quantity, record[key], key, name, side, p0))
    for role in ("inner", "outer"):
        found += attempt(role, partial(_shape, record[role], role)) if record.get(role) else []
    found += attempt("halfplanes", partial(_half_planes, record.get("halfplanes") or []))
    p, loss = (double(x, "hi") for x in listed(record.get("hi"), "hi", 2))
    kinds = {"prob": "probability", "loss": "loss", "depth": "depth"}
    return [
        stated._replace(
            claim=tilted(stated.claim, problem, gamma, exported=True, corner=(p, loss)),
            kind=kinds.get(stated.place.partition("_")[0], "halfplane"),
        )
        for stated in found
    ]


def _end(record: Record, axis: int, end: str, place: str) -> Iterator[Stated]:
    value = listed(record.get(end), end, 2)[axis]
    figure = Figure(double(value, place))
    yield Stated(Price((PROBABILITY, LOSS)[axis], _ENDS[end], figure), place, str(value))


def _quantities(record: Record) -> Iterator[tuple[str, QuantityName, Side]]:
    """A null is passed over only where the format makes it one; elsewhere it is not audited."""
    flat = str(record.get("dimension")) in ("0", "1", "0.0", "1.0")
    for end, side in _ENDS.items():
        if not (flat and absent(record.get(f"depth_{end}"))):
            yield f"depth_{end}", "depth", side
    yield "area", "area", "value" if record.get("status") in _COMPLETE else "lower"
    yield "area_outer", "area", "upper"
    if not flat:  # A point or a segment has 0 written for its benchmark, whatever its box is.
        yield "baseline_area", "benchmark_area", "value"
        no_baseline = str(record.get("baseline_area")) in ("0", "0.0")
        if not (no_baseline and absent(record.get("area_ratio"))):
            yield "area_ratio", "area_ratio", "value"
    if record.get("mode") == "hard":
        yield "interior_margin", "interior_margin", "value"


def _quantity(value: Any, key: str, name: QuantityName, side: Side, p0: Fraction) -> list[Stated]:
    return [Stated(Quantity(name, side, Figure(double(value, key)), p0), key, str(value))]


def _feasibility(record: Record) -> Iterator[Stated]:
    """Relaxed mode can be asked for, so only a fall back to it claims that nothing fits."""
    diagnostics = keyed(record.get("diagnostics", {}), "diagnostics")
    if record.get("mode") == "hard":
        yield Stated(Feasible(True), "mode")
        holds = truth(record.get("interior_ok"), "interior_ok")
        yield Stated(Interior(holds, _INTERIOR_FLOOR), "interior_ok")
    elif diagnostics.get("relaxed") is True:
        yield Stated(Feasible(False), "relaxed")
    if not absent(value := diagnostics.get("minimum_slack")):
        figure = Figure(double(value, "minimum_slack"))
        yield Stated(Quantity("least_slack", "value", figure), "minimum_slack", str(value))


def _shape(value: Any, role: Role) -> Iterator[Stated]:
    points = []
    for index, point in enumerate(listed(value, role)):
        p, loss = (double(x, f"{role}[{index}]") for x in listed(point, f"{role}[{index}]", 2))
        points.append((Figure(p), Figure(loss)))
    if not points:
        raise InputError(f"{role} has no points: export the frontier again")
    yield Stated(Shape(role, tuple(points)), role)


def _half_planes(value: Any) -> Iterator[Stated]:
    """The normals are long, and h with them. So its tolerance grows too, but not past 1e-7."""

    def read(row: Any, place: str) -> Iterator[Stated]:
        a, b, limit = (double(x, place) for x in listed(row, place, 3))
        tolerance = LEAST_TOLERANCE * min(max(abs(a) + abs(b), Fraction(1)), _LONGEST_NORMAL)
        yield Stated(Price((a, b), "upper", Figure(limit, tolerance)), place, str(row[2]))

    for index, row in enumerate(listed(value, "halfplanes")):
        yield from attempt(f"halfplanes[{index}]", partial(read, row, f"halfplanes[{index}]"))
