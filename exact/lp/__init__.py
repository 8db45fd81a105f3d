"""Linear programs in exact rationals. Nothing here knows about options.

>>> program = Program()
>>> x, y = program.add_column(0, None), program.add_column(0, 1)
>>> row = program.add_row({x: 2, y: 3}, None, 4)
>>> best = Simplex(program).maximise({x: 1, y: 2})
>>> best.value, best.point, best.duals
(Fraction(5, 2), (Fraction(1, 2), Fraction(1, 1)), {0: Fraction(1, 2)})
"""

from tailproof._exact.lp.program import (
    Basis,
    Duals,
    Infeasible,
    Linear,
    Optimal,
    Program,
    Unbounded,
)
from tailproof._exact.lp.solver import Simplex
from tailproof._exact.lp.suggest import suggest_basis

__all__ = [
    "Basis",
    "Duals",
    "Infeasible",
    "Linear",
    "Optimal",
    "Program",
    "Simplex",
    "Unbounded",
    "suggest_basis",
]
