"""Rows about the crash frontier, as claims."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, Literal, cast

from tailproof._exact.depth import P0, read_p0
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ONE, ZERO, Point
from tailproof._exact.numbers import brief, rational, written
from tailproof._exact.payoffs.rows import Mean
from tailproof._exact.problem import Problem
from tailproof._exact.selection import QUOTE_SETS, QuoteSet
from tailproof._verify.audit.claims import (
    LOSS,
    PROBABILITY,
    Claim,
    Cover,
    Estimate,
    Feasible,
    Figure,
    Interior,
    Price,
    Quantity,
    QuantityName,
    Role,
    Scenario,
    Shape,
    Side,
    Spot,
    Vertex,
)
from tailproof._verify.audit.statements import crash_depth, crash_payoff
from tailproof.claims.claimed_numbers import read_figure, read_unit, require_within, unit_hint
from tailproof.claims.estimates.reading import sides_of
from tailproof.claims.row_hedges import dual_claim, hedge_claim
from tailproof.claims.rows import Row
from tailproof.claims.vocabulary import SHARED_FIELDS, word

_UNIT_RANGES = {"area_ratio": ONE, "gain": ONE, "interior_margin": ONE / 2}
_ANSWERS = {
    **dict.fromkeys(["yes", "true", "1", "possible", "feasible"], True),
    **dict.fromkeys(["no", "false", "0", "impossible", "infeasible"], False),
}


def crash_claims(row: Row, problem: Problem, p0: Fraction | None) -> Iterator[tuple[Claim, str]]:
    """A claim to each number of a range, and else one to the row, with its number as written."""
    match row.kind:
        case "probability" | "loss" | "portfolio" | "halfplane":
            direction = {"probability": PROBABILITY, "loss": LOSS}.get(row.kind) or _direction(row)
            for side, figure, text in _numbers(row, problem):
                if side == "value":
                    yield Estimate(Mean(crash_payoff(problem, direction)), side, figure), text
                else:
                    yield Price(direction, side, figure), text
        case "depth":
            for side, figure, text in _numbers(row, problem):
                point = Estimate(crash_depth(problem), side, figure)
                yield point if side == "value" else Quantity("depth", side, figure), text
        case "vertex":
            yield Vertex(_spot(row.fields, problem)), _as_written(row)
        case "inner" | "outer" | "polygon":
            role: Role = "vertices" if row.kind == "polygon" else row.kind
            points = ({**point, "role": role} for point in _points(row))
            yield Shape(role, tuple(_spot(point, problem) for point in points)), ""
        case "scenario":
            p, size, measure = _crash(row.fields, problem)
            chosen = Figure(p.value), Figure(size.value)  # A scenario is chosen, not rounded.
            yield Scenario(*chosen, measure, _answer(row, "possible")), _as_written(row)
        case "feasible" | "interior":
            yield (Feasible if row.kind == "feasible" else Interior)(_answer(row, None)), ""
        case "hedge" | "dual":
            yield _cover(row, problem), ""
        case _:
            floor = read_p0(row.fields.get("p0", p0 or P0))
            name, baseline = cast(QuantityName, row.kind), _baseline(row)
            for side, figure, text in _numbers(row, problem):
                yield Quantity(name, side, figure, floor, baseline), text


def _numbers(row: Row, problem: Problem) -> Iterator[tuple[Side, Figure, str]]:
    for side in sides_of(row):
        value = row.fields[side]
        yield side, _figure(value, row.kind, row.fields, problem), str(value)


def _figure(value: Any, kind: str, fields: Mapping[str, Any], problem: Problem) -> Figure:
    """A number of this kind, normalised. A loss or a depth may be in index points."""
    unit, size = read_unit(fields.get("unit")), kind in ("loss", "depth")
    if unit == "points" and not size and kind != "probability":
        raise InputError(f"'{kind}' is not in index points: leave out the unit")
    if unit == "points" and size:
        points = read_figure(value, kind, unit, counts=True)
        figure = Figure(*(part / problem.section.forward for part in points))
    else:
        figure = read_figure(value, kind, None if unit == "points" else unit)
    if kind not in ("portfolio", "halfplane"):
        most = problem.threshold if size else {"probability": ONE, **_UNIT_RANGES}.get(kind)
        what = f"a {kind}, as a fraction of the forward," if size else f"the {kind}"
        least = 0
        if fields.get("role") == "outer":  # Its corners are no distribution's.
            least, most = -1, ONE
        require_within(figure, least, most, what.replace("_", " "), unit_hint(value, points=size))
    return figure


def _direction(row: Row) -> Point:
    a, b = (rational(row.fields.get(key, 0), key) for key in ("digital", "put"))
    if not ({"digital", "put"} & set(row.fields)):
        raise InputError(f"'{row.kind}' has no payoff: give digital, put or both")
    return a, b


def _cover(row: Row, problem: Problem) -> Cover:
    read: Callable[[Row, Problem, Point], Cover] = (
        hedge_claim if row.kind == "hedge" else dual_claim
    )
    claim = read(row, problem, _direction(row))
    if "upper" not in row.fields:
        return claim
    return replace(claim, bound=read_figure(row.fields["upper"], "upper"))


def _points(row: Row) -> list[dict[str, Any]]:
    if "points" not in row.fields:
        return [part.fields for part in (row, *row.more)]
    listed = row.fields["points"]
    pairs = isinstance(listed, list | tuple) and all(
        isinstance(point, list | tuple) and len(point) == 2 for point in listed
    )
    if not pairs or not listed or set(row.fields) - {"points", "level", *SHARED_FIELDS}:
        raise InputError(
            "points must be a list of [p, L] and stand alone; or give a point to a row"
        )
    return [{**row.fields, "probability": p, "loss": loss} for p, loss in listed]


def _crash(
    fields: dict[str, Any], problem: Problem
) -> tuple[Figure, Figure, Literal["loss", "depth"]]:
    if "probability" not in fields or ("loss" in fields) == ("depth" in fields):
        raise InputError("a point needs a probability, and either a loss or a depth")
    measure: Literal["loss", "depth"] = "loss" if "loss" in fields else "depth"
    p, size = (_figure(fields[key], key, fields, problem) for key in ("probability", measure))
    if measure == "depth" and p.value <= ZERO:
        raise InputError(f"a crash of probability {written(p.value)} has no depth: give its loss")
    return p, size, measure


def _spot(fields: dict[str, Any], problem: Problem) -> Spot:
    """A loss that is given as a depth is as uncertain as the product of the two numbers."""
    p, size, measure = _crash(fields, problem)
    if measure == "loss":
        return p, size
    loss = p.value * size.value
    widest = (p.value + p.tolerance) * (abs(size.value) + size.tolerance)
    return p, Figure(loss, widest - abs(loss))


def _as_written(row: Row) -> str:
    given = (key for key in ("probability", "loss", "depth") if key in row.fields)
    return ", ".join(f"{key} {row.fields[key]}".replace("probability", "p") for key in given)


def _answer(row: Row, default: str | None) -> bool:
    value = row.fields.get("value", default)
    if (answer := _ANSWERS.get(word(value))) is None:
        raise InputError(f"the value of '{row.kind}' is {brief(value or '')}: give yes or no")
    return answer


def _baseline(row: Row) -> QuoteSet:
    name = word(row.fields.get("baseline", "" if row.kind == "gain" else "pair"))
    if name not in QUOTE_SETS:
        raise InputError(f"the baseline is {brief(name)}: choose from {', '.join(QUOTE_SETS)}")
    return cast(QuoteSet, name)
