"""What the volume filter and the quote set left out, and whether a result would gain by it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple, TypeAlias

from tailproof._exact.american import as_american
from tailproof._exact.errors import InputError
from tailproof._exact.numbers import interval, written
from tailproof._exact.quotes import (
    Caveat,
    CrossSection,
    Quote,
    Reading,
    amended,
    listed_contracts,
    reading,
    with_quotes,
)
from tailproof._exact.selection import QuoteSet, select
from tailproof.plain_text import counted, figure

Ranges: TypeAlias = Mapping[str, tuple[Fraction, Fraction]]
RangesOf: TypeAlias = Callable[[CrossSection], Ranges | None]
"""A question's ranges on some quotes, by name and unit, or None if those hold an arbitrage."""

_WIDENING: tuple[QuoteSet, ...] = "pair", "local8", "wing", "puts", "otm", "all"


class Fuller(NamedTuple):
    """More of the same file, and the flags that bring it in."""

    flags: str
    section: CrossSection


def left_out_caveats(
    section: CrossSection,
    ranges_of: RangesOf,
    *,
    proved_ranges_of: RangesOf | None = None,
    levels: Sequence[Fraction] = (),
) -> list[Caveat]:
    """A caveat if a level in points lies outside the strikes, or other quotes would halve a range.

    `ranges_of` may be a quick outer estimate: figures that are shown come from `proved_ranges_of`.
    """
    source = reading(section)
    if source is None:
        return []
    strikes = [quote.strike for quote in listed_contracts(section)]
    lowest, highest = min(strikes, default=0), max(strikes, default=0)
    outside = [level for level in levels if not lowest <= level <= highest]
    has_all = len(strikes) + len(section.set_aside) == len(source.traded) + len(source.untraded)
    own = None if has_all else ranges_of(section)
    better = own and _narrower(section, own, ranges_of, bool(outside))
    ranges = better and (proved_ranges_of or ranges_of)(better.section)
    said = []
    if outside and strikes:
        used = f"{written(Fraction(lowest))} to {written(Fraction(highest))}"
        said.append(f"the level {figure(outside[0])} lies outside the strikes used, {used}")
    if better and ranges:
        narrower = " and ".join(f"{name} is {interval(*span, 4)}" for name, span in ranges.items())
        lead = "" if said else "quotes that were left out would more than halve a range"
        return [Caveat("left-out", f"{''.join(said)}{lead}. With {better.flags}, {narrower}")]
    return [Caveat("left-out", f"{text}, so the ranges are wide") for text in said]


def _narrower(
    section: CrossSection,
    own: Ranges,
    ranges_of: RangesOf,
    outside: bool,
) -> Fuller | None:
    """The least change of flags that halves a range, or else narrows one at a level outside."""

    def shrinks(ranges: Ranges | None, factor: int) -> bool:
        widths = ((own[name], span) for name, span in (ranges or {}).items())
        return any(factor * (new[1] - new[0]) < old[1] - old[0] for old, new in widths)

    choices = _Choices(section)
    best = ranges_of(choices.whole(with_untraded=True))
    if best and not shrinks(best, 1 if outside else 2):
        return None
    fallback = None
    for fuller in choices.fuller():
        ranges = ranges_of(fuller.section)
        if shrinks(ranges, 2):
            return fuller
        if outside and not fallback and shrinks(ranges, 1):
            fallback = fuller
    return fallback


class _Choices:
    """The cross sections that other flags would have given."""

    def __init__(self, section: CrossSection) -> None:
        source = reading(section)
        assert source is not None
        self._section, self._source = section, source
        self.whole = cache(self._whole)

    def _whole(self, *, with_untraded: bool) -> CrossSection:
        source = self._source
        return with_contracts(self._section, source.traded + source.untraded * with_untraded)

    def fuller(self) -> Iterator[Fuller]:
        source, used = self._source, self._source.quote_set or "all"
        wider = _WIDENING[max(2, _WIDENING.index(used) + 1) :]
        same = [name for name in _WIDENING[2:] if name == used]
        options = [(name, True) for name in same] + [(name, False) for name in wider]
        for name, untraded in options + [(name, True) for name in wider]:
            if untraded and not source.untraded:
                continue
            flags = [f"--quotes {name}"] * (name != used) + ["--min-volume 0"] * untraded
            whole = self.whole(with_untraded=untraded)
            chosen = select(whole, name, drop_conflicts=source.drop_conflicts)
            yield Fuller(" and ".join(flags), chosen)


def with_contracts(section: CrossSection, contracts: Sequence[Quote]) -> CrossSection:
    """The section's market with these listed contracts, converted if it is American."""
    source = reading(section)
    bare = amended(section, caveats=())
    return (
        as_american(bare, contracts) if source and source.american else with_quotes(bare, contracts)
    )


def refuse_empty(section: CrossSection) -> None:
    """An answer from none of a file's quotes would be sharp, and say nothing of its market."""
    source = reading(section)
    if section.quotes or source is None:
        return
    if section.set_aside:
        raise InputError(
            f"all {len(section.set_aside):,} quotes are in conflict, so --drop-conflicts leaves "
            f"none: check the forward of {written(section.forward)} and the discount"
        )
    remedy = next((x.flags for x in _Choices(section).fuller() if x.section.quotes), None)
    raise InputError(
        f"the quote set '{source.quote_set}' is empty: {_census(source)}, and the forward is "
        f"{written(section.forward)}. "
        + (f"Give {remedy}, or check the forward" if remedy else "Check the forward")
    )


def _census(source: Reading) -> str:
    puts = sum(quote.type == "put" for quote in source.traded)
    passed = (
        f"{counted(puts, 'put')} and {counted(len(source.traded) - puts, 'call')} pass the filters"
    )
    untraded = f" (the volume filter drops {len(source.untraded):,})" * bool(source.untraded)
    return passed + untraded
