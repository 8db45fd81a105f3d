"""JSON: records wherever they are nested, tables by column, and JSON Lines."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import IO, Any, TypeAlias

from tailproof._exact.errors import InputError
from tailproof.tables import limits
from tailproof.tables.decimals import is_numeric
from tailproof.tables.headings import heading, side_named
from tailproof.tables.json_text import Decoder
from tailproof.tables.symbols import contract
from tailproof.tables.table import Table

Record: TypeAlias = dict[str, str]

_INHERITED = {
    *("date", "time", "expiry", "root", "underlying", "strike"),
    *("spot", "forward", "discount", "rate", "dividend_yield", "style", "currency"),
}
_PRICE_KEYS = "price", "px", "p", "value", "raw"
_SAMPLE_RECORDS = 10_000
_SAMPLE_VALUES = 100


def json_table(text: IO[str], start: str) -> Table:
    """The records as rows under the union of their keys. Numbers stay text throughout."""
    records: Iterable[Record]
    if _is_lines(start):
        values = _line_values(text)
        first = list(islice(values, _SAMPLE_VALUES))
        find = _finder(first)
        records = (found for value in chain(first, values) for found in find(value))
        form, sample = "JSON Lines", list(islice(records, _SAMPLE_RECORDS))
    else:
        document = _parsed(_limited(text.read))
        form, sample, records = "JSON", list(_finder([document])(document)), ()
    if not sample:
        raise InputError("the JSON holds no quotes: give records with strike, bid and ask")
    names = list({name: None for record in sample for name in record})
    rows = ([record.get(name, "") for name in names] for record in chain(sample, records))
    return Table(form, enumerate(chain([names], rows)))


def _finder(values: list[Any]) -> Callable[[Any], Iterator[Record]]:
    """Where no key is known, any object with two numbers is a record, for --columns to name."""
    if any(next(_records(value, {}, _is_record), None) for value in values):
        return lambda value: _records(value, {}, _is_record)
    return lambda value: _records(value, {}, _is_numbers)


def _is_numbers(node: dict[str, Any], _: Record) -> bool:
    inner = [child for child in node.values() if isinstance(child, dict)]
    lists = (child for part in (node, *inner) for child in part.values() if isinstance(child, list))
    if any(isinstance(item, dict) for child in lists for item in child):
        return False
    return sum(isinstance(value, str) and is_numeric(value) for value in node.values()) > 1


def _is_lines(start: str) -> bool:
    first, _, rest = start.strip().replace("\r", "\n").partition("\n")
    return first.startswith("{") and first.rstrip().endswith("}") and rest.lstrip()[:1] == "{"


def _line_values(text: IO[str]) -> Iterator[Any]:
    blank = 0
    for before, line in enumerate(iter(lambda: _limited(text.readline), "")):
        if line.strip():
            yield _parsed(line, before)
        else:
            blank += 1
            limits.pass_over(blank, before - blank, limits.BLANK_ROWS, "blank lines")


def _limited(read: Any) -> str:
    text: str = read(limits.JSON_CHARACTERS + 1)
    if len(text) > limits.JSON_CHARACTERS:
        raise InputError(
            f"the JSON is past the limit of {limits.JSON_CHARACTERS >> 20} MiB: "
            "save it as JSON Lines, CSV or Parquet"
        )
    return text


def _parsed(text: str, lines_before: int = 0) -> Any:
    return _DECODER.decode(text.lstrip("\ufeff"), lines_before)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs) and any(found[key] != value for key, value in pairs):
        key = next(key for key, value in pairs if found[key] != value)
        raise InputError(f"a JSON object has two values for {key[:40]!r}: keep one")
    return found


_DECODER = Decoder(_object, "the JSON is nested too deeply: give a list of records")


def _records(
    node: Any, outer: Record, is_record: Callable[[dict[str, Any], Record], bool], depth: int = 0
) -> Iterator[Record]:
    """Each record at or under this node, with what the objects around it say of it."""
    if depth > 20 or not isinstance(node, dict | list):
        return
    if isinstance(node, dict):
        node = {key: _price_in(key, value) for key, value in node.items()}
    if table := _tabular(node):
        yield from ({**outer, **_flat(record)} for record in table)
    elif isinstance(node, list):
        for item in node:
            yield from _records(item, outer, is_record, depth + 1)
    elif is_record(node, outer):
        yield {**outer, **_flat(node)}
    else:
        own = {k: v for k, v in node.items() if isinstance(v, str) and _role(k) in _INHERITED}
        for key, child in node.items():
            if not (key == "filtered" and "records" in node):  # NSE lists the front month twice.
                side = side_named(key.removesuffix("ExpDateMap"))
                said = {"type": side} if side else {"symbol": key} if contract(key) else {}
                yield from _records(child, {**outer, **own, **said}, is_record, depth + 1)


def _price_in(key: str, value: Any) -> Any:
    """A value, or the number inside it: a bid's price beside its size, or Yahoo's "raw"."""
    if isinstance(value, dict) and ("raw" in value or _role(key) in ("bid", "ask")):
        return next((value[name] for name in value if name.lower() in _PRICE_KEYS), value)
    return value


def _tabular(node: dict[str, Any] | list[Any]) -> list[dict[str, Any]]:
    """The records of a table that is stored by rows or by columns, if this is one."""
    if isinstance(node, list):
        if not node or not all(isinstance(row, list) and row for row in node):
            return []
        if len(node[0]) == 4 and side_named(str(node[0][0])):
            node = [["type", "strike", "bid", "ask"], *node]
        names = list(map(str, node[0]))
        quoted = "ask" in map(_role, names)
        return [dict(zip(names, row, strict=False)) for row in node[1:] if quoted]
    if isinstance(node.get("columns"), list) and isinstance(node.get("data"), list):
        return _tabular([node["columns"], *node["data"]])
    columns = {
        name: dict(enumerate(cells)) if isinstance(cells, list) else cells
        for name, cells in node.items()
        if isinstance(cells, dict | list)
    }
    asks = next((cells for name, cells in columns.items() if _role(name) == "ask"), {})
    shared = {name: value for name, value in node.items() if name not in columns}
    return [shared | {name: cells.get(i) for name, cells in columns.items()} for i in asks]


def _is_record(node: dict[str, Any], outer: Record) -> bool:
    if any(side_named(key) and isinstance(child, dict | list) for key, child in node.items()):
        return False
    if sum(isinstance(child, dict) and _has_ask(child) for child in node.values()) > 1:
        return False
    flat = _flat(node)
    named = "strike" in map(_role, outer | flat) or any(map(contract, (outer | flat).values()))
    return named and (_has_ask(flat) or "bid" in map(_role, flat))


def _has_ask(node: dict[str, Any]) -> bool:
    return "ask" in map(_role, node)


def _flat(node: dict[str, Any]) -> Record:
    """An object's values, and those of the objects directly inside it under their own names."""
    inner = [child for child in node.values() if isinstance(child, dict)]
    found: Record = {}
    for part in (node, *inner):
        for key, held in part.items():
            if not isinstance(value := _price_in(key, held), dict | list):
                found.setdefault(key, "" if value is None else str(value))
    return found


def _role(key: str) -> str | None:
    known = heading(key)
    return known.role if known else None
