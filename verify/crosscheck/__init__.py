"""Exact audits of the floating-point methods in `tailproof._verify.replica`.

`judging` holds a run of the paper's procedure against the checked region, `residuals` measures
each of its solves, and `grid` does the same for the price grids. A float stands here for its
exact binary value, which is what the solver held.

An error agrees if it is at most the tolerance, and no tolerance excuses a wrong yes or no. Support
values are compared with each direction scaled to |a| + |b| = 1. A grid and the exact region share
a budget, the larger of their least slacks plus 1e-10, and are compared in 64 directions. Each grid
is tried under caps of 2 and 3, with the threshold inserted as a node and centred in a cell.
"""
