"""The simplex method on the put curve itself, in integers, and the walk round the boundary.

It solves the program of `banded`, and uses its shape: a basis is a chain of levers.

A node's slack is a convex piecewise linear function of its price, whose slope is its *load*. There
are as many pins as knots, or one fewer while the budget binds. A pivot then has two runs of knots
to move, and the one pays for the other. While slack is to spare, a price passes bids and asks
without stopping.

The objective (a, b) turns once round. A basis stays best until a reduced cost changes sign, and
that variable enters. Mass at K counts as a crash when a > 0, and as just above K when a < 0. Under
a budget two vertices take about three pivots. The general solver's guard against cycles ends each
stall.

    grid, start, curve          the problem in integers, a first basis, and a basis with its curve
    basis_algebra, duals        how a curve can move, and the forces that hold it
    pricing, ratio, exchange    which variable enters, which leaves, and the pivot
    pivoting, boundary          the climb to one maximum, and the turn round the frontier
    hedges, witnesses           the evidence, redone only where the curve has changed
    payoff_walk, payoff_sweep   the same climb and turn for any payoffs
"""

from tailproof._exact.simplex.walk.boundary import Walk

__all__ = ["Walk"]
