"""Hedges in a claims file: a plain list of positions, or the paper's dual vector."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Hedge, Point
from tailproof._exact.numbers import brief, rational, written
from tailproof._exact.problem import Problem
from tailproof._verify.audit.claims import Cover
from tailproof._verify.audit.duals import Dual, cover
from tailproof.claims.rows import Row
from tailproof.claims.vocabulary import word

_PARTS = "type", "strike", "quantity"
_TYPES = {"put": "put", "p": "put", "call": "call", "c": "call"}


def hedge_claim(row: Row, problem: Problem, target: Point) -> Cover:
    """In a `Portfolio`'s terms: contracts, forwards struck at F, and index points due at expiry."""
    listed = row.fields.get("positions", [])
    if not isinstance(listed, list | tuple):
        raise InputError(
            "positions must be a list of [type, strike, quantity], or rows of their own"
        )
    held: defaultdict[int, Fraction] = defaultdict(Fraction)
    for position in (*listed, *(part.fields for part in row.more)):
        index, quantity = _position(position, problem)
        held[index] += quantity
    cash, forwards = (rational(row.fields.get(key, 0), key) for key in ("cash", "forwards"))
    positions = tuple(sorted(position for position in held.items() if position[1]))
    return Cover(Hedge(target, cash / problem.section.forward - forwards, forwards, positions))


def _position(position: Any, problem: Problem) -> tuple[int, Fraction]:
    """Where a contract is quoted twice, it trades at the better price."""
    if isinstance(position, Mapping) and set(map(word, position)) == set(_PARTS):
        position = [x for part in _PARTS for key, x in position.items() if word(key) == part]
    if not isinstance(position, list | tuple) or len(position) != len(_PARTS):
        raise InputError(
            f"a position is {brief(position)}: give just its type, strike and quantity"
        )
    if (kind := _TYPES.get(str(position[0]).strip().lower())) is None:
        raise InputError(f"the type of a position is {brief(position[0])}: give put or call")
    strike, quantity = rational(position[1], "strike"), rational(position[2], "quantity")
    prices = [
        (quote.ask if quantity > 0 else -quote.bid, index)
        for index, quote in enumerate(problem.section.quotes)
        if (quote.type, quote.strike) == (kind, strike)
    ]
    if not prices:
        raise InputError(
            f"the hedge holds the {written(strike)} {kind}, which is not among the quotes in use: "
            "check the strike, or widen them with quotes 'all' and min_volume 0"
        )
    return min(prices)[1], quantity


def dual_claim(row: Row, problem: Problem, target: Point) -> Cover:
    """The lambdas go by strike, calls before puts, whatever the order of the chain's file."""
    quotes = problem.section.quotes
    order = sorted(range(len(quotes)), key=lambda i: (quotes[i].strike, quotes[i].type))
    mass, mean = _vector(row, "nu", 2, "for mass and for mean")
    asks, bids = (
        dict(zip(order, _vector(row, key, len(order), "one to each quote in use"), strict=True))
        for key in ("lambda_ask", "lambda_bid")
    )
    budget = rational(row.fields.get("lambda_budget", 0), "lambda_budget")
    return cover(problem, target, Dual(mass, mean, asks, bids, budget))


def _vector(row: Row, key: str, length: int, meaning: str) -> list[Fraction]:
    """A list, or in a table's cell numbers with spaces between."""
    given = row.fields.get(key, [])
    entries = given.split() if isinstance(given, str) else given
    if not hasattr(entries, "__len__") or isinstance(entries, Mapping) or len(entries) != length:
        raise InputError(f"{key} is {brief(given)}: give {length} numbers, {meaning}")
    return [rational(entry, f"{key}[{index}]") for index, entry in enumerate(entries)]
