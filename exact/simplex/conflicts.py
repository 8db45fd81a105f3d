"""Whether rows can all hold, and if they cannot, which few of them are at fault."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from tailproof._exact.evidence import Progress, quiet
from tailproof._exact.payoffs.claims import Verdict
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import Holding, PayoffHedge, PayoffWitness
from tailproof._exact.payoffs.rows import Row
from tailproof._exact.simplex.payoff_solver import NOTHING, NothingFits, PayoffSolver, real_measure

Conflict: TypeAlias = tuple[tuple[int, ...], tuple[PayoffHedge, ...], tuple[PayoffHedge, ...]]
"""Indices of rows, a refutation that holds no other row, and the exclusions that it follows."""

_FIRST_SAMPLE = 64
"""Fewer rows than this are narrowed one by one in about the time of a solve from the start."""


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
) -> Conflict:
    """Rows that get the whole's verdict, and lose it with any one left out."""
    if whole.verdict == "limit":
        return _irreducible_limit(constraints, rows, whole, progress)
    whole = _thinned(constraints, rows, whole, progress)
    given = len(constraints.given)
    suspects = _held(whole.refutation, given)
    among = [rows[row] for row in suspects]
    solver = PayoffSolver(constraints, rows=among)
    kept = _narrowed(range(len(among)), solver.refute, progress)
    if len(kept) == len(among):
        return tuple(suspects), whole.refutation, whole.exclusions
    hedge = _renumbered(solver.refutation(kept), given, suspects)
    return tuple(suspects[place] for place in kept), (hedge,), solver.exclusions


def _thinned(
    constraints: Constraints, rows: Sequence[Row], whole: Judgement, progress: Progress
) -> Judgement:
    """The refutation of the sparsest even sample of a long conflict that is still impossible.

    Neighbours in a fine table say nearly the same. So the sample's length depends on how wrong
    the table is, and not on how fine.
    """
    given = len(constraints.given)
    suspects = _held(whole.refutation, given)
    stride = len(suspects) // _FIRST_SAMPLE
    while stride > 1:
        sample = suspects[::stride]
        progress(f"narrowing the conflict: {len(sample)} of {len(suspects)} rows")
        found = judge(constraints, [rows[row] for row in sample])
        if found.verdict == "impossible":
            return found._replace(refutation=(_renumbered(found.refutation[0], given, sample),))
        stride //= 2
    return whole


def _irreducible_limit(
    constraints: Constraints, rows: Sequence[Row], whole: Judgement, progress: Progress
) -> Conflict:
    """Exclusions depend on the rows here, so each try starts anew."""
    given, refutations = len(constraints.given), [whole.refutation]

    def refute(held: list[int]) -> list[int] | None:
        found = real_measure(constraints, [rows[row] for row in held])
        if isinstance(found, PayoffWitness):
            return None
        refutations.append(tuple(_renumbered(hedge, given, held) for hedge in found))
        return _held(refutations[-1], given)

    kept = _narrowed(_held(whole.refutation, given), refute, progress)
    return tuple(kept), refutations[-1], whole.exclusions


def _narrowed(
    suspects: Iterable[int], refute: Callable[[list[int]], list[int] | None], progress: Progress
) -> list[int]:
    """Drop rows for as long as the rest are refuted. `refute` says which rows it needed for that.

    Twice as many go after each success, and half as many after a failure. So if few are to blame
    there are few solves, and if many are, each solve is a short step from the last.
    """
    kept, needed, count = list(suspects), set[int](), 1
    while dropped := set([row for row in kept if row not in needed][:count]):
        progress(f"narrowing the conflict: {len(kept)} rows")
        if (blamed := refute([row for row in kept if row not in dropped])) is not None:
            kept, count = blamed, 2 * count
        elif len(dropped) > 1:
            count = len(dropped) // 2
        else:
            needed, count = needed | dropped, 1
    return kept


def _held(refutation: Sequence[PayoffHedge], given: int) -> list[int]:
    return sorted({row - given for hedge in refutation for row, _, _ in hedge.rows if row >= given})


def _renumbered(hedge: PayoffHedge, given: int, places: Sequence[int]) -> PayoffHedge:
    """A hedge over some of the rows, which stand at these places among all of them."""
    numbers = [*range(given), *(given + place for place in places)]
    return replace(hedge, rows=tuple(Holding(numbers[row], size) for row, size, _ in hedge.rows))
