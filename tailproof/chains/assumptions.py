"""All that a result rests on and does not prove, topic by topic."""

from tailproof._exact.numbers import written
from tailproof._exact.problem import Problem
from tailproof._exact.selection import QUOTE_SETS
from tailproof.chains.chain_section import ChainSection
from tailproof.plain_text import counted, figure


def assumptions(loaded: ChainSection, quote_set: str, problem: Problem) -> list[tuple[str, str]]:
    """(topic, what was assumed), for everything that a result rests on and does not prove."""
    section = problem.section
    used, passed = len(section.quotes), len(loaded.section.quotes)
    term = "" if loaded.days is None else f" ({counted(loaded.days, 'day')})"
    parts = [loaded.root, loaded.date and f"quoted {loaded.date}"]
    parts.append(loaded.expiry and f"expiring {loaded.expiry}")
    dropped = "; ".join(f"{count:,} {reason}" for reason, count in loaded.dropped.items())
    rows = [
        ("contract", (", ".join(str(part) for part in parts if part) + term).strip()),
        ("forward", f"{written(section.forward)}: {loaded.forward_source}"),
        ("discount", f"{written(section.discount)}: {loaded.discount_source}"),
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
