"""The protocol for other people's solvers: what they get, what they may say, and who is right.

    with FunctionSolver("desk.crash:solve") as solver:  # or CommandSolver("./solve --json")
        verdict = trial(solver, problem)

A solver is any callable from the problem's JSON data to an answer. The two classes run one in
another process, so that a hang or a hard crash is a verdict too.

docs/ci.md has the protocol. An answer is right when, to within the tolerance in both p and L, it
holds the exact region, and lies in the paper's projection for quotes that are wider on each side by
a thousandth of the tolerance times D F. So an arbitrage too small for a float may be missed, and
the paper's projection passes where the true region is smaller.
"""

from tailproof._verify.solvers.calling import (
    TIMEOUT,
    CommandSolver,
    FunctionSolver,
    Solver,
    SolverError,
)
from tailproof._verify.solvers.judging import TOLERANCE, Verdict, judge, read_tolerance, trial
from tailproof._verify.solvers.messages import problem_data, read_problem, solver_input

__all__ = [
    "TIMEOUT",
    "TOLERANCE",
    "CommandSolver",
    "FunctionSolver",
    "Solver",
    "SolverError",
    "Verdict",
    "judge",
    "problem_data",
    "read_problem",
    "read_tolerance",
    "solver_input",
    "trial",
]
