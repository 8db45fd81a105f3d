"""The simplex method on the put curve itself, in integers, and the walk round the boundary.

It solves the program of `banded`, and uses its shape: a basis is a chain of levers.

A node's slack is a convex piecewise linear function of its price, whose slope is its *load*. There
are as many pins as knots, or one fewer while the budget binds. The one motion that is then free is
added to each pivot, in the amount that leaves the slack unchanged. While slack is to spare, a price
passes bids and asks without stopping.

The objective (a, b) turns once round. A basis stays best until a reduced cost changes sign, and
that variable enters. Mass at K counts as a crash when a > 0, and as just above K when a < 0. Under
a budget a vertex takes about two pivots. The general solver's guard against cycles ends each stall.
"""

from tailproof._exact.simplex.walk.boundary import Walk

__all__ = ["Walk"]
