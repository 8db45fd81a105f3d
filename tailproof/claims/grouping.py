"""Which point estimates come from one model, and so must all hold of one distribution."""

from collections import Counter
from collections.abc import Sequence

from tailproof._exact.problem import Problem
from tailproof._verify.audit.claims import Estimate, Scenario
from tailproof._verify.audit.statements import scenario_members
from tailproof.claims.claim_set import Group, Stated
from tailproof.claims.rows import Row


def scenario_parts(stated: Stated, problem: Problem) -> list[Stated]:
    """The point estimates in a claim: itself if it is one, and two for a possible scenario."""
    claim = stated.claim
    if isinstance(claim, Scenario) and claim.holds:
        return [stated._replace(claim=member) for member in scenario_members(claim, problem)]
    return [stated] if isinstance(claim, Estimate) and claim.side == "value" else []


def group_estimates(members: Sequence[tuple[Row, Stated]], *, together: bool) -> list[Group]:
    """Estimates go together unless a group or their labels part them. Scenarios do not."""
    estimates = [pair for pair in members if pair[0].kind != "scenario"]
    by_label = not together and _labels_name_models(estimates)
    groups: dict[str, list[Stated]] = {}
    loose = []
    for row, stated in members:
        if row.kind == "scenario" and "group" not in row.fields and not together:
            loose.append((row, stated))
        else:
            name = row.fields.get("group", row.label if by_label else "")
            groups.setdefault(str(name), []).append(stated)
    found = [Group(name, listed) for name, listed in groups.items()]
    if _may_be_one_model(loose):
        found.append(Group("", [stated for _, stated in loose], presumed=True))
    return [group for group in found if len({(x.place, x.title) for x in group.members}) > 1]


def _labels_name_models(estimates: Sequence[tuple[Row, Stated]]) -> bool:
    """A label that names a row stands once, and on a quantity that no other row has."""
    labels = Counter(row.label for row, _ in estimates if row.label)
    quantities = {(_quantity(stated), row.label) for row, stated in estimates if row.label}
    rivals = len({quantity for quantity, _ in quantities}) < len(quantities)
    return rivals or max(labels.values(), default=0) > 1


def _may_be_one_model(scenarios: Sequence[tuple[Row, Stated]]) -> bool:
    """Scenarios are plainly alternatives if they have names of their own, or share a threshold."""
    quantities = [_quantity(stated) for _, stated in scenarios]
    return len({row.label for row, _ in scenarios}) == 1 and len(set(quantities)) == len(quantities)


def _quantity(stated: Stated) -> object:
    assert isinstance(stated.claim, Estimate)
    return stated.claim.quantity
