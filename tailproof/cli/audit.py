"""`tailproof audit`: judge reported bounds and other people's hedges."""

import argparse
import re
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from tailproof._exact.certificate import certificate_text
from tailproof._exact.errors import InputError, InternalError
from tailproof._exact.numbers import brief
from tailproof._exact.selection import QUOTE_SETS
from tailproof.api.audit import audit_files, find_files, read_given
from tailproof.api.audit_judging import judge_claims
from tailproof.api.audit_results import Audit, evidence_of
from tailproof.api.check import check
from tailproof.claims.claim_set import Given
from tailproof.claims.claims_file import read_claims
from tailproof.claims.rows import OF_THE_PROBLEM, gather, read_row
from tailproof.cli.chain_options import add_chain_options, chain_options
from tailproof.cli.output import NO, UNUSABLE, YES, notice, show, show_json, solve_progress
from tailproof.files import write_atomically
from tailproof.render.audit import json_and_junit
from tailproof.render.audit import text as audit_text
from tailproof.render.output_paths import check_outputs

_CODES = {"passed": YES, "refuted": NO, "not audited": UNUSABLE}
_OUTPUTS = "evidence", "junit", "report", "plot"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        metavar="FILE",
        nargs="*",
        help="claims (JSON or CSV), a crashfrontier export, or a folder; with --claim, the chain",
    )
    parser.add_argument(
        "--claim",
        action="append",
        metavar="'KIND FIELD=VALUE ...'",
        help="a claim with no file, such as 'probability lower=2%% upper=9%%'; may be repeated",
    )
    parser.add_argument(
        "--tolerance",
        metavar="T",
        help="how far a number may be off and agree; 0 is strict "
        "(default: half a unit in its last digit, and at least 1e-9)",
    )
    add = parser.add_argument_group(
        "the problem", "these override a claims file's own"
    ).add_argument
    add("--chain", metavar="FILE", help="the option chain that the claims are about")
    add("--threshold", metavar="K", help="the crash level as a fraction of the forward")
    add("--quotes", choices=QUOTE_SETS, help="the quote set (default: wing)")
    add("--budget", metavar="B", help="a weighted slack, or 'min'; also for a relaxed CSV export")
    add("--support-cap", metavar="C", help="confine the index to C forwards")
    add = parser.add_argument_group("what a file may leave unsaid").add_argument
    add("--direction", metavar="A,B", help="an export's hedge is of A p + B L (default: inferred)")
    add("--p0", metavar="P", help="the floor on p for areas (default: 1e-4)")
    add("--strike-count", metavar="N", type=int, help="the N of a relaxed export's slack weights")
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON value instead of text")
    add("--junit", metavar="OUT.xml", help="write JUnit XML, a test to each claim")
    add("--evidence", metavar="OUT.json", help="write the proofs, for `tailproof check`")
    add("--report", metavar="OUT.html", help="write a self-contained page")
    add("--plot", metavar="OUT", help="draw one audit as .png, .svg or .pdf")
    add_chain_options(parser)


def run(arguments: argparse.Namespace) -> int:
    with solve_progress() as progress:
        settings = {key: getattr(arguments, key) for key in OF_THE_PROBLEM}
        settings |= vars(chain_options(arguments))
        direction = None if arguments.direction is None else arguments.direction.split(",")
        unsaid = direction, arguments.p0, arguments.strike_count
        given = read_given(settings, arguments.tolerance, *unsaid, progress)
        audits = (_from_flags if arguments.claim else _from_files)(arguments, given)
    if arguments.json:
        show_json(json_and_junit.as_json(audits))
    else:
        show(audit_text.text(audits))
    for audit in audits:
        if audit.region is None and (arguments.json or not sys.stdout.isatty()):  # Else it shows.
            notice(f"{audit.name} was not audited: {audit.findings[0].reason}")
    code = _CODES[audit_text.outcome(audits)]
    _save(arguments, audits)
    return code


