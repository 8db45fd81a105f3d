"""The output of `check --explain` and `check --against`, each as JSON data and as text."""

import argparse
import textwrap
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby

from tailproof._exact.certificate import Json
from tailproof._exact.numbers import written
from tailproof._exact.quotes import Quote
from tailproof._verify import checker
from tailproof._verify.explain import Cell, cell_tables, crash_threshold
from tailproof.api.check_against import compare
from tailproof.cli.chain_options import chain_options
from tailproof.plain_text import counted, figure
from tailproof.render.json_values import as_json
from tailproof.render.terminal import MOST_ROWS, table
from tailproof.render.wording import cell_rows, contract


def against(document: Json, arguments: argparse.Namespace) -> tuple[bool, Json, str]:
    """Whether the certificate agrees with the chain, and the details."""
    found = compare(document["problem"], arguments.against, chain_options(arguments))
    data = {
        "agrees": found.agrees,
        "cross_section": found.chosen,
        "matched": found.matched,
        "not_in_file": [as_json(quote) for quote in found.foreign],
        "left_out": [as_json(quote) for quote in found.left_out],
        "differing_terms": list(found.differing_terms),
    }
    where = "".join(f", {key} {value}" for key, value in found.chosen.items())
    total = found.matched + len(found.foreign)
    lines = [
        f"Against {arguments.against}{where}",
        f"  {found.matched:,} of the certificate's {counted(total, 'quote')} are in the file",
        *(f"  {text}" for text in found.differing_terms),
        *(
            f"  not in the file: {contract(q)}, bid {written(q.bid)}, ask {written(q.ask)}"
            for q in found.foreign[:MOST_ROWS]
        ),
        f"  it leaves out {counted(len(found.left_out), 'quote')} of the file",
        *_strikes(found.left_out, {quote[0] for quote in document["problem"]["quotes"]}),
    ]
    if arguments.forward is None or arguments.discount is None:
        lines.append("  the forward and discount are its own; --forward and --discount test them")
    return found.agrees, data, "\n".join(lines)


def _strikes(quotes: tuple[Quote, ...], types_held: set[str]) -> Iterator[str]:
    for kind, group in groupby(quotes, key=lambda quote: quote.type):
        strikes = [written(quote.strike) for quote in group]
        listed = " ".join(strikes) if kind in types_held else f"all {len(strikes):,}"
        yield textwrap.fill(listed, 100, initial_indent=f"    {kind}s: ", subsequent_indent=" " * 6)


def explanation(document: Json) -> tuple[list[Json], str]:
    """Each hedge of a certificate, valid or not, against its target in every cell."""
    try:
        certificate = checker.Reader().certificate(document)
    except checker.Rejected:
        return [], "There is no table, since the certificate cannot be read as a problem and proof."
    if certificate.crash_claim is None:
        return [], "There is no table: --explain lays out the hedges of a crash frontier alone."
    market, data, blocks = certificate.market, [], []
    for hedge, cells in cell_tables(certificate):
        digital, put = hedge.target
        price = checker.cost(market, hedge)
        target = [str(digital), str(put)]
        data.append(
            {
                "name": hedge.name,
                "target": target,
                "cost": str(price),
                "cells": [*map(_cell, cells)],
            }
        )
        held = [
            f"{figure(Fraction(size, hedge.unit))} x {document['problem']['quotes'][i][1]} "
            + ("call" if market.calls[i] else "put")
            for i, size in hedge.positions
        ]
        held += [f"{figure(Fraction(hedge.forward, hedge.unit))} x X"] * bool(hedge.forward)
        held += [f"{figure(Fraction(hedge.cash, hedge.unit))} cash"] * bool(hedge.cash)
        blocks.append(
            f"{hedge.name}: target {figure(digital)} digital, {figure(put)} put; "
            f"cost {figure(price)}\n  holds {', '.join(held) or 'nothing'}\n"
            + table(cell_rows(cells, market.forward, crash_threshold(market)))
        )
    legend = (
        "Payoff and target are linear on each row, so its two ends decide it.\n"
        "Values are normalised, and ~ marks a rounded one."
    )
    return data, "\n\n".join([legend, *blocks]) if blocks else "This proof has no hedges."


def _cell(cell: Cell) -> Json:
    return {
        "start": str(cell.start),
        "end": as_json(cell.end),
        "payoff": as_json(cell.payoff),
        "target": as_json(cell.target),
        "allowed": list(cell.allowed),
        "holds": cell.holds,
    }
