"""`tailproof export`: one support program of the paper's system, for an outside exact solver."""

import argparse
import sys
from pathlib import Path

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ONE, ZERO, Point
from tailproof._exact.export import FORMATS, export, objective_scale
from tailproof._exact.numbers import rational, written
from tailproof._exact.problem import Problem
from tailproof.chains.assumptions import assumptions
from tailproof.cli.output import YES, notice
from tailproof.cli.problem_options import add_problem_options, pose_from
from tailproof.files import write_atomically
from tailproof.plain_text import plain
from tailproof.render.terminal import assumed_text, caveat_lines


def configure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the objective: maximise A p + B L (with neither flag, p)")
    group.add_argument("--digital", metavar="A", help="the weight of p, the crash probability")
    group.add_argument("--put", metavar="B", help="the weight of L, the expected loss")
    add_problem_options(parser, engine=False)
    group = parser.add_argument_group("output")
    group.add_argument("--output", metavar="OUT", help="write here (default: standard output)")
    group.add_argument(
        "--format", choices=FORMATS, help="default: OUT's suffix, or lp on standard output"
    )


def run(arguments: argparse.Namespace) -> int:
    out = None if arguments.output == "-" else arguments.output
    file_format, direction = _format(out, arguments.format), _direction(arguments)
    asked = pose_from(arguments)
    text = export(asked.problem, file_format, direction=direction)
    if out is None:
        sys.stdout.write(text)
    else:
        write_atomically(out, text)
        notice(f"system written to {out}")
    _explain_optimum(asked.problem, direction, file_format)
    assumed = assumed_text(assumptions(asked.loaded, asked.quote_set, asked.problem))
    for lines in (*caveat_lines(asked.problem.section.caveats), assumed):
        print(plain(lines), file=sys.stderr)  # Standard output is the solver's.
    return YES


def _format(out: str | None, flag: str | None) -> str:
    if out is None:
        return flag or "lp"
    suffix = Path(out).suffix.lower().removeprefix(".")
    if suffix in FORMATS and flag not in (None, suffix):
        raise InputError(f"--format {flag} disagrees with the name {out}: change one of them")
    if suffix not in FORMATS and flag is None:
        endings = ", ".join(f".{name}" for name in FORMATS)
        raise InputError(f"--output {out} names no format: end it in {endings}, or give --format")
    return flag or suffix


def _direction(arguments: argparse.Namespace) -> Point:
    digital, put = arguments.digital, arguments.put
    if digital is None and put is None:
        return ONE, ZERO
    return (
        ZERO if digital is None else rational(digital, "--digital"),
        ZERO if put is None else rational(put, "--put"),
    )


def _explain_optimum(problem: Problem, direction: Point, file_format: str) -> None:
    """Say where the solver's answer will not be the number that `tailproof bound` gives."""
    a, b = map(written, direction)
    if (scale := objective_scale(direction, file_format)) != 1:
        notice(f"the objective is {scale} times ({a}) p + ({b}) L: divide the optimum by {scale}")
    if problem.cap is not None and all(band.strike <= problem.threshold for band in problem.bands):
        notice(
            "no strike lies above the threshold, so the capped system reaches p = 1, "
            "which no measure under the cap comes near"
        )
