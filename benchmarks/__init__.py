"""Measurements of tailproof against floating-point and outside exact solvers."""
