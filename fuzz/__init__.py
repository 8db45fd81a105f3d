"""Hypothesis strategies, the properties that answers must have, and campaigns that test them.

`naive`, `oracle` and `symbolic` are second opinions, and import nothing of the engines or checker.
"""
