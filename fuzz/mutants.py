"""Forgeries made from a valid certificate: a change to any one field, or to its structure."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple, TypeAlias

from tailproof._exact.certificate import Json
from tailproof._verify import checker

Path: TypeAlias = tuple[str | int, ...]

_GONE = object()
_HAIR = Fraction(1, 10**30)
_WORDS = [("put", "call"), *checker.WORDS.values(), tuple(checker.CRASH_CLAIMS)]
_JUNK = [
    *(None, True, False, 0, 1, -1, 10**30, 0.5, float("nan"), float("inf")),
    *("", "0", "1", "-1", "1/0", "1e3", " 1", "\u0661", "\ud800", "\x1b[2J", "9" * 5000, "put"),
]
_KEYS = ("format", "version", "problem", "claim", "proof", "kind", "atoms", "labels", "")


class Mutant(NamedTuple):
    """The changes are (path, new value). They are kept apart so that listing mutants is cheap."""

    name: str
    changes: list[tuple[Path, Any]]

    def of(self, document: Any) -> Any:
        for path, value in self.changes:
            document = _changed(document, path, value)
        return document


def places(value: Any, path: Path = ()) -> Iterator[tuple[Path, Any]]:
    """Every value inside this one, with its path."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield (*path, key), item
            yield from places(item, (*path, key))


def field_mutants(path: Path, value: Any) -> Iterator[Mutant]:
    """The value at this path dropped, and changed in each way that keeps it nearly plausible."""
    for name, other in [("dropped", _GONE), *_variants(value)]:
        yield Mutant(f"{'.'.join(map(str, path))} {name}", [(path, other)])


def structure_mutants(document: Json) -> Iterator[Mutant]:
    """Changes to several fields at once, as a forger would make to keep the counts right."""
    for family in _polygons, _sides, _masses, _statuses:
        yield from family(document)


def junk(chance: Random, depth: int = 2) -> Any:
    """Arbitrary JSON, with a leaning to the format's own keys."""
    shape = chance.randrange(3 if depth else 1)
    if not shape:
        return chance.choice(_JUNK)
    items = [junk(chance, depth - 1) for _ in range(chance.randrange(5))]
    return items if shape == 1 else {chance.choice(_KEYS): item for item in items}


def _changed(value: Any, path: Path, new: Any) -> Any:
    """A copy with one change, which shares all that is off the path."""
    key, copy = path[0], value.copy()
    if len(path) > 1:
        copy[key] = _changed(value[key], path[1:], new)
    elif new is _GONE:
        del copy[key]
    else:
        copy[key] = new
    return copy


def _variants(value: Any) -> list[tuple[str, Any]]:
    if isinstance(value, list):
        doubled, turned = value + value[:1], value[1:] + value[:1]
        lists = {"emptied": [], "reversed": value[::-1], "rotated": turned, "repeated": doubled}
        return [(name, other) for name, other in lists.items() if other != value]
    if isinstance(value, dict):
        return [("null", None), ("extended", {**value, "note": "1"})]
    if isinstance(value, int):
        return [(f"as {other}", other) for other in (value + 1, value - 1, -1, str(value))]
    if isinstance(value, str) and checker.NUMBER.fullmatch(value):
        x, cent = Fraction(value), Fraction(1, 100)
        others = {x + _HAIR, x - _HAIR, x + cent, x - cent, -x, 2 * x, x / 2, 0 * x} - {x}
        return [(f"as {other}", str(other)) for other in sorted(others)]
    words = next((words for words in _WORDS if value in words), ("1",))
    return [(f"as {word}", word) for word in words if word != value]


def _polygons(document: Json) -> Iterator[Mutant]:
    """Vertices rearranged together with their hedges and witnesses."""
    paths = [("claim", "vertices"), ("proof", "hedges"), ("proof", "witnesses")]
    edits: dict[str, Callable[[list[Any]], list[Any]]] = {
        "wound twice": lambda rows: rows + rows,
        "wound backwards": lambda rows: rows[:1] + rows[:0:-1],
        "begun elsewhere": lambda rows: rows[1:] + rows[:1],
        "every second vertex": lambda rows: (rows + rows)[::2],
        "a vertex twice": lambda rows: rows[:1] + rows,
        "first edge dropped": lambda rows: rows[1:],
        "second edge dropped": lambda rows: rows[:1] + rows[2:],
        "last edge dropped": lambda rows: rows[:-1],
        "all lists empty": lambda rows: [],
    }
    if document["claim"]["kind"] == "region":
        for name, edit in edits.items():
            yield Mutant(name, [(path, edit(document[path[0]][path[1]])) for path in paths])


def _sides(document: Json) -> Iterator[Mutant]:
    """Quotes and hedges turned round, and spreads closed onto one side."""
    for index, (kind, strike, bid, ask) in enumerate(document["problem"]["quotes"]):
        for name, pair in ("sides swapped", (ask, bid)), ("bid", (bid, bid)), ("ask", (ask, ask)):
            changes = [(("problem", "quotes", index), [kind, strike, *pair])]
            yield Mutant(f"quote {index}: {name}", list(changes))
    for index, hedge in enumerate(document["proof"]["hedges"]):
        sold = {key: _negated(hedge[key]) for key in ("cash", "forward")}
        positions = [[quote, _negated(size)] for quote, size in hedge["positions"]]
        turned = {**sold, "target": list(map(_negated, hedge["target"])), "positions": positions}
        yield Mutant(f"hedge {index} sold", [(("proof", "hedges", index), turned)])


def _masses(document: Json) -> Iterator[Mutant]:
    """Witnesses that keep their mass and mean, but go negative or move mass across K."""
    level = Fraction(document["problem"]["threshold"])
    for index, witness in enumerate(document["proof"]["witnesses"]):
        path = "proof", "witnesses", index
        fly = [[str(level * k / 4), str(size * _HAIR)] for k, size in ((1, -1), (2, 2), (3, -1))]
        yield Mutant(
            f"witness {index}: negative mass", [((*path, "atoms"), witness["atoms"] + fly)]
        )
        across = [*witness["atoms"], [str(level), "1/100"]]
        above = str(Fraction(witness["above"]) - Fraction(1, 100))
        changes = [((*path, "atoms"), across), ((*path, "above"), above)]
        yield Mutant(f"witness {index}: mass moved onto K", list(changes))
        yield Mutant(f"witness {index} as the anchor", [(("proof", "anchor"), witness)])


def _statuses(document: Json) -> Iterator[Mutant]:
    """A claim about the system passed off as one about measures, and the other way round."""
    no_anchor: tuple[Path, Any] = ("proof", "anchor"), None
    yield Mutant("no anchor", [no_anchor])
    yield Mutant("capped", [(("problem", "support_cap"), "2")])
    yield Mutant(
        "reweighted", [(("problem", "weights"), ["1/99"] * len(document["problem"]["quotes"]))]
    )
    if "budget" not in document["problem"]:
        for budget in "0", "1/100":
            changes = [(("problem", "budget"), budget), no_anchor, *_status(document, "relaxed")]
            yield Mutant(f"relaxed by {budget}", changes)
        return
    sharp = [(("problem", "budget"), _GONE), *_status(document, "sharp")]
    for index, anchor in enumerate([None, *document["proof"]["witnesses"]]):
        yield Mutant(f"called sharp, with anchor {index}", [*sharp, (("proof", "anchor"), anchor)])


def _status(document: Json, status: str) -> list[tuple[Path, Any]]:
    return [(("claim", "status"), status)] if "status" in document["claim"] else []


def _negated(text: str) -> str:
    return str(-Fraction(text))
