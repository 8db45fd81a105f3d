"""Claims and problems as the JSON of an evidence file, and back again with nothing believed."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from fractions import Fraction
from typing import Any, get_args

from tailproof._exact.certificate import Json, certificate
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Hedge, Point
from tailproof._exact.numbers import written
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection
from tailproof._exact.selection import QUOTE_SETS
from tailproof._verify import checker
from tailproof._verify.audit.claims import (
    Claim,
    Figure,
    Price,
    Quantity,
    QuantityName,
    Role,
    Spot,
    Unread,
)
from tailproof._verify.checker import Refused
from tailproof._verify.explain import crash_threshold

_KINDS: dict[str, type] = {kind.__name__.lower(): kind for kind in get_args(Claim)}


def problem_data(problem: Problem, kind: str = "slack") -> Json:
    """The problem as a certificate of this kind states it. A slack's has the weights too."""
    data: Json = certificate(problem, {"kind": kind})["problem"]
    return data


def read_problem(data: Any) -> Problem:
    market = checker.Reader().market(data)
    try:
        weights = data.get("weights")
        section = CrossSection(data["quotes"], market.forward, market.discount, weights=weights)
    except InputError as error:
        raise Refused("limit", str(error)) from None
    return Problem(section, crash_threshold(market), market.budget, market.cap)


def claim_data(claim: Claim) -> Json:
    return {"kind": type(claim).__name__.lower(), **plain(claim)}


def plain(value: Any) -> Any:
    """JSON data, in which a rational is a string."""
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, tuple):
        return list(map(plain, value))
    return written(value) if isinstance(value, Fraction) else value


def read_claim(data: Any, problem: Problem | None) -> Claim:
    name = data.get("kind") if isinstance(data, dict) else None
    kind = _KINDS[checker.choice(name, "a claim's kind", _KINDS)]
    names = [field.name for field in fields(kind)]
    checker.fields(data, "a claim", " ".join(["kind", *names]))
    claim: Claim = kind(**{name: _READERS[name](data[name]) for name in names})
    if problem is None and not isinstance(claim, Unread):
        raise Refused("format", "a claim that was audited must name its problem")
    ranged = isinstance(claim, Price) or (isinstance(claim, Quantity) and claim.name == "depth")
    if ranged and data["side"] == "value":
        raise Refused("format", "the side of a range must be lower or upper")
    if problem is not None and (hedge := getattr(claim, "hedge", None)):
        held = [index for index, _ in hedge.positions]
        if len(set(held)) < len(held) or not set(held) <= set(range(len(problem.section.quotes))):
            raise Refused("format", "a hedge names a quote twice, or one that is absent")
    return claim


def read_point(data: Any) -> Point:
    first, second = _pair(data)
    return _number(first), _number(second)


def _number(text: Any) -> Fraction:
    return Fraction(*checker.ratio(text, "a claim"))


def _not_negative(text: Any) -> Fraction:
    if (value := _number(text)) < 0:
        raise Refused("format", "a tolerance or a floor must be 0 or more")
    return value


def _positive(text: Any) -> Fraction:
    if (value := _number(text)) <= 0:
        raise Refused("format", "p0 must be above 0")
    return value


def _pair(data: Any) -> tuple[Any, Any]:
    [first], [second] = checker.columns([data], "a claim's pair", 2)
    return first, second


def _figure(data: Any) -> Figure:
    value, tolerance = _pair(data)
    return Figure(_number(value), _not_negative(tolerance))


def _spot(data: Any) -> Spot:
    p, loss = _pair(data)
    return _figure(p), _figure(loss)


def _spots(data: Any) -> tuple[Spot, ...]:
    if not checker.items(data, "points"):
        raise Refused("format", "a polygon needs a point")
    return tuple(map(_spot, data))


def _hedge(data: Any) -> Hedge:
    checker.fields(data, "a hedge", "target cash forward positions")
    quotes, sizes = checker.columns(data["positions"], "positions", 2)
    positions = zip(map(_typed(int), quotes), map(_number, sizes), strict=True)
    cash, forward = _number(data["cash"]), _number(data["forward"])
    return Hedge(read_point(data["target"]), cash, forward, tuple(positions))


def _typed(kind: type) -> Callable[[Any], Any]:
    def read(value: Any) -> Any:
        if type(value) is not kind:
            raise Refused("format", f"a claim has {checker.quoted(value)} for a {kind.__name__}")
        return value

    return read


def _word(*options: str) -> Callable[[Any], str]:
    return lambda value: checker.choice(value, "a word of a claim", options)


_READERS: dict[str, Callable[[Any], Any]] = {
    "baseline": _word(*QUOTE_SETS),
    "bound": lambda data: None if data is None else _figure(data),
    "direction": read_point,
    "figure": _figure,
    "floor": _not_negative,
    "hedge": _hedge,
    "holds": _typed(bool),
    "measure": _word("loss", "depth"),
    "name": _word(*get_args(QuantityName)),
    "p0": _positive,
    "point": _spot,
    "points": _spots,
    "probability": _figure,
    "reason": _typed(str),
    "role": _word(*get_args(Role)),
    "side": _word("lower", "upper", "value"),
    "size": _figure,
    "tolerance": _not_negative,
}
