"""The closed-form engine: the frontier from the lower convex hull of the asks, with no LP.

docs/internals/mathematics.md has the arguments.
"""

from tailproof._exact.envelope.margin import interior_margin
from tailproof._exact.envelope.proof import applies, solve, system_vertices

__all__ = ["applies", "interior_margin", "solve", "system_vertices"]
