"""Claims and problems as the JSON of an evidence file, and back again with nothing believed."""

import re
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from fractions import Fraction
from typing import Any, get_args

from tailproof._exact.certificate import Json
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Hedge, Point
from tailproof._exact.numbers import written
from tailproof._exact.payoffs import rows
from tailproof._exact.payoffs.constraints import ANY_THRESHOLD
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.writer import quantity_data
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection
from tailproof._exact.selection import QUOTE_SETS
from tailproof._verify.audit.claims import (
    Claim,
    Cover,
    Estimate,
    Figure,
    Physical,
    Price,
    Quantity,
    QuantityName,
    Role,
    Shape,
    Spot,
    Unread,
)
from tailproof._verify.checker import Refused, quoted

NUMBER = re.compile(r"-?[0-9]{1,4000}(\.[0-9]{1,4000}|/[1-9][0-9]{0,4000})?")

_KINDS: dict[str, type] = {kind.__name__.lower(): kind for kind in get_args(Claim)}
_QUANTITIES = {
    "mean": rows.Mean,
    "ratio": rows.Ratio,
    "quantile": rows.Quantile,
    "tail_mean": rows.TailMean,
}


def claim_data(claim: Claim) -> Json:
    return {"kind": type(claim).__name__.lower(), **plain(claim)}


def plain(value: Any) -> Any:
    """JSON data, in which a rational is a string."""
    if isinstance(value, rows.Quantity):
        return quantity_data(value)
    if isinstance(value, Physical):
        return {"gamma": value.gamma, "claim": claim_data(value.claim)}
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, tuple):
        return list(map(plain, value))
    return written(value) if isinstance(value, Fraction) else value


def keys(data: Any, place: str, required: str, optional: str = "") -> Json:
    needed = set(required.split())
    if not isinstance(data, dict) or not needed <= set(data) <= needed | set(optional.split()):
        raise Refused("format", f"{place} must be an object with just the keys: {required}")
    return data


def listed(data: Any, place: str, length: int | None = None) -> list[Any]:
    if not isinstance(data, list) or length not in (None, len(data)):
        raise Refused("format", f"{place} must be a list" + f" of {length}" * bool(length))
    return data


def read_problem(data: Any) -> Problem:
    optional = "threshold budget support_cap weights labels"
    keys(data, "a problem", "forward discount quotes", optional)
    quotes = [listed(quote, "a quote", 4) for quote in listed(data["quotes"], "quotes")]
    for _, *prices in quotes:
        list(map(_number, prices))
    weights = list(map(_number, listed(data["weights"], "weights"))) if "weights" in data else None
    try:
        forward, discount = _number(data["forward"]), _number(data["discount"])
        section = CrossSection(quotes, forward, discount, weights=weights)
    except InputError as error:
        raise Refused("format", str(error)) from None
    budget, cap = (_number(data[key]) if key in data else None for key in ("budget", "support_cap"))
    threshold = _share(data["threshold"]) if "threshold" in data else ANY_THRESHOLD
    return Problem(section, threshold, budget, cap)


def read_claim(data: Any, problem: Problem | None) -> Claim:
    kind = _KINDS[_word(*_KINDS)(data.get("kind") if isinstance(data, dict) else None)]
    claim: Claim = _filled(kind, data, "kind")
    if problem is None and not isinstance(claim, Unread):
        raise Refused("format", "a claim that was audited must name its problem")
    ranged = isinstance(claim, Price) or (isinstance(claim, Quantity) and claim.name == "depth")
    if ranged and data["side"] == "value":
        raise Refused("format", "the side of a range must be lower or upper")
    if problem is not None and isinstance(claim, Cover):
        held = [index for index, _ in claim.hedge.positions]
        if len(set(held)) < len(held) or not set(held) <= set(range(len(problem.section.quotes))):
            raise Refused("format", "a hedge names a quote twice, or one that is absent")
    return claim


def read_point(data: Any) -> Point:
    first, second = listed(data, "a point", 2)
    return _number(first), _number(second)


