"""Hypothesis strategies for option quotes, to test your own code with. They need the fuzz extra.

>>> from hypothesis import given, settings
>>> import tailproof
>>> @settings(max_examples=20, deadline=None, database=None)
... @given(quote_sets("barely-infeasible", "escaping-mean"))
... def test_no_measure_fits(example):
...     assert tailproof.frontier(example.section, example.threshold).status == "arbitrage"
>>> test_no_measure_fits()
"""

from importlib.util import find_spec

if find_spec("hypothesis") is None:
    from tailproof._exact.errors import missing_extra

    raise missing_extra("fuzzing", "fuzz")

from tailproof._fuzz.quote_set import QuoteSet
from tailproof._fuzz.strategies import KINDS, laws, payoffs_for, quote_sets

__all__ = ["KINDS", "QuoteSet", "laws", "payoffs_for", "quote_sets"]
