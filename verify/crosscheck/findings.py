"""One comparison of a float result with the exact one, and the tolerance that decides it."""

from dataclasses import dataclass
from fractions import Fraction

from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Point
from tailproof._exact.numbers import Number, rational, written
from tailproof._exact.rounded_text import shown
from tailproof._verify.replica.plane import Pair

TOLERANCE = Fraction(1, 10**8)
"""The paper's edge tolerance. It is set on a box of side at most 1, so this is never stricter."""

_ENCLOSURE_DIGITS = 60


@dataclass(frozen=True)
class Finding:
    """`error` is absolute, and None for a yes-or-no call. `points` are the vertices at fault."""

    check: str
    agrees: bool
    error: Fraction | None = None
    detail: str = ""
    points: tuple[Point, ...] = ()


def read_tolerance(value: Number, name: str = "tolerance") -> Fraction:
    tolerance = rational(value, name)
    if tolerance < 0:
        raise InputError(f"{name} is {written(tolerance)}: it must be 0 or more, such as 1e-8")
    return tolerance


def exactly(pair: Pair) -> Point:
    return Fraction(pair[0]), Fraction(pair[1])


def call(check: str, called: bool, truth: bool, words: tuple[str, str]) -> Finding:
    """A yes-or-no call, which no tolerance excuses. `words` are for no and for yes."""
    return Finding(check, called == truth, None, f"float: {words[called]}; exact: {words[truth]}")


def number(
    check: str, value: float | None, truth: Fraction | ClosedForm | None, tolerance: Fraction
) -> Finding:
    """None stands for a number that is undefined. An area's error is bounded from above."""
    said = "undefined" if value is None else f"{value:.12g}"
    detail = f"float: {said}; exact: {'undefined' if truth is None else shown(truth)}"
    if value is None or truth is None:
        return Finding(check, value is None and truth is None, None, detail)
    ends = truth.enclosure(_ENCLOSURE_DIGITS) if isinstance(truth, ClosedForm) else (truth,)
    error = max(abs(Fraction(value) - end) for end in ends)
    return Finding(check, error <= tolerance, error, detail)
