"""Choosing among the sheets of a workbook, the members of an archive or the objects of a file."""

import re
from collections.abc import Sequence

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof._exact.quotes import OptionType

_SIDE_WORDS: dict[OptionType, str] = {"call": "calls?|ce", "put": "puts?|pe"}


def side_in_name(name: str) -> OptionType | None:
    """The one side that a sheet's or a file's name speaks of.

    >>> side_in_name("SPX_puts.csv"), side_in_name("CallOptions"), side_in_name("output")
    ('put', 'call', None)
    """
    words = re.sub(r"[^a-z]+", " ", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())
    sides = [side for side, word in _SIDE_WORDS.items() if re.search(rf"\b(?:{word})\b", words)]
    return sides[0] if len(sides) == 1 else None


def paired(paths: Sequence[str]) -> list[list[str]]:
    """Paths in groups to be read as one: alone, or two that differ only in saying call and put.

    >>> paired(["1_calls.csv", "2_puts.csv", "1_puts.csv"])
    [['1_calls.csv', '1_puts.csv'], ['2_puts.csv']]
    """
    alike: dict[str, list[str]] = {}
    for path in paths:
        alike.setdefault(re.sub("(?i)call|put", "*", path), []).append(path)
    return [
        group
        for found in alike.values()
        for group in ([found] if _are_sides(found) else [[path] for path in found])
    ]


def _are_sides(names: Sequence[str]) -> bool:
    return sorted(str(side_in_name(name)) for name in names) == ["call", "put"]


def named_parts(names: Sequence[str], asked: str | None) -> list[str]:
    """The parts that --sheet names: one, or several with commas between. Empty if any is absent."""
    if asked is None:
        return []
    wanted = [asked] if asked in names else [name.strip() for name in asked.split(",")]
    return list(dict.fromkeys(wanted)) if set(wanted) <= set(names) else []


def chosen_parts(
    names: Sequence[str], likely: Sequence[str], asked: str | None, whole: str, part: str
) -> list[str]:
    """The parts to read: those asked for, the one likely part, or the calls and the puts."""
    if asked is not None:
        if found := named_parts(names, asked):
            return found
        raise InputError(f"there is no {part} {brief(asked)}: choose from {', '.join(names[:40])}")
    if len(likely) == 1 or _are_sides(likely):
        return list(likely)
    listed = ", ".join(map(brief, likely[:20])) or "none holds a table"
    both = ". If one has the calls and one the puts, name both, with a comma between"
    raise InputError(
        f"{whole} has {len(likely)} {part}s: choose with --sheet ({listed}){both * bool(likely)}"
    )
