"""crashfrontier's profile tables: bounds by threshold, expiry or date, with no quotes."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from tailproof._exact.errors import InputError
from tailproof.claims.exports.values import absent, double
from tailproof.claims.rows import Row
from tailproof.claims.vocabulary import word

_SETTINGS = "date", "expiry", "root", "threshold", "gamma", "support_cap", "quotes", "budget"
_CARRY = "forward", "discount"
_RANGES = {"prob": "probability", "loss": "loss", "depth": "depth"}
_ENDS = {"lo": "lower", "hi": "upper"}
_COLUMNS = {f"{name}_{end}" for name in _RANGES for end in _ENDS}


def is_profile(headings: Sequence[str]) -> bool:
    names = set(map(word, headings))
    return "threshold" in names and len(_COLUMNS & names) > 1


def profile_rows(cells: Mapping[str, str], place: str) -> Iterator[Row]:
    """A row to each range. The other columns are the package's notes on its own work."""
    found = {word(name): cell for name, cell in cells.items() if not absent(cell)}
    settings: dict[str, Any] = {key: found[key] for key in (*_SETTINGS, *_CARRY) if key in found}
    if "discount" not in settings and "rate" in found:
        settings["rate"] = found["rate"]
    if found.get("mode") == "relaxed" and "budget" not in settings:
        settings["needs_budget"] = True
    if not _COLUMNS & set(found):
        yield Row(place, "", "", {}, {}, fault="it has no bounds: export that row again")
    for prefix, kind in _RANGES.items():
        ends = {
            side: found[key] for end, side in _ENDS.items() if (key := f"{prefix}_{end}") in found
        }
        if ends:
            fields = {side: _number(text) for side, text in ends.items()}
            if "n_quotes" in found:
                fields["named_quotes"] = found["n_quotes"]
            yield Row(place, kind, "", fields, settings, exported=True)


def _number(text: str) -> Any:
    """A double is exact as it stands, unless it is no number, which its claim will say."""
    with suppress(InputError):
        return float(double(text, "it"))
    return text
