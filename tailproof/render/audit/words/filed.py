"""A finding of some evidence, for a reader who has nothing else."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from tailproof._exact.problem import Problem
from tailproof._exact.rounded_text import shown
from tailproof._verify.audit.claims import (
    Claim,
    Cover,
    Estimate,
    Physical,
    Price,
    Quantity,
    Scenario,
    Shape,
    Unread,
    Vertex,
)
from tailproof._verify.audit.statements import as_proved
from tailproof._verify.audit.verdicts import Judgement, Verdict
from tailproof.plain_text import counted
from tailproof.render.audit.words.names import (
    reported,
    title,
)
from tailproof.render.audit.words.reasons import explain


def given_line(problem: Problem, has_threshold: bool) -> str:
    section = problem.section
    terms = {
        "forward": section.forward,
        "discount": section.discount,
        "threshold": problem.threshold if has_threshold else None,
        "budget": problem.budget,
        "cap": problem.cap,
    }
    stated = (f"{name} {shown(value, 17)}" for name, value in terms.items() if value is not None)
    return f"given {counted(len(section.quotes), 'quote')}, {', '.join(stated)}"


def confirmed_line(claim: Claim, verdict: Verdict, area: Judgement | None) -> str:
    """A finding of version 2. Nothing is proved of one that was not audited, so nothing is said."""
    if verdict == "not audited":
        return "not audited: a claim on which no verdict is given"
    if area is not None:
        return (
            f"{filed_line(claim, verdict, area)} This rests on more than the checker: an area "
            "needs logarithms, so tailproof's own code has judged it again."
        )
    terms = "".join(f", {term}" for term in _terms(as_proved(claim, verdict)))
    return f"{verdict}: {title(claim)}, {reported(claim)}{terms}"


def filed_line(claim: Claim, verdict: str, found: Judgement) -> str:
    """A finding of some evidence, with every term that its verdict depends on."""
    if isinstance(claim, Unread):  # Its reason is free text, and is not repeated.
        return "not audited: a claim that was not understood"
    terms = "".join(f", {term}" for term in _terms(claim))
    line = f"{found.verdict}: {title(claim)}, {reported(claim)}{terms}. {explain(claim, found)}"
    return (
        line if verdict == found.verdict else f"{line} By older rules it was filed as '{verdict}'."
    )


def _terms(claim: Claim) -> Iterator[str]:
    def pair(values: Sequence[Fraction]) -> str:
        return f"({', '.join(shown(value, 17) for value in values)})"

    match claim:
        case Physical():
            yield from (f"gamma {claim.gamma}", *_terms(claim.claim))
        case Price():
            yield f"direction {pair(claim.direction)}, tolerance {shown(claim.figure.tolerance)}"
        case Estimate():
            yield f"tolerance {shown(claim.figure.tolerance)}"
        case Quantity():
            yield f"tolerance {shown(claim.figure.tolerance)}"
            if claim.name in ("area", "benchmark_area", "area_ratio", "gain"):
                yield f"p0 {shown(claim.p0)}"
        case Scenario(p, size) | Vertex((p, size)):
            yield f"tolerances {pair([p.tolerance, size.tolerance])}"
        case Shape():
            for p, loss in claim.points:
                yield f"{pair([p.value, loss.value])} within {pair([p.tolerance, loss.tolerance])}"
        case Cover(hedge, bound, tolerance):
            yield f"target {pair(hedge.target)}"
            yield f"cash and forward {pair([hedge.cash, hedge.forward])}"
            yield from (f"{shown(size, 17)} of quote {index}" for index, size in hedge.positions)
            yield f"tolerance {shown(tolerance)}"
            if bound:
                yield f"stated bound {shown(bound.value, 17)}"
                yield f"the bound's tolerance {shown(bound.tolerance)}"
