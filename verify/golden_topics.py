"""Golden files of version 2: the module that asks each one's question again, and what it says.

A *topic* is a module with the three functions of `Topic`. To cover a new question, add its name.
"""

from collections.abc import Iterator
from fractions import Fraction
from importlib import import_module
from typing import Any, Protocol, cast

from tailproof._exact.certificate import Json
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.reader import read_payoff
from tailproof._exact.payoffs.writer import payoff_data

TOPICS = [
    "tailproof._verify.golden_payoffs",
    "tailproof._verify.golden_risk",
    "tailproof._verify.golden_polynomial",
]

_WORDS = "kind", "verdict", "side", "reported", "figure", "role"


class Topic(Protocol):
    """Claims are as the certificate has them, and a lone claim is a list of one."""

    def applies(self, claims: list[Json]) -> bool: ...

    def reproduce(self, constraints: Constraints, claims: list[Json]) -> Json:
        """Today's accepted certificate of the same questions. Of the claims only those are read."""

    def confirm(self, constraints: Constraints, claims: list[Json]) -> tuple[str, ...]:
        """Name the methods that agree with these true claims, or raise InternalError."""


def claims_of(document: Json) -> list[Json]:
    claim = document["claim"]
    return list(claim["claims"]) if claim["kind"] == "list" else [claim]


def topic_of(document: Json) -> Topic | None:
    """None for claims that no engine makes by itself, such as an audit's."""
    given = (read_payoff(x["quantity"]["payoff"]) for x in document["problem"].get("given", ()))
    if any(payoff.degree > 1 for payoff in given):
        return None
    topics = (cast(Topic, import_module(name)) for name in TOPICS)
    return next((topic for topic in topics if topic.applies(claims_of(document))), None)


def meanings(stored: Json, fresh: Json) -> tuple[list[Json], list[Json]]:
    """What two certificates claim, cut down to what has just one right value.

    A bracket round an end, or round a region, may be drawn in many ways, so it is held only to its
    proof. So is the size of an arbitrage. An end that the stored claim leaves out is not compared.
    """
    before, after = ([_normal(claim) for claim in claims_of(x)] for x in (stored, fresh))
    for old, new in zip(before, after, strict=False):
        for key in list(_unsettled(old)):
            old.pop(key, None)
            new.pop(key, None)
        if (old.get("verdict"), new.get("verdict")) == ("impossible", "limit"):
            new["verdict"] = "impossible"  # A limit is impossible too, and only says more.
    return before, after


def _unsettled(claim: Json) -> Iterator[str]:
    yield from ("profit", "reported")
    if "inner" in claim:
        yield from ("inner", "vertices")
    if claim["kind"] == "range":
        yield from (end for end in ("lower", "upper") if not isinstance(claim.get(end), str))


def _normal(value: Any, key: str = "") -> Any:
    """With each number in lowest terms, each payoff's legs merged, and the keys in order."""
    if key in ("payoff", "per"):
        return payoff_data(read_payoff(value))
    if key == "payoffs":
        return [_normal(payoff, "payoff") for payoff in value]
    if isinstance(value, dict):
        return {name: _normal(item, name) for name, item in sorted(value.items())}
    if isinstance(value, list):
        return [_normal(item) for item in value]
    is_number = isinstance(value, str) and key not in _WORDS and value != "infinite"
    return str(Fraction(value)) if is_number else value
