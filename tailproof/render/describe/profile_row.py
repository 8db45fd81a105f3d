"""One row of a profile."""

from fractions import Fraction
from typing import Any

from tailproof._exact.numbers import decimal
from tailproof.render.description import Description
from tailproof.render.json_values import quoted, span
from tailproof.render.wording import scaled
from tailproof.study.profiles.results import ProfileRow, place_of

# The heading of each quantity, and the factor that gives its unit.
SHOWN = {
    "probability": ("probability, %", 100),
    "loss": ("loss, % of forward", 100),
    "depth": ("depth, % of forward", 100),
    "quantile": ("quantile, points", 1),
    "tail_mean": ("tail mean, points", 1),
    "var": ("VaR, points", 1),
    "expected_shortfall": ("shortfall, points", 1),
    "price": ("mean payoff, points", 1),
}


def describe(row: ProfileRow) -> Description:
    figures = "; ".join(f"{SHOWN[name][0]}: {range_text(row, name)}" for name in row.ranges)
    return Description(
        title="A row of a profile",
        tone="caution" if row.reason else "yes",
        headline=f"{place_of(row)}, at {row.setting}: {row.status}",
        answer=row.reason or figures,
        caveats=row.caveats,
        data=row_data(row),
        certificate=None,
    )


def row_data(row: ProfileRow) -> dict[str, object]:
    """An infinite end is None."""
    named = "date", "expiry", "days", "root", "setting", "threshold", "status"
    sources = "forward_source", "discount_source", "quotes", "budget", "dropped", "notices"
    ranges = {
        f"{name}_range": ends and span((_finite(ends[0]), _finite(ends[1])))
        for name, ends in row.ranges.items()
    }
    return {
        **{name: getattr(row, name) for name in named},
        **ranges,
        "reason": row.reason,
        "forward": row.forward and quoted(row.forward),
        "discount": row.discount and quoted(row.discount),
        **{name: getattr(row, name) for name in sources},
    }


def range_text(row: ProfileRow, name: str) -> str:
    if (ends := row.ranges[name]) is None:
        return "-"
    low, high = map(_finite, ends)
    if low is not None and high is not None:
        return scaled((low, high), SHOWN[name][1])
    lower = "-inf" if low is None else decimal(low, 6, "down")
    return f"[{lower}, {'inf' if high is None else decimal(high, 6, 'up')}]"


def _finite(end: Any) -> Fraction | None:
    return end if isinstance(end, Fraction) else None
