"""Fourier-Motzkin elimination in the plane, on inequalities that remember their own proof."""

from collections.abc import Iterable
from math import gcd
from typing import NamedTuple, TypeAlias


class Inequality(NamedTuple):
    """constant + z Z + m M >= 0, on the running sums Z of mass and M of first moment.

    The holdings are its proof: in ticks, they cost at most the constant, and under any solution
    they are worth at least -(z Z + m M).
    """

    constant: int
    z: int
    m: int
    holdings: dict[int, int]


_Sum: TypeAlias = tuple[int, Inequality, int, Inequality]


class Contradiction(Exception):
    """The inequalities imply that a number below 0 is at least 0. The holdings are an arbitrage."""

    def __init__(self, proof: Inequality) -> None:
        self.holdings = proof.holdings


class Crossing(NamedTuple):
    """A set's inequalities, split by how they change along a ray."""

    behind: list[tuple[int, Inequality]]  # Those that the ray leaves behind, each with its rate.
    walls: list[Inequality]  # The tightest parallel to the ray that follow: at most one a side.

    def swept(self) -> list[Inequality]:
        """The set plus the ray: what is left when the amount along the ray is eliminated."""
        return [row for _, row in self.behind] + self.walls


def cross(rows: Iterable[Inequality], dz: int, dm: int) -> Crossing:
    """Eliminate along the ray (dz, dm). Raises a Contradiction if and only if the set is empty.

    Each row that rises along the ray is added to each that falls, so that the rates cancel. In the
    plane all such sums are parallel, and only the tightest on each side is worth forming.
    """
    rated = [(row.z * dz + row.m * dm, row) for row in rows]
    rising = [pair for pair in rated if pair[0] > 0]
    sums = [(1, row, 0, row) for rate, row in rated if not rate]
    sums += [(a, down, -b, up) for b, down in rated if b < 0 for a, up in rising]
    tightest: dict[bool, tuple[int, int, _Sum]] = {}
    for terms in sums:
        a, first, b, second = terms
        constant = a * first.constant + b * second.constant
        # One coefficient places a parallel row, as constant + slope u >= 0.
        slope = a * first.m + b * second.m if dz else a * first.z + b * second.z
        if slope:
            best = tightest.get(slope > 0)
            if best is None or constant * best[1] < best[0] * abs(slope):
                tightest[slope > 0] = constant, abs(slope), terms
        elif constant < 0:
            raise Contradiction(_add(*terms))
    walls = [_add(*terms) for _, _, terms in tightest.values()]
    if len(walls) == 2:
        _check_apart(*walls)
    return Crossing(rising, walls)


def _check_apart(one: Inequality, other: Inequality) -> None:
    """Two rows that face each other leave room between them, or else contradict each other."""
    a, b = abs(other.m or other.z), abs(one.m or one.z)
    if a * one.constant + b * other.constant < 0:
        raise Contradiction(_add(a, one, b, other))


def _add(a: int, first: Inequality, b: int, second: Inequality) -> Inequality:
    """a first + b second, in lowest terms."""
    if not b:
        return first
    held = {key: a * amount for key, amount in first.holdings.items()}
    for key, amount in second.holdings.items():
        held[key] = held.get(key, 0) + b * amount
    constant = a * first.constant + b * second.constant
    z, m = a * first.z + b * second.z, a * first.m + b * second.m
    common = gcd(m, z, constant, *held.values())
    held = {key: amount // common for key, amount in held.items() if amount}
    return Inequality(constant // common, z // common, m // common, held)
