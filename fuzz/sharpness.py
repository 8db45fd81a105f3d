"""Properties of one answer: it is sound, it is sharp, and every second opinion shares it."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import Any

from tailproof._exact import depth, engines
from tailproof._exact.polygon import sides
from tailproof._fuzz import naive, oracle
from tailproof._fuzz.subject import CLAIMS, Subject, require
from tailproof._verify.certified import prove_margin, prove_region, prove_scenario

_SMALL = [Fraction(1, 10**digits) for digits in (1, 3, 6, 12, 40)]


def certified(subject: Subject, _: Random) -> None:
    """An engine answers, and the checker accepts its proof."""
    claimed = naive.read_pairs(subject.proved.certificate["claim"]["vertices"])
    require(claimed == subject.vertices, "the certificate is about other vertices")


def soundness(subject: Subject, _: Random) -> None:
    """The (p, L) of the law that the quotes were made from is in the region."""
    if (law := subject.example.law) is not None:
        fault = naive.misfit(subject.market, naive.Limit(law))
        require(not fault, f"the example's own law does not fit: {fault}")
        point = naive.crash_point(subject.market.threshold, law)
        require(naive.inside(subject.vertices, point), f"the law's {_shown(point)} is left out")


def sharpness(subject: Subject, chance: Random) -> None:
    """A real measure that fits is within epsilon of each vertex. Under a budget, a limit is."""
    market, proof = subject.market, subject.proved.certificate["proof"]
    epsilon = chance.choice(_SMALL) if market.budget is None else naive.NIL
    for vertex, witness in zip(subject.vertices, proof["witnesses"], strict=True):
        law = naive.read_limit(witness)
        if epsilon:
            anchor = naive.read_limit(proof["anchor"]).atoms
            law = naive.Limit(naive.made_real(market, law, anchor, epsilon))
        fault = naive.misfit(market, law)
        require(not fault, f"the measure near {_shown(vertex)} does not fit: {fault}")
        p, loss = naive.crash_point(market.threshold, law.atoms)
        gap = max(abs(p - vertex[0]), abs(loss - vertex[1]))
        require(gap <= epsilon, f"the measure for {_shown(vertex)} is {gap} away")


def refutation(subject: Subject, chance: Random) -> None:
    """Just outside each edge, a hedge costs less than its target would be worth."""
    vertices = subject.vertices
    for index, (normal, start) in enumerate(sides(vertices) if vertices else ()):
        end = vertices[(index + 1) % len(vertices)] if index < len(vertices) else start
        step = chance.choice(_SMALL) / max(map(abs, normal))
        p, loss = ((a + b) / 2 + step * n for a, b, n in zip(start, end, normal, strict=True))
        answer = prove_scenario(subject.proved, (p, loss))
        require(answer.verdict == "impossible", f"{_shown((p, loss))} is called {answer.verdict}")
        [hedge] = answer.certificate["proof"]["hedges"]
        digital, put = map(Fraction, hedge["target"])
        gain = digital * p + put * loss - _cost(subject.market, hedge)
        require(gain > 0, f"the hedge against {_shown((p, loss))} gains nothing")


def agreement(subject: Subject, _: Random) -> None:
    """Every engine that applies gives the same vertices, each with a proof that is accepted."""
    for engine in engines.chosen(subject.problem, "all"):
        if engine not in subject.proved.engines:
            vertices = prove_region(subject.problem, engine=engine).solution.vertices
            require(vertices == subject.vertices, f"the {engine} engine gives other vertices")


def true_claims(subject: Subject, chance: Random) -> None:
    """A textbook simplex confirms the region, and a bound, a scenario, eta* or delta*."""
    for claim in ("region", chance.choice(CLAIMS[1:])):
        certificate = subject.certificate(claim, chance)
        require(oracle.holds(certificate), f"this claim is false: {certificate['claim']}")


def wedge(subject: Subject, _: Random) -> None:
    """The region lies in its benchmark, and that in the wedge 0 <= L <= K p <= K."""
    level = subject.market.threshold
    benchmark = depth.benchmark(subject.vertices, level)
    for p, loss in (*subject.vertices, *benchmark):
        require(0 <= loss <= level * p <= level, f"{_shown((p, loss))} is outside the wedge")
        require(naive.inside(benchmark, (p, loss)), f"{_shown((p, loss))} is outside the benchmark")


def interior(subject: Subject, _: Random) -> None:
    """The true region lies in the system's, and is all of it when eta* is above 0."""
    if subject.problem.budget is None:
        system = prove_region(replace(subject.problem, budget=naive.NIL)).solution.vertices
        require(all(naive.inside(system, x) for x in subject.vertices), "the system is smaller")
        margin = prove_margin(subject.problem)
        require(bool(margin) == bool(system), "eta* and the system disagree on feasibility")
        if margin and margin.value:
            require(system == subject.vertices, f"eta* is {margin.value}, yet the regions differ")


def domination(subject: Subject, _: Random) -> None:
    """sympy finds no state, cell by cell, where a hedge falls short and mass may lie."""
    from tailproof._fuzz import symbolic

    market, proof = subject.market, subject.proved.certificate["proof"]
    excluded: list[Any] = []
    for index, hedge in enumerate(proof["exclusions"] + proof["hedges"]):
        losing = symbolic.losing_states(market, hedge)
        for states in excluded:
            losing -= states
        require(losing.is_empty, f"portfolio {index} falls short on {losing}")
        if index < len(proof["exclusions"]):
            require(_cost(market, hedge) <= 0, f"exclusion {index} is not free")
            excluded.append(symbolic.gaining_states(market, hedge))


def integration(subject: Subject, chance: Random) -> None:
    """sympy's integral of the transformed area is the closed form, and lies in its enclosure."""
    from tailproof._fuzz import symbolic

    p0 = chance.choice([depth.P0, Fraction(1, 20)])
    benchmark = depth.benchmark(subject.vertices, subject.market.threshold)
    for polygon in subject.vertices, benchmark:
        area = depth.area(polygon, p0)
        low, high = area.enclosure(30)
        require(high - low <= high / 10**29, "the area's enclosure is too wide")
        for form in symbolic.area(polygon, p0), area.expression():
            require(symbolic.within(form, low, high), f"the area is not {area.interval(12)}")


def _cost(market: naive.Market, hedge: Mapping[str, Any]) -> Fraction:
    total, leverage = Fraction(hedge["cash"]) + Fraction(hedge["forward"]), naive.NIL
    for index, text in hedge["positions"]:
        quantity, option = Fraction(text), market.options[index]
        total += max(quantity * option.bid, quantity * option.ask)
        leverage = max(leverage, abs(quantity) / market.weights[index])
    return total + (market.budget or 0) * leverage


def _shown(point: naive.Pair) -> str:
    return f"(p, L) = ({point[0]}, {point[1]})"
