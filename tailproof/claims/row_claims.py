"""What each kind of row in a claims file claims."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any, Literal, cast

from tailproof._exact.depth import P0, read_p0
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ZERO, Point
from tailproof._exact.numbers import brief, rational, written
from tailproof._exact.problem import Problem
from tailproof._exact.selection import QUOTE_SETS, QuoteSet
from tailproof._verify.audit.claims import (
    LOSS,
    PROBABILITY,
    Claim,
    Cover,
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
from tailproof.claims.claim_set import Stated
from tailproof.claims.claimed_numbers import read_figure
from tailproof.claims.row_hedges import dual_claim, hedge_claim
from tailproof.claims.rows import Row, word

_ENDS, _NUMBER, _POINT = "lower upper", "value lower upper", "probability loss depth"
TAKES = {
    **dict.fromkeys(["probability", "loss", "depth"], _ENDS),
    **dict.fromkeys(["portfolio", "halfplane"], f"digital put {_ENDS}"),
    "vertex": _POINT,
    **dict.fromkeys(["inner", "outer", "polygon"], f"{_POINT} points"),
    **dict.fromkeys(["area", "benchmark_area", "area_ratio"], f"{_NUMBER} p0"),
    "gain": f"{_NUMBER} p0 baseline",
    **dict.fromkeys(["feasible", "interior"], "value"),
    **dict.fromkeys(["interior_margin", "least_slack"], _NUMBER),
    "scenario": f"{_POINT} value",
    "hedge": "digital put cash forwards positions upper",
    "dual": "digital put nu lambda_ask lambda_bid lambda_budget upper",
}
"""Each kind of claim, and the fields that it takes."""

WITHOUT_THRESHOLD = "feasible", "interior", "interior_margin", "least_slack"

_ANSWERS = {
    **dict.fromkeys(["yes", "true", "1", "possible", "feasible"], True),
    **dict.fromkeys(["no", "false", "0", "impossible", "infeasible"], False),
}


def row_claims(row: Row, problem: Problem, p0: Fraction | None) -> list[Stated]:
    """A claim to each number of a range, and else one to the row."""
    if row.kind not in TAKES:
        hint = "put it under its hedge" if row.kind == "position" else f"use {', '.join(TAKES)}"
        raise InputError(f"the claim is {brief(row.kind)}: {hint}")
    for part in (row, *(row.more if row.kind != "hedge" else ())):
        if stray := [key for key in part.fields if key not in TAKES[row.kind].split()]:
            takes = TAKES[row.kind].replace(" ", ", ")
            raise InputError(f"{part.place} gives {stray[0]}: '{row.kind}' takes only {takes}")
    place = f"{row.place}, {row.label}" if row.label else row.place
    return [Stated(claim, place, text) for claim, text in _claims(row, problem, p0)]


def _claims(row: Row, problem: Problem, p0: Fraction | None) -> Iterator[tuple[Claim, str]]:
    match row.kind:
        case "probability" | "loss" | "portfolio" | "halfplane":
            direction = {"probability": PROBABILITY, "loss": LOSS}.get(row.kind) or _direction(row)
            for side, figure, text in _numbers(row):
                yield Price(direction, cast(Literal["lower", "upper"], side), figure), text
        case "vertex":
            yield Vertex(_spot(row.fields)), _as_written(row)
        case "inner" | "outer" | "polygon":
            role: Role = "vertices" if row.kind == "polygon" else row.kind
            yield Shape(role, tuple(map(_spot, _points(row)))), ""
        case "scenario":
            yield Scenario(*_crash(row.fields), _answer(row, "possible")), _as_written(row)
        case "feasible" | "interior":
            yield (Feasible if row.kind == "feasible" else Interior)(_answer(row, None)), ""
        case "hedge" | "dual":
            yield _cover(row, problem), ""
        case _:
            floor = read_p0(row.fields.get("p0", p0 or P0))
            name, baseline = cast(QuantityName, row.kind), _baseline(row)
            for side, figure, text in _numbers(row):
                yield Quantity(name, side, figure, floor, baseline), text


def _numbers(row: Row) -> Iterator[tuple[Side, Figure, str]]:
    sides: list[Side] = ["lower", "upper", "value"]
    if not (given := [side for side in sides if side in row.fields]):
        wanted = [side for side in sides if side in TAKES[row.kind]]
        raise InputError(f"'{row.kind}' has no number: give {' or '.join(wanted)}")
    for side in given:
        yield side, read_figure(row.fields[side], side), str(row.fields[side])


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
    if not pairs or not listed or len(row.fields) > 1:
        raise InputError(
            "points must be a list of [p, L] and stand alone; or give a point to a row"
        )
    return [{"probability": p, "loss": loss} for p, loss in listed]


def _crash(fields: dict[str, Any]) -> tuple[Figure, Figure, Literal["loss", "depth"]]:
    if "probability" not in fields or ("loss" in fields) == ("depth" in fields):
        raise InputError("a point needs a probability, and either a loss or a depth")
    measure: Literal["loss", "depth"] = "loss" if "loss" in fields else "depth"
    p, size = (
        read_figure(fields["probability"], "probability"),
        read_figure(fields[measure], measure),
    )
    if measure == "depth" and p.value <= ZERO:
        raise InputError(f"a crash of probability {written(p.value)} has no depth: give its loss")
    return p, size, measure


def _spot(fields: dict[str, Any]) -> Spot:
    """A loss that is given as a depth is as uncertain as the product of the two numbers."""
    p, size, measure = _crash(fields)
    if measure == "loss":
        return p, size
    loss = p.value * size.value
    widest = (p.value + p.tolerance) * (abs(size.value) + size.tolerance)
    return p, Figure(loss, widest - abs(loss))


def _as_written(row: Row) -> str:
    given = (key for key in _POINT.split() if key in row.fields)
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
