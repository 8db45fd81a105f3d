"""All the claims about one problem, judged, confirmed by the checker, and each refutation shown."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from tailproof._exact.errors import InternalError
from tailproof._exact.evidence import Point
from tailproof._exact.problem import Problem
from tailproof._verify.audit.claims import Claim
from tailproof._verify.audit.confirming import confirm
from tailproof._verify.audit.facts import Solver
from tailproof._verify.audit.refutation import counterexample, refutes
from tailproof._verify.audit.verdicts import Judgement
from tailproof._verify.certified import ProvedScenario


class Entry(NamedTuple):
    """`point` is the (p, L) of the counterexample, and `proof` what the checker accepted of it."""

    claim: Claim
    judgement: Judgement
    point: Point | None = None
    proof: ProvedScenario | None = None


@dataclass(frozen=True)
class Case:
    """Without `has_threshold` no claim needs the problem's, which only stands in for one."""

    problem: Problem
    entries: tuple[Entry, ...]
    solver: Solver
    has_threshold: bool = True


def settle(
    problem: Problem, judged: Sequence[tuple[Claim, Judgement]], solver: Solver
) -> tuple[Entry, ...]:
    """No verdict stands until the checker has reached it too. Only areas are beyond it."""
    return tuple(
        _entry(claim, replace(found, confirmations=confirmations), solver)
        for (claim, found), confirmations in zip(
            judged, confirm(problem, judged, solver), strict=True
        )
    )


def _entry(claim: Claim, judgement: Judgement, solver: Solver) -> Entry:
    if judgement.breach is None:
        return Entry(claim, judgement)
    point = counterexample(judgement.breach, solver)
    if not refutes(judgement.breach, point, solver):
        raise InternalError("a counterexample does not break the claim that it was made for")
    return Entry(claim, judgement, point, solver.scenario(judgement.breach.problem, point))
