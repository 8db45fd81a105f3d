"""Witnesses and hedges are written as edits only where that is shorter."""

from fractions import Fraction

from tailproof._exact.payoffs.claims import Claim
from tailproof._exact.payoffs.constraints import Constraints
from tailproof._exact.payoffs.evidence import PayoffHedge, PayoffWitness
from tailproof._exact.payoffs.writer import write_certificate
from tailproof._exact.quotes import CrossSection


def proof_of(**step):
    claim = Claim({"kind": "region"}, step)
    return write_certificate(Constraints(CrossSection([], 1)), claim)["proof"]


def even(*states):
    return PayoffWitness(tuple((Fraction(x), Fraction(1, len(states))) for x in states))


def test_a_witness_is_an_edit_of_a_near_one_and_is_written_once():
    first, far, near = even(1, 2, 3, 4, 5), even(7, 8), even(1, 2, 3, 4, 6)
    proof = proof_of(witnesses=[first, far, near, first])
    assert proof["steps"] == [{"witnesses": [0, 1, 2, 0]}]
    assert proof["witnesses"][1:] == [
        {"atoms": [["7", "1/2"], ["8", "1/2"]]},
        {"base": 0, "atoms": [["5", "0"], ["6", "1/5"]]},
    ]


def test_a_hedge_is_changes_to_the_last_if_they_are_fewer_than_its_positions():
    held = [(0, 1, 2), (0, 1, 3), (5,)]
    hedges = [PayoffHedge(positions=tuple((i, Fraction(1)) for i in each)) for each in held]
    _, second, third = proof_of(hedges=hedges)["steps"][0]["hedges"]
    assert (second["changes"], third["positions"]) == ([[2, "0"], [3, "1"]], [[5, "1"]])
