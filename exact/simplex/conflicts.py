"""Whether rows can all hold, and if they cannot, which few of them are at fault."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from tailproof._exact.evidence import Progress, quiet
from tailproof._exact.payoffs.claims import Verdict
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import Holding, PayoffHedge, PayoffWitness
from tailproof._exact.payoffs.rows import Row
from tailproof._exact.simplex.payoff_solver import NOTHING, NothingFits, PayoffSolver, real_measure


class Judgement(NamedTuple):
    """A verdict on rows, with the evidence of its scenario claim.

    The witness is real when the rows are possible, and approached when they are a limit.
    """

    verdict: Verdict
    witness: PayoffWitness | None = None
    refutation: tuple[PayoffHedge, ...] = ()
    exclusions: tuple[PayoffHedge, ...] = ()
    anchor: PayoffWitness | None = None


def judge(constraints: Constraints, rows: Sequence[Row], progress: Progress = quiet) -> Judgement:
    """A verdict of impossible rests on one hedge, which shows that nothing even comes near."""
    found = real_measure(constraints, rows, progress=progress)
    if isinstance(found, PayoffWitness):
        return Judgement("possible", found)
    if len(found) == 1:
        return Judgement("impossible", refutation=found)
    solver = PayoffSolver(constraints, rows=rows, progress=progress)
    try:
        near = solver.maximum(NOTHING).witness
    except NothingFits as proof:
        return Judgement("impossible", refutation=(proof.hedge,), exclusions=solver.exclusions)
    return Judgement("limit", near, found, anchor=solver.anchor)


def irreducible(
    constraints: Constraints, rows: Sequence[Row], whole: Judgement, progress: Progress = quiet
) -> tuple[tuple[int, ...], tuple[PayoffHedge, ...], tuple[PayoffHedge, ...]]:
    """Rows that get the whole's verdict, and lose it with any one left out.

    Returns their indices, a refutation that holds no other row, and the exclusions that it follows.
    Rows are dropped in halves, then quarters and so on, which takes few solves if few are to blame.
    """
    given = len(constraints.given)
    refutation, exclusions = whole.refutation, whole.exclusions
    kept = suspects = _held(refutation, given)
    warm = PayoffSolver(constraints, rows=[rows[row] for row in suspects])
    for dropped in _runs(suspects):
        rest = [row for row in kept if row not in dropped]
        if len(rest) == len(kept):
            continue
        progress(f"narrowing the conflict: {len(kept)} rows")
        if whole.verdict == "limit":  # Exclusions then depend on the rows, so each try starts anew.
            found = real_measure(constraints, [rows[row] for row in rest])
            if not isinstance(found, PayoffWitness):
                refutation = tuple(_renumbered(hedge, given, rest) for hedge in found)
        elif hedge := warm.refute({bisect_left(suspects, row) for row in rest}):
            refutation, exclusions = (_renumbered(hedge, given, suspects),), warm.exclusions
        kept = _held(refutation, given)
    return tuple(kept), refutation, exclusions


def _runs(rows: list[int]) -> Iterator[set[int]]:
    """The two halves, the four quarters, and last each row alone."""
    for halvings in reversed(range(max(len(rows) - 1, 1).bit_length())):
        size = 2**halvings
        yield from (set(rows[start : start + size]) for start in range(0, len(rows), size))


def _held(refutation: Sequence[PayoffHedge], given: int) -> list[int]:
    return sorted({row - given for hedge in refutation for row, _, _ in hedge.rows if row >= given})


def _renumbered(hedge: PayoffHedge, given: int, places: Sequence[int]) -> PayoffHedge:
    """A hedge over some of the rows, which stand at these places among all of them."""
    numbers = [*range(given), *(given + place for place in places)]
    return replace(hedge, rows=tuple(Holding(numbers[row], size) for row, size, _ in hedge.rows))
