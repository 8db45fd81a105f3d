"""Several tables read as one chain, as when the calls are in one file and the puts in another."""

from collections.abc import Sequence

from tailproof._exact.errors import InputError
from tailproof.chains.layout.catalogue import Entry, Name, Part
from tailproof.chains.layout.raw_section import LINES_TO_A_TABLE, Spelling
from tailproof.chains.layout.records import Records, packed
from tailproof.chains.layout.scanning import Scan
from tailproof.chains.parsed_options import ParsedOptions
from tailproof.tables.parts import side_in_name

_SIDED_FIELDS = {"type", "symbol"}


class Joined:
    """One table or more, with one spelling for all their records."""

    def __init__(self, scans: Sequence[Scan], asked: ParsedOptions) -> None:
        self._scans = scans
        self._names = [scan.table.name for scan in scans]
        self._refuse_unlike()
        layout = scans[0].layout
        self.spelling = Spelling(
            fields=tuple(sorted({field for scan in scans for field in scan.fields})),
            decimal_mark=next((scan.mark for scan in scans if scan.mark), "point"),
            unit=scans[0].table.unit,
            vendor=layout.vendor,
            snapshot=layout.snapshot,
            in_thousandths=layout.in_thousandths,
            headings={
                role: scan.layout.header.names[index]
                for scan in reversed(scans)
                for role, index in scan.layout.legs[0].columns.items()
            },
            spread=asked.spread,
            timezone=asked.timezone,
            tables=tuple(self._names) if scans[1:] else (),
            unread_labels=layout.unread_labels,
        )
        self._sides = self._sides_by_name()

    def _refuse_unlike(self) -> None:
        scans = self._scans
        differences: dict[str, set[object]] = {
            "decimal marks: write them alike": {scan.mark for scan in scans if scan.mark},
            "units of strikes: write them alike": {scan.layout.in_thousandths for scan in scans},
            "snapshots: give --snapshot": {scan.layout.snapshot for scan in scans},
            "having a column of strikes: give --columns strike=_": {
                "strike" in scan.fields for scan in scans
            },
            "having a column of volumes: give --columns volume=_": {
                "volume" in scan.fields for scan in scans
            },
        }
        for what, values in differences.items():
            if len(values) > 1:
                raise InputError(f"{self._listed()} differ in {what}")

    def _listed(self) -> str:
        return " and ".join(self._names)

    def _sides_by_name(self) -> list[str]:
        """Each table's side. Failing that its name stands in, and its prices will tell."""
        if len(self._scans) == 1:
            return [""]
        sides = [side_in_name(name) or "" for name in self._names]
        unsided = [side for side, scan in zip(sides, self._scans, strict=True) if _is_unsided(scan)]
        return list(sides) if all(unsided) else self._names

    def entries(self, catalogues: Sequence[list[Entry]]) -> list[Entry]:
        """The cross sections of all the tables, in order of date, expiry and root."""
        for place, role in enumerate(Name._fields):
            stated = {any(e.name[place] is not None for e in entries) for entries in catalogues}
            if len(stated) > 1:
                raise InputError(f"of {self._listed()}, not all give the {role}: add --{role}")
        found: dict[Name, Entry] = {}
        for entry in (entry for entries in catalogues for entry in entries):
            first = found.setdefault(entry.name, entry)
            if len({first.underlying, entry.underlying} - {""}) > 1:
                raise InputError(
                    f"{self._listed()} are on {first.underlying} and {entry.underlying}, and "
                    "underlyings are never merged: give the tables of one"
                )
            if first is not entry:
                first.absorb(entry)
        return sorted(found.values(), key=lambda e: [(part is None, part) for part in e.name])

    def records(self, part: Part) -> Records:
        """A part's records in the common spelling."""
        scan = part.scan
        place, records = self._scans.index(scan), scan.store.records(part.pile)
        side = _is_unsided(scan) and (part.facts.side or self._sides[place])
        if len(self._scans) == 1 and not side:
            return records
        lines = [place * LINES_TO_A_TABLE + line for line in records.lines]
        sides, blank = [side] * len(records) if side else records.sides, [""] * len(records)
        own = dict(zip(scan.fields, records.columns[1:], strict=True))
        columns = (own.get(field, blank) for field in self.spelling.fields)
        return packed(list(zip(lines, sides, *columns, strict=True)))


def _is_unsided(scan: Scan) -> bool:
    return not (scan.layout.legs[0].side or _SIDED_FIELDS & set(scan.fields))
