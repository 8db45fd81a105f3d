"""The simplex engine: the frontier by linear programming, owing nothing to the closed form.

docs/internals/engines.md has the arguments. Each job has its modules:

    walk/                       the system's region, and the least slack
    region, joint, hull         the true region where states must be excluded, on the banded program
    payoff_solver, conflicts    any payoff; whether a real measure meets rows or attains a point
    optima                      the interior margin, as a cross-check
    paper                       the reference for all of these, row for row
"""

from tailproof._exact.simplex.limits import attain
from tailproof._exact.simplex.optima import interior_margin, least_slack
from tailproof._exact.simplex.region import solve

__all__ = ["attain", "interior_margin", "least_slack", "solve"]
