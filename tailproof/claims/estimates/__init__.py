"""Rows about the distribution, as quantities in index points."""
