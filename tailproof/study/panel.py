"""The input files as periods. Cross sections wait on disk, so that memory stays flat."""

import io
import json
import pickle
import sqlite3
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from tailproof._exact.errors import InputError
from tailproof._exact.evidence import Progress
from tailproof.chains.chain_file import raw_sections
from tailproof.chains.layout.raw_section import RawSection
from tailproof.chains.options import ChainOptions
from tailproof.chains.roots import plain_root
from tailproof.study.design import Design, horizon_of
from tailproof.study.records import Examined
from tailproof.study.sampling import examined
from tailproof.study.task import Task, code_digest, digest
from tailproof.tables.parts import paired

_SCHEMA = """
    CREATE TABLE sections (period TEXT, date TEXT, expiry TEXT, root BLOB, raw BLOB);
    CREATE INDEX by_period ON sections (period);
"""


class Panel:
    """The cross sections of any number of files, in any order. Get one from `read_panel`.

    `read` counts them all, and `outside` those that lie in no horizon. `horizons` counts them
    by horizon, whether or not the design has it. `underlyings` are those of the ones kept.
    """

    def __init__(self, spool: sqlite3.Connection, options: ChainOptions) -> None:
        self.read = self.outside = 0
        self.undated: list[Examined] = []
        self.horizons: Counter[str] = Counter()
        self.underlyings: set[str] = set()
        self._passed_over: set[str] = set()
        self._spool, self._options = spool, options

    def add(self, raw: RawSection, design: Design, source: str) -> None:
        underlying = _underlying(raw)
        if design.underlying and underlying != plain_root(design.underlying):
            self._passed_over.add(underlying or "one with no name")
            return
        self.read += 1
        if raw.days is not None and (horizon := horizon_of(raw.days)):
            self.horizons[horizon.name] += 1
        if raw.date is None or raw.expiry is None:
            lacking = "date" if raw.date is None else "expiry"
            reason = f"{Path(source).name} gives no {lacking}: supply it with --{lacking}"
            self.undated.append(examined(raw, "unusable", reason))
        elif design.needs((raw.expiry - raw.date).days):
            self.underlyings.update(filter(None, [underlying]))
            period = design.period(raw.date, raw.expiry)
            root = (raw.root or "").encode(errors="surrogatepass")
            row = period, str(raw.date), str(raw.expiry), root, zlib.compress(_pickled(raw), 1)
            self._spool.execute("INSERT INTO sections VALUES (?, ?, ?, ?, ?)", row)
        else:
            self.outside += 1

    def require_underlying(self, design: Design) -> None:
        """A week's horizons must all be of one underlying, and the one asked for must be there."""
        if self._passed_over and not self.read:
            raise InputError(
                f"no quotes are on {design.underlying}: give --underlying one of "
                + _listed(self._passed_over)
            )
        if design.sampling == "weekly" and len(self.underlyings) > 1:
            raise InputError(
                f"the files have {len(self.underlyings):,} underlyings, which are never merged: "
                f"{_listed(self.underlyings)}. Choose one, as with --underlying "
                f"{min(self.underlyings)}, or one contract with --root"
            )

    def periods(self, until: str | None = None) -> list[str]:
        """In order, the periods that begin on or before this date."""
        query = "SELECT period FROM sections GROUP BY period HAVING min(date) <= ? ORDER BY period"
        return [period for (period,) in self._spool.execute(query, [until or "9999-12-31"])]

    def task(self, period: str, design: Design) -> Task:
        """The period's task. Its fingerprint covers its rows, the settings and the code.

        What a zero curve or a table of forwards says of a cross section travels with its rows.
        """
        query = "SELECT raw FROM sections WHERE period = ? ORDER BY date, expiry, root, raw"
        sections = tuple(zlib.decompress(raw) for (raw,) in self._spool.execute(query, [period]))
        settings = json.dumps([code_digest(), design.as_json(), repr(self._options)]).encode()
        return Task(
            period=period,
            sections=sections,
            design=design,
            options=self._options,
            code=code_digest(),
            fingerprint=digest([settings, *sections]),
        )


@contextmanager
def read_panel(
    files: Sequence[str], options: ChainOptions, design: Design, progress: Progress
) -> Iterator[Panel]:
    """Read every file, so that one that cannot be read comes to light before anything is solved."""
    # With no name, SQLite uses a temporary file that not even a kill can leave behind.
    with closing(sqlite3.connect("")) as spool:
        spool.executescript(_SCHEMA)
        panel = Panel(spool, options)
        try:
            for file, raw in sections_in(files, options):
                panel.add(raw, design, file)
                progress(f"reading {Path(file).name}: cross section {panel.read:,}")
        except sqlite3.OperationalError as error:
            raise InputError(
                f"cannot hold the panel in a temporary file ({error}): "
                "set TMPDIR to a folder with as much room as the input takes"
            ) from None
        panel.require_underlying(design)
        yield panel


def sections_in(files: Sequence[str], options: ChainOptions) -> Iterator[tuple[str, RawSection]]:
    """Each cross section, with the name of its file. A file that is named twice is read once."""
    for together in paired(list({Path(name).resolve(): name for name in files}.values())):
        try:
            yield from ((together[0], raw) for raw in raw_sections(together, options))
        except InputError as error:
            named = any(Path(each).name in str(error) for each in together)
            raise InputError(str(error) if named else f"{together[0]}: {error}") from None


def _underlying(raw: RawSection) -> str | None:
    """No ticker has six letters, so a W that ends so long a name marks a weekly series."""
    name = raw.underlying
    return name.removesuffix("W") if name and len(name) > 5 else name


def _listed(names: set[str], most: int = 20) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(sorted(names)[:most]) + more


def _pickled(raw: RawSection) -> bytes:
    """A pickle that depends on the values alone, and not on which of them are one object."""
    buffer = io.BytesIO()
    pickler = pickle.Pickler(buffer, protocol=5)
    pickler.fast = True
    pickler.dump(raw)
    return buffer.getvalue()
