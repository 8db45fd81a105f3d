"""The fields of a claim, and the headings and words that stand for them."""

import re
import unicodedata
from typing import Any

from tailproof.tables.headings import heading

OF_THE_PROBLEM = "chain", "threshold", "quotes", "budget", "support_cap", "gamma"
SETTINGS = (
    *OF_THE_PROBLEM,
    *("date", "expiry", "days", "root", "snapshot", "min_volume", "exercise"),
    *("forward", "spot", "dividend_yield", "discount", "rate"),
)
"""What says which problem a claim is about. Each is the flag of the same name."""

SHARED_FIELDS = "unit", "base", "returns", "group"
"""These may stand beside any claim, as they do in a column that is filled all the way down."""

FIELDS = (
    *("lower", "upper", "value", "probability", "loss", "depth", "digital", "put", "points"),
    *("level", "move", "event", "share", "confidence", "tail", "payoff", "cdf", "density"),
    *("p0", "baseline", "cash", "forwards", "positions", "type", "strike", "quantity"),
    *("nu", "lambda_ask", "lambda_bid", "lambda_budget"),
    *SHARED_FIELDS,
)

NOT_NUMBERS = (
    *("claim", "label", "chain", "quotes", "date", "expiry", "root", "snapshot", "exercise"),
    *("baseline", "type", "event", "tail", "payoff", "unit", "returns", "group"),
    *("points", "positions", "nu", "lambda_ask", "lambda_bid"),
)

_SYNONYMS = {
    "claim": "metric measure statistic stat risk_measure risk_metric metric_name indicator item",
    "value": "estimate point_estimate result reported reported_value model_value val figure",
    "lower": "low lo min minimum lower_bound lb",
    "upper": "high hi max maximum upper_bound ub",
    "level": "index_level price_level barrier strike_level",
    "share": "alpha tail_probability",
    "confidence": "conf confidence_level",
    "event": "direction",
    "base": "reference relative_to basis",
    "returns": "return_type",
    "unit": "units",
    "group": "model desk",
    "label": "name id scenario_name",
    "note": "notes comment comments remark remarks description source author currency",
    "cdf": "cumulative cumulative_probability cum_prob cumprob cumulative_distribution",
    "density": "pdf rnd risk_neutral_density probability_density",
    "quotes": "quote_set",
    "root": "underlying ticker symbol",
    "probability": "p prob",
    "loss": "l",
    "threshold": "k",
    "interior_margin": "eta",
    "least_slack": "delta",
    "feasible": "feasibility",
    "halfplane": "half_plane",
    "polygon": "vertices",
}
_MEANINGS = {other: name for name, others in _SYNONYMS.items() for other in others.split()}
_CHAIN_ROLES = "date", "expiry", "days", "forward", "spot", "discount", "rate"
_UNIT = re.compile(r"(.+?)[\s_]*[(\[]?(?:in )?(%|(?<![a-z])(?:pct|percent|bps?|pts))[)\]]?")


def word(text: Any) -> str:
    """A heading or a kind of claim, whatever its case and spacing.

    >>> word(" Area ratio"), word("eta*"), word("L"), word("Metric")
    ('area_ratio', 'interior_margin', 'loss', 'claim')
    """
    plain = unicodedata.normalize("NFKC", str(text)).strip().lower().rstrip("*")
    plain = re.sub(r"[\s_-]+", "_", plain)
    return _MEANINGS.get(plain, plain)


def field_of(text: Any) -> tuple[str, str | None]:
    """The field that a heading names, and the unit that it adds. Dates are named as in a chain.

    >>> field_of("Value (%)"), field_of("As of")
    (('value', '%'), ('date', None))
    """
    name = word(text)
    if name in (*FIELDS, *SETTINGS):
        return name, None
    match = _UNIT.fullmatch(str(text).strip().lower())
    if match and word(match[1]) in FIELDS:
        return word(match[1]), match[2]
    known = heading(str(text))
    return (known.role if known and known.role in _CHAIN_ROLES else name), None
