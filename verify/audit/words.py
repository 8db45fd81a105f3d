"""A judgement in a sentence or two."""

from tailproof._exact.rounded_text import shown, small
from tailproof._verify.audit.claims import (
    Claim,
    Cover,
    Feasible,
    Interior,
    Price,
    Quantity,
    Scenario,
    Shape,
    Unread,
    Vertex,
)
from tailproof._verify.audit.hedges import Repair
from tailproof._verify.audit.verdicts import Judgement


def reported(claim: Claim) -> str:
    """What the claim says, from its numbers."""
    match claim:
        case Price() | Quantity():
            return shown(claim.figure.value, 17)
        case Shape():
            return f"{len(claim.points)} point{'s' * (len(claim.points) > 1)}"
        case Vertex(point=(p, loss)):
            return f"p {shown(p.value, 17)}, loss {shown(loss.value, 17)}"
        case Scenario(probability=p, size=size):
            return f"p {shown(p.value, 17)}, {claim.measure} {shown(size.value, 17)}"
        case Feasible():
            return "feasible" if claim.holds else "infeasible"
        case Interior():
            return f"eta* {'>' if claim.holds else '<='} {small(claim.floor)}"
        case Cover():
            held = len(claim.hedge.positions)
            return f"{held} position{'s' * (held != 1)}"
    return ""


def explain(claim: Claim, found: Judgement) -> str:
    if isinstance(claim, Unread):
        return claim.reason
    parts = []
    if found.repair is not None:
        parts = _hedge(found, found.repair)
    elif isinstance(claim, Interior) and found.exact is not None:
        parts = [f"the margin is {shown(found.exact)}"]
    elif found.error is not None:
        parts = [_number(found) if found.exact is not None else _points(claim, found)]
    if found.verdict == "agrees" and found.tolerance is not None:
        side = {None: "", True: ", on the safe side", False: ", on the unsafe side"}[found.safe]
        parts.append(f"that is within the tolerance of {small(found.tolerance)}{side}")
    return " ".join(_sentence(part) for part in (*parts, found.remark) if part)


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:].rstrip('.')}."


def _number(found: Judgement) -> str:
    assert found.exact is not None and found.error is not None
    value = f"the exact value is {shown(found.exact)}"
    if not found.error:
        return value
    gap = f"{small(abs(found.error))} too {'high' if found.error > 0 else 'low'}"
    valid = "valid but " * (found.verdict == "conservative")
    return f"{value}, so this is {valid}{gap}"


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


def _hedge(found: Judgement, repair: Repair) -> list[str]:
    faults = []
    if repair.state is not None:
        where = "just above" if repair.just_above else "at"
        faults.append(
            f"falls short by {small(repair.shortfall)} {where} X = {shown(repair.state, 6)}"
        )
    if repair.tail_slope is not None and repair.tail_slope < 0:
        faults.append(f"has a slope of {small(repair.tail_slope)} beyond the last strike")
    proves = f"proves the bound {shown(repair.bound)}"
    if found.error is not None:
        proves += f", {small(found.error)} above sharp" if found.error else ", which is sharp"
    if not faults:
        return [f"it super-replicates on every cell, and {proves}"]
    extras = (repair.extra_cash, "cash"), (repair.extra_forward, "forward")
    added = " and ".join(f"{small(amount)} more {name}" for amount, name in extras if amount)
    return [f"it does not super-replicate: it {' and '.join(faults)}", f"with {added} it {proves}"]
