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
from tailproof.api.audit import audit_files, find_files, noting_unused, read_given, with_reading
from tailproof.api.audit_judging import judge_sets
from tailproof.api.audit_results import Audit, evidence_of
from tailproof.api.check import check
from tailproof.claims.claim_set import Given
from tailproof.claims.claims_file import read_claims
from tailproof.claims.rows import gather, read_row
from tailproof.claims.vocabulary import OF_THE_PROBLEM
from tailproof.cli.chain_options import add_chain_options, chain_options
from tailproof.cli.output import (
    NO,
    UNUSABLE,
    YES,
    heed_caveats,
    notice,
    show,
    show_json,
    solve_progress,
)
from tailproof.files import write_atomically
from tailproof.render.audit import json_and_junit, summary
from tailproof.render.audit import text as audit_text
from tailproof.render.output_paths import check_outputs

_CODES = {"passed": YES, "refuted": NO, "not audited": UNUSABLE}
_OUTPUTS = "evidence", "junit", "report", "plot"

KINDS_HELP = """\
kinds of claim. Each takes value= for a point estimate, or lower= and upper= for bounds:
  probability   a fraction, % or bp, of ending at or below level= (index points) or the
                threshold; or move=-10% from the base; event=above for a rise
  loss, depth   below the threshold, as a fraction of the forward; or unit=points
  quantile      share=5%; in index points, or as a signed return from the base
  tail_mean     share=5%; the mean of the lowest share, in the same units; tail=upper
  var, es       confidence=95%; a loss from the base, in % or with unit=points
  price         type=put strike=4500, or payoff='put(4400) - 50 below(4000)'; points today
  variance      of the return on the forward, to expiry; annualised: svix, svix_squared
  distribution  a row to each level=, with cdf=, density= or both
about the crash frontier, in fractions:
  scenario, vertex               probability=, and loss= or depth=
  inner, outer, polygon          a point to a row
  portfolio, halfplane           digital= and put= name the payoff
  hedge, dual                    the same, with positions or multipliers
  area, area_ratio, benchmark_area, gain, interior_margin, least_slack
  feasible, interior             value=yes or value=no
A table may use its own names, such as 'P(drop >= 10%)', 'VaR 95%' or '4500 put', or be a fitted
distribution with the columns price, cdf and pdf."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = KINDS_HELP
    parser.add_argument(
        "files",
        metavar="FILE",
        nargs="*",
        help="claims or a fitted CDF (CSV, xlsx or JSON), a crashfrontier export or profile, or a "
        "folder; with --claim, the chain",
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
    add("--chain", metavar="FILE", action="append", help="the option chain; twice for two files")
    add("--threshold", metavar="K", help="the crash level as a fraction of the forward")
    add("--level", metavar="POINTS", help="the crash level in index points, instead")
    add(
        "--quotes", choices=QUOTE_SETS, help="default: wing for a crash frontier's bounds, else otm"
    )
    add("--gamma", metavar="G", help="the bounds are physical, under power utility: 1 or 2")
    add("--budget", metavar="B", help="a weighted slack, or 'min'; also for a relaxed CSV export")
    add("--support-cap", metavar="C", help="confine the index to C forwards")
    add = parser.add_argument_group("what a file may leave unsaid").add_argument
    add(
        "--base",
        metavar="B",
        help="what moves and losses are measured from: spot, forward or a level, in simple "
        "returns; log-spot or log-forward, in log returns",
    )
    add("--together", action="store_true", help="the scenarios and all labels are one model's")
    add("--headings", metavar="LIST", help="the claims' own headings: Kennzahl=claim,Owner=note")
    add("--claims-sheet", metavar="NAME", help="the sheet of a workbook that holds the claims")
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
        settings = {key: getattr(arguments, key) for key in (*OF_THE_PROBLEM, "level")}
        settings["chain"] = _one_or_all(arguments.chain)
        settings |= vars(chain_options(arguments))
        direction = None if arguments.direction is None else arguments.direction.split(",")
        unsaid = direction, arguments.p0, arguments.strike_count
        given = read_given(settings, arguments.tolerance, *unsaid, progress)
        reading = arguments.together, _headings(arguments.headings), arguments.claims_sheet
        given = with_reading(given, arguments.base, *reading)
        audits = (_from_flags if arguments.claim else _from_files)(arguments, given)
    audits = noting_unused(audits, given)
    heed_caveats(arguments, summary.caveats(audits))
    if arguments.json:
        show_json(json_and_junit.as_json(audits))
    else:
        show(audit_text.text(audits))
    for audit in audits:
        if audit.section is None and (arguments.json or not sys.stdout.isatty()):  # Else it shows.
            notice(f"{audit.name} was not audited: {audit.findings[0].reason}")
    code = _CODES[summary.outcome(audits)]
    _save(arguments, audits)
    return code


def _one_or_all(files: list[str] | None) -> str | list[str] | None:
    return files[0] if files and len(files) == 1 else files


def _headings(text: str | None) -> dict[str, str]:
    pairs = [part.rpartition("=") for part in text.split(",")] if text else []
    if not all(old and new for old, _, new in pairs):
        raise InputError(f"--headings is {brief(text)}: give pairs, such as Wert=value,Owner=note")
    return {old: new.strip() for old, _, new in pairs}


def _from_files(arguments: argparse.Namespace, given: Given) -> list[Audit]:
    if not arguments.files:
        raise InputError(
            "there is nothing to audit: name a claims file or an export, or use --claim"
        )
    found = find_files(arguments.files, given)
    _check_outputs(arguments, list(map(str, found.inputs)))
    if arguments.report is not None:
        arguments.origin = arguments.origin.with_files(found.inputs)
    for path, why in found.skipped.items():
        notice(f"{path} is passed over: {why}")
    return list(audit_files(found, given))


def _from_flags(arguments: argparse.Namespace, given: Given) -> list[Audit]:
    if bool(arguments.files) == bool(arguments.chain) or len(arguments.files) > 1:
        raise InputError(
            "--claim is about one chain: name that file, and no other. For calls and puts in two "
            "files, give --chain twice"
        )
    chains = arguments.files or arguments.chain
    _check_outputs(arguments, chains)
    given = replace(given, settings={**given.settings, "chain": _one_or_all(chains)})
    rows = gather(read_row(_cells(x), f"--claim {i}") for i, x in enumerate(arguments.claim, 1))
    return list(judge_sets(read_claims(chains[0], rows, Path(), given), given.tolerance))


def _cells(claim: str) -> dict[str, str]:
    """'area ratio value=61 %' as a row of a claims file. A value runs up to the next field."""
    kind, *parts = re.split(r"(?:^|,?\s+)(\w+)\s*=\s*", claim.strip())
    if not kind or not parts or len(set(parts[::2])) < len(parts[::2]):
        raise InputError(
            f"--claim is {brief(claim)}: give a kind and then each field once, "
            "such as 'probability upper=9%'"
        )
    values = (value.strip("'\"") for value in parts[1::2])
    return {"claim": kind, **dict(zip(parts[::2], values, strict=True))}


def _check_outputs(arguments: argparse.Namespace, inputs: Sequence[str]) -> None:
    beside = *(arguments.chain or ()), arguments.forward_file, arguments.zero_curve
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

        write_atomically(
            arguments.report, audit_page(audits, evidence=evidence, origin=arguments.origin)
        )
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
    drawn = list(filter(summary.is_drawable, audits))
    if not drawn:
        notice("no plot is written, since there is nothing to draw")
        return
    chosen = next((audit for audit in drawn if "refuted" in audit.counts), drawn[-1])
    chosen.plot(path)
    notice(f"plot of {chosen.name} written to {path}")
