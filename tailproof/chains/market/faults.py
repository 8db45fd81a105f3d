"""Faults of a cross section as a whole, any of which could pass for a quiet wrong bound."""

from bisect import bisect_left
from fractions import Fraction
from itertools import takewhile

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief, decimal, written
from tailproof._exact.quotes import Caveat, Quote
from tailproof.chains.market.screening import BEFORE_SPLIT, CROSSED, NO_OFFER, OTHER_TIME, Screened


def refuse_expired(found: Screened) -> None:
    raw, stamp = found.raw, found.raw.facts.stamp
    if (raw.days or 0) < 0 or (stamp and raw.expiry and raw.expiry < stamp):
        found.keep([False] * len(found.sound), "expired")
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
    if not any(found.traded):
        counts = "; ".join(f"{count:,} {reason}" for reason, count in found.reasons.items())
        remedy = "--min-volume 0 keeps untraded quotes" if found.sound else "check the file"
        raise InputError(f"no quote passes the filters ({counts}): {remedy}")


def refuse_distant_strikes(found: Screened, forward: Fraction) -> None:
    ends = [quote.strike for wing in _wings(found) for quote in (wing[0], wing[-1])]
    lowest, highest = min(ends), max(ends)
    if len(found.sound) > 4 and (lowest > 20 * forward or highest < forward / 20):
        raise InputError(
            f"the strikes run from {written(lowest)} to {written(highest)}, nowhere near the "
            f"forward of {decimal(forward)}: check the forward, or give --strike-divisor"
        )


def _wings(found: Screened) -> list[list[Quote]]:
    """The calls and the puts, of those that there are."""
    sound = found.sound
    calls = _calls(sound)
    return [wing for wing in (sound[:calls], sound[calls:]) if wing]


def _calls(quotes: list[Quote]) -> int:
    """How many of these are calls, which come first in order."""
    return bisect_left(quotes, "put", key=lambda quote: quote.type)


def drop_before_split(found: Screened, forward: Fraction) -> bool:
    """Drop strikes far above the forward whose prices make sense only at a far higher one.

    A stray one or two are left in, to be shown up as the arbitrage that they are. Returns whether
    any went.
    """
    refuse_distant_strikes(found, forward)
    high, wings = forward * 3 / 2, _wings(found)
    stale = {
        strike
        for wing in wings
        for kind, strike, bid, ask in takewhile(lambda quote: quote.strike >= high, reversed(wing))
        if (2 * ask < strike - forward if kind == "put" else bid > forward)
    }
    if len(stale) < 3:
        return False
    found.keep([quote.strike not in stale for quote in found.sound], BEFORE_SPLIT)
    if not any(forward / 2 < quote.strike < high for quote in found.kept):
        raise InputError(
            f"the quotes are priced for a forward far above {decimal(forward)}, as if their "
            "strikes were from before a split: check the forward, or give --strike-divisor"
        )
    return True


def volume_caveats(found: Screened) -> list[Caveat]:
    """A filter that takes every put, or all but one, has probably met blank cells."""
    puts = found.traded[_calls(found.sound) :]
    listed, kept = len(puts), sum(puts)
    if kept >= min(2, listed // 3):
        return []
    message = (
        f"the volume filter leaves {kept} of the {listed:,} puts: --min-volume 0 keeps those with "
        "no volume"
    )
    return [Caveat("left-out", message)]


def refuse_merged_markets(found: Screened) -> None:
    """Many contracts with two prices are two markets, which an unread column may tell apart."""
    count, unread = sum(a != b for a, b in found.repeats()), found.raw.spelling.unread_labels
    if unread and count > max(3, len(found.sound) // 8):
        raise InputError(
            f"{count:,} of the {len(found.sound):,} quotes repeat a side and strike at another "
            "price, and snapshots or series are never merged. If a column tells them apart (these "
            f"were not read: {', '.join(map(brief, unread[:12]))}), name it with --columns "
            "time=HEADING or --columns root=HEADING. To keep every price as a constraint, give "
            "--columns time=_"
        )


def duplicate_caveats(found: Screened) -> list[Caveat]:
    """One contract has one quote, so two prices for it mean that two markets have been merged."""
    count = sum(a != b for a, b in found.repeats())
    if not count:
        return []
    message = (
        f"{count:,} quotes repeat a side and strike at another price, and each is kept as a "
        "constraint. If they are different contracts, such as SPX and SPXW, or different times, "
        "name the column that tells them apart: --columns root=HEADING or --columns time=HEADING"
    )
    return [Caveat("duplicate", message)]


def warnings_about(found: Screened) -> list[str]:
    raw, said = found.raw, []
    if faults := {why: n for why, n in found.dropped.items() if n and why != OTHER_TIME}:
        counts = "; ".join(f"{count:,} {reason}" for reason, count in faults.items())
        said.append(f"of {len(raw.rows):,} quotes, these are dropped: {counts}")
    if count := sum(a == b for a, b in found.repeats()):
        said.append(f"{count:,} quotes repeat a side and strike at the same prices, and are kept")
    if raw.days == 0:
        said.append("the contracts expire on the quote date, and may have settled already")
    return said
