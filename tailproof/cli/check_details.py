"""The output of `check --explain`, as JSON data and as text."""

from fractions import Fraction

from tailproof._exact.certificate import Json
from tailproof._verify import checker
from tailproof._verify.explain import Cell, cell_tables, crash_threshold
from tailproof._verify.explain_payoffs import Stretch, comparisons
from tailproof.plain_text import figure
from tailproof.render.json_values import as_json
from tailproof.render.terminal import table, wrapped
from tailproof.render.wording import cell_rows


def explanation(document: Json) -> tuple[list[Json], str]:
    """Each hedge of a certificate, valid or not, against its target in every cell."""
    try:
        certificate = checker.Reader().certificate(document)
    except checker.Rejected:
        return [], "There is no table, since the certificate cannot be read as a problem and proof."
    if certificate.crash_claim is None:
        return _any_payoff(document)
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


def _any_payoff(document: Json) -> tuple[list[Json], str]:
    data, blocks = [], []
    for found in comparisons(document):
        holds, target = map(checker.payoff_words, (found.portfolio, found.target))
        cells = [as_json(stretch._asdict()) for stretch in found.stretches]
        data.append({"name": found.name, "target": target, "cost": str(found.cost), "cells": cells})
        rows = [("index level", "payoff less target", ""), *map(_stretch_row, found.stretches)]
        heading = f"{found.name}: target {target}; cost {figure(found.cost)}"
        blocks.append(f"{heading}\n{wrapped(f'holds {holds}', '  ', '    ')}\n{table(rows)}")
    legend = (
        "Each hedge must pay at least its target at every level that is not excluded.\n"
        "Values are in index points at expiry, and ~ marks a rounded one."
    )
    return data, "\n\n".join([legend, *blocks]) if blocks else "No hedge was compared."


def _stretch_row(stretch: Stretch) -> tuple[str, str, str]:
    start, end, surplus, allowed, holds = stretch
    verdict = "SHORT" if not holds else "ok" if allowed else "excluded"
    first, second = map(figure, surplus)
    if start == end:
        return figure(start), first, verdict
    if end is None:
        return f"{figure(start)} to inf", f"{first}, slope {second}", verdict
    return f"{figure(start)} to {figure(end)}", f"{first} to {second}", verdict


def _cell(cell: Cell) -> Json:
    return {
        "start": str(cell.start),
        "end": as_json(cell.end),
        "payoff": as_json(cell.payoff),
        "target": as_json(cell.target),
        "allowed": list(cell.allowed),
        "holds": cell.holds,
    }
