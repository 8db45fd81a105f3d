"""Why a claim has its verdict, in a sentence or two."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from tailproof._exact.closed_form import ClosedForm
from tailproof._exact.numbers import decimal, interval
from tailproof._exact.payoffs import rows
from tailproof._exact.rounded_text import shown, small
from tailproof._verify.audit.claims import (
    Claim,
    Cover,
    Estimate,
    Feasible,
    Interior,
    Physical,
    Quantity,
    Scenario,
    Together,
    Unread,
    Vertex,
)
from tailproof._verify.audit.fairness import MOST_EXCUSED
from tailproof._verify.audit.verdicts import Judgement
from tailproof.claims.reported_unit import AS_JUDGED, PERCENT, ReportedUnit
from tailproof.plain_text import figure
from tailproof.render.audit.words.names import (
    MOST_NAMED,
    is_chance,
    percent,
    quantity_name,
)

_UNDEFINED = {
    "area_ratio": "the region is a point or a segment, or its benchmark has no area",
    "gain": "the baseline has no area",
}


def span_text(span: tuple[Fraction | None, Fraction | None], unit: ReportedUnit) -> str:
    """The range of an estimate's quantity, rounded outward."""
    low, high = unit.of_range(span)
    least = None if low is None else decimal(low, 6, "down") + unit.symbol
    most = None if high is None else decimal(high, 6, "up") + unit.symbol
    if least and most:
        return f"{least} to {most}"
    return f"{least} or more" if least else f"{most} or less" if most else "any value"


def exact_in(unit: ReportedUnit, exact: Fraction | ClosedForm, digits: int = 12) -> str:
    return shown(unit.of(exact) if isinstance(exact, Fraction) else exact, digits) + unit.symbol


def explain(
    claim: Claim, found: Judgement, parts: Sequence[str] = (), unit: ReportedUnit = AS_JUDGED
) -> str:
    """`parts` says where each member of a joint claim was read. Figures are given in `unit`."""
    if isinstance(claim, Unread):
        return claim.reason
    if unit == AS_JUDGED and isinstance(claim, Estimate) and is_chance(claim.quantity):
        unit = PERCENT
    sentences = [
        *_facts(claim, found, parts, unit),
        *_allowance(claim, found, unit),
        *_remark(claim, found),
    ]
    return " ".join(f"{text[0].upper()}{text[1:]}." for text in sentences)


def _facts(
    claim: Claim, found: Judgement, parts: Sequence[str], unit: ReportedUnit
) -> Iterator[str]:
    if isinstance(claim, Cover):
        yield from _hedge(claim, found)
    elif isinstance(claim, Together):
        yield from _joint(claim, found, parts)
    elif isinstance(claim, Estimate) and found.span:
        yield from _estimate(claim, found, unit)
    elif isinstance(claim, Physical):
        yield from _physical(claim, found)
    elif isinstance(claim, Feasible):
        yield f"{'no' if found.remark == 'inconsistent' else 'a'} distribution fits the quotes"
    elif isinstance(claim, Interior) and found.exact is not None:
        yield f"the margin is {shown(found.exact)}"
    elif found.error is not None:
        yield _number(found, unit) if found.exact is not None else _points(claim, found)


def _number(found: Judgement, unit: ReportedUnit) -> str:
    assert found.exact is not None
    return f"the exact value is {exact_in(unit, found.exact)}{_so('this', found, unit)}"


def _so(subject: str, found: Judgement, unit: ReportedUnit) -> str:
    if not found.error:
        return ""
    valid = "valid but " * (found.verdict == "conservative")
    return f", so {subject} is {valid}{_gap(found.error, unit)}"


def _gap(error: Fraction, unit: ReportedUnit = AS_JUDGED) -> str:
    return f"{_amount(error, unit)} too {'high' if error * unit.factor > 0 else 'low'}"


def _amount(difference: Fraction, unit: ReportedUnit) -> str:
    name = {"%": " percentage points", "bp": " bp", "": ""}[unit.symbol]
    return small(abs(difference * unit.factor)) + name


def _estimate(claim: Estimate, found: Judgement, unit: ReportedUnit) -> Iterator[str]:
    assert found.span is not None
    allowed = f"the quotes allow {span_text(found.span, unit)}"
    if claim.origin:
        level = (
            f"it puts the {quantity_name(claim.quantity)} at {shown(claim.figure.value, 6)}, "
            f"where the quotes allow {span_text(found.span, AS_JUDGED)}"
        )
        if unit.origin:
            yield allowed + _so("it", found, unit)
            yield f"measured from {figure(claim.origin, 8)}, {level}"
        else:
            yield level + _so("that level", found, unit)
    else:
        if isinstance(claim.quantity, rows.Mean) and claim.quantity.payoff.degree == 2:
            yield f"it puts the variance to expiry at {shown(claim.figure.value, 6)}"
        yield allowed + _so("it", found, unit)
    one_trade = found.trade is not None or claim.side != "value" or found.verdict != "refuted"
    if isinstance(claim.quantity, rows.TailMean) and not one_trade and not found.remark:
        yield (
            "wherever the tail begins, the quotes make an option struck there worth more than that "
            "mean allows, so the certificate has a trade for each stretch of strikes"
        )
    if claim.side != "value" and found.verdict == "refuted" and found.error is None:
        yield "without a support cap, a little mass far enough out takes it past any bound"


