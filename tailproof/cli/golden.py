"""`tailproof golden`: check a folder of certificates, record one, or update those that fail."""

import argparse
import textwrap
from collections import Counter
from pathlib import Path
from typing import Any

from tailproof._exact.certificate import Json
from tailproof._exact.errors import InputError
from tailproof._exact.numbers import written
from tailproof._exact.quotes import Caveat
from tailproof._verify import checker
from tailproof._verify.golden import claim_changes, problem_changes
from tailproof.api.check import check_document, declared_caveats, is_evidence, read_document
from tailproof.api.golden import Outcome, corpus, judge, rule_to_break, store
from tailproof.api.golden_files import golden_files, skipped_note
from tailproof.cli.output import NO, UNUSABLE, YES, heed_caveats, show, show_json
from tailproof.cli.problem_options import add_problem_options, solve_from
from tailproof.render.json_values import as_json
from tailproof.render.terminal import caveat_lines


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", metavar="PATH", nargs="*", type=Path, help="by default tailproof's own corpus")
    add("--update", action="store_true", help="rewrite the files that fail, and show what changes")
    add(
        "--record",
        metavar="FILE",
        dest="file",
        help="add a certificate, or a chain's frontier, to the folder PATH or as PATH.json",
    )
    add("--json", action="store_true", help="print one JSON value instead of text")
    add_problem_options(parser, file=False)


def run(arguments: argparse.Namespace) -> int:
    if (arguments.update or arguments.file) and not arguments.paths:
        raise InputError("name the folder of golden files to write to")
    if arguments.file is None:
        _refuse_problem_flags(arguments)
        found = golden_files(arguments.paths or [corpus()])
        outcomes = [judge(path, engine=arguments.engine) for path in found.files]
        skipped = found.skipped
    else:
        outcomes, skipped = [_recording(arguments)], []
    caveats = [_caveats(outcome) for outcome in outcomes]
    distinct = list(dict.fromkeys(caveat for each in caveats for caveat in each))
    heed_caveats(arguments, distinct)
    rows = [
        {**_settle(outcome, arguments.update), "caveats": each}
        for outcome, each in zip(outcomes, caveats, strict=True)
    ]
    counts = Counter(row["verdict"] for row in rows)
    if arguments.json:
        passed = not counts["failed"] + counts["unreadable"]
        hidden = list(map(str, skipped))
        show_json(
            as_json({"passed": passed, "files": rows, "skipped": hidden, "caveats": distinct})
        )
    else:
        _show(rows, counts, skipped)
    return NO if counts["failed"] else UNUSABLE if counts["unreadable"] else YES


def _refuse_problem_flags(arguments: argparse.Namespace) -> None:
    bare = argparse.ArgumentParser()
    add_problem_options(bare, engine=False, file=False)
    for key, default in vars(bare.parse_args([])).items():
        if getattr(arguments, key) != default:
            flag = f"--{key.replace('_', '-')}"
            raise InputError(
                f"{flag} goes with --record CHAIN: a certificate holds its own problem"
            )


def _caveats(outcome: Outcome) -> tuple[Caveat, ...]:
    if outcome.fresh is not None:
        return declared_caveats(outcome.fresh)
    if outcome.verdict == "ok" and not rule_to_break(outcome.path):
        return declared_caveats(_read(outcome.path))
    return ()


def _row(path: Path, verdict: str, detail: str, engines: tuple[str, ...] = ()) -> Json:
    return {"path": str(path), "verdict": verdict, "detail": detail, "confirmed_by": list(engines)}


def _settle(outcome: Outcome, update: bool) -> Json:
    path, fresh = outcome.path, outcome.fresh
    if fresh is None:
        return _row(path, outcome.verdict, outcome.detail)
    if not path.exists():
        return _row(path, "recorded", "", store(path, fresh))
    if not update:
        return _row(path, "failed", f"{outcome.detail}\nif that is intended, run with --update")
    return _row(path, "updated", outcome.detail, store(path, fresh))


def _recording(arguments: argparse.Namespace) -> Outcome:
    """What --record would change. Nothing is written yet."""
    if len(arguments.paths) > 1:
        raise InputError("--record writes to one place: name one folder, or one .json file")
    [path] = arguments.paths
    document, name = _from_certificate(arguments) or _from_chain(arguments)
    if path.suffix.lower() != ".json":
        path /= f"{name}.json"
    if not path.exists():
        return Outcome(path, "failed", fresh=document)
    outcome = judge(path)
    if outcome.verdict == "unreadable" or is_evidence(stored := _read(path)):
        raise InputError(f"{path} exists and is no certificate: remove it, or name another file")
    changes = [*problem_changes(stored, document), *claim_changes(stored, document)]
    detail = "\n".join(changes) or outcome.detail
    return Outcome(path, "failed", detail, document) if detail else outcome


def _read(path: Path) -> Any:
    return read_document(path)


def _from_certificate(arguments: argparse.Namespace) -> tuple[Json, str] | None:
    """The certificate to record, unless a threshold says that the file is a chain."""
    if arguments.threshold is not None:
        return None
    try:
        document = _read(Path(arguments.file))
    except checker.Refused as error:
        remedy = f"If {arguments.file} is a chain, give --threshold"
        raise InputError(f"{error.args[1]}. {remedy}") from None
    _refuse_problem_flags(arguments)
    result = check_document(document)
    if not result.valid or is_evidence(document):
        cause = "it is an audit's evidence: copy it in" if result.valid else result.message
        raise InputError(f"{arguments.file} is not a valid certificate: {cause}")
    return document, Path(arguments.file).stem


def _from_chain(arguments: argparse.Namespace) -> tuple[Json, str]:
    asked, region = solve_from(arguments)
    loaded, problem = asked.loaded, asked.problem
    terms = {"K": problem.threshold, "budget": problem.budget, "cap": problem.cap}
    words = ["chain" if arguments.file == "-" else Path(arguments.file).stem]
    words += [str(word) for word in (loaded.date, loaded.expiry, asked.quote_set) if word]
    words += [f"{key}{written(value)}" for key, value in terms.items() if value is not None]
    return region.certificate, "-".join(words).replace("/", "_")[:200]


def _show(rows: list[Json], counts: Counter[str], skipped: list[Path]) -> None:
    for row in rows:
        if row["verdict"] != "ok" or row["caveats"]:
            engines = row["confirmed_by"] and f" (confirmed by {', '.join(row['confirmed_by'])})"
            show(f"{row['verdict'].upper()} {row['path']}{engines or ''}")
            for lines in filter(None, [row["detail"], *caveat_lines(row["caveats"])]):
                show(textwrap.indent(lines, "  "))
    for path in skipped:
        show(f"SKIPPED {skipped_note(path)}")
    show(", ".join(f"{count} {verdict}" for verdict, count in counts.items()))
