"""The terms in which a number was reported, so that the answer can be given in them too."""

from fractions import Fraction
from typing import Any, NamedTuple

from tailproof._exact.evidence import ONE, ZERO
from tailproof.claims.claimed_numbers import is_scaled, read_unit

_PER_ONE = {"%": Fraction(100), "bp": Fraction(10_000)}


class ReportedUnit(NamedTuple):
    """What is judged as x was reported as factor * (x - origin), followed by the symbol.

    A VaR is judged as a level, and is a loss, so its factor is negative.
    """

    symbol: str = ""
    factor: Fraction = ONE
    origin: Fraction = ZERO

    def of(self, value: Fraction) -> Fraction:
        return self.factor * (value - self.origin)

    def of_range(
        self, span: tuple[Fraction | None, Fraction | None]
    ) -> tuple[Fraction | None, Fraction | None]:
        first, second = (None if end is None else self.of(end) for end in span)
        return (first, second) if self.factor > 0 else (second, first)


AS_JUDGED = ReportedUnit()
PERCENT = ReportedUnit("%", _PER_ONE["%"])


def unit_of_share(value: Any, unit: Any) -> ReportedUnit:
    """Percent or basis points, if the number or its row's unit says so."""
    symbol = ("%" if "%" in value else "bp") if is_scaled(value) else read_unit(unit)
    return ReportedUnit(symbol, _PER_ONE[symbol]) if symbol in _PER_ONE else AS_JUDGED
