"""`tailproof study`: the paper's empirical design on a panel, or a recheck of a stored study."""

import argparse
from collections import Counter
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from tailproof._exact.certificate import Json
from tailproof._exact.errors import InputError
from tailproof.cli import study_flags
from tailproof.cli.chain_options import add_chain_options, chain_options
from tailproof.cli.output import (
    NO,
    OUR_FAULT,
    YES,
    heed_caveats,
    notice,
    show,
    show_json,
    solve_progress,
)
from tailproof.files import write_atomically
from tailproof.plain_text import counted
from tailproof.render.json_values import as_floats
from tailproof.render.output_paths import check_outputs
from tailproof.render.study import tables
from tailproof.render.terminal import caveat_lines, short_table, table, wrapped
from tailproof.study.recheck import recheck
from tailproof.study.running import Run
from tailproof.study.sampling import NO_EXPIRY
from tailproof.study.store import MANIFEST, TABLES, Store, make_folder
from tailproof.study.table_files import Format

if TYPE_CHECKING:
    from tailproof._verify.replica.grid import Grid
    from tailproof.study.price_grids import GridRow

_WITH_CHECK = {
    "check",
    "grid",
    "grid_nodes",
    "report",
    "jobs",
    "json",
    "origin",
    "run",
    "strict",
    "subcommand",
}
_ON_RECORD = (
    "Which files were read, and which of their cross sections were left out, is the study's own "
    "record: no certificate proves it."
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="*", help="option chains, in any order")
    parser.add_argument(
        "--check",
        metavar="FOLDER",
        help="instead, check a stored study: every certificate, and every figure against them",
    )
    add = parser.add_argument_group("output").add_argument
    add(
        "--output",
        metavar="FOLDER",
        help="where results go, and a rerun finds them (default: study)",
    )
    add("--format", choices=("csv", "parquet"), help="of the tidy tables (default: csv)")
    add("--report", metavar="OUT.html", help="write the tables and charts as one page")
    add("--json", action="store_true", help="print one JSON value instead of text")
    study_flags.add_worker_options(parser)
    study_flags.add_design_options(parser)
    study_flags.add_inference_options(parser)
    add = parser.add_argument_group("the price-grid benchmark", "it is never stored").add_argument
    add(
        "--grid",
        metavar="N",
        type=study_flags.whole(1),
        help="run it on N of the cases (the paper has 32), and on four synthetic ones",
    )
    add("--grid-nodes", metavar="N,N", help="the sizes of the grids (default: 51,101,201,401)")
    add_chain_options(parser)


def run(arguments: argparse.Namespace) -> int:
    arguments.grid_nodes = _grids(arguments)  # Before a long run, not after.
    if arguments.check is not None:
        return _recheck(arguments)
    store = Store(Path(arguments.output or "study"))
    manifest = _study(arguments, store)
    if not manifest["summary"]["counts"]["cases"]:
        if not manifest["summary"]["sections"]["failed"]:
            raise InputError(_why_empty(store, manifest))
        notice(f"internal error: {_why_empty(store, manifest)}")
        return OUR_FAULT
    return _present(arguments, store, manifest, {})


def _grids(arguments: argparse.Namespace) -> "list[Grid]":
    if arguments.grid is None:
        if arguments.grid_nodes is not None:
            raise InputError("--grid-nodes is for the price-grid benchmark: add --grid 32")
        return []
    from tailproof._verify.replica.grid import grids
    from tailproof.cli.crosscheck import read_sizes

    return grids(read_sizes(arguments.grid_nodes))


def _study(arguments: argparse.Namespace, store: Store) -> Json:
    design, inference = study_flags.design_from(arguments), study_flags.inference_from(arguments)
    files = _inputs(arguments, store)
    table_format: Format = arguments.format or "csv"
    heed = partial(heed_caveats, arguments)
    with study_flags.runner_from(arguments) as runner, solve_progress() as progress:
        study = Run(store=store, runner=runner, progress=progress, heed=heed)
        manifest = study.complete(files, chain_options(arguments), design, inference, table_format)
    reused = len(manifest["periods"]) - len(study.solved)
    notice(
        f"{counted(len(study.solved), 'period')} solved and {reused:,} reused, in {store.folder}"
    )
    return manifest


