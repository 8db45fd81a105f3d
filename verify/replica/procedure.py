"""The paper's floating-point procedure from end to end, after its computational appendix.

Where the paper is silent, this follows the author's package: the limits on directions, the
widening of the marginal box, and the last clip to the wedge.

Each program is solved from cold, with tolerances of 1e-10. The run finds the marginal box, starts
from eight directions, and takes the end of each optimal face with a secondary program. If that one
fails, the primary point stands in. The polygons are refined until no edge moves by 1e-8, or under a
budget until their areas are within 0.2%, in at most 500 directions, or 160 when relaxed.
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from tailproof._exact.depth import P0
from tailproof._exact.evidence import Progress, quiet
from tailproof._exact.problem import Problem
from tailproof._verify.replica import plane
from tailproof._verify.replica.adaptive import Hull, Stop, reconstruct
from tailproof._verify.replica.plane import Pair, Ring
from tailproof._verify.replica.programs import (
    FloatSystem,
    float_system,
    margin_program,
    slack_program,
)
from tailproof._verify.replica.solver import FEASIBILITY_TOLERANCE, Solver, SolverFailure
from tailproof._verify.replica.support import Frame, Support, SupportPrograms

INTERIOR_CUTOFF = 1e-8
DEGENERATE_WIDTH = 1e-10
AREA_ABSOLUTE, AREA_RELATIVE = 1e-12, 0.002
MOST_DIRECTIONS = {"hard": 500, "relaxed": 160}

_CLIP_SLACK = 1e-10
_P0 = float(P0)


@dataclass(frozen=True)
class FloatRun:
    """What the procedure reports. A field is None, or empty, if the run did not get that far.

    `failure` says how HiGHS failed, when that ended the run. `supports` has every primary solve,
    the four of the marginal box first, and `solves` counts the programs of all kinds.
    """

    mode: Literal["hard", "relaxed"]
    feasible: bool | None = None
    margin: float | None = None
    least_slack: float | None = None
    stop: Stop | None = None
    inner: Ring = ()
    outer: Ring = ()
    area: float | None = None
    outer_area: float | None = None
    area_ratio: float | None = None
    supports: tuple[Support, ...] = ()
    solves: int = 0
    secondary_failures: int = 0
    failure: str | None = None

    @property
    def interior(self) -> bool | None:
        """The run's call on the paper's Assumption (strict quote interior)."""
        return None if self.margin is None else self.margin > INTERIOR_CUTOFF

    @property
    def depth_range(self) -> Pair | None:
        """The least and greatest L / p over the inner vertices with p > 0."""
        depths = [loss / p for p, loss in self.inner if p > 0]
        return (min(depths), max(depths)) if depths else None


def float_frontier(
    problem: Problem, *, time_limit: float | None = None, progress: Progress = quiet
) -> FloatRun:
    """Run the procedure: in relaxed mode if the problem has a budget, and else in hard mode.

    A failure of the solver is recorded in the result. After `time_limit` seconds, this raises
    TimeoutError.
    """
    solver, system = Solver(time_limit), float_system(problem)
    supports = SupportPrograms(solver, system.program(), system.projection, progress)
    run = FloatRun("hard" if problem.budget is None else "relaxed")
    try:
        run = _with_feasibility(run, solver, system, problem)
        if run.feasible and run.mode == "hard":
            run = replace(run, margin=_margin(solver, system, problem))
        if run.feasible:
            run = _with_region(run, supports, float(problem.threshold))
    except SolverFailure as failure:
        run = replace(run, failure=str(failure))
    return replace(
        run,
        supports=tuple(supports.solved),
        solves=solver.solves,
        secondary_failures=supports.secondary_failures,
    )


def _with_feasibility(
    run: FloatRun, solver: Solver, system: FloatSystem, problem: Problem
) -> FloatRun:
    """The call on feasibility, with delta* unless the quotes hold as they are."""
    if problem.budget is None:
        program = system.program()
        try:
            solver.maximise(program, np.zeros(program.width), "the feasibility program")
            return replace(run, feasible=True)
        except SolverFailure as failure:
            if not failure.infeasible:
                raise
    slack = -solver.maximise(*slack_program(system, problem), "the least-slack program").value
    enough = problem.budget is not None and slack <= float(problem.budget) + FEASIBILITY_TOLERANCE
    return replace(run, feasible=enough, least_slack=max(0.0, slack))


def _margin(solver: Solver, system: FloatSystem, problem: Problem) -> float:
    if any(band.bid == band.ask for band in problem.bands):
        return 0.0
    return solver.maximise(*margin_program(system, problem), "the interior-margin program").value


def _with_region(run: FloatRun, supports: SupportPrograms, threshold: float) -> FloatRun:
    frame = supports.marginal_box()
    if min(frame.widths) <= DEGENERATE_WIDTH:
        hull = _degenerate(frame)
    else:
        found = reconstruct(
            partial(supports.query, frame),
            most_directions=MOST_DIRECTIONS[run.mode],
            areas_meet=partial(_areas_meet, frame) if run.mode == "relaxed" else None,
        )
        hull = Hull(_original(frame, found.inner), _original(frame, found.outer), found.stop)
    inner, outer = _clipped(hull.inner, threshold), _clipped(hull.outer, threshold)
    run = replace(run, stop=hull.stop, inner=inner, outer=outer, area=0.0, outer_area=0.0)
    if hull.stop in ("point", "segment"):
        return run
    wedged = plane.cut(plane.box(*frame), (-threshold, 1.0), 0.0)
    area, outer_area, whole = (plane.transformed_area(x, _P0) for x in (inner, outer, wedged))
    ratio = area / whole if whole > 0 else None
    return replace(run, area=area, outer_area=outer_area, area_ratio=ratio)


def _degenerate(frame: Frame) -> Hull:
    """The box, less each side that is too narrow to normalise."""
    p, loss = (
        high if high - low > DEGENERATE_WIDTH else low for low, high in zip(*frame, strict=True)
    )
    ends = plane.convex_hull([frame.low, (p, loss)])
    return Hull(ends, plane.convex_hull(plane.box(*frame)), "segment" if ends[1:] else "point")


def _areas_meet(frame: Frame, inner: Ring, outer: Ring) -> bool:
    least, most = (plane.transformed_area(_original(frame, x), _P0) for x in (inner, outer))
    return most - least <= AREA_ABSOLUTE + AREA_RELATIVE * most


def _original(frame: Frame, ring: Ring) -> Ring:
    return tuple(map(frame.original, ring))


def _clipped(ring: Ring, threshold: float) -> Ring:
    """The part in the wedge 0 <= L <= K p with p <= 1, give or take a little."""
    walls: list[tuple[Pair, float]] = [
        ((-1.0, 0.0), 0.0),
        ((1.0, 0.0), 1.0),
        ((0.0, -1.0), 0.0),
        ((-threshold, 1.0), 0.0),
    ]
    for normal, limit in walls:
        ring = plane.cut(ring, normal, limit + _CLIP_SLACK)
    return tuple(plane.distinct(ring, _CLIP_SLACK))
