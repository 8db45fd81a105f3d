"""The question that an engine answers: a cross section, a threshold, a budget and a cap."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import Number, brief, proportion, rational, written
from tailproof._exact.quotes import CrossSection, lattice, slack_weights
from tailproof._exact.threshold import read_threshold as read_threshold


class Band(NamedTuple):
    """A quote as bounds on the normalised put price P(k); a call's come through parity."""

    strike: Fraction
    bid: Fraction
    ask: Fraction


@dataclass(frozen=True)
class Problem:
    """With a budget, even of 0, the question is about the paper's finite system, limits included.

    Without one it is about real measures. The cap confines X to [0, cap], and may lie below some
    strikes.
    """

    section: CrossSection
    threshold: Fraction
    budget: Fraction | None = None
    cap: Fraction | None = None

    @cached_property
    def bands(self) -> tuple[Band, ...]:
        """One band to a quote, in the section's order."""
        unit, rows = lattice(self.section)
        return tuple(
            Band(Fraction(k, unit), Fraction(bid, unit), Fraction(ask, unit))
            for k, bid, ask, _ in sorted(rows, key=lambda row: row[3])
        )

    @cached_property
    def weights(self) -> tuple[Fraction, ...]:
        """One slack weight to a quote, in the section's order."""
        return slack_weights(self.section)

    @cached_property
    def nodes(self) -> tuple[Fraction, ...]:
        """The cell boundaries 0 = b_0 < ... < b_J: the strikes and K, ending at the cap if any."""
        unit, rows = lattice(self.section)
        nodes = [Fraction(k, unit) for k in dict.fromkeys([0, *(row[0] for row in rows)])]
        if self.cap is not None:
            nodes[bisect_left(nodes, self.cap) :] = [self.cap]
        below, beyond = bisect_left(nodes, self.threshold), bisect_right(nodes, self.threshold)
        return *nodes[:below], self.threshold, *nodes[beyond:]


def pose(
    section: CrossSection,
    threshold: Number,
    *,
    budget: Number | None = None,
    support_cap: Number | None = None,
) -> Problem:
    """Read and validate a user's arguments."""
    slack, cap = read_budget(budget), read_cap(support_cap)
    return Problem(read_section(section), read_threshold(threshold, section), slack, cap)


def read_budget(budget: Number | None) -> Fraction | None:
    slack = None if budget is None else proportion(budget, "budget")
    if slack is not None and slack < 0:
        raise InputError(f"budget is {written(slack)}: it must be 0 or more")
    return slack


def read_cap(support_cap: Number | None) -> Fraction | None:
    cap = None if support_cap is None else rational(support_cap, "support cap")
    if cap is not None and cap <= 1:
        raise InputError(
            f"support cap is {written(cap)}: it is a multiple of the forward and must be above 1, "
            "such as 2"
        )
    return cap


def read_section(section: CrossSection) -> CrossSection:
    if not isinstance(section, CrossSection):
        raise InputError(
            f"section is {brief(section)}: give a tailproof.CrossSection, "
            "or read one with tailproof.read_chain"
        )
    return section
