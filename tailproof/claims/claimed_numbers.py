"""A claimed number with the tolerance that its spelling implies."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from tailproof._exact.numbers import proportion
from tailproof._verify.audit.claims import LEAST_TOLERANCE, Figure

_DIGITS = re.compile(r"([+-]?[\d.]+(?:e[+-]?\d+)?)\s*(%|bps?)?", re.IGNORECASE)


def read_figure(value: Any, name: str) -> Figure:
    """Half a unit in the last digit written, and at least 1e-9.

    A fraction, a bare whole number and a Python float have no last digit that was rounded.

    >>> [str(read_figure(x, "p").tolerance) for x in ("0.20", "4.1%", "12 bp", "1", 0.2)]
    ['1/200', '1/2000', '1/20000', '1/1000000000', '1/1000000000']
    """
    exact = proportion(value, name)
    match = _DIGITS.fullmatch(str(value).strip()) if isinstance(value, str | Decimal) else None
    if match is None or match[0].lstrip("+-").isdigit():
        return Figure(exact)
    last = Fraction(10) ** int(Decimal(match[1]).as_tuple().exponent)
    return Figure(exact, max(last * proportion(f"1{match[2] or ''}", name) / 2, LEAST_TOLERANCE))