def _inputs(arguments: argparse.Namespace, store: Store) -> list[str]:
    """The files, each once, when it is sure that the study will write over none of them."""
    if not arguments.files:
        raise InputError("give the panel's files, or --check FOLDER for a stored study")
    if arguments.days is not None:
        raise InputError("a study chooses its own expiries: use --horizons in place of --days")
    read = [*arguments.files, arguments.forward_file, arguments.zero_curve]
    written = {(store.folder / name).resolve() for name in TABLES}
    for name in read:
        if name and Path(name).resolve() in written:
            raise InputError(f"the study would overwrite {name}: name another folder with --output")
    if arguments.report and Path(arguments.report).parent.resolve() == store.folder.resolve():
        make_folder(store.folder)  # The page may go in a folder that is not there yet.
    check_outputs({"--report": arguments.report}, read)
    return list({Path(name).resolve(): name for name in arguments.files}.values())


def _recheck(arguments: argparse.Namespace) -> int:
    given = (name for name, value in vars(arguments).items() if value not in (None, []))
    if extra := sorted(set(given) - _WITH_CHECK):
        what = "FILE" if "files" in extra else f"--{extra[0].replace('_', '-')}"
        raise InputError(f"--check reads all that it needs from the folder: leave out {what}")
    check_outputs({"--report": arguments.report}, [])
    store = Store(Path(arguments.check))
    with solve_progress() as progress:
        found, manifest = recheck(store, progress, arguments.jobs)
    if found:
        if arguments.json:
            show_json({"valid": False, "faults": found})
        else:
            show(f"INVALID: {counted(len(found), 'fault')} in the study")
            show(short_table([(fault,) for fault in found]))
        return NO
    if not manifest["summary"]["counts"]["cases"]:
        raise InputError(_why_empty(store, manifest))
    heed_caveats(arguments, tables.caveats(manifest))
    if arguments.origin:
        arguments.origin = arguments.origin.with_files([store.folder / MANIFEST])
    if not arguments.json:
        show("VALID: every certificate holds, and the tables and the summary follow from them.")
        show(wrapped(_ON_RECORD))
    return _present(arguments, store, manifest, {"valid": True, "faults": []})


def _present(arguments: argparse.Namespace, store: Store, manifest: Json, verdict: Json) -> int:
    for text in tables.warnings(manifest):
        notice(text)
    grids: list[GridRow] = []
    if arguments.grid:
        from tailproof.study.price_grids import price_grids

        with solve_progress() as progress:
            grids = price_grids(store, manifest, arguments.grid, arguments.grid_nodes, progress)
        verdict = verdict | {"price_grids": as_floats(list(map(vars, grids)))}
    if arguments.report is not None:
        from tailproof.render.study.page import study_page

        write_atomically(arguments.report, study_page(store, manifest, arguments.origin, grids))
        notice(f"report written to {arguments.report}")
    if arguments.json:
        show_json(manifest | verdict)
    else:
        _show_study(manifest, grids)
    return OUR_FAULT if manifest["summary"]["sections"]["failed"] else YES


def _show_study(manifest: Json, grids: "list[GridRow]") -> None:
    show(wrapped(tables.headline(manifest)))
    show(wrapped(tables.finding(manifest)))
    for line in caveat_lines(tables.caveats(manifest)):
        show(line)
    for title, header, rows, note, _ in tables.tables(manifest, grids):
        show(f"\n{title}\n{table([header, *rows])}")
        if note:
            show(wrapped(note))
    show(f"\nAssumed\n{table(tables.settings(manifest))}")


def _why_empty(store: Store, manifest: Json) -> str:
    reasons = Counter(section["reason"] for section in manifest["undated"])
    for result in store.results(manifest["periods"]):
        reasons.update(section.reason for section in result.examined)
    if manifest["sections_outside"]:
        reasons["the expiry is in none of the horizons"] = manifest["sections_outside"]
    listed = "".join(f"\n  {count:,} x {reason}" for reason, count in reasons.most_common(5))
    read = counted(manifest["sections_read"], "cross section")
    return f"no case came of the {read} read:{listed}\n{_remedy(manifest, reasons)}"


def _remedy(manifest: Json, reasons: Counter[str]) -> str:
    """Name a horizon that the files have, and that no date was turned down for."""
    design, found = manifest["design"], Counter[str](manifest.get("sections_by_horizon", {}))
    weekly = design["sampling"] == "weekly"
    for name in design["horizons"]:
        if reasons[NO_EXPIRY.format(name)] or not weekly or len(design["horizons"]) == 1:
            del found[name]
    if not found:
        other = "--sampling all, fewer --horizons" if weekly else "other --horizons"
        return f"If the files are sound, try {other} or a lower --min-strikes"
    best = max(found, key=lambda name: (name in design["horizons"], found[name]))
    several = weekly and len(design["horizons"]) > 1
    lead = "both" if len(design["horizons"]) == 2 else "all"
    needed = f"A date needs {lead} horizons, {' and '.join(design['horizons'])}. " * several
    return f"{needed}The files have {best} expiries: give --horizons {best}"
