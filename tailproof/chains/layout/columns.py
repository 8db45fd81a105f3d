"""Finding the header, and which columns make up each quote of a row."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.chains.layout.header import Header, find_header
from tailproof.chains.options import ChainOptions
from tailproof.tables.decimals import is_missing, is_numeric
from tailproof.tables.headings import NAMES, Heading, bare, rank
from tailproof.tables.symbols import contract
from tailproof.tables.table import Row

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


@dataclass(frozen=True)
class Leg:
    """The columns of one quote in each row, by role.

    `side` is "put" or "call" where the layout shows it, "left" or "right" for the unlabelled
    halves of a side-by-side table, and "" in a long one.
    """

    side: str
    columns: Mapping[str, int]


@dataclass(frozen=True)
class Layout:
    """`snapshot` is the one chosen, where each row has several."""

    header: Header
    vendor: str | None
    legs: tuple[Leg, ...]
    snapshot: str | None
    notices: tuple[str, ...]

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
    symbols = _symbol_columns(sample, len(header.names))
    for index, found in list(known.items()):
        cells = _filled(sample, index)
        if index in symbols and found.role != "symbol":
            del known[index]
        elif found.name == "vol" and any(re.search(r"%|^0[.,]\d*[1-9]", cell) for cell in cells):
            del known[index]  # Volatility.
        elif found.name == "underlying" and cells and all(map(is_numeric, cells)):
            known[index] = found._replace(role="spot", name="underlyingprice")
    legs = _legs(header, known, symbols)
    for leg in legs:
        _require(header, leg)
    names = set(map(bare, header.names))
    vendors = [v for v, ways in _VENDORS.items() for w in ways.split(",") if names >= {*w.split()}]
    return Layout(header, next(iter(vendors), None), legs, snapshot, header.notices + notices)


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


def _filled(sample: list[list[str]], index: int) -> list[str]:
    return [row[index] for row in sample if index < len(row) and not is_missing(row[index])]


def _symbol_columns(sample: list[list[str]], width: int) -> dict[int, str | None]:
    """The columns that mostly hold contract symbols, each with its side if it has just one."""
    found = {}
    for index in range(width):
        cells = _filled(sample[:40], index)
        named = [c for cell in cells if not is_numeric(cell) and (c := contract(cell))]
        if named and 2 * len(named) >= len(cells):
            found[index] = {c.side for c in named}
    full = {index: sides for index, sides in found.items() if sides != {None}}
    return {i: sides.pop() if len(sides) == 1 else None for i, sides in (full or found).items()}


def _legs(
    header: Header, known: dict[int, Heading], symbols: dict[int, str | None]
) -> tuple[Leg, ...]:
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
        columns.pop("price", None)
        return Leg(side, columns)

    if sides := sorted({h.side for h in known.values() if h.side and h.role in ("bid", "ask")}):
        return tuple(leg(side, side, 0) for side in sides)
    bids, asks = best("bid"), best("ask")
    if len(bids) < 2 and len(asks) < 2:
        whole = leg("", None, 0)
        return (Leg("", {**whole.columns, "symbol": min(symbols)}) if symbols else whole,)
    if len(bids) != 2 or len(asks) != 2 or len(best("type")) == 1:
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


def _require(header: Header, leg: Leg) -> None:
    found = {*leg.columns, *(["strike"] if "symbol" in leg.columns else [])}
    lacking = [role for role in ("strike", "bid", "ask") if role not in found]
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
        + (". Last or mid prices will not do" if "ask" in lacking else "")
    )
