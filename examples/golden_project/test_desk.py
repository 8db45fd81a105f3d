"""Another team's tests: their own golden files, and their own solver over tailproof's corpus."""

import pytest
from desk import solve


@pytest.mark.tailproof_golden("golden")
def test_our_certificates(tailproof_case):
    tailproof_case.verify()


def test_our_solver_on_the_corpus(tailproof_case):
    tailproof_case.verify_solver(solve, tolerance=1e-6)
