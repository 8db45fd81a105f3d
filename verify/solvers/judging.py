"""Hold a solver's answer against the exact one. No float takes part in the comparison."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from tailproof._exact.certificate import Json
from tailproof._exact.engines import paper_projection
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ONE, ZERO, Point
from tailproof._exact.numbers import Number, decimal, interval, rational, written
from tailproof._exact.polygon import Polygon, Range, dot, sides, support
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection
from tailproof._verify.certified import prove_region
from tailproof._verify.solvers.calling import Solver, SolverError
from tailproof._verify.solvers.messages import Answer, read_answer, solver_input

TOLERANCE = Fraction(1, 10**6)

_QUOTE_SHARE = Fraction(1, 1000)
"""How far a solver's rounding may widen each normalised quote, as a share of the tolerance."""

_AXES = (ONE, ZERO), (ZERO, ONE), (-ONE, ZERO), (ZERO, -ONE)


@dataclass(frozen=True)
class Verdict:
    """How a solver did on one problem. One that is skipped has neither passed nor failed."""

    outcome: Literal["right", "skipped", "wrong", "malformed", "crash", "time-out"]
    message: str = ""

    @property
    def failed(self) -> bool:
        return self.outcome not in ("right", "skipped")


def read_tolerance(tolerance: Number) -> Fraction:
    exact = rational(tolerance, "tolerance")
    if not 0 <= exact < 1:
        raise InputError(f"tolerance is {written(exact)}: give 0 or more and below 1, such as 1e-6")
    return exact


def trial(solver: Solver, problem: Problem, *, tolerance: Fraction = TOLERANCE) -> Verdict:
    """Run the solver on the problem, and judge whatever comes of it."""
    return put_to(solver, solver_input(problem), lambda x: judge(problem, x, tolerance=tolerance))


def put_to(solver: Solver, question: Json, judged: Callable[[object], Verdict]) -> Verdict:
    try:
        reply = solver(question)
    except SolverError as error:
        return Verdict(error.outcome, str(error))
    except (Exception, SystemExit) as error:  # Only a solver in this process can raise these.
        return Verdict("crash", f"{type(error).__name__}: {error}")
    return judged(reply)


def judge(problem: Problem, reply: object, *, tolerance: Fraction = TOLERANCE) -> Verdict:
    """Right if the answer holds the exact region and reaches no further than rounding explains.

    Both are meant to within the tolerance, in p and in L. Rounding explains the paper's projection
    for quotes that are wider by a thousandth of the tolerance: the region can jump as a quote moves
    by less than a float resolves. With a tolerance of 0, only the exact region is right.
    """
    try:
        answer = read_answer(reply)
    except InputError as error:
        return Verdict("malformed", str(error))
    if answer is None:
        return Verdict("skipped", "the solver does not support this problem")
    exact = prove_region(problem).solution.vertices
    fault = next(_faults(answer, exact, exact, tolerance), None)
    if fault and tolerance:
        wider = replace(problem, section=widened(problem.section, tolerance))
        outer = paper_projection(wider, prove_region(wider).solution.vertices)
        fault = next(_faults(answer, exact, outer, tolerance), None)
    return Verdict("wrong", fault) if fault else Verdict("right")


def farthest(points: Polygon, polygon: Polygon) -> tuple[Fraction, Point]:
    """The point farthest outside the polygon, after its distance in the larger of p and L.

    The polygon grown by a square has sides that face as its own do, or along an axis.
    """
    normals = [*_AXES, *(normal for normal, _ in sides(polygon))]
    limits = [(n, support(polygon, n), abs(n[0]) + abs(n[1])) for n in normals]
    return max(((dot(n, x) - limit) / size, x) for x in points for n, limit, size in limits)


def _faults(answer: Answer, exact: Polygon, outer: Polygon, tolerance: Fraction) -> Iterator[str]:
    if answer.vertices == ():
        if exact:
            yield f"it finds an arbitrage, but the quotes allow {_point(exact[0])}"
        return
    if not outer:
        yield "it gives a region, but the quotes hold an arbitrage"
        return
    for axis, name, ends in (0, "p", answer.probability_range), (1, "L", answer.loss_range):
        if ends and not between(ends, _range(exact, axis), _range(outer, axis), tolerance):
            truth = interval(*_range(exact or outer, axis), 9)
            yield f"it puts {name} in {interval(*ends, 9)}, but the exact range is {truth}"
    if answer.vertices:
        if exact and (gap := farthest(exact, answer.vertices))[0] > tolerance:
            yield f"too narrow: it misses the vertex {_point(gap[1])} by {decimal(gap[0], 3)}"
        if farthest(answer.vertices, outer)[0] > tolerance:
            distance, point = farthest(answer.vertices, exact or outer)
            yield f"too wide: its {_point(point)} is outside the region by {decimal(distance, 3)}"


def _range(polygon: Polygon, axis: int) -> Range:
    """An empty polygon gets a range that every other holds."""
    values = [vertex[axis] for vertex in polygon]
    return min(values, default=ONE), max(values, default=ZERO)


def between(ends: Range, inner: Range, outer: Range, tolerance: Fraction) -> bool:
    low, high = ends
    return (
        outer[0] - tolerance <= low <= min(inner[0], outer[1]) + tolerance
        and max(inner[1], outer[0]) - tolerance <= high <= outer[1] + tolerance
    )


def _point(point: Point) -> str:
    return f"(p, L) = ({decimal(point[0], 9)}, {decimal(point[1], 9)})"


def widened(section: CrossSection, tolerance: Fraction) -> CrossSection:
    """The quotes as wide as a solver's rounding may make them."""
    step = tolerance * _QUOTE_SHARE * section.forward * section.discount
    quotes = [(kind, k, max(bid - step, ZERO), ask + step) for kind, k, bid, ask in section.quotes]
    return CrossSection(quotes, section.forward, section.discount, weights=section.weights)
