"""What every result can do: turn into a dict, draw itself, and display in a notebook."""

import os
from types import ModuleType
from typing import TYPE_CHECKING, Any, cast

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Result:
    """Base of the results. Each also has `certificate` and `caveats`."""

    def to_dict(self, *, exact: bool = False) -> dict[str, Any]:
        """What the command's JSON holds, with floats for numbers, or with `exact` Fractions.

        The ends of a range are rounded outward, and any other number to the nearest float.
        """
        return cast(dict[str, Any], _rendering().result_dict(self, exact))

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """A matplotlib figure of the result, also saved if given a .png, .svg or .pdf path."""
        return cast("Figure", _rendering().result_figure(self, path))

    def _repr_html_(self) -> str:
        return cast(str, _rendering().result_html(self))


def _rendering() -> ModuleType:
    """The one import against the direction of the layers."""
    from tailproof.render import results

    return results
