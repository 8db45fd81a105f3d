"""The JSON that a solver is sent, and the answers that it may send back."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

from tailproof._exact.certificate import Json, certificate
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Point
from tailproof._exact.numbers import brief, rational
from tailproof._exact.polygon import Polygon, Range, hull
from tailproof._exact.problem import Problem, pose
from tailproof._exact.quotes import CrossSection
from tailproof._verify import checker

FORMAT, VERSION = "tailproof-problem", 1

_REQUIRED, _OPTIONAL = "forward discount threshold quotes", "budget support_cap weights labels"
_STATUSES = ("sharp", "relaxed", "arbitrage", "unsupported")
_FORMS = 'give "vertices", "probability_range", "loss_range", or the "status" "arbitrage"'


@dataclass(frozen=True)
class Answer:
    """What a solver says. None is a part that it leaves out; no vertices is an arbitrage."""

    vertices: Polygon | None = None
    probability_range: Range | None = None
    loss_range: Range | None = None


def problem_data(problem: Problem) -> Json:
    """The problem as a certificate states it, in exact strings."""
    data: Json = certificate(problem, {"kind": "slack"})["problem"]  # This kind keeps weights.
    return data


def read_problem(data: object) -> Problem:
    """The problem that `problem_data`, or a certificate's "problem", states."""
    try:
        given = checker.fields(data, "problem", _REQUIRED, _OPTIONAL)
        quotes = checker.items(given["quotes"], "problem.quotes")
        weights = checker.items(given["weights"], "weights") if "weights" in given else None
    except checker.Refused as error:
        raise InputError(error.args[1]) from None
    if not isinstance(labels := given.get("labels", {}), dict):
        raise InputError(f"problem.labels is {brief(labels)}: give an object of strings")
    forward, discount = given["forward"], given["discount"]
    section = CrossSection(quotes, forward, discount, weights=weights, labels=labels)
    budget, cap = given.get("budget"), given.get("support_cap")
    return pose(section, given["threshold"], budget=budget, support_cap=cap)


def solver_input(problem: Problem) -> Json:
    """The problem in the nearest floats, and under "exact" as a certificate states it."""
    section = problem.section
    try:
        return {
            "format": FORMAT,
            "version": VERSION,
            "forward": float(section.forward),
            "discount": float(section.discount),
            "threshold": float(problem.threshold),
            "quotes": [[kind, *map(float, numbers)] for kind, *numbers in section.quotes],
            "support_cap": None if problem.cap is None else float(problem.cap),
            "budget": None if problem.budget is None else float(problem.budget),
            "weights": [float(weight) for weight in problem.weights],
            "exact": problem_data(problem),
        }
    except OverflowError:
        raise InputError("the problem has a number too large for a float: rescale it") from None


def read_answer(reply: object) -> Answer | None:
    """A solver's reply, exactly. None if it declines the problem. Unknown keys are not read."""
    if not isinstance(reply, Mapping):
        reply = {"vertices": _listed(reply, "the answer", _FORMS)}
    status = read_status(reply)
    if status == "unsupported":
        return None
    vertices = None
    if reply.get("vertices") is not None:
        rows = _listed(reply["vertices"], "vertices", "give a list of [p, L]")
        vertices = hull(_pair(row, f"vertex {index}") for index, row in enumerate(rows))
    ranges = [read_range(reply.get(key), key) for key in ("probability_range", "loss_range")]
    if status == "arbitrage" or vertices == ():
        if vertices or any(ranges) or status in ("sharp", "relaxed"):
            raise InputError("the answer is both an arbitrage and a region: give one")
        return Answer(())
    if vertices is None and not any(ranges):
        raise InputError(f"the answer is {brief(reply)}: {_FORMS}")
    return Answer(vertices, *ranges)


def read_status(reply: Mapping[Any, object]) -> object:
    status = reply.get("status")
    if status is not None and not (isinstance(status, str) and status in _STATUSES):
        raise InputError(f"status is {brief(status)}: give one of {', '.join(_STATUSES)}")
    return status


def _listed(value: Any, name: str, remedy: str) -> list[Any]:
    value = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(value, list | tuple):
        raise InputError(f"{name} is {brief(value)}: {remedy}")
    return list(value)


def read_range(value: object, name: str) -> Range | None:
    return None if value is None else _pair(value, name)


def _pair(value: object, name: str) -> Point:
    if len(pair := _listed(value, name, "give two numbers")) != 2:
        raise InputError(f"{name} is {brief(value)}: give two numbers")
    return _number(pair[0], name), _number(pair[1], name)


def _number(value: Any, name: str) -> Fraction:
    """As `rational`, without its limits: rounding noise is tiny, and exact vertices are long."""
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, Real | Decimal) and not isinstance(value, bool) and math.isfinite(value):
        return Fraction(repr(float(value)))
    try:
        return Fraction(*checker.parse_numbers([value], name)[0])
    except checker.Refused:
        return rational(value, f"a number of {name}")
