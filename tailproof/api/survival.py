"""Whether what a certificate or an audit's evidence says stays true when quotes are added.

More quotes leave fewer distributions. So a bound, an arbitrage and an impossibility always stay
true. That a bound is reached may not, and nor may anything that says some distribution exists.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from tailproof._exact.certificate import Json
from tailproof._exact.payoffs.reader import read_constraints, read_quantity, read_row
from tailproof._exact.payoffs.rows import Row
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import CrossSection, as_quoted
from tailproof._verify import checker
from tailproof._verify.audit import claims as audited
from tailproof._verify.audit.facts import Solver
from tailproof._verify.audit.filed import FiledFinding
from tailproof._verify.audit.fitting import fit
from tailproof._verify.audit.judging import judge
from tailproof._verify.golden import claim_changes, reproduce
from tailproof._verify.golden_topics import claims_of

Extent: TypeAlias = Literal["no", "undecided", "as an outer bound", "wholly"]
"""From the worst to the best."""


class Survival(NamedTuple):
    """`details` say what holds instead, each of which has passed the checker."""

    extent: Extent
    details: tuple[str, ...] = ()


WHOLLY = Survival("wholly")


def certificate_survival(document: Json, fuller: CrossSection) -> Survival:
    """`fuller` has the certificate's quotes in their order, and then the others."""
    problem = {key: value for key, value in document["problem"].items() if key != "weights"}
    asked = {**document, "problem": problem | {"quotes": [*map(list, as_quoted(fuller))]}}
    if _only_rules_out(document) or _is_valid(asked):
        return WHOLLY
    if document["version"] != 1:
        constraints = read_constraints(asked["problem"])
        verdicts = {fit(constraints, rows).verdict for rows in _said_to_exist(document)}
        if verdicts & {"impossible", "limit"}:
            return Survival("no", ("no distribution fits them and does what it says is possible",))
        if "undecided" in verdicts:
            return Survival("undecided")
        if all(claim.get("verdict") in ("possible", "impossible") for claim in claims_of(document)):
            return WHOLLY
    fresh = reproduce(asked)
    if fresh is None:
        return Survival("as an outer bound")
    is_same = fresh["claim"] == document["claim"]
    if is_same or (document["version"] == 1 and not claim_changes(document, fresh)):
        return WHOLLY
    first, *rest = checker.confirm(fresh)
    figures = tuple(line for line in rest if " lies in " in line or line.startswith("claim "))
    details = figures or (first,)
    is_denied = document["claim"].get("verdict") == "possible"
    return Survival("no" if is_denied else "as an outer bound", details)


def says_possible(document: Json) -> bool:
    """Whether a certificate rests on a distribution, and not on bounds alone."""
    if document["version"] == 1:
        return bool(document["claim"].get("verdict") == "possible")
    return any(True for _ in _said_to_exist(document))


def _only_rules_out(document: Json) -> bool:
    claims = claims_of(document)
    return all(x["kind"] == "arbitrage" or x.get("verdict") == "impossible" for x in claims)


def _is_valid(document: Json) -> bool:
    try:
        checker.verify(document)
    except checker.CertificateError:
        return False
    return True


def _said_to_exist(document: Json) -> Iterator[list[Row]]:
    """Rows that some distribution must meet, or else a claim of version 2 is no longer true."""
    claims = claims_of(document)
    for claim in claims:
        if claim["kind"] == "scenario" and claim["verdict"] == "possible":
            yield list(map(read_row, claim["rows"]))
        for end in ("lower", "upper") if claim["kind"] == "range" else ():
            if isinstance(claim.get(end), dict) and "bound" not in claim[end]:
                yield [_beyond(claim, end, Fraction(claim[end]["reached"]))]
        is_refuted = claim["kind"] == "report" and claim["verdict"] == "refuted"
        if is_refuted and claim["side"] == claim["figure"] in ("lower", "upper"):
            margin = Fraction(claim["tolerance"]) * (1 if claim["side"] == "upper" else -1)
            yield [_beyond(claims[claim["of"]], claim["side"], Fraction(claim["value"]) + margin)]


def _beyond(claim: Json, end: str, value: Fraction) -> Row:
    quantity = read_quantity(claim["quantity"])
    return Row(quantity, value, None) if end == "upper" else Row(quantity, None, value)


def findings_survival(
    findings: list[FiledFinding], problem: Problem, fuller: CrossSection
) -> Survival:
    """Whether each finding is still refuted, or still not, when judged on the fuller quotes."""
    solver, problem = Solver(), replace(problem, section=fuller)
    flips, extent = [], WHOLLY.extent
    for finding in findings:
        if finding.verdict == "not audited":
            continue
        if _describes_a_quote_set(finding.claim):
            extent = "as an outer bound"
            continue
        verdict = judge(finding.claim, problem, solver).verdict
        if verdict == "not audited" or (verdict == "refuted") != (finding.verdict == "refuted"):
            flips.append((finding, verdict))
        elif (verdict == "conservative") != (finding.verdict == "conservative"):
            extent = "as an outer bound"
    if not flips:
        return Survival(extent)
    details = tuple(f"{x.place} is no longer '{x.verdict}', but '{now}'" for x, now in flips)
    is_denied = any(now != "not audited" for _, now in flips)
    return Survival("no" if is_denied else "undecided", details)


def _describes_a_quote_set(claim: audited.Claim) -> bool:
    """An area, a vertex or a margin is a figure of the quotes used, and not of the market."""
    if isinstance(claim, audited.Quantity):
        return claim.name != "depth"
    if isinstance(claim, audited.Shape):
        return claim.role != "outer"
    return isinstance(claim, audited.Vertex | audited.Interior | audited.Physical)
