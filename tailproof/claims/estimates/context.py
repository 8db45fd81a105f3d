"""What the reading of any estimate leans on: its base, its term and its tolerance."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, decimal, proportion, rational
from tailproof._exact.polygon import Range
from tailproof._verify.audit.claims import Figure
from tailproof.claims.bases import Bases, split_base
from tailproof.claims.claimed_numbers import (
    is_scaled,
    read_figure,
)

PLAUSIBLE = 20
"""A level this many times below the forward is taken to be in some other unit."""


@dataclass(frozen=True)
class Context:
    """What a row may lean on. `tolerance` replaces that of each number, in its own unit."""

    bases: Bases
    days: int | None = None
    tolerance: Fraction | None = None
    threshold: Fraction | None = None

    @property
    def forward(self) -> Fraction:
        return self.bases.section.forward

    def figure(self, value: Any, side: str, unit: str | None, *, counts: bool = False) -> Figure:
        found = read_figure(value, side, unit, counts=counts)
        return found if self.tolerance is None else Figure(found.value, self.tolerance)


def read_level(given: Any, fields: Mapping[str, Any], bases: Bases) -> Fraction:
    """In index points, or as a share of a base: "90% of spot"."""
    value, named = split_base(given)
    if named or is_scaled(value):
        if str(value).strip()[0] in "+-":
            raise InputError(f"the level is {brief(given)}: give a return in the field move")
        return (
            proportion(value, "level") * bases.of({**fields, **named}, f"the level {value}").level
        )
    level = rational(value, "level")
    if not 0 < bases.section.forward <= PLAUSIBLE * level:
        raise InputError(
            f"the level is {brief(given)}, and the forward {decimal(bases.section.forward)}: give "
            "index points, or a share of a base such as '90% of spot'"
        )
    return level


def scaled(figure: Figure, scale: Fraction) -> Range:
    return (figure.value - figure.tolerance) * scale, (figure.value + figure.tolerance) * scale
