"""The output of `check --explain`, as JSON data and as text."""

from fractions import Fraction

from tailproof._exact.certificate import Json
from tailproof._verify import checker
from tailproof._verify.explain import Cell, cell_tables, crash_threshold
from tailproof.plain_text import figure
from tailproof.render.json_values import as_json
from tailproof.render.terminal import table
from tailproof.render.wording import cell_rows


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
