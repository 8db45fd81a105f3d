"""The three engines by name, and the paper's own projection from what they find."""

from importlib import import_module
from typing import Literal, TypeAlias

from tailproof._exact import envelope
from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ONE, Progress, Solution
from tailproof._exact.numbers import brief
from tailproof._exact.polygon import Polygon, hull
from tailproof._exact.problem import Problem

Engine: TypeAlias = Literal["auto", "envelope", "simplex", "cdd", "all"]

ENGINES = ("auto", "envelope", "simplex", "cdd", "all")
_MODULES = {
    "envelope": "tailproof._exact.envelope",
    "simplex": "tailproof._exact.simplex",
    "cdd": "tailproof._exact.projection",
}


def chosen(problem: Problem, engine: str) -> tuple[str, ...]:
    """The engines that a name stands for. 'all' is each one that is installed and applies."""
    if engine not in ENGINES:
        raise InputError(f"engine is {brief(engine)}: choose from {', '.join(ENGINES)}")
    closed_form = ("envelope",) if envelope.applies(problem) else ()
    if engine == "auto":
        return closed_form or ("simplex",)
    if engine == "all":
        cdd = cdd_installed() and import_module(_MODULES["cdd"]).applies(problem)
        return *closed_form, "simplex", *(("cdd",) if cdd else ())
    return (engine,)


def cdd_installed() -> bool:
    try:
        import_module("cdd.gmp")
    except ImportError:
        return False
    return True


def solve(problem: Problem, engine: str, progress: Progress) -> Solution:
    """One engine's answer, not yet checked. An engine is imported only when it is asked for."""
    solution: Solution = import_module(_MODULES[engine]).solve(problem, progress=progress)
    return solution


def paper_projection(problem: Problem, system: Polygon) -> Polygon:
    """The projection of the paper's rows as they are written, given the engines' system region.

    The two differ in one case. The paper's cap is the row m_J <= cap z_J. When no strike lies
    above K, that row lets the atom a_K carry mean as if it sat at the cap and not at K. Nothing
    then holds a_K below z_J, so each loss that is possible at all is paired with p = 1 too. No
    measure on [0, cap] comes near that, and the engines leave it out.
    """
    if problem.cap is None or any(band.strike > problem.threshold for band in problem.bands):
        return system
    return hull([*system, *((ONE, loss) for _, loss in system)])
