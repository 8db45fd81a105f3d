"""The certificate of a crashfrontier export, which says neither its direction nor its frontier."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import ZERO
from tailproof._exact.numbers import brief, written
from tailproof._exact.problem import Problem
from tailproof._verify.audit.claims import Cover
from tailproof._verify.audit.directions import Fit, fit, infer_direction
from tailproof._verify.audit.duals import Dual, cover
from tailproof._verify.audit.facts import Solver, unrelaxed
from tailproof.auditing.docket import Docket, Given, Stated
from tailproof.auditing.export_problem import quote_rows
from tailproof.auditing.record import Record, double, keyed, listed

PLACE = "certificate"


class _Rows(NamedTuple):
    cash: Fraction
    forward: Fraction
    quotes: list[tuple[str, str, Fraction]]  # (id, side, weight)
    budget: Fraction | None


def place_hedge(rows: Any, solved: list[tuple[Record, Docket]], given: Given) -> list[Docket]:
    """Add the hedge to the frontier that it fits best. Returns its docket if it needs a new one."""
    read = _read(rows)
    options: list[tuple[Fit, Cover, Docket]] = []
    reason = "the export has no risk-neutral frontier that could be read, and so no quotes for it"
    for record, docket in reversed(solved):  # On a tie, the largest set.
        try:
            options.append(_tried(read, record, _own_mode(read, docket, given), given))
        except InputError as error:
            reason = str(error) if record is solved[-1][0] else reason
    if not options:
        raise InputError(reason)
    found, claim, docket = min(options, key=lambda option: option[0].misfit)
    docket.claims.append(
        Stated(replace(claim, hedge=replace(claim.hedge, target=found.direction)), PLACE)
    )
    if given.direction is None:
        a, b = map(written, found.direction)
        docket.notes.append(
            f"The certificate's direction is inferred to be ({a}, {b}), which its hedge fits best; "
            "--direction sets it."
        )
    if len(solved) > 1:
        docket.notes.append("The certificate is inferred to belong to this frontier.")
    return [] if any(docket is known for _, known in solved) else [docket]


def _read(rows: Any) -> _Rows:
    amounts: dict[str, Fraction] = {}
    quotes = []
    for index, listed_row in enumerate(listed(rows, PLACE)):
        place = f"row {index} of the certificate"
        row = keyed(listed_row, place)
        kind, label = str(row.get("kind")), str(row.get("label"))
        if kind == "quote":
            name, _, side = label.rpartition(" ")
            if side not in ("bid", "ask"):
                raise InputError(
                    f"the label of {place} is {brief(label)}: it must end in bid or ask"
                )
            quotes.append((name, side, double(row.get("weight"), f"the weight of {place}")))
        elif kind in ("cash", "forward") or (kind, label) == ("structural", "slack_budget"):
            if kind in amounts:
                raise InputError(f"{place} repeats a {kind} row: export one certificate")
            amounts[kind] = double(row.get("weight"), f"the weight of {place}")
        elif kind not in ("structural", "threshold_atom"):
            raise InputError(f"the kind of {place} is {brief(kind)}, which is not in the format")
    if not {"cash", "forward"} <= set(amounts):
        raise InputError("the certificate lacks its cash or its forward row: export it again")
    return _Rows(amounts["cash"], amounts["forward"], quotes, amounts.get("structural"))


def _own_mode(rows: _Rows, docket: Docket, given: Given) -> Docket:
    """A certificate is hard whenever the quotes allow, even beside a relaxed frontier."""
    assert docket.problem is not None
    if docket.problem.budget is None or rows.budget is not None:
        return docket
    hard, solver = unrelaxed(docket.problem), Solver(given.progress)
    if not solver.vertices(hard):
        return docket
    note = "The certificate has no budget row, so it is judged against the quotes as they stand."
    return Docket(f"{docket.name}, certificate", [], hard, docket.setting, [note], solver)


def _tried(rows: _Rows, record: Record, docket: Docket, given: Given) -> tuple[Fit, Cover, Docket]:
    problem = docket.problem
    assert problem is not None
    claim, region = _cover(rows, record, problem), docket.solver.vertices(problem)
    if given.direction is not None:
        return fit(problem, region, claim.hedge, given.direction), claim, docket
    if (found := infer_direction(problem, region, claim.hedge)) is None:
        raise InputError(
            "the export does not state the certificate's direction, and its hedge is nearly valid "
            "and sharp for none: give --direction A,B"
        )
    return found, claim, docket


def _cover(rows: _Rows, record: Record, problem: Problem) -> Cover:
    places = defaultdict(list)
    for index, row in enumerate(quote_rows(record)):
        places[str(row.get("quote_id"))].append(index)
    sides: dict[str, defaultdict[int, Fraction]] = {
        side: defaultdict(Fraction) for side in ("ask", "bid")
    }
    for name, side, weight in rows.quotes:
        if weight:
            quotes = {problem.section.quotes[index] for index in places[name]}
            if len(quotes) != 1:
                fault = "several different quotes have" if quotes else "no quote in the export has"
                raise InputError(
                    f"the certificate holds {brief(name)}, an id that {fault}: export it with its "
                    "own frontier, and with an id to each quote"
                )
            sides[side][places[name][0]] += weight if side == "ask" else -weight
    dual = Dual(rows.cash, rows.forward, sides["ask"], sides["bid"], rows.budget or ZERO)
    return cover(problem, (ZERO, ZERO), dual)
