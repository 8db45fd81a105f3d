"""What both versions of evidence hold: findings, and facts in certificates of version 1."""

from fractions import Fraction
from typing import Any, NamedTuple, get_args

from tailproof._exact.certificate import Json
from tailproof._exact.evidence import Point
from tailproof._exact.polygon import Polygon
from tailproof._exact.problem import Problem
from tailproof._verify.audit.claims import Claim
from tailproof._verify.audit.codec import listed, read_claim, read_point, read_problem
from tailproof._verify.audit.facts import Facts
from tailproof._verify.audit.verdicts import Verdict
from tailproof._verify.checker import Refused, Rejected, quoted

FINDING_KEYS = "source problem claim verdict point"


class FiledFinding(NamedTuple):
    """A finding as it stands in the file. `at` is the index of its problem."""

    place: str
    at: int | None
    claim: Claim
    verdict: Verdict
    point: Point | None


def read_findings(document: Json, problems: list[Problem]) -> list[FiledFinding]:
    found = []
    for index, finding in enumerate(listed(document["findings"], "findings")):
        place, at, verdict = f"findings[{index}]", finding["problem"], finding["verdict"]
        if at is not None and (type(at) is not int or not 0 <= at < len(problems)):
            raise Refused("format", f"{place} names a problem that is absent")
        if not isinstance(finding["source"], str):
            raise Refused("format", f"the source of {place} must be a string")
        if verdict not in get_args(Verdict):
            raise Refused("format", f"{place} has {quoted(verdict)} for a verdict")
        claim = read_claim(finding["claim"], None if at is None else problems[at])
        point = None if finding["point"] is None else read_point(finding["point"])
        found.append(FiledFinding(place, at, claim, verdict, point))
    return found


class Filed(Facts):
    """Facts from certificates that the checker has accepted. Each is found by its own problem."""

    def __init__(self, documents: list[Any]) -> None:
        self._documents = {i: x for i, x in enumerate(documents) if x["version"] == 1}
        self._places: dict[tuple[str, Point | None], list[tuple[Problem, int]]] = {}
        for index, document in self._documents.items():
            claim = document["claim"]
            kind = "region" if claim["kind"] == "arbitrage" else claim["kind"]
            point = (
                read_point([claim["probability"], claim["loss"]]) if "verdict" in claim else None
            )
            filed = read_problem(document["problem"]), index
            self._places.setdefault((kind, point), []).append(filed)
        self.unused = set(range(len(documents)))

    def vertices(self, problem: Problem) -> Polygon:
        return tuple(map(read_point, self.certificate(problem, "region")["claim"]["vertices"]))

    def standing(self, problem: Problem, point: Point) -> str:
        return str(self.certificate(problem, "scenario", point)["claim"]["verdict"])

    def optimum(self, problem: Problem, kind: str) -> Fraction:
        return Fraction(self.certificate(problem, kind)["claim"]["value"])

    def certificate(self, problem: Problem, kind: str, point: Point | None = None) -> Json:
        weighted = problem.budget is not None or kind == "slack"
        for filed, index in self._places.get((kind, point), ()):
            if _terms(filed, weighted) == _terms(problem, weighted):
                self.unused.discard(index)
                return dict(self._documents[index])
        raise Rejected("evidence.missing", f"a finding needs a {kind} certificate of its problem")


def _terms(problem: Problem, weighted: bool) -> object:
    section = problem.section
    market = section.forward, section.discount, section.quotes, weighted and section.weights
    return problem.threshold, problem.budget, problem.cap, market
