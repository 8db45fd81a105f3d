"""All the claims about one problem, judged, with a counterexample to each that is refuted."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from tailproof._exact.errors import InternalError
from tailproof._exact.evidence import Point
from tailproof._exact.problem import Problem
from tailproof._verify.audit.claims import Claim
from tailproof._verify.audit.facts import Solver
from tailproof._verify.audit.judging import judge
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
    problem: Problem
    entries: tuple[Entry, ...]
    solver: Solver


def judge_all(problem: Problem, claims: Iterable[Claim], solver: Solver) -> Case:
    solver.proved(problem)
    return Case(problem, tuple(_entry(claim, problem, solver) for claim in claims), solver)


def _entry(claim: Claim, problem: Problem, solver: Solver) -> Entry:
    judgement = judge(claim, problem, solver)
    if judgement.breach is None:
        return Entry(claim, judgement)
    point = counterexample(judgement.breach, solver)
    if not refutes(judgement.breach, point, solver):
        raise InternalError("a counterexample does not break the claim that it was made for")
    return Entry(claim, judgement, point, solver.scenario(judgement.breach.problem, point))
