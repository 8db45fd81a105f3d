"""What there is to say about one result. Text, JSON, HTML and plots all render this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from tailproof._exact.quotes import Caveat

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from tailproof._exact.certificate import Json

Row = tuple[str, ...]
Tone = Literal["yes", "caution", "no"]


@dataclass(frozen=True)
class Block:
    """A heading, a paragraph and a table, any of which may be missing."""

    heading: str = ""
    text: str = ""
    header: Row = ()
    rows: Sequence[Row] = ()
    whole: bool = False
    """Whether every row is shown. Otherwise a long table is cut short, or folded on a page."""


@dataclass(frozen=True, kw_only=True)
class Description:
    """Every output opens with the headline, the answer and the caveats, in that order."""

    title: str
    """Of a page."""
    tone: Tone
    """A "no" is a proved no, and exits 1."""
    headline: str
    answer: str = ""
    """The figures that were asked for, in one sentence."""
    caveats: Sequence[Caveat]
    notes: Sequence[str | None] = ()
    blocks: Sequence[Block] = ()
    data: Mapping[str, object]
    """Exact values, for JSON and `to_dict`. `json_values` says what they may be."""
    certificate: "Json | None"
    draw: "Callable[[], Figure] | None" = None
    """Imports matplotlib only when it is called."""
    caption: str = ""
    inconsistent: bool = False
    """Whether the answer is that no distribution fits the quotes."""
    assumed: Sequence[tuple[str, str]] = ()
