"""The header of a table: found under its titles, or supplied by --columns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise, zip_longest

from tailproof._exact.errors import InputError
from tailproof._exact.numbers import brief
from tailproof.chains.layout.shifted_header import moved, shift
from tailproof.chains.options import Columns
from tailproof.plain_text import counted
from tailproof.tables.dates import readings
from tailproof.tables.decimals import is_numeric, number
from tailproof.tables.headings import (
    NAMES,
    Heading,
    bare,
    heading,
    recognised,
    role_named,
    side_named,
)
from tailproof.tables.symbols import contract
from tailproof.tables.table import Row

_TITLE_ROWS = 60
_ROW_NAMES = [("1", 1), ("2", 1), ("3", 1)]
"""How R begins a table whose first column, of row numbers, has no heading."""
_VIX = "strike,call_bid,call_ask,put_bid,put_ask"
_DELTA_NEUTRAL = "underlying,spot,_,_,_,type,expiry,date,strike,_,bid,ask,volume"


@dataclass(frozen=True)
class Header:
    """`titles` and `body` count the rows before the header and before the first row under it.

    `above` are the cells over the header, and `shift` is how far its names were moved to the right.
    `chosen` has the role of each column that the user named, and `ignored` are those given as _.
    """

    names: list[str]
    known: Mapping[int, Heading]
    titles: int
    body: int
    above: Sequence[str] = ()
    shift: int = 0
    chosen: Mapping[int, str] = field(default_factory=dict)
    ignored: frozenset[str] = frozenset()
    notices: tuple[str, ...] = ()

    @property
    def as_written(self) -> list[str]:
        return moved(self.names, -self.shift)


def find_header(head: list[Row], columns: Columns | None) -> Header:
    """The header among a table's first rows, none of which is blank."""
    rows = [cells for _, cells in head]
    if not rows:
        raise InputError("the table is empty: give an option chain")
    given = _given(columns)
    renames = given if isinstance(given, dict) else {}
    wanted = {bare(name) for pair in renames.items() for name in pair}
    scores = [_score(cells, wanted) for cells in rows[:_TITLE_ROWS]]
    at = scores.index(max(scores)) if max(scores) > 1 else _first_text(rows)
    if isinstance(given, list):
        return _listed(given, rows, at)
    if at is None and not given:
        return _by_shape(rows)
    if at is None:
        return _renamed(Header([""] * max(map(len, rows)), {}, 0, 0), renames)
    # A heading that is merged over two rows is stored in the upper.
    pairs = zip_longest(rows[at], rows[at - 1] if at else [], fillvalue="")
    names = [low.strip() or (high.strip() if heading(high) else "") for low, high in pairs]
    while len(names) > len(rows[at]) and not names[-1]:
        names.pop()
    above = [cell for cells in rows[:at] for cell in cells]
    first = [(row[0], len(row) - len(names)) for row in rows[at + 1 : at + 4] if row[-1]]
    by = 1 if first == _ROW_NAMES else shift(names, rows[at + 1 :])
    names = moved(names, by)
    header = Header(names, _known(names), at, at + 1, above, by)
    if by and first != _ROW_NAMES:
        way = f"{counted(abs(by), 'cell')} {'left' if by > 0 else 'right'}"
        header = replace(
            header, notices=(f"the header is {way} of its data, and is moved over it",)
        )
    return _renamed(header, renames)


def _given(columns: Columns | None) -> dict[str, str] | list[str]:
    if isinstance(columns, Mapping):
        return {str(role): str(name) for role, name in columns.items()}
    if not isinstance(columns, str | Sequence | None):
        raise InputError(f"--columns is {brief(columns)}: give a list of names, or a mapping")
    items = columns.split(",") if isinstance(columns, str) else list(map(str, columns or ()))
    if not any("=" in item for item in items):
        return [item.strip() for item in items] or {}
    if not all("=" in item for item in items):
        raise InputError(f"--columns is {brief(columns)}: give ROLE=HEADING for all, or for none")
    pairs = [(role.strip(), name.strip()) for role, _, name in (i.partition("=") for i in items)]
    if twice := [role for role, name in pairs if dict(pairs)[role] != name]:
        raise InputError(f"--columns names two columns for {brief(twice[0])}: keep one")
    return dict(pairs)


def _score(cells: list[str], wanted: set[str]) -> int:
    """How much a row looks like a header. Cboe's "Bid,2243.68,Ask,2677.6" is a title."""
    if sum(map(is_numeric, cells)) > 1:
        return 0
    return recognised(cells) + len(wanted & {bare(cell) for cell in cells if not heading(cell)})


def _first_text(rows: list[list[str]]) -> int | None:
    """The row of words, none of them known, that stands directly over the first numbers."""
    first = _first_numbers(rows)
    return first - 1 if first and len(_filled(rows[first - 1])) > 2 else None


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell.strip()]


def _first_numbers(rows: list[list[str]]) -> int:
    return next((i for i, cells in enumerate(rows) if sum(map(is_numeric, cells)) > 1), 0)


