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
from tailproof.claims.claim_set import ClaimSet, Given, Stated
from tailproof.claims.exports.problem import quote_rows
from tailproof.claims.exports.values import Record, double, keyed, listed

PLACE = "certificate"


class _Rows(NamedTuple):
    cash: Fraction
    forward: Fraction
    quotes: list[tuple[str, str, Fraction]]  # (id, side, weight)
    budget: Fraction | None


def place_hedge(rows: Any, solved: list[tuple[Record, ClaimSet]], given: Given) -> list[ClaimSet]:
    """Add the hedge to the frontier that it fits best. Returns its claim set, if that is new."""
    read = _read(rows)
    options: list[tuple[Fit, Cover, ClaimSet]] = []
    reason = "the export has no risk-neutral frontier that could be read, and so no quotes for it"
    for record, claim_set in reversed(solved):  # On a tie, the largest set.
        try:
            options.append(_tried(read, record, _own_mode(read, claim_set, given), given))
        except InputError as error:
            reason = str(error) if record is solved[-1][0] else reason
    if not options:
        raise InputError(reason)
    found, claim, claim_set = min(options, key=lambda option: option[0].misfit)
    claim_set.claims.append(
        Stated(replace(claim, hedge=replace(claim.hedge, target=found.direction)), PLACE)
    )
    if given.direction is None:
        a, b = map(written, found.direction)
        claim_set.notes.append(
            f"The certificate's direction is inferred to be ({a}, {b}), which its hedge fits best; "
            "--direction sets it."
        )
    if len(solved) > 1:
        claim_set.notes.append("The certificate is inferred to belong to this frontier.")
    return [] if any(claim_set is known for _, known in solved) else [claim_set]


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


def _own_mode(rows: _Rows, claim_set: ClaimSet, given: Given) -> ClaimSet:
    """A certificate is hard whenever the quotes allow, even beside a relaxed frontier."""
    assert claim_set.problem is not None
    if claim_set.problem.budget is None or rows.budget is not None:
        return claim_set
    hard, solver = unrelaxed(claim_set.problem), Solver(given.progress)
    if not solver.vertices(hard):
        return claim_set
    note = "The certificate has no budget row, so it is judged against the quotes as they stand."
    return ClaimSet(f"{claim_set.name}, certificate", [], hard, claim_set.setting, [note], solver)


def _tried(
    rows: _Rows, record: Record, claim_set: ClaimSet, given: Given
) -> tuple[Fit, Cover, ClaimSet]:
    problem = claim_set.problem
    assert problem is not None
    claim, region = _cover(rows, record, problem), claim_set.solver.vertices(problem)
    if given.direction is not None:
        return fit(problem, region, claim.hedge, given.direction), claim, claim_set
    if (found := infer_direction(problem, region, claim.hedge)) is None:
        raise InputError(
            "the export does not state the certificate's direction, and its hedge is nearly valid "
            "and sharp for none: give --direction A,B"
        )
    return found, claim, claim_set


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
