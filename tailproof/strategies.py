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

from tailproof.shadowing import refuse_shadows

refuse_shadows("exact", "verify", "fuzz")
if find_spec("hypothesis") is None:
    from exact.errors import missing_extra

    raise missing_extra("fuzzing", "fuzz")

from fuzz.quote_set import QuoteSet  # noqa: E402
from fuzz.strategies import KINDS, laws, quote_sets  # noqa: E402

__all__ = ["KINDS", "QuoteSet", "laws", "quote_sets"]
