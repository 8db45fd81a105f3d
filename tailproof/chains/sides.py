"""Whether each quote is a put or a call."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from exact.errors import InputError
from exact.numbers import brief
from exact.quotes import OptionType
from tailproof.chains.decimals import is_missing
from tailproof.chains.headings import side_named
from tailproof.chains.raw import RawSection
from tailproof.chains.symbols import contract

_Numbers = Sequence[Fraction | None]
_TELLING_STEPS = 4


def sides(
    raw: RawSection, strikes: _Numbers, asks: _Numbers, given: str | None, notices: list[str]
) -> list[OptionType | None]:
    """From the layout, a column or the symbol; else from --side; else from the prices."""
    tags = _tags(raw)
    unknown = sorted(set(tags) - {"put", "call"})
    if not unknown or ({"put", "call"} & set(tags) and unknown == [""]):
        return [side_named(tag) for tag in tags]
    if len(set(tags)) > min(2, len(unknown)):
        odd = unknown[-1]
        raise InputError(
            f"the type on {raw.place(tags.index(odd))} is {brief(odd)}: write put or call, "
            "or name the right column with --columns type=HEADING"
        )
    meant = {
        tag: trend([(k, a) for t, k, a in zip(tags, strikes, asks, strict=True) if t == tag])
        for tag in unknown
    }
    if given and len(unknown) == 1:
        if meant[unknown[0]] not in (None, given):
            raise InputError(f"by their prices these are not {given}s: check --side")
        return [side_named(given)] * len(tags)
    if None in meant.values() or len(set(meant.values())) < len(meant):
        remedy = "--side put or --side call" if len(meant) == 1 else "--columns"
        raise InputError(f"the file does not say which quotes are puts: give {remedy}")
    told = ", and ".join(f"{_which(tag)} {side}s" for tag, side in meant.items())
    notices.append(f"the file names no sides: by how prices move with the strike, {told}")
    return [meant[tag] for tag in tags]


def trend(points: Sequence[tuple[Fraction | None, Fraction | None]]) -> OptionType | None:
    """Puts if nine in ten steps of the ask rise with the strike, and calls if as many fall."""
    ordered = sorted((strike, ask) for strike, ask in points if strike and ask)
    if 2 * len({strike for strike, _ in ordered}) <= len(ordered) + 1:
        return None  # Two quotes to a strike: both sides are here.
    steps = [b[1] > a[1] for a, b in pairwise(ordered) if a[1] != b[1]]
    if len(steps) < _TELLING_STEPS or len(steps) < 10 * min(sum(steps), len(steps) - sum(steps)):
        return None
    return "put" if 2 * sum(steps) > len(steps) else "call"


def _tags(raw: RawSection) -> list[str]:
    """Each row's side where it is stated, and otherwise the text that stands for it."""
    tags = []
    cells = zip(raw.rows, raw.texts("type"), raw.texts("symbol"), strict=True)
    for index, (row, text, symbol) in enumerate(cells):
        by_place = row[1]
        if by_place in ("put", "call"):
            tags.append(by_place)
            continue
        by_column = side_named(text)
        by_symbol = named.side if symbol and (named := contract(symbol)) else None
        if by_column and by_symbol and by_column != by_symbol:
            raise InputError(
                f"{raw.place(index)} is marked {by_column}, but its symbol {brief(symbol)} is a "
                f"{by_symbol}: mend one of them"
            )
        tags.append(
            by_column or by_symbol or by_place or ("" if is_missing(text) else text.strip())
        )
    return tags


def _which(tag: str) -> str:
    if tag in ("left", "right"):
        return f"those on the {tag} are"
    return f"those marked {brief(tag)} are" if tag else "these are"
