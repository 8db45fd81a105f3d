"""sympy's opinion of a hedge and of an area, from the definitions."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

import sympy

from tailproof._fuzz.naive import Market, Pair

_X, _P = sympy.symbols("x p", real=True)
_DIGITS = 60


def losing_states(market: Market, hedge: Mapping[str, Any]) -> Any:
    """The set of states in which a certificate's hedge pays less than its target."""
    level = _exact(market.threshold)
    digital, put = map(_exact, hedge["target"])
    surplus = _exact(hedge["cash"]) + _exact(hedge["forward"]) * _X - put * sympy.Max(level - _X, 0)
    for index, quantity in hedge["positions"]:
        kind, strike, _, _ = market.options[index]
        intrinsic = _X - _exact(strike) if kind == "call" else _exact(strike) - _X
        surplus += _exact(quantity) * sympy.Max(intrinsic, 0)
    surplus -= sympy.Piecewise((digital, level >= _X), (0, True))
    return sympy.Union(*(_where(_on(cell, surplus), cell) for cell in _cells(market)))


def gaining_states(market: Market, exclusion: Mapping[str, Any]) -> Any:
    """The states in which a portfolio with no target pays more than nothing."""
    opposite = {key: -Fraction(exclusion[key]) for key in ("cash", "forward")}
    positions = [(index, -Fraction(quantity)) for index, quantity in exclusion["positions"]]
    return losing_states(market, {**exclusion, **opposite, "positions": positions})


def area(vertices: Sequence[Pair], p0: Fraction) -> Any:
    """The integral of (roof - floor) / p over p >= p0, strip by vertical strip."""
    cuts = sorted({max(p, p0) for p, _ in vertices})
    total = sympy.S.Zero
    for left, right in pairwise(cuts):
        lines = [
            _exact(a[1]) + _exact((b[1] - a[1]) / (b[0] - a[0])) * (_P - _exact(a[0]))
            for a, b in pairwise([*vertices, vertices[0]])
            if min(a[0], b[0]) <= left and right <= max(a[0], b[0])
        ]
        floor, roof = sorted(lines, key=lambda line: line.subs(_P, _exact((left + right) / 2)))
        primitive = sympy.integrate(sympy.expand((roof - floor) / _P), _P)
        total += primitive.subs(_P, _exact(right)) - primitive.subs(_P, _exact(left))
    return total


def within(expression: Any, low: Fraction, high: Fraction) -> bool:
    """Whether 60 correct digits of the expression lie between these, rounding aside."""
    value = sympy.Rational(expression.evalf(_DIGITS, maxn=2000))
    room = abs(value) / 10 ** (_DIGITS - 2)
    return bool(_exact(low) - room <= value <= _exact(high) + room)


def _exact(value: Fraction | str) -> Any:
    return sympy.Rational(*Fraction(value).as_integer_ratio())


def _cells(market: Market) -> list[Any]:
    """The state 0, and then each cell with its right end, so that K is on the side of the crash."""
    ends = [*map(_exact, market.kinks), *([sympy.oo] if market.cap is None else [])]
    return [sympy.FiniteSet(0), *(sympy.Interval.Lopen(*pair) for pair in pairwise(ends))]


def _on(cell: Any, expression: Any) -> Any:
    """The affine function that the expression is on this cell."""
    inner = cell.inf + 1 if cell.sup == sympy.oo else (cell.inf + cell.sup) / 2
    branches = {
        kink: max(kink.args, key=lambda branch: branch.subs(_X, inner))
        for kink in expression.atoms(sympy.Max)
    }
    sides = {test: test.subs(_X, inner) for test in expression.atoms(sympy.Rel)}
    return expression.xreplace(branches | sides)


def _where(line: Any, cell: Any) -> Any:
    """Where on the cell an affine function is below 0."""
    slope, start = line.diff(_X), line.subs(_X, 0)
    if not slope:
        return cell if start < 0 else sympy.EmptySet
    ends = (-sympy.oo, -start / slope) if slope > 0 else (-start / slope, sympy.oo)
    return cell & sympy.Interval.open(*ends)
