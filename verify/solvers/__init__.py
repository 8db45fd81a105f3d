"""The protocol for other people's solvers: what they get, what they may say, and who is right.

    with FunctionSolver("desk.crash:solve") as solver:  # or CommandSolver("./solve --json")
        verdict = trial(solver, problem)

A solver is any callable from the problem's JSON data to an answer. The two classes run one in
another process, so that a hang or a hard crash is a verdict too. docs/fuzzing.md has the protocol.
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
