"""Golden certificates: is each proof still valid, and is each claim still what the engines find?

Only claims are compared. A claim has many valid proofs, and an engine is free to find another.
"""

from dataclasses import replace
from difflib import unified_diff
from fractions import Fraction

from tailproof._exact.certificate import Json, certificate_text
from tailproof._exact.errors import InternalError
from tailproof._exact.payoffs.reader import read_constraints
from tailproof._exact.problem import Problem
from tailproof._verify import checker
from tailproof._verify.certified import (
    prove_bound,
    prove_margin,
    prove_region,
    prove_scenario,
    prove_slack,
)
from tailproof._verify.golden_topics import claims_of, meanings, topic_of
from tailproof._verify.solvers import read_problem

_A_HAIR = Fraction(1, 10**30)


def problem_of(document: Json) -> Problem:
    """The problem of a certificate that the checker can read, whether or not its proof holds."""
    checker.Reader().certificate(document)
    return read_problem(document["problem"])


def reproduce(document: Json, *, engine: str = "auto") -> Json | None:
    """Today's checked answer to the certificate's question. Of its claim only that is read.

    None for claims of version 2 that no question gives. In that version each question has its own
    engine, and to name "cdd" or "all" is to ask for a second opinion as well.
    """
    if document["version"] != 1:
        checker.Reader().certificate(document)
        if (topic := topic_of(document)) is None:
            return None
        fresh = topic.reproduce(read_constraints(document["problem"]), claims_of(document))
        if engine in ("cdd", "all"):
            confirm(fresh)
        return fresh
    problem, claim = problem_of(document), document["claim"]
    kind = claim["kind"]
    if kind == "slack":
        return prove_slack(problem).certificate
    if kind == "margin" and (margin := prove_margin(problem)):
        return margin.certificate
    proved = prove_region(problem, engine=engine)
    if kind == "scenario":
        point = Fraction(claim["probability"]), Fraction(claim["loss"])
        return prove_scenario(proved, point).certificate
    if kind == "bound" and proved.solution.vertices:
        return prove_bound(proved, (Fraction(claim["digital"]), Fraction(claim["put"]))).certificate
    return proved.certificate


def confirm(document: Json) -> tuple[str, ...]:
    """Have every engine that applies find the answer behind a valid certificate. Names them."""
    if document["version"] != 1:
        topic, constraints = topic_of(document), read_constraints(document["problem"])
        return topic.confirm(constraints, claims_of(document)) if topic else ()
    problem, claim = problem_of(document), document["claim"]
    if claim["kind"] == "margin":
        from tailproof._exact.simplex import interior_margin

        found = interior_margin(problem)
        if not found or found[0] != Fraction(claim["value"]):
            raise InternalError("the engines envelope and simplex give different interior margins")
        return "envelope", "simplex"
    if claim["kind"] != "slack":
        return prove_region(problem, engine="all").engines
    least = Fraction(claim["value"])
    enough = prove_region(replace(problem, budget=least), engine="all")
    less = prove_region(replace(problem, budget=least * (1 - _A_HAIR)), engine="all")
    if not enough.solution.vertices or (least and less.solution.vertices):
        raise InternalError("the regions at and just under the least slack contradict it")
    return enough.engines


def claim_changes(stored: Json, fresh: Json) -> list[str]:
    """A diff of the two claims, a vertex to a line. Empty when they say the same."""
    if stored["version"] != fresh["version"]:
        return _diff({"claim": stored["claim"]}, {"claim": fresh["claim"]})
    if stored["version"] != 1:
        before, after = (x[0] if len(x) == 1 else {"claims": x} for x in meanings(stored, fresh))
        return _diff({"claim": before}, {"claim": after})
    return _diff({"claim": _meaning(stored)}, {"claim": _meaning(fresh)})


def problem_changes(stored: Json, fresh: Json) -> list[str]:
    """A diff of the two problems, a quote to a line."""
    return _diff({"problem": stored["problem"]}, {"problem": fresh["problem"]})


def _diff(stored: Json, fresh: Json) -> list[str]:
    before, after = (certificate_text(part).splitlines() for part in (stored, fresh))
    return list(unified_diff(before, after, "stored", "now", lineterm="", n=1))


def _meaning(document: Json) -> Json:
    """The claim with each number in lowest terms, and without an arbitrage's arbitrary size."""
    claim = checker.Reader().crash_terms(document["claim"])
    claim.pop("profit", None)
    if "vertices" in claim:
        claim["vertices"] = [[str(p), str(loss)] for p, loss in claim["vertices"]]
    return {key: str(x) if isinstance(x, Fraction) else x for key, x in sorted(claim.items())}
