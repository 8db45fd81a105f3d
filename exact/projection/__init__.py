"""The projection engine: the finite system's shadow on (p, L), by elimination and by cddlib.

It uses neither the closed form nor our simplex.

docs/internals/engines.md has the method. The evidence comes from the same work:

    hedge       an edge's row, which carries the cash, forward and quotes that it was summed from
    arbitrage   rows that sum to a negative constant, which is just when a polygon is empty
    witness     walk back from a vertex, putting on each state the most that its polygon allows
    anchor      a mixture of solutions, each with the most mass on a state that must carry a limit
    exclusion   the dual, if that most is 0. The states where it pays close, and the sweep reruns
"""

from tailproof._exact.projection.engine import MOST_RELAXED_QUOTES, applies, solve

__all__ = ["MOST_RELAXED_QUOTES", "applies", "solve"]
