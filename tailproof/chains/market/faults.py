"""Faults of a cross section as a whole, any of which could pass for a quiet wrong bound."""

from fractions import Fraction
from itertools import groupby, pairwise, takewhile

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import decimal, written
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.market.exercise import is_probably_american
from tailproof.chains.market.screening import BEFORE_SPLIT, CROSSED, NO_OFFER, OTHER_TIME, Screened

_EUROPEAN_ONLY = "The bounds assume European exercise, and early exercise can make them wrong"


def refuse_expired(found: Screened) -> None:
    raw, stamp = found.raw, found.raw.facts.stamp
    if (raw.days or 0) < 0 or (stamp and raw.expiry and raw.expiry < stamp):
        found.dropped["expired"], found.quotes = len(found.quotes), []
        when = f" on {raw.expiry}, before {stamp or raw.date}" if raw.expiry else ""
        raise InputError(
            f"these {len(raw.rows):,} contracts expired{when}: choose a later --expiry, "
            "or check the quote date"
        )


def refuse_dead_market(found: Screened) -> None:
    """What is left when nearly every quote is dead is stale, and proves nothing of the market."""
    total = len(found.raw.rows)
    if found.dropped[NO_OFFER] > max(4, total * 4 // 5):
        raise InputError(
            f"{found.dropped[NO_OFFER]:,} of the {total:,} quotes have an ask of zero or none, as "
            "in a file saved after hours: fetch the chain while the market is open"
        )
    if found.dropped[CROSSED] > max(4, total // 2):
        raise InputError(
            f"{found.dropped[CROSSED]:,} of the {total:,} quotes are crossed, with the bid above "
            "the ask: if the columns are swapped, name them with --columns bid=...,ask=..."
        )
    if not found.kept:
        counts = "; ".join(f"{count:,} {reason}" for reason, count in found.reasons.items())
        remedy = "--min-volume 0 keeps untraded quotes" if found.quotes else "check the file"
        raise InputError(f"no quote passes the filters ({counts}): {remedy}")


def drop_before_split(found: Screened, forward: Fraction) -> None:
    """Drop strikes far above the forward whose prices make sense only at a far higher one.

    A stray one or two are left in, to be shown up as the arbitrage that they are.
    """
    high, sound = forward * 3 / 2, found.sound
    wings = [list(side) for _, side in groupby(sound, lambda quote: quote.type)]
    lowest, highest = min(w[0].strike for w in wings), max(w[-1].strike for w in wings)
    if len(sound) > 4 and (lowest > 20 * forward or highest < forward / 20):
        raise InputError(
            f"the strikes run from {written(lowest)} to {written(highest)}, nowhere near the "
            f"forward of {decimal(forward)}: check the forward, or give --strike-divisor"
        )
    stale = {
        strike
        for wing in wings
        for kind, strike, bid, ask in takewhile(lambda quote: quote.strike >= high, wing[::-1])
        if (2 * ask < strike - forward if kind == "put" else bid > forward)
    }
    if len(stale) < 3:
        return
    left = [(quote, traded) for quote, traded in found.quotes if quote.strike not in stale]
    found.dropped[BEFORE_SPLIT] = len(sound) - len(left)
    found.quotes = left
    if not any(forward / 2 < quote.strike < high for quote in found.kept):
        raise InputError(
            f"the quotes are priced for a forward far above {decimal(forward)}, as if their "
            "strikes were from before a split: check the forward, or give --strike-divisor"
        )


def repeats(found: Screened) -> int:
    """How many quotes repeat the side and strike of another."""
    return sum(a[:2] == b[:2] for a, b in pairwise(found.sound))


def warnings_about(found: Screened) -> list[str]:
    raw, said = found.raw, []
    if faults := {why: n for why, n in found.dropped.items() if n and why != OTHER_TIME}:
        counts = "; ".join(f"{count:,} {reason}" for reason, count in faults.items())
        said.append(f"of {len(raw.rows):,} quotes, these are dropped: {counts}")
    if count := repeats(found):
        said.append(
            f"{count:,} quotes repeat a side and strike, and each is kept as a constraint. If they "
            "are different contracts, such as SPX and SPXW, add a root or symbol column"
        )
    if raw.days == 0:
        said.append("the contracts expire on the quote date, and may have settled already")
    return said + _exercise(raw)


def _exercise(raw: RawSection) -> list[str]:
    styles = [text.strip()[:1].upper() for text in raw.texts("style")]
    if american := styles.count("A"):
        return [f"{american:,} quotes are of American options. {_EUROPEAN_ONLY}"]
    if "E" in styles:
        return []
    if raw.root and is_probably_american(raw.root):
        return [f"if {raw.root} is a stock or a fund, its options are American. {_EUROPEAN_ONLY}"]
    if not raw.root and raw.spelling.vendor == "OptionsDX":
        unnamed = "the file does not name its underlying: options on a stock or a fund are American"
        return [f"{unnamed}. {_EUROPEAN_ONLY}"]
    return []
