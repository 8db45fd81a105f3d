"""Hypothesis strategies for option quotes, to test your own code with. They need the fuzz extra.

Each of the `KINDS` is hard in one way:

- `known-law`: up to 8 quotes around the prices of a rational distribution.
- `market`: up to 32 quotes at listed strikes, from a skewed distribution, rounded out to ticks.
- `coarse-lattice`: prices with no distribution behind them, so ties and arbitrage are common.
- `atom-at-threshold`, `atom-near-threshold`: mass on the threshold, or 1e-6 from it.
- `strike-at-threshold`, `threshold-outside`: the threshold on a strike, or beyond them all.
- `locked`, `repeated`, `zero-bids`: a bid equal to its ask, a contract quoted twice, a bid of 0.
- `calls-with-puts`, `collinear-asks`: both types at one strike, or three asks in a line.
- `far-tails`: mass at 0 and at 10 to 2,000 times the forward, and a strike far out.
- `forced-atom`: a true region that is strictly smaller than the paper's projection.
- `escaping-mean`: a solution of the paper's linear program, and no distribution.
- `barely-feasible`, `barely-infeasible`: a trade within 1e-6 to 1e-40 of being an arbitrage.
- `huge-denominators`: denominators with prime factors of up to 27 digits.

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
