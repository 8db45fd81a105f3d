"""All that a result rests on and does not prove, topic by topic."""

from tailproof._exact.numbers import written
from tailproof._exact.problem import Problem
from tailproof._exact.quotes import is_outer, listed_contracts
from tailproof._exact.selection import QUOTE_SETS
from tailproof.chains.chain_section import ChainSection
from tailproof.plain_text import counted, figure

_AMERICAN = (
    "American, with no cost of borrowing the underlying and no negative dividends. A hedge holds "
    "what it buys to expiry, and keeps the stock if a put that it sold is assigned"
)


def assumptions(loaded: ChainSection, quote_set: str, problem: Problem) -> list[tuple[str, str]]:
    """(topic, what was assumed), for everything that a result rests on and does not prove."""
    section = problem.section
    used, passed = len(listed_contracts(section)), loaded.passed
    term = "" if loaded.days is None else f" ({counted(loaded.days, 'day')})"
    parts = [loaded.root, loaded.date and f"quoted {loaded.date}"]
    parts.append(loaded.expiry and f"expiring {loaded.expiry}")
    reasons = {**loaded.dropped, "in conflict": len(section.set_aside)}
    dropped = "; ".join(f"{count:,} {reason}" for reason, count in reasons.items() if count)
    rows = [
        ("contract", (", ".join(str(part) for part in parts if part) + term).strip()),
        ("forward", f"{written(section.forward)}: {loaded.forward_source}"),
        ("discount", f"{written(section.discount)}: {loaded.discount_source}"),
        ("exercise", _AMERICAN if is_outer(section) else ""),
        ("quotes", f"{used:,} of the {passed:,} that pass the filters: {QUOTE_SETS[quote_set]}"),
        ("filters", "; ".join(loaded.filters)),
        ("dropped", dropped or "none"),
    ]
    if problem.cap is not None:
        rows.append(("support", f"the index ends at most at {written(problem.cap)} forwards"))
    if problem.budget is not None:
        origin = "the wing" if section.weights is not None else "these quotes"
        rows.append(("budget", f"{figure(problem.budget)}, with the paper's weights on {origin}"))
    return [row for row in rows if row[1]]
