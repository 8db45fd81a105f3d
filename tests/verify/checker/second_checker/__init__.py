"""A naive second checker, written from docs/certificate-format.md alone."""

from . import claims, version1
from .shape import Broken, entry, integer, keyed, listed, need, parse

VERDICTS = ["exact", "agrees", "possible", "conservative", "refuted", "not audited"]
GRADES = {"refuted": 2, "conservative": 1}


def broken_rule(text):
    """A rule that this certificate or evidence breaks, or None if it is valid."""
    try:
        top = parse(text)
        if type(top) is dict and top.get("format") == "tailproof-evidence":
            verify_evidence(top)
        else:
            verify_certificate(top)
    except Broken as broken:
        return broken.args[0]
    return None


def verify_certificate(top):
    """The claims that a finding may name."""
    need(type(top) is dict and top.get("format") == "tailproof-certificate")
    need(type(top.get("version")) is int and top["version"] in (1, 2), "version")
    keyed(top, "format version problem claim proof")
    if top["version"] == 2:
        return claims.verify(top)
    version1.verify(*version1.read(top))
    return []


def grade(claim):
    if claim["kind"] != "scenario":
        return GRADES.get(claim["verdict"], 0)
    said, proved = claim.get("reported", "possible"), claim["verdict"]
    return 0 if (said == "possible") == (proved == "possible") else GRADES["refuted"]


def named_claims(top, proved, finding):
    rule = "evidence.missing"
    for certificate, index in [listed(pair, 2) for pair in listed(finding["proved"])]:
        claim = entry(entry(proved, certificate, rule), index, rule)
        need(claim["kind"] in ("report", "polygon", "scenario"), rule)
        need(finding["problem"] is not None, rule)
        problem = entry(top["problems"], finding["problem"], rule)
        need(type(problem) is dict, rule)
        written = top["certificates"][certificate]["problem"]
        need(all(problem.get(k) == written[k] for k in ("forward", "discount", "quotes")), rule)
        yield claim


def verify_evidence(top):
    need(type(top.get("version")) is int and top["version"] == 2, "version")
    keyed(top, "format version problems findings certificates")
    listed(top["problems"])
    proved = list(map(verify_certificate, listed(top["certificates"])))
    for finding in listed(top["findings"]):
        verdict = keyed(finding, "verdict proved problem source claim point", "labels")["verdict"]
        need(verdict in VERDICTS)
        if finding["problem"] is not None:
            integer(finding["problem"])
        if named := list(named_claims(top, proved, finding)):
            need(verdict != "not audited", "evidence.verdict")
            need(GRADES.get(verdict, 0) == max(map(grade, named)), "evidence.verdict")
            reported = [claim["verdict"] for claim in named if claim["kind"] == "report"]
            need(verdict != "exact" or set(reported) <= {"exact"}, "evidence.verdict")
    audited = [finding for finding in top["findings"] if finding["verdict"] != "not audited"]
    need(proved and audited, "evidence.empty")
