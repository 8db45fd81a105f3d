"""Finding the header, and which columns make up each quote of a row."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof._exact.quotes import Caveat
from tailproof.chains.layout.contents import (
    corrected,
    filled,
    symbol_columns,
    unnamed_roles,
    unread_labels,
)
from tailproof.chains.layout.header import Header, find_header
from tailproof.chains.layout.single_prices import has_single_prices, spread_caveats
from tailproof.chains.options import ChainOptions
from tailproof.tables.headings import NAMES, Heading, bare, rank
from tailproof.tables.table import Row
from tailproof.tables.times import has_zone

_VENDORS = {
    "OptionMetrics": "strikeprice bestoffer, strikeprice cpflag, strikeprice exdate, "
    "ccallpput, securityid bestoffer",
    "Cboe DataShop": "quotedate bid1545, quotedate bideod, quotedatetime underlyingbid",
    "Cboe quote table": "calls puts lastsale",
    "DeltaNeutral": "optionroot optionext, optionsymbol optionext",
    "IVolatility": "optionsymbol stockpriceclose, optionsymbol meanprice",
    "OptionsDX": "cbid pbid underlyinglast",
    "yfinance": "contractsymbol lasttradedate",
    "Barchart": "midpoint openint, moneyness openint",
    "NSE": "chnginoi ltp",
    "Deribit": "instrumentname underlyingprice",
    "Bloomberg": "ticker ivm",
}
"""Headings that together mark a vendor. Columns are found the same way whatever the vendor."""


class Leg(NamedTuple):
    """The columns of one quote in each row, by role.

    `side` is "put" or "call" where the layout shows it, "left" or "right" for the unlabelled
    halves of a side-by-side table, and "" in a long one.
    """

    side: str
    columns: Mapping[str, int]

    def key_column(self, role: str) -> int:
        """The role's column, or -1. A count of days is not read beside a date and an expiry."""
        if role == "days" and "date" in self.columns and "expiry" in self.columns:
            return -1
        return self.columns.get(role, -1)


class Layout(NamedTuple):
    """`snapshot` is the one chosen, where each row has several.

    Where a quote is a single price, that column has the roles of price, bid and ask.
    """

    header: Header
    vendor: str | None
    legs: tuple[Leg, ...]
    snapshot: str | None
    notices: tuple[str, ...]
    caveats: tuple[Caveat, ...]
    times_have_zones: bool
    unread_labels: tuple[str, ...]

    @property
    def used(self) -> set[int]:
        return {index for leg in self.legs for index in leg.columns.values()}

    @property
    def in_thousandths(self) -> bool:
        """Whether strikes stand under OptionMetrics' own heading, not in a column added later."""
        known = self.header.known.get(self.legs[0].columns.get("strike", -1))
        if self.vendor != "OptionMetrics" or known is None:
            return False
        return "strikeprice" in known.name or "securityid" in map(bare, self.header.names)


def find_layout(head: list[Row], options: ChainOptions) -> Layout:
    """The layout of a table, from its first rows."""
    header = find_header(head, options.columns)
    sample = [cells for _, cells in head[header.body :] if len(cells) > 2][:200]
    known, snapshot, notices = _one_snapshot(header.known, options.snapshot)
    symbols = symbol_columns(sample, header)
    known = corrected(known, header, sample, symbols)
    single = has_single_prices(header, known, options)
    legs = _legs(header, known, symbols, ("price", "price") if single else ("bid", "ask"))
    for leg in legs:
        _require(header, leg, options)
    used = {index for leg in legs for index in leg.columns.values()}
    notices += _unused(header, legs, used, options)
    spare = [index for index in range(len(header.names)) if index not in used | symbols.keys()]
    more = unnamed_roles(legs[0].columns, spare, header, sample)
    legs = tuple(Leg(leg.side, {**leg.columns, **more}) for leg in legs)
    names = set(map(bare, header.names))
    vendors = [v for v, ways in _VENDORS.items() for w in ways.split(",") if names >= {*w.split()}]
    time = legs[0].columns.get("time")
    timed = time is not None or any(found.snapshot for found in known.values())
    return Layout(
        header=header,
        vendor=next(iter(vendors), None),
        legs=legs,
        snapshot=snapshot,
        notices=header.notices + notices + _unmet_snapshot(options.snapshot, timed),
        caveats=spread_caveats(header, legs[0].columns.get("price"), options),
        times_have_zones=time is not None and any(map(has_zone, filled(sample, time))),
        unread_labels=unread_labels((i for i in spare if i not in more.values()), header, sample),
    )


def _unmet_snapshot(asked: str | None, timed: bool) -> tuple[str, ...]:
    if asked is None or timed:
        return ()
    return (
        f"--snapshot {asked} is not applied: the file gives no time of day. If it does, name the "
        "column with --columns time=HEADING",
    )


def _unused(
    header: Header, legs: tuple[Leg, ...], used: set[int], options: ChainOptions
) -> tuple[str, ...]:
    """A column that the user named must be read. One in a list of all is only remarked on."""
    for index in sorted(header.chosen.keys() - used):
        role = header.chosen[index]
        if any(header.chosen[other] == role for other in header.chosen.keys() & used):
            continue  # Its heading stands twice.
        sided = legs[0].side in ("put", "call")
        raise InputError(
            f"--columns {role}={header.names[index] or index + 1} cannot be followed, as other "
            "columns give the quotes: "
            + (f"write call_{role} or put_{role}, or " if sided else "")
            + "leave it out"
        )
    skipped = []
    if "days" in header.chosen.values() and legs[0].key_column("days") < 0:
        skipped.append("days, as the date and the expiry give them")
    if options.columns and not (header.chosen or header.ignored):
        skipped += [header.names[index] for index in header.known if index not in used]
    return (f"--columns: skipping {', '.join(skipped)}",) if skipped else ()


