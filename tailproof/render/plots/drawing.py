"""From exact numbers to a picture, which a valid certificate may be too extreme to have."""

from collections.abc import Callable, Iterable
from fractions import Fraction

from markupsafe import Markup
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tailproof._exact.errors import InputError
from tailproof.render.plots.style import inline_svg

_EXTREME = 10**100
_NARROWEST = 1e-7
"""Of an axis, relative to its values. Anything narrower is drawn as a point."""


class Undrawable(InputError):
    """A number is too large or too small for a picture."""


def drawn(value: Fraction) -> float:
    """The float that stands for this number in a picture."""
    if value and not 1 <= abs(value) * _EXTREME <= _EXTREME**2:
        raise Undrawable("these numbers are too extreme to draw")
    return float(value)


def picture(draw: Callable[[], Figure], name: str, description: str) -> Markup:
    """The figure as inline SVG, or a sentence in its place."""
    try:
        return inline_svg(draw(), name, description)
    except Undrawable:
        return Markup('<p class="note">These numbers are too extreme to draw.</p>')


def padded(values: Iterable[float], share: float = 0.08) -> tuple[float, float]:
    """Axis limits with room round these values, even if they are all the same."""
    listed = list(values)
    low, high = min(listed), max(listed)
    size = max(abs(low), abs(high))
    if not size:
        return -share, 1.0
    room = share * (high - low) if high - low > _NARROWEST * size else size / 10
    return low - room, high + room


def legend_below(figure: Figure, panels: Iterable[Axes], columns: int = 4) -> None:
    """One legend for all these panels, with each label once."""
    entries: dict[str, Artist] = {}
    for axes in panels:
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
    if entries:
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)
