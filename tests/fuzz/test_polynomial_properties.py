"""A planted fault for each property of the enclosures, to show that it bites."""

from dataclasses import replace
from fractions import Fraction as F

from tailproof._fuzz import polynomial_properties
from tailproof._fuzz.properties import PROPERTIES
from tests.fuzz.examples import TWO_PUTS, subject


def test_a_hedge_that_is_a_hair_short_is_caught(monkeypatch):
    honest = polynomial_properties.prove_enclosure

    def poorer(*arguments):
        proved = honest(*arguments)
        [hedge] = proved.upper.hedges
        short = replace(hedge, cash=hedge.cash - F(1, 10**4))
        return proved._replace(upper=replace(proved.upper, hedges=[short]))

    monkeypatch.setattr(polynomial_properties, "prove_enclosure", poorer)
    assert "falls short" in PROPERTIES["polynomial-signs"].fault(subject(TWO_PUTS), 0)


def test_a_frontier_at_the_other_gamma_is_caught(monkeypatch):
    honest = polynomial_properties.prove_physical
    monkeypatch.setattr(
        polynomial_properties,
        "prove_physical",
        lambda constraints, threshold, gamma: honest(constraints, threshold, 3 - gamma),
    )
    assert "not reached" in PROPERTIES["physical-sharpness"].fault(subject(TWO_PUTS), 0)
