"""Laying out text for a terminal."""

import textwrap
from collections.abc import Sequence

from tailproof._exact.quotes import Caveat
from tailproof.plain_text import plain
from tailproof.render.description import Block, Description, Row

MOST_ROWS = 24
_WIDTH = 100


def table(rows: Sequence[Sequence[str]], *, indent: str = "  ") -> str:
    """Rows of equal length as aligned columns. No cell can break its line."""
    cells = [[plain(cell).replace("\n", "\\n") for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)) for row in cells)
    return "\n".join((indent + line).rstrip() for line in lines)


def short_table(rows: Sequence[Row], header: Row = (), most: int = MOST_ROWS) -> str:
    """A table, cut short where it would flood the screen."""
    shown = table([*([header] if header else []), *rows[:most]])
    more = len(rows) - most
    return f"{shown}\n  ... and {more:,} more; --json lists them all" if more > 0 else shown


def wrapped(text: str, first: str = "", rest: str = "") -> str:
    """A paragraph, with these indents. A flag is never split at its hyphens."""
    return textwrap.fill(
        text, _WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
    )


def caveat_lines(caveats: Sequence[Caveat]) -> list[str]:
    """To stand right under a headline."""
    return [wrapped(f"CAVEAT [{caveat.code}] {caveat.message}", rest="  ") for caveat in caveats]


def assumed_text(assumed: Sequence[tuple[str, str]]) -> str:
    lines = [wrapped(text, f"  {topic:<9} ", " " * 12) for topic, text in assumed]
    return "\n".join(["Assumed", *lines])


def as_text(description: Description) -> str:
    opening = [wrapped(description.headline), wrapped(description.answer)]
    opening += caveat_lines(description.caveats)
    opening += [wrapped(note) for note in description.notes if note]
    parts = ["\n".join(filter(None, opening)), *map(_block_text, description.blocks)]
    if description.assumed:
        parts.append(assumed_text(description.assumed))
    return "\n\n".join(parts)


def _block_text(block: Block) -> str:
    most = len(block.rows) if block.whole else MOST_ROWS
    rows = short_table(block.rows, block.header, most) if block.rows else ""
    return "\n".join(filter(None, [block.heading, wrapped(block.text), rows]))
