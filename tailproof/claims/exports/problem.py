"""The problem that a frontier record of a crashfrontier export was solved for."""

from dataclasses import replace
from fractions import Fraction

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, decimal
from tailproof._exact.polynomial.physical import CAP
from tailproof._exact.problem import Problem, pose
from tailproof._exact.quotes import CrossSection, papers_weights
from tailproof._verify.audit.claims import LEAST_TOLERANCE
from tailproof._verify.audit.facts import Solver
from tailproof._verify.audit.judging import judge
from tailproof._verify.audit.verdicts import RIGHT
from tailproof._verify.posing import posed
from tailproof.claims.claim_set import Given
from tailproof.claims.exports.frontier_claims import range_claims
from tailproof.claims.exports.values import Record, absent, double, keyed, listed, optional_double
from tailproof.claims.physical import read_gamma

_DEFAULT_ROOM = Fraction(1, 10**10)
"""What crashfrontier adds to the least slack when it is given no budget."""


def quote_rows(record: Record) -> list[Record]:
    rows = listed(record.get("quotes"), "quotes")
    return [keyed(row, f"quote {index}") for index, row in enumerate(rows)]


def read_problem(record: Record, given: Given, notes: list[str]) -> Problem:
    gamma, mode = read_gamma(double(record.get("gamma"), "gamma")), record.get("mode")
    if mode not in (("socp",) if gamma else ("hard", "relaxed")):
        known = "'socp' is" if gamma else "'hard' and 'relaxed' are"
        raise InputError(f"mode is {brief(mode)}: with gamma {gamma}, only {known} known")
    section = _section(record, given.strike_count if mode == "relaxed" else None)
    cap = optional_double(record.get("support_cap"), "support_cap")
    if gamma and cap is None:
        cap = CAP
        notes.append(f"The export states no support cap, so the package's own, {CAP}, is taken.")
    problem = pose(section, double(record.get("K"), "K"), support_cap=cap)
    notes += _stray_columns(record, problem)
    budget = keyed(record.get("diagnostics", {}), "diagnostics").get("budget") if gamma else None
    if mode == "hard" or (gamma and not optional_double(budget, "budget")):
        return problem
    if given.strike_count is None:
        notes.append("The slack weights are rebuilt from the quotes; --strike-count overrides N.")
    return _relaxed(record, problem, given, notes)


def _section(record: Record, strike_count: int | None) -> CrossSection:
    """`strike_count` is the N of the slack weights, where it is not the record's own."""
    forward, discount = (double(record.get(key), key) for key in ("forward", "discount"))
    rows = quote_rows(record)
    if optional_double(record.get("n_quotes"), "n_quotes") not in (None, len(rows)):
        raise InputError(
            f"n_quotes is {record['n_quotes']}, and {len(rows)} quotes are listed: "
            "the export is incomplete, so ask for a fresh copy"
        )
    quotes = [_quote(row, f"quote {i}", forward, discount) for i, row in enumerate(rows)]
    weights = strike_count and papers_weights([quote[1] for quote in quotes], strike_count)
    labels = {key: str(record[key]) for key in ("date", "expiry") if record.get(key)}
    return CrossSection(quotes, forward, discount, weights=weights or None, labels=labels)


def _quote(
    row: Record, place: str, forward: Fraction, discount: Fraction
) -> tuple[str, Fraction, Fraction, Fraction]:
    """As quoted. A caller's own table may have only the normalised call that the LP read."""
    if all(absent(row.get(key)) for key in ("bid", "ask")) and not absent(row.get("norm_u")):
        k, low, high = (
            double(row.get(key), f"{key} of {place}") for key in ("x", "norm_l", "norm_u")
        )
        return (
            "call",
            k * forward,
            max(low, Fraction(0)) * forward * discount,
            high * forward * discount,
        )
    strike, bid, ask = (
        double(row.get(key), f"{key} of {place}") for key in ("strike", "bid", "ask")
    )
    return str(row.get("cp_flag")), strike, bid, ask


def _stray_columns(record: Record, problem: Problem) -> list[str]:
    """A note if the normalised columns, which the LP read, are not those of the quotes."""
    for index, (row, (k, bid, ask)) in enumerate(
        zip(quote_rows(record), problem.bands, strict=True)
    ):
        for key, exact in (("x", k), ("norm_l", bid + 1 - k), ("norm_u", ask + 1 - k)):
            stated = optional_double(row.get(key), f"{key} of quote {index}")
            if stated is not None and abs(stated - exact) > LEAST_TOLERANCE:
                return [
                    f"The {key} of quote {index} is {row[key]}, where its strike, prices, forward "
                    f"and discount give {decimal(exact, 12)}. The audit goes by those."
                ]
    return []


def _relaxed(record: Record, problem: Problem, given: Given, notes: list[str]) -> Problem:
    stated = keyed(record.get("diagnostics", {}), "diagnostics").get("budget")
    if not absent(stated):
        budget = double(stated, "budget")
    elif "budget" in given.settings:
        budget = given.settings["budget"]
        notes.append("The export does not state its budget, so the one given is used.")
    else:
        return _default_budget(record, problem, given, notes)
    return posed(problem.section, problem.threshold, budget, problem.cap, given.progress)


def _default_budget(record: Record, problem: Problem, given: Given, notes: list[str]) -> Problem:
    """Taken only if it gives the reported ranges: no refutation may rest on a guess."""
    solver = Solver(given.progress)
    budget = Fraction(decimal(solver.least_slack(problem) + _DEFAULT_ROOM, 17))
    problem = replace(problem, budget=budget)
    verdicts = {judge(claim, problem, solver).verdict for claim, *_ in range_claims(record)}
    default = f"crashfrontier's default, the least slack plus 1e-10 ({decimal(budget)})"
    if not verdicts <= RIGHT:
        raise InputError(
            f"the export is relaxed and does not state its budget, and {default}, does not give "
            "its ranges: give --budget, or audit the JSON form"
        )
    notes.append(f"The budget is inferred: {default}, gives the reported ranges.")
    return problem
