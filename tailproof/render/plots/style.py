"""The house style of figures, and turning one into the same bytes on every run.

Build a figure with `new_figure`, inside `styled()` or a function decorated with `@styled()`.
pyplot is never used, so a notebook's backend and open figures are left alone.
"""

import os
import re
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import matplotlib.style
from markupsafe import Markup
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter, NullFormatter

from tailproof._exact.quotes import Caveat
from tailproof.files import write_atomically
from tailproof.plain_text import plain
from tailproof.render.output_paths import plot_format

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072b2", "#e69f00", "#009e73", "#d55e00"
PURPLE, SKY = "#cc79a7", "#56b4e9"
INK, GREY, PALE = "#1c2430", "#6b7480", "#e3e6ea"

WIDTH = 9.0
"""Inches. A figure this wide fills the page's column with text of the size of its tables."""

_STYLE: dict[str, Any] = {
    "axes.axisbelow": True,
    "axes.edgecolor": GREY,
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "axes.labelcolor": INK,
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, RED, PURPLE, SKY]),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "figure.constrained_layout.h_pad": 0.07,
    "figure.constrained_layout.w_pad": 0.07,
    "font.size": 9,
    "grid.color": PALE,
    "grid.linewidth": 0.6,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",  # Text stays text: small, and searchable.
    "svg.hashsalt": "tailproof",  # Otherwise ids are random.
    "text.color": INK,
    "text.parse_math": False,  # A label with dollar signs is no formula.
    "xtick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.color": GREY,
    "ytick.labelcolor": INK,
}
_UNDATED: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": dict.fromkeys(["Creator", "Date", "Format", "Type"]),
    "pdf": dict.fromkeys(["Creator", "Producer", "CreationDate"]),
}
_SVG, _LINK = "{http://www.w3.org/2000/svg}", "{http://www.w3.org/1999/xlink}href"
_FONT = re.compile(r"font-family: [^;]*(?:; )?")
_LONG_DECIMAL = re.compile(r"(\.\d\d)\d+")
_DRAWING = threading.RLock()


@contextmanager
def styled() -> Iterator[None]:
    """The house style, whatever the user's matplotlibrc says, and theirs again afterwards.

    matplotlib has one set of settings for the process, so threads take turns.
    """
    with _DRAWING, matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # A browser has more fonts.
        yield


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook would show a figure that pyplot never saw as a line of text."""
        return _drawn(self, "png")


def new_figure(height: float, width: float = WIDTH) -> Figure:
    """An empty figure of so many inches, which lays itself out."""
    return _Figure(figsize=(width, height), layout="constrained")


@styled()
def mark_caveats(figure: Figure, caveats: Sequence[Caveat]) -> Figure:
    if caveats:
        codes = ", ".join(dict.fromkeys(plain(caveat.code) for caveat in caveats))
        figure.suptitle(f"Subject to caveats: {codes}", color=RED, x=0.01, ha="left")
    return figure


def plain_log_ticks(axis: Axis) -> None:
    """Label a log axis with decimals. Its default labels are formulas, which are turned off."""
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.10g}"))
    axis.set_minor_formatter(NullFormatter())


def save_figure(figure: Figure, path: str | os.PathLike[str]) -> None:
    """Write PNG, SVG or PDF, as the suffix says, whole or not at all."""
    write_atomically(path, _drawn(figure, plot_format(Path(path))))


def inline_svg(figure: Figure, name: str, description: str) -> Markup:
    """An <svg> element that scales to its column.

    Its ids begin with `name`, which must be unique in the page. `description` is for readers who
    cannot see it.
    """
    root = ElementTree.fromstring(_drawn(figure, "svg"))
    for definitions in root.findall(f"{_SVG}defs[{_SVG}style]"):
        root.remove(definitions)  # Its rule for * would restyle the whole page.
    _rename_ids(root, name)
    for element in root.iter():
        _shorten(element)
    root.attrib = {"viewBox": root.attrib["viewBox"], "role": "img", "aria-label": description}
    return Markup(ElementTree.tostring(root, encoding="unicode"))


@styled()
def _drawn(figure: Figure, kind: str) -> bytes:
    buffer = BytesIO()
    figure.savefig(buffer, format=kind, dpi=160, metadata=_UNDATED[kind])
    return buffer.getvalue()


def _rename_ids(root: ElementTree.Element, name: str) -> None:
    """Number the ids that something refers to, and drop the rest."""
    ids: dict[str, str] = {}

    def renamed(old: str) -> str:
        return ids.setdefault(old, f"{name}-{len(ids)}")

    for element in root.iter():
        if _LINK in element.attrib:
            link = element.attrib.pop(_LINK)
            element.set("href", f"#{renamed(link[1:])}" if link.startswith("#") else link)
        for key in sorted({"clip-path", "style"} & element.attrib.keys()):
            value = element.attrib[key]
            element.set(key, re.sub(r"(?<=url\(#)[^)]+", lambda old: renamed(old[0]), value))
    for element in root.iter():
        if (old := element.attrib.pop("id", "")) in ids:
            element.set("id", ids[old])


def _shorten(element: ElementTree.Element) -> None:
    """Drop the namespace, the indents, the font list and digits too fine to see."""
    element.tag, element.tail = element.tag.removeprefix(_SVG), None
    if len(element):
        element.text = None
    for key in {"d", "x", "y"} & element.attrib.keys():
        element.set(key, " ".join(_LONG_DECIMAL.sub(r"\1", element.attrib[key]).split()))
    if "style" in element.attrib:
        element.set("style", _FONT.sub("", element.attrib["style"]))
