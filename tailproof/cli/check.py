"""`tailproof check`: verify a certificate, or the evidence that an audit wrote."""

import argparse
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._verify import checker
from tailproof.api.check import CheckResult, check_document, failure, is_evidence, read_document
from tailproof.cli.chain_options import add_chain_options
from tailproof.cli.output import NO, UNUSABLE, YES, notice, show, show_json


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="CERTIFICATE", nargs="?", help="a JSON file, or - for standard input"
    )
    parser.add_argument(
        "--export-checker",
        metavar="FOLDER",
        help="instead, write out the one-file checker, its specification and the schemas",
    )
    parser.add_argument("--explain", action="store_true", help="show each hedge cell by cell")
    parser.add_argument(
        "--against",
        metavar="CHAIN",
        help="confirm that the certificate's quotes are in this file, and list those it leaves out",
    )
    parser.add_argument("--report", metavar="OUT.html", help="write a self-contained page")
    parser.add_argument("--json", action="store_true", help="print one JSON value instead of text")
    add_chain_options(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.export_checker is not None:
        from tailproof.cli.export_checker import export_checker

        return export_checker(arguments)
    if arguments.file is None:
        raise InputError("name a certificate to check, or give --export-checker FOLDER")
    if arguments.report is not None:
        from tailproof.render.output_paths import check_outputs

        inputs = arguments.file, arguments.against, arguments.forward_file, arguments.zero_curve
        check_outputs({"--report": arguments.report}, inputs)
    content = _content(arguments.file)
    document, result = _checked(Path(arguments.file) if content is None else content)
    if is_evidence(document) and (arguments.explain or arguments.against is not None):
        raise InputError("--explain and --against take one certificate, not an audit's evidence")
    details: list[tuple[str, Any, str]] = []
    if result.valid and arguments.against is not None:
        from tailproof.cli.check_details import against

        agrees, data, text = against(document, arguments)
        details.append(("against", data, text))
        if not agrees:
            reason = f"the proof holds, but not of the market in {arguments.against}"
            result = CheckResult(False, reason, "against")
    if arguments.explain and not result.refused:
        from tailproof.cli.check_details import explanation

        details.append(("hedges", *explanation(document)))
    if arguments.report is not None:
        _save_report(arguments, result, content, {key: data for key, data, _ in details})
    if arguments.json:
        show_json({**vars(result), **{key: data for key, data, _ in details}})
    elif not result.refused:
        verdict = "VALID" if result.valid else f"INVALID [{result.rule}]"
        show(f"{verdict}: {result.message}".replace("\n", "\n  "))
        for _, _, text in details:
            show(f"\n{text}")
    if result.refused:
        notice(f"REFUSED [{result.rule}]: {result.message}")
        return UNUSABLE
    return YES if result.valid else NO


def _save_report(
    arguments: argparse.Namespace,
    result: CheckResult,
    content: bytes | None,
    details: dict[str, Any],
) -> None:
    from tailproof.files import write_atomically
    from tailproof.render.check.page import check_page

    page = check_page(
        result, content or b"", against=details.get("against"), origin=arguments.origin
    )
    write_atomically(arguments.report, page)
    notice(f"report written to {arguments.report}")


def _content(file: str) -> bytes | None:
    """The bytes, read once so that a report carries just what was checked. None if unreadable."""
    if file == "-":
        return sys.stdin.buffer.read(checker.MAX_BYTES + 1)
    with suppress(OSError, ValueError), Path(file).open("rb") as opened:
        return opened.read(checker.MAX_BYTES + 1)
    return None


def _checked(source: bytes | Path) -> tuple[Any, CheckResult]:
    try:
        document = read_document(source)
    except checker.CertificateError as error:
        return None, failure(error)
    return document, check_document(document)
