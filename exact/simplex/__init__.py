"""The simplex engine: the frontier by linear programming, owing nothing to the closed form.

docs/simplex.md has the arguments.
"""

from tailproof._exact.simplex.limits import attain
from tailproof._exact.simplex.optima import interior_margin, least_slack
from tailproof._exact.simplex.region import solve

__all__ = ["attain", "interior_margin", "least_slack", "solve"]
