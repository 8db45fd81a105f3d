"""`tailproof crosscheck`: run the paper's floating-point methods, and audit them exactly."""

import argparse
import re
from collections.abc import Sequence
from fractions import Fraction

from tailproof._exact.certificate import Json, pairs
from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, decimal, rational, written
from tailproof._verify.audit.words import small
from tailproof._verify.crosscheck.findings import TOLERANCE, Finding, read_tolerance
from tailproof._verify.crosscheck.grid import GridResult, judge_grids
from tailproof._verify.crosscheck.judging import judge_run
from tailproof._verify.replica.grid import CAPS, SIZES, grids
from tailproof._verify.replica.procedure import FloatRun, float_frontier
from tailproof.api.region import Region, proof_of
from tailproof.cli import parts
from tailproof.cli.output import NO, YES, show, show_json, solve_progress
from tailproof.cli.problem_options import (
    add_output_options,
    add_problem_options,
    pose_from,
    save_certificate,
    solve_from,
)
from tailproof.plain_text import counted, figure
from tailproof.render.json_values import exact_or_null
from tailproof.render.terminal import table
from tailproof.render.wording import larger_system_note

_FEWEST_NODES, _MOST_NODES = 3, 10_001
_LONGEST_LIMIT = Fraction(10**9)
_STOPS = {
    "point": "The float run found a single point.",
    "segment": "The float run found a segment.",
    "edges": "The float run met the paper's edge criterion.",
    "area": "The float run stopped on the paper's area rule, which lets it leave out corners worth "
    "up to 0.2% of the area.",
    "stalled": "The float run stalled: an edge still had a gap, but no new point was found.",
    "direction limit": "The float run used up its directions before it met a stopping rule.",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add_problem_options(parser)
    group = parser.add_argument_group("the cross-check")
    group.add_argument(
        "--tolerance",
        metavar="T",
        default=TOLERANCE,
        help="the largest absolute error that still agrees (default: 1e-8)",
    )
    group.add_argument("--time-limit", metavar="SECONDS", help="give up on HiGHS after so long")
    group.add_argument("--grid", action="store_true", help="run the price-grid benchmark instead")
    group.add_argument(
        "--grid-nodes", metavar="N,N", help="the sizes of the grids (default: 51,101,201,401)"
    )
    group.add_argument(
        "--grid-tolerance",
        metavar="T",
        help="fail a grid that falls short by more than this (default: only measure it)",
    )
    add_output_options(parser)


def run(arguments: argparse.Namespace) -> int:
    _refuse_conflicts(arguments)
    tolerance, seconds = read_tolerance(arguments.tolerance), _read_seconds(arguments.time_limit)
    try:
        agrees = (_check_grids if arguments.grid else _check_run)(arguments, tolerance, seconds)
    except TimeoutError as stop:
        raise InputError(
            f"{stop}, so nothing is proved: raise --time-limit, or use fewer quotes"
        ) from None
    return YES if agrees else NO


def _refuse_conflicts(arguments: argparse.Namespace) -> None:
    for flag in ("--budget", "--certificate", "--grid-nodes", "--grid-tolerance"):
        if getattr(arguments, flag[2:].replace("-", "_")) is None:
            continue
        if flag.startswith("--grid") and not arguments.grid:
            raise InputError(f"{flag} is for the price-grid benchmark: add --grid")
        if arguments.grid and not flag.startswith("--grid"):
            raise InputError(f"each grid has its own budget and region: leave out {flag}")


def _read_seconds(text: str | None) -> float | None:
    if text is None:
        return None
    seconds = rational(text, "time limit")
    if seconds <= 0:
        raise InputError(f"time limit is {written(seconds)}: give seconds above 0, such as 60")
    return float(min(seconds, _LONGEST_LIMIT))


def _read_sizes(text: str | None) -> Sequence[int]:
    if text is None:
        return SIZES
    words = [word.strip() for word in text.split(",")]
    sizes = {int(word) if re.fullmatch(r"[0-9]{1,9}", word) else 0 for word in words}
    if min(sizes) < _FEWEST_NODES or max(sizes) > _MOST_NODES:
        raise InputError(
            f"--grid-nodes is {brief(text)}: give whole numbers from {_FEWEST_NODES} to "
            f"{_MOST_NODES}, such as 51,101"
        )
    return sorted(sizes)


def _check_run(arguments: argparse.Namespace, tolerance: Fraction, seconds: float | None) -> bool:
    asked, region = solve_from(arguments)
    with solve_progress() as progress:
        floats = float_frontier(asked.problem, time_limit=seconds, progress=progress)
        findings = judge_run(floats, proof_of(region), tolerance=tolerance, progress=progress)
    agrees = all(finding.agrees for finding in findings)
    save_certificate(arguments, region.certificate)
    if arguments.json:
        verdict = {"agrees": agrees, "tolerance": str(tolerance)}
        data = _run_json(floats, region, findings)
        show_json({**verdict, **data, "assumed": parts.assumed_json(asked)})
    else:
        _show_run(floats, region, findings, tolerance)
        parts.show_assumptions(asked)
    return agrees


def _show_run(floats: FloatRun, region: Region, findings: list[Finding], limit: Fraction) -> None:
    wrong = [finding for finding in findings if not finding.agrees]
    subject, within = f"the paper's float procedure, in {floats.mode} mode,", small(limit)
    if wrong:
        share = f"{len(wrong)} of {counted(len(findings), 'check')}"
        show(f"DISAGREES: {subject} fails {share} at {within}.")
    else:
        show(f"AGREES: {subject} is within {within} of the checked answer.")
    notes = [floats.stop and _STOPS[floats.stop], larger_system_note(region)]
    if not region.system_vertices:
        notes.append(
            "The quotes are inconsistent, so there is no region to compare. `tailproof frontier` "
            "shows the arbitrage, and a large enough --budget gives a relaxed region."
        )
    for note in filter(None, notes):
        parts.paragraph(note)
    rows = [
        (f.check, "agrees" if f.agrees else "WRONG", _size(f.error), f.detail) for f in findings
    ]
    show("\n" + table([("check", "verdict", "error", ""), *rows]))
    for finding in wrong:
        if finding.points:
            show(f"\nAt fault under '{finding.check}'")
            at_fault = [tuple(figure(x, 10) for x in point) for point in finding.points]
            parts.show_rows(at_fault, header=("p", "L"))


def _run_json(floats: FloatRun, region: Region, findings: list[Finding]) -> Json:
    reported = "mode", "feasible", "margin", "interior", "least_slack", "stop", "inner", "outer"
    measured = "depth_range", "area", "outer_area", "area_ratio", "solves", "failure"
    return {
        "findings": [
            {**vars(f), "error": _error_json(f.error), "points": pairs(f.points)} for f in findings
        ],
        "float": {name: getattr(floats, name) for name in reported + measured},
        "exact": {
            "status": region.status,
            "vertices": pairs(region.vertices),
            "system_vertices": pairs(region.system_vertices),
        },
    }


def _check_grids(arguments: argparse.Namespace, tolerance: Fraction, seconds: float | None) -> bool:
    sizes, given = _read_sizes(arguments.grid_nodes), arguments.grid_tolerance
    shortfall = None if given is None else read_tolerance(given, "grid tolerance")
    asked = pose_from(arguments)
    chosen = grids(sizes, CAPS if asked.problem.cap is None else [asked.problem.cap])
    with solve_progress() as progress:
        results = judge_grids(
            asked.problem, chosen, engine=arguments.engine, time_limit=seconds, progress=progress
        )
    judged = [(result, result.agrees(tolerance, shortfall)) for result in results]
    agrees = all(verdict for _, verdict in judged)
    if arguments.json:
        limits = {"tolerance": str(tolerance), "grid_tolerance": exact_or_null(shortfall)}
        data = {"agrees": agrees, **limits, "grids": [_grid_json(*pair) for pair in judged]}
        show_json({**data, "assumed": parts.assumed_json(asked)})
    else:
        _show_grids(judged, tolerance, shortfall)
        parts.show_assumptions(asked)
    return agrees


def _show_grids(
    judged: list[tuple[GridResult, bool]], tolerance: Fraction, shortfall: Fraction | None
) -> None:
    wrong = sum(not verdict for _, verdict in judged)
    rule = f"overshoot the checked region by at most {small(tolerance)}"
    if shortfall is not None:
        rule += f", and be within {small(shortfall)} of it"
    headline = f"{'DISAGREES' if wrong else 'AGREES'}: {len(judged) - wrong} of {len(judged)}"
    parts.paragraph(f"{headline} price grids pass. Each must {rule}.")
    if shortfall is None:
        show("How far a grid falls short is measured below, and judged only with --grid-tolerance.")
    rows = [["nodes", "cap", "K", "budget", "median error", "max error", "overshoot", "verdict"]]
    for result, verdict in judged:
        size, cap, placement = result.grid
        cells = map(_size, [result.budget, *_errors(result).values()])
        word = "agrees" if verdict else ": ".join(filter(None, ["WRONG", result.failure]))
        rows.append([str(size), written(cap), placement, *cells, word])
    show("\n" + table(rows))


def _grid_json(result: GridResult, agrees: bool) -> Json:
    return {
        "nodes": result.grid.size,
        "cap": str(result.grid.cap),
        "placement": result.grid.placement,
        "budget": exact_or_null(result.budget),
        **{name: _error_json(error) for name, error in _errors(result).items()},
        "agrees": agrees,
        "failure": result.failure,
    }


def _errors(result: GridResult) -> dict[str, Fraction | None]:
    names = "median_error", "max_error", "overshoot"
    return {name: None if result.failure else getattr(result, name) for name in names}


def _size(error: Fraction | None) -> str:
    return "-" if error is None else small(Fraction(decimal(error, 3, "up")))


def _error_json(error: Fraction | None) -> str | None:
    return None if error is None else decimal(error, 6, "up")
