"""A crashfrontier export as claim sets: one to a frontier, each with its certificate, if any."""

from dataclasses import replace
from typing import Any

from tailproof._exact.depth import P0, read_p0
from tailproof._exact.errors import InputError
from tailproof._verify.audit.facts import Solver
from tailproof._verify.audit.mistakes import Setting
from tailproof.claims.claim_set import ClaimSet, Given, unaudited
from tailproof.claims.exports.frontier_claims import physical_claims, record_claims
from tailproof.claims.exports.hedge import PLACE, place_hedge
from tailproof.claims.exports.problem import quote_rows, read_problem
from tailproof.claims.exports.values import Record, absent, double, keyed, optional_double


def is_export(document: Any) -> bool:
    return isinstance(document, dict) and "frontiers" in document and "format" not in document


def read_export(name: str, bundle: Record, given: Given) -> list[ClaimSet]:
    records = keyed(bundle["frontiers"], "frontiers")
    if not records:
        raise InputError("the export has no frontier: export one")
    given.used.update(["direction", "p0", "strike_count", "threshold", "level"])
    if unused := sorted(set(given.settings) - {"budget"}):
        notes = [f"An export states its own problem, so these are not used: {', '.join(unused)}."]
    else:
        notes = []
    if given.strike_count is None and (shared := _nested_strike_count(records)):
        given = replace(given, strike_count=shared)
        notes.append(
            f"Inferred to be nested, so the slack weights use the last set's {shared} strikes."
        )
    claim_sets, solved = [], []
    for key, record in records.items():
        title = f"{name}: {key}" if len(records) > 1 else name
        try:
            claim_sets.append(_claim_set(title, keyed(record, "the frontier"), given, list(notes)))
            solved += [] if claim_sets[-1].gamma else [(record, claim_sets[-1])]
        except InputError as error:
            claim_sets.append(unaudited(title, str(error)))
    if bundle.get("certificate") is not None:
        try:
            claim_sets += place_hedge(bundle["certificate"], solved, given)
        except InputError as error:
            claim_sets[-1].claims += unaudited(name, str(error), [PLACE]).claims
    return claim_sets


def _claim_set(name: str, record: Record, given: Given, notes: list[str]) -> ClaimSet:
    problem = read_problem(record, given, notes)
    if not absent(record.get("p0")):
        p0 = read_p0(double(record["p0"], "p0"))
    elif (p0 := given.p0 or P0) is P0:
        notes.append("The export does not state p0, so areas use its default, 1e-4; --p0 sets it.")
    spot = optional_double(record.get("spot"), "spot")
    setting = Setting(problem.section, "all", spot if spot and spot > 0 else None)
    gamma = int(double(record["gamma"], "gamma"))
    claims = physical_claims(record, p0, problem, gamma) if gamma else record_claims(record, p0)
    return ClaimSet(name, claims, problem, setting, notes, Solver(given.progress), gamma=gamma)


def _nested_strike_count(records: Record) -> int | None:
    """The last set's number of strikes, if these are the relaxed layers of one nested export."""
    try:
        layers = [keyed(record, "a frontier") for record in records.values()]
        strikes = [{double(row.get("x"), "x") for row in quote_rows(layer)} for layer in layers]
    except InputError:  # Each record will say for itself what is wrong with it.
        return None
    terms = {str([layer.get(key) for key in ("mode", "date", "expiry", "K")]) for layer in layers}
    named = [layer.get("quote_set") for layer in layers] == list(records)
    inside = all(smaller <= strikes[-1] for smaller in strikes)
    nested = len(layers) > 1 and len(terms) == 1 and named and inside
    return len(strikes[-1]) if nested and layers[0].get("mode") == "relaxed" else None