def _known(names: list[str]) -> dict[int, Heading]:
    return {index: known for index, name in enumerate(names) if (known := heading(name))}


def _listed(names: list[str], rows: list[list[str]], at: int | None) -> Header:
    body = _first_numbers(rows) if at is None else at + 1
    first = rows[body] if body < len(rows) else names
    if len(first) < len(names) or any(cell.strip() for cell in first[len(names) :]):
        raise InputError(
            f"--columns names {len(names)} columns, and the file has {len(first)}: "
            "name each in order, with _ for one to skip"
        )
    known = {index: meant for index, name in enumerate(names) if (meant := role_named(name))}
    unknown = [name for index, name in enumerate(names) if bare(name) and index not in known]
    notices = (f"--columns: skipping {', '.join(unknown)}, which tailproof does not use",)
    titles = body if at is None else at
    return Header(names, known, titles, body, notices=notices if unknown else ())


def _renamed(header: Header, given: dict[str, str]) -> Header:
    """The header with the user's ROLE=HEADING pairs. A number counts columns from 1."""
    known, chosen = dict(header.known), dict[int, str]()
    ignored = set()
    for role, name in given.items():
        if not _positions(header, name) and _positions(header, role) and role_named(name):
            role, name = name, role  # As pandas would rename them.
        meant = role_named(role)
        if meant is None:
            raise InputError(f"--columns has no role {brief(role)}: use {', '.join(NAMES)}")
        positions = _positions(header, name)
        if not positions and name != "_":
            raise InputError(
                f"--columns: no column is headed {brief(name)}. "
                f"The headings are {', '.join(map(brief, header.names[:40]))}"
            )
        if not positions:
            ignored |= {meant.role, role}
        for index in chosen.keys() & positions:
            meant = _shared(known[index], meant, name)
        roles = {meant.role, role}  # "symbol" is a role, and also a heading of the underlying.
        rivals = [i for i, h in known.items() if h.role in roles and h.side == meant.side]
        known = {i: h for i, h in known.items() if i in chosen or i not in rivals}
        known |= dict.fromkeys(positions, meant)
        chosen |= dict.fromkeys(positions, meant.role)
    return replace(header, known=known, chosen=chosen, ignored=frozenset(ignored))


def _shared(first: Heading, second: Heading, name: str) -> Heading:
    """The role of a column that is given two. Only a time stamp can have both."""
    roles = {first.role, second.role}
    if roles == {"date", "time"}:
        return Heading("date", "quotedatetime")
    one_price = f": for a single price give --columns price={name} and --spread"
    raise InputError(
        f"--columns makes {brief(name)} both the {first.role} and the {second.role}"
        + (one_price if roles == {"bid", "ask"} else ": give each a column of its own")
    )


def _positions(header: Header, name: str) -> list[int]:
    for same in (str.strip, bare):
        if same(name) and (
            found := [i for i, n in enumerate(header.names) if same(n) == same(name)]
        ):
            return found
    return [i for i in range(len(header.names)) if str(i + 1) == name]


def _by_shape(rows: list[list[str]]) -> Header:
    """The header of a bare table whose cells leave no doubt of what it is."""
    first = _first_numbers(rows)
    numbers = [row for row in rows[first:] if is_numeric(row[0])]
    names = []
    if any(_is_strike_calls_puts(numbers, mark) for mark in ("point", "comma")):
        names = _VIX.split(",")
    elif _is_delta_neutral(rows[first]):
        names = _DELTA_NEUTRAL.split(",")
        names += ["_"] * (len(rows[first]) - len(names))
    if names:
        notice = f"the file has no header: by its cells it is read as --columns {','.join(names)}"
        return Header(names, _known(names), first, first, notices=(notice,))
    shape = ",".join("symbol" if contract(cell) else "_" for cell in rows[first][:40])
    raise InputError(
        f"the file has no header with strike, bid and ask, and begins {brief(rows[first])}. "
        f"Name its columns in order by filling in --columns {shape} (as in type,strike,bid,ask)"
    )


def _is_delta_neutral(row: list[str]) -> bool:
    if len(row) < 14 or not all(map(is_numeric, [row[1], *row[8:14]])):
        return False
    return bool(side_named(row[5]) and readings(row[6]) and readings(row[7]))


def _is_strike_calls_puts(rows: list[list[str]], mark: str) -> bool:
    """Strikes rise, no bid passes its ask, and calls less puts fall one for one with the strike."""
    try:
        table = [[number(cell, mark) or Fraction(0) for cell in _filled(row)] for row in rows]
    except InputError:
        return False
    if len(table) < 5 or any(len(r) != 5 or r[1] > r[2] > 0 or r[3] > r[4] > 0 for r in table):
        return False
    low, high = table[0], table[-1]
    fall = (low[2] - low[4]) - (high[2] - high[4])
    rising = all(a[0] < b[0] for a, b in pairwise(table))
    return rising and 5 * abs(fall - (high[0] - low[0])) < high[0] - low[0]