def _from_files(arguments: argparse.Namespace, given: Given) -> list[Audit]:
    if not arguments.files:
        raise InputError(
            "there is nothing to audit: name a claims file or an export, or use --claim"
        )
    found = find_files(arguments.files, given)
    _check_outputs(arguments, list(map(str, found.inputs)))
    for path, why in found.skipped.items():
        notice(f"{path} is passed over: {why}")
    return list(audit_files(found, given))


def _from_flags(arguments: argparse.Namespace, given: Given) -> list[Audit]:
    chains = [*arguments.files, *filter(None, [arguments.chain])]
    if len(chains) != 1:
        raise InputError("--claim is about one chain: name that file, and no other")
    _check_outputs(arguments, chains)
    given = replace(given, settings={**given.settings, "chain": chains[0]})
    rows = gather(read_row(_cells(x), f"--claim {i}") for i, x in enumerate(arguments.claim, 1))
    return [
        judge_claims(claim_set, given.tolerance)
        for claim_set in read_claims(chains[0], rows, Path(), given)
    ]


def _cells(claim: str) -> dict[str, str]:
    """'area ratio value=61 %' as a row of a claims file. A value runs up to the next field."""
    kind, *parts = re.split(r"(?:^|,?\s+)(\w+)\s*=\s*", claim.strip())
    if not kind or not parts or len(set(parts[::2])) < len(parts[::2]):
        raise InputError(
            f"--claim is {brief(claim)}: give a kind and then each field once, "
            "such as 'probability upper=9%'"
        )
    return {"claim": kind, **dict(zip(parts[::2], parts[1::2], strict=True))}


def _check_outputs(arguments: argparse.Namespace, inputs: Sequence[str]) -> None:
    beside = arguments.chain, arguments.forward_file, arguments.zero_curve
    check_outputs({f"--{flag}": getattr(arguments, flag) for flag in _OUTPUTS}, [*inputs, *beside])


def _save(arguments: argparse.Namespace, audits: Sequence[Audit]) -> None:
    if arguments.junit is not None:
        write_atomically(arguments.junit, json_and_junit.as_junit(audits))
        notice(f"JUnit XML written to {arguments.junit}")
    evidence = None if arguments.evidence is None else _evidence(audits)
    if evidence is not None:
        write_atomically(arguments.evidence, evidence)
        notice(f"evidence written to {arguments.evidence}")
    if arguments.report is not None:
        from tailproof.render.audit.page import audit_page

        write_atomically(arguments.report, audit_page(audits, evidence=evidence))
        notice(f"report written to {arguments.report}")
    if arguments.plot is not None:
        _plot(audits, arguments.plot)


def _evidence(audits: Sequence[Audit]) -> str | None:
    """The text of the evidence, once it has been checked as its reader will check it."""
    if not any(set(audit.counts) - {"not audited"} for audit in audits):
        notice("no evidence is written, since no claim was audited")
        return None
    text = certificate_text(evidence_of(audits))
    if (result := check(text)).rule == "limit":
        raise InputError(
            f"the evidence is too large to check ({result.message}): audit fewer files"
        )
    if not result.valid:
        raise InternalError(f"our own evidence was turned down [{result.rule}]: {result.message}")
    return text


def _plot(audits: Sequence[Audit], path: str) -> None:
    """Of several audits, the first that has a refutation, or else the last: the largest layer."""
    from tailproof.render.audit.figure import audit_figure
    from tailproof.render.plots.style import save_figure

    drawn = [audit for audit in audits if audit.region is not None and audit.region.vertices]
    if not drawn:
        notice("no plot is written, since there is no region to draw")
        return
    chosen = next((audit for audit in drawn if "refuted" in audit.counts), drawn[-1])
    save_figure(audit_figure(chosen), path)
    notice(f"plot of {chosen.name} written to {path}")