def _joint(claim: Together, found: Judgement, parts: Sequence[str]) -> Iterator[str]:
    if found.verdict == "possible":
        which = "both" if len(claim.members) == 2 else f"all {len(claim.members):,}"
        yield f"one distribution fits the quotes and has {which} values"
    elif found.conflict and parts:
        named = list(dict.fromkeys(parts[index] for index in found.conflict))
        more = f"; and {len(named) - MOST_NAMED} more" * (len(named) > MOST_NAMED)
        which = ("the value", "both", "all")[min(len(named), 3) - 1]
        listed = "; ".join(named[:MOST_NAMED]) + more
        yield f"no distribution that fits the quotes has {which} of: {listed}"


def _physical(claim: Physical, found: Judgement) -> Iterator[str]:
    if found.span and found.span[0] is not None and found.span[1] is not None:
        yield f"the exact value lies in {interval(found.span[0], found.span[1])}"
    elif found.error:
        yield f"at the least, {_points(claim.claim, found)}"
    elif found.error is not None:
        yield "it is as near the region as the proved inner and outer polygons can tell"


def _points(claim: Claim, found: Judgement) -> str:
    assert found.error is not None
    far = small(abs(found.error))
    if isinstance(claim, Vertex):
        return f"the nearest true vertex is {far} away" if found.error else "it is a true vertex"
    if isinstance(claim, Scenario):
        if not found.error:
            return "it is on the boundary of the region"
        return f"it is {far} {'outside' if found.error > 0 else 'inside'} the region"
    if not found.error:
        return "it is the region"
    return f"it {'sticks out of' if found.error > 0 else 'falls short of'} the region by {far}"


def _hedge(claim: Cover, found: Judgement) -> Iterator[str]:
    repair, faults = found.repair, []
    assert repair is not None
    if repair.state is not None:
        where = f"{'just above' if repair.just_above else 'at'} X = {shown(repair.state, 6)}"
        faults.append(f"falls short by {small(repair.shortfall)} {where}")
    if repair.tail_slope is not None and repair.tail_slope < 0:
        faults.append(f"has a slope of {small(repair.tail_slope)} beyond the last strike")
    proves = f"proves the bound {shown(repair.bound)}"
    if found.error is not None:
        proves += f", {small(found.error)} above sharp" if found.error else ", which is sharp"
    if faults:
        extras = (repair.extra_cash, "cash"), (repair.extra_forward, "forward")
        added = " and ".join(f"{small(amount)} more {name}" for amount, name in extras if amount)
        yield f"it does not super-replicate: it {' and '.join(faults)}"
        yield f"with {added} it {proves}"
    else:
        yield f"it super-replicates on every cell, and {proves}"
    if claim.bound and (gap := claim.bound.value - repair.bound):
        within = "within" if abs(gap) <= claim.bound.tolerance else "beyond"
        yield (
            f"the bound stated with it, {shown(claim.bound.value)}, is {_gap(gap)} for that, "
            f"which is {within} its tolerance of {small(claim.bound.tolerance)}"
        )


def _allowance(claim: Claim, found: Judgement, unit: ReportedUnit) -> Iterator[str]:
    if found.verdict not in ("agrees", "possible") or found.tolerance is None:
        return
    if found.repair is not None:
        if found.error or found.repair.price:
            yield f"the hedge is within its tolerance of {small(found.tolerance)}"
    elif found.verdict == "agrees" or found.error:
        side = {None: "", True: ", on the safe side", False: ", on the unsafe side"}[found.safe]
        yield f"that is within the tolerance of {_amount(found.tolerance, unit)}{side}"


def _remark(claim: Claim, found: Judgement) -> Iterator[str]:
    match found.remark:
        case "inconsistent" if found.verdict == "not audited":
            yield "no distribution fits the quotes, so the data is at fault and not the claim"
            yield "set aside the quotes in conflict with --drop-conflicts, or give --budget"
        case "inconsistent" if not isinstance(claim, Feasible):
            yield "no distribution fits the quotes" + ", so no bound is sharp" * isinstance(
                claim, Cover
            )
        case "undefined":
            name = claim.name if isinstance(claim, Quantity) else ""
            yield _UNDEFINED.get(
                name, "no distribution that fits has a crash, so there is no depth"
            )
        case "undecided":
            yield "neither a distribution that has it nor a proof against it was found"
            yield "a wider --tolerance may settle it"
        case "limit":
            yield "only a limit of distributions has it, and no real one does"
        case "not a corner":
            yield "it is in the region, and is no corner of it"
        case "few digits":
            yield (
                "it has too few digits to tell: only rounding would excuse an error of over "
                f"{percent(MOST_EXCUSED)} on the unsafe side"
            )
            yield "report more digits, or say with --tolerance how far off it may be"
        case "other quotes":
            yield from _flip(found)
        case "outer":
            here = "" if found.exact is None else f", here {shown(found.exact, 6)}"
            yield f"the options are American, so their quotes give only an outer bound{here}"
            yield "that can refute a point estimate and confirm a wider range, and nothing else"
        case "ungrouped":
            yield "each scenario is possible alone, and nothing says that they are alternatives"
            yield "give --together if they come from one model, and else a label to each"


def _flip(found: Judgement) -> Iterator[str]:
    other = found.elsewhere
    assert other is not None
    here, there = ("holds", "is refuted") if other.verdict == "refuted" else ("is refuted", "holds")
    value = "" if other.exact is None else f", where the exact value is {shown(other.exact, 6)}"
    yield (
        f"so it {here} on the put wing, which is the default, and {there} with the file's other "
        f"out-of-the-money quotes{value}"
    )
    yield "say which quotes it is about: give --quotes wing, --quotes puts or --quotes otm"
