"""The simplex method on the put curve itself, in integers, and the walk round the boundary.

It solves the program of `banded`, and uses its shape: a basis is a chain of levers.
"""

from tailproof._exact.simplex.walk.boundary import Walk

__all__ = ["Walk"]
