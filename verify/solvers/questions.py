"""Questions other than the crash frontier that a solver may be held to. Each asks for ranges."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from tailproof._exact.certificate import Json
from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, interval, written
from tailproof._exact.payoffs.constraints import Constraints, problem_at
from tailproof._exact.payoffs.payoff import Payoff
from tailproof._exact.payoffs.reader import read_constraints, read_quantity
from tailproof._exact.payoffs.rows import Mean, Quantile, TailMean
from tailproof._exact.payoffs.writer import payoff_data
from tailproof._exact.polygon import Range
from tailproof._exact.risk.found import bounds_of
from tailproof._verify.certified_payoffs import prove_range
from tailproof._verify.certified_risk import prove_ranges
from tailproof._verify.golden_topics import claims_of
from tailproof._verify.solvers.calling import Solver
from tailproof._verify.solvers.judging import TOLERANCE, Verdict, between, put_to, trial, widened
from tailproof._verify.solvers.messages import read_problem, read_range, read_status, solver_input

Ranges: TypeAlias = dict[str, Range]

VERSION = 2
FRONTIER = "frontier"


@dataclass(frozen=True)
class Question:
    """`exact` takes the constraints and the subject that it `needs`: a Payoff or a Fraction.

    It gives the true range under each of `keys`, or None if nothing fits.
    """

    needs: Literal["payoff", "share"]
    keys: tuple[str, ...]
    exact: Callable[[Constraints, Any], Ranges | None]


def _payoff_range(constraints: Constraints, payoff: Payoff) -> Ranges | None:
    lower, upper, *_ = prove_range(constraints, payoff)
    if lower and upper and lower.bound is not None and upper.bound is not None:
        return {"range": (lower.bound, upper.bound)}
    return None


def _tail_ranges(constraints: Constraints, share: Fraction) -> Ranges | None:
    proved = prove_ranges(constraints, [Quantile(share), TailMean(share)])
    return dict(zip(_TAIL_KEYS, map(bounds_of, proved.ranges), strict=False)) or None


_TAIL_KEYS = "quantile_range", "tail_mean_range"

QUESTIONS = {
    "payoff": Question("payoff", ("range",), _payoff_range),
    "var": Question("share", _TAIL_KEYS, _tail_ranges),
}


def read_question(name: object) -> str:
    if name != FRONTIER and not (isinstance(name, str) and name in QUESTIONS):
        raise InputError(
            f"question is {brief(name)}: choose from {', '.join([FRONTIER, *QUESTIONS])}"
        )
    return str(name)


def subject_data(subject: Payoff | Fraction) -> Json:
    if isinstance(subject, Payoff):
        return {"payoff": payoff_data(subject)}
    return {"share": written(subject)}


def question_input(name: str, constraints: Constraints, subject: Payoff | Fraction) -> Json:
    """A crash frontier's input, with the question and its subject in place of the threshold."""
    data = solver_input(problem_at(constraints))
    del data["threshold"], data["exact"]["threshold"]
    data["exact"] |= subject_data(subject)
    if isinstance(subject, Payoff):
        data["payoff"] = [[leg.kind, float(leg.level), float(leg.amount)] for leg in subject.legs]
    else:
        data["share"] = float(subject)
    return {**data, "version": VERSION, "question": name}


def question_trial(
    solver: Solver,
    name: str,
    constraints: Constraints,
    subject: Payoff | Fraction,
    *,
    tolerance: Fraction = TOLERANCE,
) -> Verdict:
    """As `trial`. The tolerance is a share of the forward, or for a payoff of its legs' size."""

    def judged(reply: object) -> Verdict:
        question = QUESTIONS[name]
        try:
            answer = _read_ranges(reply, question.keys)
        except InputError as error:
            return Verdict("malformed", str(error))
        if answer is None:
            return Verdict("skipped", "the solver does not support this problem")
        room = tolerance * _size(subject, constraints.section.forward)
        exact = question.exact(constraints, subject)
        fault = _fault(answer, exact, exact, room)
        if fault and tolerance:
            wider = replace(constraints, section=widened(constraints.section, tolerance))
            fault = _fault(answer, exact, question.exact(wider, subject), room)
        return Verdict("wrong", fault) if fault else Verdict("right")

    return put_to(solver, question_input(name, constraints, subject), judged)


def certificate_trial(solver: Solver, name: str, document: Json, tolerance: Fraction) -> Verdict:
    """Put a valid certificate's problem to the solver, if it asks this question."""
    if read_question(name) == FRONTIER and document["version"] == 1:
        return trial(solver, read_problem(document["problem"]), tolerance=tolerance)
    if name != FRONTIER and document["version"] != 1 and not document["problem"].get("given"):
        constraints = read_constraints(document["problem"])
        for claim in claims_of(document):
            subject = _subject(claim)
            if subject is not None and QUESTIONS[name].needs in subject_data(subject):
                return question_trial(solver, name, constraints, subject, tolerance=tolerance)
    return Verdict("skipped", f"this certificate does not ask the question '{name}'")


def _subject(claim: Json) -> Payoff | Fraction | None:
    match read_quantity(claim["quantity"]) if claim["kind"] == "range" else None:
        case Mean(payoff) if payoff.degree <= 1:
            return payoff
        case Quantile(share) | TailMean(share, "lower"):
            return share
    return None


def _read_ranges(reply: object, keys: tuple[str, ...]) -> Ranges | None:
    """Empty for an arbitrage, and None if the solver declines. A bare pair is the first key's."""
    answer = reply if isinstance(reply, Mapping) else {keys[0]: reply}
    status = read_status(answer)
    if status == "unsupported":
        return None
    found = {key: ends for key in keys if (ends := read_range(answer.get(key), key))}
    if bool(found) == (status == "arbitrage"):
        wanted = " or ".join(f'"{key}"' for key in keys)
        raise InputError(
            f'the answer is {brief(reply)}: give either {wanted}, or the "status" "arbitrage"'
        )
    return found


def _fault(
    answer: Ranges, exact: Ranges | None, outer: Ranges | None, room: Fraction
) -> str | None:
    if not answer:
        return None if exact is None else "it finds an arbitrage, but a distribution fits"
    if outer is None:
        return "it gives a range, but the quotes hold an arbitrage"
    for key, ends in answer.items():
        if not between(ends, exact[key] if exact else outer[key][::-1], outer[key], room):
            truth = interval(*(exact or outer)[key], 9)
            return f"its {key} is {interval(*ends, 9)}, but the exact one is {truth}"
    return None


def _size(subject: Payoff | Fraction, forward: Fraction) -> Fraction:
    if not isinstance(subject, Payoff):
        return forward
    return sum((abs(leg.amount) * forward**leg.degree for leg in subject.legs), Fraction(0))
