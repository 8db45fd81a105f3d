"""Engines search and the checker decides: every answer here has passed the checker."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple

from tailproof._exact import engines, envelope
from tailproof._exact.certificate import Json, certificate, past_limits, region_certificate, status
from tailproof._exact.errors import InternalError
from tailproof._exact.evidence import ZERO, Hedge, Point, Progress, Solution, Witness, quiet
from tailproof._exact.garbage import collector_paused
from tailproof._exact.polygon import Polygon
from tailproof._exact.problem import Problem
from tailproof._exact.questions import blend, extreme, measure_at, separating_hedge
from tailproof._verify import checker


@dataclass(frozen=True)
class Proved:
    """A region, or an arbitrage, with its accepted certificate and the engines that agree on it."""

    problem: Problem
    solution: Solution
    certificate: Json
    engines: tuple[str, ...]


class ProvedBound(NamedTuple):
    lower: Fraction
    upper: Fraction
    lower_hedge: Hedge  # Of the opposite payoff, so that it costs -lower.
    upper_hedge: Hedge
    certificate: Json


class ProvedScenario(NamedTuple):
    verdict: Literal["possible", "limit", "impossible"]
    measure: Witness | None  # Real, and only when possible.
    hedge: Hedge | None  # Only when impossible.
    certificate: Json


class ProvedOptimum(NamedTuple):
    value: Fraction
    witness: Witness
    certificate: Json


def accepted(document: Json) -> Json:
    """Our own certificate, once the checker has accepted it."""
    try:
        checker.verify(document)
    except checker.CertificateError as error:
        rule, reason = error.args
        if rule == "limit":
            raise past_limits(reason) from None
        raise InternalError(f"the checker turned down our own proof [{rule}]: {reason}") from error
    return document


def prove_region(
    problem: Problem, *, engine: str = "auto", compact: bool = False, progress: Progress = quiet
) -> Proved:
    """Solve with the named engine, or with all that apply, and check each answer."""
    write = region_certificate
    if compact:  # Imported here, so that a plain frontier does not wait for version 2 to load.
        from tailproof._exact.payoffs.compact import compact_certificate

        write = compact_certificate
    names = engines.chosen(problem, engine)
    with collector_paused():
        solutions = [engines.solve(problem, name, progress) for name in names]
        progress("checking the certificate")
        documents = [accepted(write(problem, solution)) for solution in solutions]
    for name, solution in zip(names, solutions, strict=True):
        if solution.vertices != solutions[0].vertices:
            raise InternalError(f"the engines {names[0]} and {name} give different vertices")
    return Proved(problem, solutions[0], documents[0], names)


def system_vertices(proved: Proved) -> Polygon:
    """The paper's LP projection. A proof with no exclusions is a proof about the system too."""
    if proved.solution.exclusions:
        engine = "all" if len(proved.engines) > 1 else proved.engines[0]
        proved = prove_region(replace(proved.problem, budget=ZERO), engine=engine)
    return engines.paper_projection(proved.problem, proved.solution.vertices)


def prove_bound(proved: Proved, direction: Point) -> ProvedBound:
    """The range of a 1{X <= K} + b (K - X)+ over a region that is not empty."""
    problem, solution = proved.problem, proved.solution
    a, b = direction
    below, lower_hedge, lower_witness = extreme(solution, (-a, -b))
    upper, upper_hedge, upper_witness = extreme(solution, direction)
    claim = {"kind": "bound", "status": status(problem), "digital": a, "put": b}
    document = certificate(
        problem,
        {**claim, "lower": -below, "upper": upper},
        exclusions=solution.exclusions,
        hedges=[lower_hedge, upper_hedge],
        witnesses=[lower_witness, upper_witness],
        anchor=solution.anchor,
    )
    return ProvedBound(-below, upper, lower_hedge, upper_hedge, accepted(document))


def prove_scenario(proved: Proved, point: Point, *, progress: Progress = quiet) -> ProvedScenario:
    """Whether a real measure has this (p, L), only a limit of such does, or nothing comes near."""
    problem, solution = proved.problem, proved.solution
    claim = {"kind": "scenario", "status": status(problem)}
    claim |= {"probability": str(point[0]), "loss": str(point[1])}
    if hedge := separating_hedge(problem, solution, point):
        claim["verdict"] = "impossible"
        document = certificate(problem, claim, exclusions=solution.exclusions, hedges=[hedge])
        return ProvedScenario("impossible", None, hedge, accepted(document))
    found: Witness | tuple[Hedge, ...] | None = measure_at(problem, solution, point)
    if found is None:
        from tailproof._exact.simplex import attain

        found = attain(problem, point, progress=progress)
    if isinstance(found, Witness):
        document = certificate(problem, {**claim, "verdict": "possible"}, witnesses=[found])
        return ProvedScenario("possible", found, None, accepted(document))
    limit = [blend(solution, point)]
    claim["verdict"] = "limit"
    document = certificate(problem, claim, hedges=found, witnesses=limit, anchor=solution.anchor)
    return ProvedScenario("limit", None, None, accepted(document))


def prove_margin(problem: Problem) -> ProvedOptimum | None:
    """eta*, whatever the problem's budget. None when the finite system is infeasible."""
    problem = replace(problem, budget=None)
    found = envelope.interior_margin(problem)
    if found is None:
        return None
    value, witness, hedges = found
    claim = {"kind": "margin", "value": value}
    document = certificate(problem, claim, hedges=hedges, witnesses=[witness])
    return ProvedOptimum(value, witness, accepted(document))


def prove_slack(problem: Problem, *, progress: Progress = quiet) -> ProvedOptimum:
    """delta*, whatever the problem's budget. The witness's prices are the least repair."""
    problem = replace(problem, budget=None)
    if consistent := envelope.interior_margin(problem):
        value, witness, hedges = ZERO, consistent[1], []
    else:
        from tailproof._exact.simplex import least_slack

        value, witness, hedge = least_slack(problem, progress=progress)
        hedges = [hedge]
    claim = {"kind": "slack", "value": value}
    document = certificate(problem, claim, hedges=hedges, witnesses=[witness])
    return ProvedOptimum(value, witness, accepted(document))
