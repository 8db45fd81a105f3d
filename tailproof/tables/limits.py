"""The sizes past which a file is refused.

docs/input-files.md states those that a real chain could meet.
"""

from tailproof._exact.errors import InputError

LINE_CHARACTERS = 100_000
PACKING_RATIO = 250
"""Unpacked bytes to each packed one. Real chains shrink some 5 to 30 times."""
FREELY_UNPACKED = 8 << 20
"""The ratio is not held against a file until it has unpacked to this many bytes."""
UNPACKED_BYTES = 64 << 30
PACKING_LAYERS = 3
WORKBOOK_BYTES = 1 << 30
JSON_CHARACTERS = 64 << 20
"""Of one document, which has to be held whole. JSON Lines are streamed."""
BLANK_ROWS = 1_100_000
"""A spreadsheet may save every one of its 1,048,576 rows."""
TEXT_ROWS = 20_000
SECTION_QUOTES = 500_000
SECTIONS = 500_000


def pass_over(skipped: int, useful: int, most: int, what: str) -> None:
    """Refuse a file that is nearly all padding, long before its end. Each useful row earns two."""
    if skipped > most + 2 * useful:
        raise InputError(f"the file is past the limit of {most:,} {what}: delete them")


def hold_section(quotes: int) -> None:
    """A cross section is held in memory whole, so refuse one that is too large."""
    if quotes > SECTION_QUOTES:
        raise InputError(
            f"one cross section is past the limit of {SECTION_QUOTES:,} quotes: name the date and "
            "expiry columns with --columns, or keep one time of day"
        )