def read_hedge(data: Any) -> Hedge:
    keys(data, "a hedge", "target cash forward positions")
    pairs = (listed(pair, "a position", 2) for pair in listed(data["positions"], "positions"))
    positions = tuple((_typed(int)(index), _number(size)) for index, size in pairs)
    cash, forward = _number(data["cash"]), _number(data["forward"])
    return Hedge(read_point(data["target"]), cash, forward, positions)


def _filled(kind: Any, data: Any, tag: str = "", **readers: Callable[[Any], Any]) -> Any:
    """The dataclass whose fields are the object's keys."""
    names = [field.name for field in fields(kind)]
    keys(data, "a claim", " ".join([tag, *names]).strip())
    return kind(**{name: (_READERS | readers)[name](data[name]) for name in names})


def _number(text: Any) -> Fraction:
    if not isinstance(text, str) or len(text) > 4000 or not NUMBER.fullmatch(text):
        raise Refused("format", f"a claim or its problem has {quoted(text)} for a number")
    return Fraction(text)


def _bounded(holds: Callable[[Fraction], bool], rule: str) -> Callable[[Any], Fraction]:
    def read(text: Any) -> Fraction:
        if not holds(value := _number(text)):
            raise Refused("format", rule)
        return value

    return read


_not_negative = _bounded(lambda value: value >= 0, "a tolerance or a floor must be 0 or more")
_share = _bounded(lambda value: 0 < value < 1, "a threshold or a share must be between 0 and 1")


def _figure(data: Any) -> Figure:
    value, tolerance = listed(data, "a figure", 2)
    return Figure(_number(value), _not_negative(tolerance))


def _spot(data: Any) -> Spot:
    p, loss = listed(data, "a point", 2)
    return _figure(p), _figure(loss)


def _spots(data: Any) -> tuple[Spot, ...]:
    if not listed(data, "points"):
        raise Refused("format", "a polygon needs a point")
    return tuple(map(_spot, data))


def _payoff(data: Any) -> Payoff:
    try:
        return Payoff(listed(data, "a payoff"))
    except InputError as error:
        raise Refused("format", str(error)) from None


def _quantity(data: Any) -> rows.Quantity:
    kind = _word(*_QUANTITIES)(data.get("kind") if isinstance(data, dict) else None)
    quantity: rows.Quantity = _filled(_QUANTITIES[kind], data, "kind", side=_word("lower", "upper"))
    return quantity


def _physical_claim(data: Any) -> Any:
    kinds = {"shape": Shape, "quantity": Quantity}
    kind = _word(*kinds)(data.get("kind") if isinstance(data, dict) else None)
    return _filled(kinds[kind], data, "kind", name=_word("area", "benchmark_area", "area_ratio"))


def _gamma(value: Any) -> int:
    if type(value) is not int or value not in (1, 2):
        raise Refused("format", "gamma must be 1 or 2")
    return value


def _typed(kind: type) -> Callable[[Any], Any]:
    def read(value: Any) -> Any:
        if type(value) is not kind:
            raise Refused("format", f"a claim has {quoted(value)} for a {kind.__name__}")
        return value

    return read


def _word(*options: str) -> Callable[[Any], str]:
    def read(value: Any) -> str:
        if not isinstance(value, str) or value not in options:
            raise Refused("format", f"a claim has {quoted(value)} for one of {', '.join(options)}")
        return value

    return read


_READERS: dict[str, Callable[[Any], Any]] = {
    "baseline": _word(*QUOTE_SETS),
    "bound": lambda data: None if data is None else _figure(data),
    "claim": _physical_claim,
    "direction": read_point,
    "figure": _figure,
    "floor": _not_negative,
    "gamma": _gamma,
    "hedge": read_hedge,
    "holds": _typed(bool),
    "measure": _word("loss", "depth"),
    "members": lambda data: tuple(_filled(Estimate, x) for x in listed(data, "members")),
    "name": _word(*get_args(QuantityName)),
    "origin": _number,
    "p0": _bounded(lambda value: value > 0, "p0 must be above 0"),
    "payoff": _payoff,
    "per": _payoff,
    "point": _spot,
    "points": _spots,
    "probability": _figure,
    "quantity": _quantity,
    "reason": _typed(str),
    "role": _word(*get_args(Role)),
    "share": _share,
    "side": _word("lower", "upper", "value"),
    "size": _figure,
    "tolerance": _not_negative,
}
