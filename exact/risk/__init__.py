"""Quantiles, tail means and the band of the CDF: their ranges, with evidence of version 2.

`ranges.solve_ranges` is the way in. docs/internals/mathematics.md has the arguments.
"""
