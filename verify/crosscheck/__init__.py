"""Exact audits of the floating-point methods in `tailproof._verify.replica`.

`judging` holds a run of the paper's procedure against the checked region, `residuals` measures
each of its solves, and `grid` does the same for the price grids. A float stands here for its
exact binary value, which is what the solver held.
"""
