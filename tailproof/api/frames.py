"""Results as a pandas table."""

from collections.abc import Iterable, Mapping
from importlib import import_module
from typing import Any

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.api.result import Result

_NAMING_LABELS = "date", "expiry", "root"
_ENCLOSED = "area", "area_ratio"


def to_frame(
    results: Result | Iterable[Result] | Mapping[Any, Result], *, exact: bool = False
) -> Any:
    """A pandas data frame with a row to each result. A mapping's keys become the index.

    A range such as `loss_range` becomes `loss_lower` and `loss_upper`, as floats rounded outward,
    or with `exact` as Fractions. `caveats` has their codes. Lists, such as vertices, are left to
    each result's `to_dict`.
    """
    try:
        pandas = import_module("pandas")
    except ImportError:
        raise InputError("to_frame needs pandas: run pip install pandas") from None
    index = list(results) if isinstance(results, Mapping) else None
    listed = results.values() if isinstance(results, Mapping) else results
    each = listed if isinstance(listed, Iterable) else [listed]
    return pandas.DataFrame([_row(result, exact) for result in each], index=index)


def _row(result: object, exact: bool) -> dict[str, Any]:
    if not isinstance(result, Result):
        raise InputError(
            f"results holds {brief(result)}: give results, such as those of tailproof.frontier"
        )
    certificate = getattr(result, "certificate", None) or {}
    labels = certificate.get("problem", {}).get("labels", {})
    row = {name: labels[name] for name in _NAMING_LABELS if name in labels}
    for key, value in result.to_dict(exact=exact).items():
        if key == "caveats":
            row[key] = ", ".join(dict.fromkeys(caveat["code"] for caveat in value))
        elif key.endswith("_range") or key in _ENCLOSED:
            name = key.removesuffix("_range")
            row[f"{name}_lower"], row[f"{name}_upper"] = value or (None, None)
        elif value is not None and not isinstance(value, list | dict):
            row[key] = value
    return row
