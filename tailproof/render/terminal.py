"""Laying out text for a terminal."""

from collections.abc import Sequence

from tailproof.plain_text import plain


def table(rows: Sequence[Sequence[str]], *, indent: str = "  ") -> str:
    """Rows of equal length as aligned columns. No cell can break its line."""
    cells = [[plain(cell).replace("\n", "\\n") for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)) for row in cells)
    return "\n".join((indent + line).rstrip() for line in lines)
