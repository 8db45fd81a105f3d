"""What is true of a small market, by linear programs over the mass at each kink.

A variable is a state, whose mass it is, or one of the limit terms "above" and "escape".
"""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from tailproof._fuzz.naive import (
    NIL,
    Atoms,
    Market,
    Option,
    Pair,
    payoff,
    read_market,
    read_pairs,
    turn,
)
from tailproof._fuzz.tableau import Equation, Form, Tableau


@lru_cache(maxsize=8)
def region(market: Market) -> Atoms:
    """The true region, or the system's under a budget: counter-clockwise from the least vertex."""
    equations = _equations(market)
    solutions = _measures(market, equations) if market.budget is None else Tableau(equations)
    return _outline(market, solutions) if solutions.feasible else ()


def attained(market: Market, point: Pair) -> bool:
    """Whether a real measure that fits has just this (p, L)."""
    there = [(_claim(market, 1, 0), point[0]), (_claim(market, 0, 1), point[1])]
    return _measures(market, [*_equations(market), *there]).feasible


def margin(market: Market) -> Fraction | None:
    """eta*. None when the finite system has no solution."""
    most = Fraction(1, 2) if all(option.bid < option.ask for option in market.options) else NIL
    solutions = Tableau([*_equations(market, inset=True), ({"eta": 1, "spare": 1}, most)])
    return solutions.maximise({"eta": 1}) if solutions.feasible else None


def least_slack(market: Market) -> Fraction:
    """delta*."""
    spending = {name: -weight for name, weight in _spending(market).items()}
    return -Tableau(_equations(market, missing=True)).maximise(spending)


def holds(certificate: Mapping[str, Any]) -> bool:
    """Whether the claim is true of the problem. The proof is not read."""
    market, claim = read_market(certificate["problem"]), certificate["claim"]
    kind = claim["kind"]
    if kind in ("margin", "slack"):
        return Fraction(claim["value"]) == (margin if kind == "margin" else least_slack)(market)
    vertices = region(market)
    if kind == "arbitrage":
        return not vertices and not claim["vertices"] and Fraction(claim["profit"]) > 0
    if claim["status"] != ("sharp" if market.budget is None else "relaxed"):
        return False
    if kind == "region":
        return bool(vertices) and read_pairs(claim["vertices"]) == vertices
    if kind == "bound":
        a, b, *ends = (Fraction(claim[key]) for key in ("digital", "put", "lower", "upper"))
        values = [a * p + b * loss for p, loss in vertices]
        return bool(values) and ends == [min(values), max(values)]
    point = Fraction(claim["probability"]), Fraction(claim["loss"])
    if _corners([*vertices, point]) != vertices:
        return bool(claim["verdict"] == "impossible")
    return bool(claim["verdict"] == ("possible" if attained(market, point) else "limit"))


def _worth(market: Market, kind: str, strike: Fraction) -> dict[Hashable, Fraction | int]:
    form: dict[Hashable, Fraction | int] = {x: payoff(kind, strike, x) for x in market.kinks}
    form["above"] = form[market.threshold]
    form["escape"] = int(kind == "call" and market.cap is None)
    return form


def _claim(market: Market, digital: Fraction | int, put: Fraction | int) -> Form:
    level = market.threshold
    return {x: digital + put * (level - x) for x in market.kinks if x <= level}


def _spending(market: Market) -> dict[Hashable, Fraction | int]:
    return {(side, i): w for i, w in enumerate(market.weights) for side in ("under", "over")}


def _equations(market: Market, *, inset: bool = False, missing: bool = False) -> list[Equation]:
    masses: list[Hashable] = [*market.kinks, "above"]
    equations: list[Equation] = [(dict.fromkeys(masses, 1), 1), (_worth(market, "call", NIL), 1)]
    for index, option in enumerate(market.options):
        equations += _quoted(market, index, option, inset, missing or bool(market.budget))
    if market.budget:
        equations.append(({**_spending(market), "unspent": 1}, market.budget))
    return equations


def _quoted(market: Market, i: int, option: Option, inset: bool, missing: bool) -> list[Equation]:
    worth = _worth(market, option.type, option.strike)
    step = (option.ask - option.bid) * inset
    return [
        ({**worth, ("bid", i): -1, ("under", i): int(missing), "eta": -step}, option.bid),
        ({**worth, ("ask", i): 1, ("over", i): -int(missing), "eta": step}, option.ask),
    ]


def _measures(market: Market, equations: list[Equation]) -> Tableau:
    """The solutions that real measures approach: a limit term with no carrier is held at 0."""
    beyond = [x for x in market.kinks if x > market.threshold]
    carriers: dict[Hashable, Hashable] = {"above": "escape", "escape": "above"}
    if beyond:
        carriers = {"above": beyond[0], "escape": beyond[-1]}
    while (solutions := Tableau(equations)).feasible:
        stranded = [term for term, by in carriers.items() if not solutions.maximise({by: 1})]
        if not stranded:
            break
        equations = [*equations, (dict.fromkeys(stranded, 1), 0)]
        carriers = {term: by for term, by in carriers.items() if term not in stranded}
    return solutions


def _outline(market: Market, solutions: Tableau) -> Atoms:
    """Push out along each side's normal until no side gives way."""
    axes = _claim(market, 1, 0), _claim(market, 0, 1)

    def farthest(a: Fraction | int, b: Fraction | int) -> Pair:
        solutions.maximise(_claim(market, a, b))
        return solutions.value(axes[0]), solutions.value(axes[1])

    found = _corners([farthest(1, 0), farthest(0, 1), farthest(-1, 0), farthest(0, -1)])
    firm: set[tuple[Pair, Pair]] = set()
    while untried := sorted(set(zip(found, found[1:] + found[:1], strict=True)) - firm):
        tail, head = untried[0]
        firm.add((tail, head))
        found = _corners([*found, farthest(head[1] - tail[1], tail[0] - head[0])])
    return found


def _corners(points: Sequence[Pair]) -> Atoms:
    """The convex hull, by gift wrapping."""
    corners = [min(points)]
    while True:
        here = best = corners[-1]
        for point in points:
            bend = turn(here, best, point)
            if bend < 0 or (bend == 0 and _apart(here, point) > _apart(here, best)):
                best = point
        if best == corners[0]:
            return tuple(corners)
        corners.append(best)


def _apart(first: Pair, second: Pair) -> Fraction:
    return abs(first[0] - second[0]) + abs(first[1] - second[1])
