"""The paper's floating-point methods, rebuilt on HiGHS so that they can be audited and timed.

Nothing here is trusted: `tailproof._verify.crosscheck` judges what it returns.
"""
