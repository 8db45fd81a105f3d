"""Linear programs in exact rationals. Nothing here knows about options.

Each result has its proof: `Optimal` a point and its duals, `Infeasible` Farkas's multipliers, and
`Unbounded` a point and a ray. Each solve starts from the last one's basis, and a cold start uses no
float. A second objective, `then`, is maximised over the first one's best face. It needs no extra
row, since the variables whose reduced cost is not 0 are frozen.

The variable that gains most enters. While pivots gain nothing their bases are remembered, and if
one comes back, Bland's rule takes over until the next gain. That rule cannot cycle, and a gain
never leads back to an earlier basis, so the method ends.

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
