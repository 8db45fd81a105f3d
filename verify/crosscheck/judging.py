"""A run of the paper's float procedure, judged against answers that the checker has accepted."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from tailproof._exact.evidence import Progress, quiet
from tailproof._exact.polygon import Polygon, support
from tailproof._exact.problem import Problem
from tailproof._exact.system import finite_system
from tailproof._verify.certified import Proved, prove_margin, prove_slack, system_vertices
from tailproof._verify.crosscheck.findings import TOLERANCE, Finding, call, exactly, number
from tailproof._verify.crosscheck.polygons import judge_polygons, judge_sharpness
from tailproof._verify.crosscheck.residuals import residuals
from tailproof._verify.replica.procedure import FloatRun
from tailproof._verify.replica.support import Support

_RESIDUALS = "duality gap", "primal residual", "dual residual", "complementarity"


def judge_run(
    run: FloatRun, proved: Proved, *, tolerance: Fraction = TOLERANCE, progress: Progress = quiet
) -> list[Finding]:
    """A finding on each thing that the run reports. The run agrees only if all of them do.

    The run solves the paper's finite system, so its arithmetic is held against that system's
    projection. Where the true region is smaller, that is a finding of its own.
    """
    problem, system = proved.problem, system_vertices(proved)
    findings = [_judge_solver(run), *_judge_calls(run, problem, system, tolerance, progress)]
    if run.supports and system:
        findings.append(_judge_supports(run.supports, system, tolerance))
    if run.feasible and system and not run.failure:
        findings += judge_polygons(run, system, problem.threshold, tolerance)
        if system != proved.solution.vertices:
            findings.append(judge_sharpness(run, proved.solution.vertices, tolerance))
    if run.supports:
        progress("computing the residuals exactly")
        findings += _judge_residuals(run.supports, problem, tolerance)
    return findings


def _judge_solver(run: FloatRun) -> Finding:
    """A failed secondary program is reported here, and any harm from it shows in the vertices."""
    if run.failure:
        return Finding("solver", False, None, run.failure)
    detail = f"{run.solves} linear programs"
    if run.secondary_failures:
        detail += f"; {run.secondary_failures} secondary ones failed, and primary points stood in"
    return Finding("solver", run.feasible is not None, None, detail)


def _judge_calls(
    run: FloatRun, problem: Problem, system: Polygon, tolerance: Fraction, progress: Progress
) -> Iterator[Finding]:
    if run.feasible is not None:
        yield call("feasibility", run.feasible, bool(system), ("infeasible", "feasible"))
    if run.least_slack is not None:
        slack = prove_slack(problem, progress=progress).value
        yield number("least slack", run.least_slack, slack, tolerance)
    if run.interior is not None:
        found = prove_margin(problem)
        margin = found.value if found else None
        yield call("interior condition", run.interior, bool(margin), ("fails", "holds"))
        yield number("interior margin", run.margin, margin, tolerance)


def _judge_supports(supports: Sequence[Support], system: Polygon, tolerance: Fraction) -> Finding:
    """Each direction is scaled to |a| + |b| = 1, which makes its error a distance."""
    errors = []
    for direction, optimum in supports:
        a, b = exactly(direction)
        errors.append((Fraction(optimum.value) - support(system, (a, b))) / (abs(a) + abs(b)))
    low, high = sum(e < -tolerance for e in errors), sum(e > tolerance for e in errors)
    detail = f"{len(errors)} directions: {low} too low, {high} too high"
    return Finding("support values", not (low or high), max(map(abs, errors)), detail)


def _judge_residuals(
    supports: Sequence[Support], problem: Problem, tolerance: Fraction
) -> Iterator[Finding]:
    by_kind = zip(*residuals(finite_system(problem), supports), strict=True)
    for check, sizes in zip(_RESIDUALS, by_kind, strict=True):
        over = sum(size > tolerance for size in sizes)
        yield Finding(check, not over, max(sizes), f"{over} of {len(sizes)} solves are over")
