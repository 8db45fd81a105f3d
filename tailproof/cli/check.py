"""`tailproof check`: verify a certificate, or the evidence that an audit wrote."""

import argparse
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any, get_args

from tailproof._exact.errors import InputError
from tailproof._exact.quotes import QuoteSet
from tailproof._verify import checker
from tailproof.api.check import (
    CheckResult,
    check_document,
    failure,
    held_against,
    is_evidence,
    read_document,
)
from tailproof.cli.chain_options import add_chain_options, chain_options
from tailproof.cli.named_files import guard_files
from tailproof.cli.output import NO, UNUSABLE, YES, heed_caveats, notice, show, show_json
from tailproof.render.check.declared import cut_caveats
from tailproof.render.conversion import conversion_note
from tailproof.render.describe.check_result import describe
from tailproof.render.terminal import caveat_lines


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
        action="append",
        help="is it true of this market? Tests its quotes, its forward and discount, and whether "
        "it survives the quotes left out. Give it twice for two files",
    )
    parser.add_argument(
        "--quotes",
        choices=get_args(QuoteSet),
        help="the quotes that stand for that market (default: all, or otm if those conflict)",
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
    guard_files(arguments)
    options = chain_options(arguments)
    if arguments.against is None:
        _refuse_chain_flags(vars(options) | {"quotes": arguments.quotes})
    content = _content(arguments.file)
    document, result = _checked(Path(arguments.file) if content is None else content)
    if is_evidence(document) and arguments.explain:
        raise InputError("--explain takes one certificate, not an audit's evidence")
    if files := arguments.against:
        chain = files if files[1:] else files[0]
        result = held_against(result, document, chain, options, arguments.quotes)
    heed_caveats(arguments, result.caveats)
    texts, hedges = [], {}
    if result.comparisons:
        from tailproof.render.check.against import against_text

        texts.append(against_text(result.comparisons, " and ".join(files)))
    if arguments.explain and not result.refused:
        from tailproof.cli.check_details import explanation

        hedges["hedges"], text = explanation(document)
        texts.append(text)
    if arguments.report is not None:
        _save_report(arguments, result, content)
    if arguments.json:
        show_json(_as_json(result) | hedges)
    elif not result.refused or result.comparisons:
        _show(result, document, texts)
    if result.refused:
        notice(f"REFUSED [{result.rule}]: {result.message}")
        return UNUSABLE
    return YES if result.valid else NO


def _refuse_chain_flags(given: dict[str, Any]) -> None:
    for name, value in given.items():
        if value is not None:
            flag = "--" + name.replace("_", "-")
            raise InputError(f"{flag} is about your own chain: give that with --against")


def _as_json(result: CheckResult) -> Any:
    """What prints JSON loads the engines, which a plain check has no need of."""
    from tailproof.render.json_values import as_json

    return as_json({**describe(result).data, "caveats": result.caveats})


def _show(result: CheckResult, document: Any, texts: list[str]) -> None:
    description = describe(result)
    conversion = conversion_note(document.get("problem", {})) if result.valid else None
    outer = "VALID: an outer bound. For the European quotes that American ones imply,"
    show(description.headline.replace("VALID:", outer, 1) if conversion else description.headline)
    for line in caveat_lines(cut_caveats(result.caveats)):
        show(line)
    for note in filter(None, [*description.notes, conversion]):
        show(f"  {note}")
    for text in texts:
        show(f"\n{text}")


def _save_report(arguments: argparse.Namespace, result: CheckResult, content: bytes | None) -> None:
    from tailproof.files import write_atomically
    from tailproof.render.check.page import check_page

    against = _as_json(result).get("against")
    page = check_page(result, content or b"", against=against, origin=arguments.origin)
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
