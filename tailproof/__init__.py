"""Exact crash frontiers from option quotes, with certificates that a small checker verifies."""

__version__ = "0.1.0"
