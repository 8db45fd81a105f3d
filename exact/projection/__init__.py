"""The projection engine: the finite system's shadow on (p, L), by elimination and by cddlib.

It uses neither the closed form nor our simplex. docs/finite-system.md has the arguments.
"""

from tailproof._exact.projection.engine import MOST_RELAXED_QUOTES, applies, solve

__all__ = ["MOST_RELAXED_QUOTES", "applies", "solve"]
