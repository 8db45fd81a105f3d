"""`tailproof frontier`: the region of a chain, its ranges and areas, and its certificate."""

import argparse
from fractions import Fraction

from tailproof._exact.certificate import Json, pairs
from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.depth import P0, read_p0
from tailproof._exact.numbers import decimal, written
from tailproof.api.nested_sets import smaller_sets
from tailproof.api.region import Region, proof_of
from tailproof.chains.assumptions import assumptions
from tailproof.cli import parts
from tailproof.cli.output import NO, YES, notice, show, show_json, solve_progress
from tailproof.cli.problem_options import (
    Posed,
    add_output_options,
    add_problem_options,
    save_certificate,
    solve_from,
)
from tailproof.files import write_atomically
from tailproof.plain_text import counted, figure
from tailproof.render.json_values import exact_or_null, quote_json, range_json
from tailproof.render.terminal import table
from tailproof.render.wording import (
    contract,
    crash_definition,
    larger_system_note,
    scaled,
    status_note,
)

_JSON_DIGITS = 30


def configure(parser: argparse.ArgumentParser) -> None:
    add_problem_options(parser)
    group = add_output_options(parser)
    group.add_argument("--p0", default=P0, help="the floor on p for areas (default: 1e-4)")
    group.add_argument(
        "--gains",
        action="store_true",
        help="also solve the smaller nested quote sets, and give the identification gain over each",
    )
    group.add_argument("--report", metavar="OUT.html", help="write a self-contained page")
    group.add_argument("--plot", metavar="OUT", help="draw the frontier as .png, .svg or .pdf")


def run(arguments: argparse.Namespace) -> int:
    p0 = read_p0(arguments.p0)
    shown = arguments.report is not None or arguments.plot is not None
    if shown:
        from tailproof.render.output_paths import check_outputs

        flags = "certificate", "report", "plot"
        inputs = arguments.file, arguments.forward_file, arguments.zero_curve
        check_outputs({f"--{flag}": getattr(arguments, flag) for flag in flags}, inputs)
    asked, region = solve_from(arguments)
    measures, nested = {}, {}
    if region.vertices:
        measures = {"area": region.area(p0=p0), "area_ratio": region.area_ratio(p0=p0)}
    if region.vertices and (arguments.gains or shown):
        with solve_progress() as progress:
            nested = smaller_sets(asked.loaded.section, asked.quote_set, region, progress)
    if arguments.gains:
        measures |= {name: region.gain(baseline, p0=p0) for name, baseline in nested.items()}
    save_certificate(arguments, region.certificate)
    if shown:
        _save_report_and_plot(arguments, asked, region, nested)
    if arguments.json:
        data = {**_region_json(region), "p0": str(p0), **_measures_json(measures)}
        show_json({**data, "assumed": parts.assumed_json(asked)})
    elif region.vertices:
        _show_region(asked, region)
        _show_measures(measures, written(p0))
        _show_binding(region)
        parts.show_assumptions(asked)
    else:
        parts.show_arbitrage(asked, region)
    return YES if region.vertices else NO


def _save_report_and_plot(
    arguments: argparse.Namespace, asked: Posed, region: Region, nested: dict[str, Region]
) -> None:
    from tailproof.render.html.frontier import frontier_page, frontier_plot
    from tailproof.render.plots.style import save_figure

    if arguments.report is not None:
        assumed = assumptions(asked.loaded, asked.quote_set, asked.problem)
        assumed += [("notice", text) for text in asked.loaded.notices]
        doubts = [] if region.vertices else [parts.forward_doubt(asked)]
        p0 = read_p0(arguments.p0)
        page = frontier_page(region, assumed, nested=nested, doubts=doubts, p0=p0)
        write_atomically(arguments.report, page)
        notice(f"report written to {arguments.report}")
    if arguments.plot is not None:
        save_figure(frontier_plot(region, nested), arguments.plot)
        notice(f"plot written to {arguments.plot}")


def _show_region(asked: Posed, region: Region) -> None:
    forward, engines = region.section.forward, proof_of(region).engines
    agreed = f" The engines {', '.join(engines)} agree." if len(engines) > 1 else ""
    show(f"Crash frontier: {region.status}, and its certificate passed the checker.{agreed}")
    notes = [crash_definition(asked.problem), status_note(region), larger_system_note(region)]
    for note in filter(None, notes):
        parts.paragraph(note)
    ranges = [
        ("probability p", region.probability_range, Fraction(100), "percent"),
        ("expected loss L", region.loss_range, forward, "index points"),
        ("depth L/p", region.depth_range, forward, "index points"),
    ]
    show(f"\n{region.status.capitalize()} ranges, risk-neutral and rounded outward")
    show(table([(n, scaled(r, 1), f"{scaled(r, by)} {unit}") for n, r, by, unit in ranges if r]))
    show(f"\n{counted(len(region.vertices), 'vertex', 'vertices')} (~ marks a rounded figure)")
    rows: list[tuple[str, ...]] = []
    for p, loss in region.vertices:
        depths = [figure(loss / p * by) if p else "-" for by in (1, forward)]
        rows.append((figure(p), figure(loss), depths[0], figure(loss * forward), depths[1]))
    parts.show_rows(rows, header=("p", "L", "depth", "L in points", "depth in points"))


def _show_measures(measures: dict[str, ClosedForm | None], p0: str) -> None:
    names = {"area": "transformed area", "area_ratio": "ratio to the marginal benchmark"}
    show(f"\nArea in (p, depth), where p >= {p0}")
    rows = [
        (names.get(key, f"gain over {key}"), value.interval() if value else "undefined: no area")
        for key, value in measures.items()
    ]
    show(table(rows))


def _show_binding(region: Region) -> None:
    show("\nBinding quotes")
    rows: list[tuple[str, ...]] = [
        (contract(quote), written(quote.bid), written(quote.ask), side)
        for quote, side in region.binding_quotes
    ]
    if rows:
        parts.show_rows(rows, header=("contract", "bid", "ask", "binds at"))
    else:
        show("  none")


def _region_json(region: Region) -> Json:
    arcs = [
        {
            "start": range_json(arc.start),
            "end": range_json(arc.end),
            "alpha": exact_or_null(arc.alpha),
            "beta": exact_or_null(arc.beta),
        }
        for arc in region.depth_arcs
    ]
    return {
        "status": region.status,
        "threshold": str(region.threshold),
        "vertices": pairs(region.vertices),
        "system_vertices": pairs(region.system_vertices),
        "probability_range": range_json(region.probability_range),
        "loss_range": range_json(region.loss_range),
        "depth_range": range_json(region.depth_range),
        "depth_arcs": arcs,
        "benchmark": pairs(region.benchmark),
        "binding_quotes": [{**quote_json(q), "side": s} for q, s in region.binding_quotes],
        "arbitrage": parts.arbitrage_json(region),
        "engines": list(proof_of(region).engines),
    }


def _measures_json(measures: dict[str, ClosedForm | None]) -> Json:
    def enclosed(value: ClosedForm | None) -> list[str] | None:
        if value is None:
            return None
        low, high = value.enclosure(_JSON_DIGITS + 10)
        return [decimal(low, _JSON_DIGITS, "down"), decimal(high, _JSON_DIGITS, "up")]

    data = {key: enclosed(value) for key, value in measures.items()}
    return {
        "area": data.pop("area", None),
        "area_ratio": data.pop("area_ratio", None),
        "gains": data,
    }
