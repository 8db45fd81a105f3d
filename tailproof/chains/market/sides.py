"""Whether each quote is a put or a call."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof._exact.quotes import OptionType
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.market.strikes import Column
from tailproof.tables.decimals import is_missing
from tailproof.tables.headings import side_named
from tailproof.tables.memo import Memo

_TELLING_QUOTES = 4
_BY_COLUMN = Memo(side_named, 256)
_BY_PLACE: dict[str, OptionType] = {"put": "put", "call": "call"}


def sides(
    raw: RawSection,
    named: list[OptionType | None],
    columns: Sequence[Column],
    given: str | None,
    notices: list[str],
) -> list[OptionType | None]:
    """From the layout, a column or the symbol (`named`); else --side; else the prices."""
    if not given and (plain := _plainly_stated(raw, named)):
        return plain
    tags = _tags(raw, named)
    unknown = sorted(set(tags) - {"put", "call"})
    if not unknown or ({"put", "call"} & set(tags) and unknown == [""]):
        return _as_stated(tags, given)
    if len(set(tags)) > min(2, len(unknown)):
        odd = unknown[-1]
        raise InputError(
            f"the type on {raw.place(tags.index(odd))} is {brief(odd)}: write put or call, "
            "or name the right column with --columns type=HEADING"
        )
    quotes = list(zip(*columns, strict=True))
    meant = {
        tag: trend(row for t, row in zip(tags, quotes, strict=True) if t == tag) for tag in unknown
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


def _plainly_stated(
    raw: RawSection, named: list[OptionType | None]
) -> list[OptionType | None] | None:
    """The usual cases in an archive: one source gives every side, and no other contradicts it."""
    if any(raw.rows.sides):
        by_place = list(map(_BY_PLACE.get, raw.rows.sides))
        return by_place if all(by_place) else None
    if "type" not in raw.spelling.fields:
        return named if all(named) and "strike" not in raw.spelling.fields else None
    by_column = _BY_COLUMN.each(raw.texts("type"))
    return by_column if all(by_column) and (by_column == named or not any(named)) else None


def _as_stated(tags: list[str], given: str | None) -> list[OptionType | None]:
    """--side only supplies what a file lacks, so it may not contradict one."""
    if given and {"put", "call"} & set(tags) - {given}:
        raise InputError(
            f"--side {given} is for a file that names no sides, and this one has others: leave "
            "it out. --quotes puts takes the puts alone"
        )
    return [side_named(tag or given or "") for tag in tags]


def trend(quotes: Iterable[tuple[Fraction | None, ...]]) -> OptionType | None:
    """The one side that these (strike, bid, ask) can be: puts rise with the strike."""
    ordered = sorted((strike, bid or 0, ask) for strike, bid, ask in quotes if strike and ask)

    def against(rows: Sequence[tuple[Fraction, Fraction | int, Fraction]]) -> int:
        dearest = accumulate((bid for _, bid, _ in rows), max)
        return sum(ask < bid for (_, _, ask), bid in zip(rows[1:], dearest, strict=False))

    doubts: dict[OptionType, int] = {"put": against(ordered), "call": against(ordered[::-1])}
    side = min(doubts, key=doubts.__getitem__)
    telling = max(doubts.values()) >= max(_TELLING_QUOTES, len(ordered) // 4)
    return side if telling and doubts[side] <= len(ordered) // 50 else None


def _tags(raw: RawSection, named: list[OptionType | None]) -> list[str]:
    """Each row's side where it is stated, and otherwise the text that stands for it."""
    tags = []
    cells = zip(raw.rows.sides, raw.texts("type"), named, raw.texts("strike"), strict=True)
    for index, (by_place, text, by_symbol, strike) in enumerate(cells):
        if by_place in ("put", "call"):
            tags.append(by_place)
            continue
        by_column = side_named(text) or side_named(strike.rstrip()[-1:])
        if by_column and by_symbol and by_column != by_symbol:
            symbol = raw.texts("symbol")[index]
            raise InputError(
                f"{raw.place(index)} is marked {by_column}, but its symbol {brief(symbol)} is a "
                f"{by_symbol}: mend one of them"
            )
        tags.append(
            by_column or by_place or by_symbol or ("" if is_missing(text) else text.strip())
        )
    return tags


def _which(tag: str) -> str:
    if tag in ("left", "right"):
        return f"those on the {tag} are"
    return f"those marked {brief(tag)} are" if tag else "these are"