def clock(text: str) -> str:
    """A snapshot's name in one spelling: "eod", or the time as HH:MM:SS."""
    match = re.fullmatch(r"(\d\d?):?(\d\d)(?::(\d\d))?", text.strip())
    return f"{match[1]:0>2}:{match[2]}:{match[3] or '00'}" if match else text.strip().lower()


def spoken(snapshot: str) -> str:
    return snapshot.removesuffix(":00") if len(snapshot) > 5 else snapshot


def _one_snapshot(
    known: Mapping[int, Heading], asked: str | None
) -> tuple[dict[int, Heading], str | None, tuple[str, ...]]:
    """Drop the columns of all snapshots but one. The close comes last: its spreads are wide."""
    times = sorted({clock(h.snapshot) for h in known.values() if h.snapshot and h.role == "ask"})
    if not times:
        return dict(known), None, ()
    chosen, listed = clock(asked or times[0]), " and ".join(map(spoken, times))
    if chosen not in times:
        raise InputError(f"there is no snapshot {brief(asked)}: the file has {listed}")
    kept = {i: h for i, h in known.items() if not h.snapshot or clock(h.snapshot) == chosen}
    if len(times) == 1:
        return kept, None, ()
    notice = f"the file has snapshots at {listed}: using {spoken(chosen)}; --snapshot chooses"
    return kept, spoken(chosen), () if asked else (notice,)


def _legs(
    header: Header,
    known: dict[int, Heading],
    symbols: dict[int, str | None],
    quoting: tuple[str, str],
) -> tuple[Leg, ...]:
    """`quoting` are the roles of the columns that give the bid and the ask."""

    def best(role: str, side: str | None = None) -> list[int]:
        """The columns that have the role's best name, those marked with this side first."""
        if role == "symbol" and symbols:
            return [index for index in symbols if symbols[index] == side] or list(symbols)
        ranks = {
            index: (found.side != side, index not in header.chosen, place)
            for index, found in known.items()
            if found.side in (side, None) and (place := rank(found, role)) is not None
        }
        return [index for index in ranks if ranks[index] == min(ranks.values())]

    def leg(side: str, marked: str | None, position: int) -> Leg:
        columns = {role: found[position] for role in NAMES if (found := best(role, marked))}
        price = columns.pop("price", None)
        if "price" in quoting:
            columns = {role: i for role, i in columns.items() if role not in ("bid", "ask")}
            columns |= dict.fromkeys(("bid", "ask", "price"), price) if price is not None else {}
        return Leg(side, columns)

    if sides := sorted({h.side for h in known.values() if h.side and h.role in quoting}):
        return tuple(leg(side, side, 0) for side in sides)
    bids, asks = map(best, quoting)
    if len(bids) < 2 and len(asks) < 2:
        whole = leg("", None, 0)
        return (Leg("", {**whole.columns, "symbol": min(symbols)}) if symbols else whole,)
    if len(bids) != 2 or len(asks) != 2 or len(best("type")) == 1:
        if "price" in quoting:
            raise InputError(
                f"the header has {len(bids)} columns of prices: say which to use by position, "
                f"as in --columns price={min(bids) + 1}"
            )
        raise InputError(
            f"the header has {len(bids)} bid and {len(asks)} ask columns: say which to use by "
            f"position, as in --columns bid={min(bids, default=2) + 1},"
            f"ask={min(asks, default=3) + 1}"
        )
    left, right = _halves(header, list(symbols.values()))
    marked = {side: side if side in ("put", "call") else None for side in (left, right)}
    return leg(left, marked[left], 0), leg(right, marked[right], -1)


def _halves(header: Header, symbol_sides: list[str | None]) -> tuple[str, str]:
    """The sides of the left and right halves, by their symbols or else by the words over them."""
    words = re.findall(r"\b(call|put)s?\b", " ".join(header.names).casefold())
    marks = (re.match(r"\s*(call|put)s?\b", cell.casefold()) for cell in header.above)
    titles = [match[1] for match in marks if match]
    for sides in (symbol_sides, words, titles):
        order = list(dict.fromkeys(sides))
        if order in (["call", "put"], ["put", "call"]):
            return str(order[0]), str(order[1])
    return "left", "right"


def _require(header: Header, leg: Leg, options: ChainOptions) -> None:
    found = {*leg.columns, *(["strike"] if "symbol" in leg.columns else [])}
    lacking = [role for role in ("strike", "bid", "ask") if role not in found]
    if not lacking and "price" in found and options.spread is None:
        raise InputError(
            f"no column is headed bid or ask, and {brief(header.names[leg.columns['price']])} is a "
            "single price: declare the width from bid to ask, as in --spread 0.5 or --spread 2%, "
            "or name the quotes with --columns bid=HEADING,ask=HEADING"
        )
    if not lacking:
        return
    if len(lacking) == 3 and "days" in found and "rate" in found:
        raise InputError("this is a zero curve, not a chain: give it as --zero-curve")
    if len(lacking) == 3 and "forward" in found:
        raise InputError("this is a table of forwards, not a chain: give it as --forward-file")
    prefix = f"{leg.side}_" if leg.side in ("put", "call") else ""
    wanted = [role if role == "strike" else prefix + role for role in lacking]
    raise InputError(
        f"no column is headed {' or '.join(wanted)}. The headings are "
        f"{', '.join(map(brief, header.names[:40]))}: say which is which with --columns "
        + ",".join(f"{role}=HEADING" for role in wanted)
        + (
            ". For a single price, give --columns price=HEADING and --spread"
            if "ask" in lacking
            else ""
        )
    )
