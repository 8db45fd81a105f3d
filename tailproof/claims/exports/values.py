"""The values in a crashfrontier export, as its JSON has them or as its CSV tables spell them."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief

Record: TypeAlias = Mapping[str, Any]

_TRUTHS = {"true": True, "false": False, "1": True, "0": False}


def absent(value: Any) -> bool:
    """Whether the value is null, an empty cell, NaN or infinite. The export tells none apart."""
    return value is None or str(value).lower().lstrip("+-") in ("", "nan", "inf", "infinity")


def double(value: Any, name: str) -> Fraction:
    """A binary double, which means its shortest round-trip decimal."""
    if absent(value):
        raise InputError(f"{name} is missing or not finite: export the frontier again")
    try:
        number = math.nan if isinstance(value, bool) or "_" in str(value) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{name} is {brief(value)}, which is no number: export the frontier again")
    return Fraction(repr(number))


def optional_double(value: Any, name: str) -> Fraction | None:
    return None if absent(value) else double(value, name)


def truth(value: Any, name: str) -> bool:
    if (found := _TRUTHS.get(str(value).lower())) is None:
        raise InputError(f"{name} is {brief(value)}: it must be true or false")
    return found


def listed(value: Any, name: str, width: int | None = None) -> list[Any]:
    """A list, of just this length if one is given."""
    if not isinstance(value, list) or width not in (None, len(value)):
        shape = "a list" if width is None else f"a list of {width} numbers"
        raise InputError(f"{name} is {brief(value)}, not {shape}: export the frontier again")
    return value


def keyed(value: Any, name: str) -> Record:
    if not isinstance(value, dict):
        raise InputError(f"{name} is {brief(value)}, not an object: export the frontier again")
    return value
