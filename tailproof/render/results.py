"""From a result to its description, and from there to a dict, a figure or a notebook's HTML."""

import os
import re
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tailproof._exact.errors import InputError
from tailproof.api.region import Region
from tailproof.api.result import Result
from tailproof.render.description import Block, Description
from tailproof.render.json_values import as_floats, as_fractions
from tailproof.render.output_paths import plot_format

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def describe(result: Result) -> Description:
    """A result of class `PriceRange` is described by `describe` in describe/price_range.py."""
    *_, kind = (base for base in type(result).__mro__ if Result in base.__bases__)
    name = re.sub(r"(?<=.)(?=[A-Z])", "_", kind.__name__).lower()
    description: Description = import_module(f"tailproof.render.describe.{name}").describe(result)
    return description


def _with_advice(result: Result) -> Description:
    """The command adds its own advice, in flags. In Python it is the region's, in arguments."""
    description, region = describe(result), getattr(result, "region", result)
    if not (isinstance(region, Region) and description.inconsistent and region.advice):
        return description
    return replace(
        description,
        blocks=[*description.blocks, *(Block(text=text) for text in region.advice)],
        data={**description.data, "advice": region.advice},
    )


def all_data(description: Description) -> dict[str, object]:
    return {**description.data, "caveats": description.caveats}


def result_dict(result: Result, exact: bool) -> Any:
    return (as_fractions if exact else as_floats)(all_data(_with_advice(result)))


def result_figure(result: Result, path: str | os.PathLike[str] | None) -> "Figure":
    from tailproof.render.plots.style import save_figure

    if path is not None:
        plot_format(Path(path), "path")
    figure = figure_of(describe(result))
    if path is not None:
        save_figure(figure, path)
    return figure


def figure_of(description: Description) -> "Figure":
    """The description's figure, which names its caveats, since a picture travels alone."""
    from tailproof.render.plots.style import mark_caveats

    if description.draw is None:
        raise InputError(f"there is nothing to draw for this result ({description.title})")
    return mark_caveats(description.draw(), description.caveats)


def result_html(result: Result) -> str:
    from tailproof.render.html.result import result_fragment

    return result_fragment(_with_advice(result))
